#include "rtid/mom/depiction.h"

#include <inttypes.h>
#include <stdio.h>

#include "proto/values.h"

enum { MOST_BYTES_SHOWN = 256, MOST_DECODED_BYTES = 4 << 20 };

struct canvas {
    FILE *out;
    enum time_type time_type;
};

static void draw_hex(FILE *out, byte_span bytes)
{
    fputc('"', out);
    for (size_t i = 0; i < bytes.len && i < MOST_BYTES_SHOWN; i++)
        fprintf(out, "%02x", bytes.data[i]);
    fputs(bytes.len > MOST_BYTES_SHOWN ? "...\"" : "\"", out);
}

static void draw_values(FILE *out, byte_span rest)
{
    fputc('{', out);
    const char *separator = "";
    for (struct handle_value entry; rest.len > 0 && values_take(&rest, &entry); separator = ",") {
        fprintf(out, "%s\"%" PRIu32 "\":", separator, entry.handle);
        draw_hex(out, entry.value);
    }
    fputc('}', out);
}

static enum argument_type draw_bytes(const struct canvas *canvas, const char *name, byte_span bytes)
{
    uint64_t bits;
    bool is_tag = strcmp(name, "tag") == 0, is_time = strstr(name, "time");
    if (strcmp(name, "values") == 0) {
        draw_values(canvas->out, bytes);
    } else if (!is_tag && bytes.len == 0) {
        fputs("null", canvas->out);
        return ARGUMENT_NULL;
    } else if (!is_tag && unbox_plain_handle(bytes) != 0) {
        fprintf(canvas->out, "%" PRIu32, unbox_plain_handle(bytes));
        return ARGUMENT_NUMBER;
    } else if (!is_tag && unbox_u64(bytes, &bits)) {
        fputs(time_text(is_time ? canvas->time_type : TIME_INTEGER64, bits).text, canvas->out);
        return is_time ? ARGUMENT_LOGICAL_TIME : ARGUMENT_NUMBER;
    } else {
        draw_hex(canvas->out, bytes);
    }
    return is_tag ? ARGUMENT_USER_SUPPLIED_TAG : ARGUMENT_BINARY_DATA;
}

static void draw_string(FILE *out, const char *text)
{
    fputc('"', out);
    for (; text && *text; text++) {
        if ((unsigned char)*text < ' ' || *text == '"' || *text == '\\')
            fprintf(out, "\\u%04x", *text);
        else
            fputc(*text, out);
    }
    fputc('"', out);
}

static enum argument_type draw_field(const struct canvas *canvas, const ProtobufCMessage *message,
                                     const ProtobufCFieldDescriptor *field);

/* A message of one field, such as a set, stands for that field. */
static void draw_message(const struct canvas *canvas, const ProtobufCMessage *message)
{
    if (!message) {
        fputs("null", canvas->out);
        return;
    }
    const ProtobufCMessageDescriptor *type = message->descriptor;
    if (type->n_fields == 1) {
        draw_field(canvas, message, type->fields);
        return;
    }
    fputc('{', canvas->out);
    for (unsigned i = 0; i < type->n_fields; i++) {
        fprintf(canvas->out, "%s\"%s\":", i > 0 ? "," : "", type->fields[i].name);
        draw_field(canvas, message, &type->fields[i]);
    }
    fputc('}', canvas->out);
}

/* Draws the item at `index` of an array of the field's type. */
static enum argument_type draw_item(const struct canvas *canvas, const ProtobufCFieldDescriptor *field,
                                    const void *items, size_t index)
{
    switch (field->type) {
    case PROTOBUF_C_TYPE_BYTES:
        return draw_bytes(canvas, field->name, ((const byte_span *)items)[index]);
    case PROTOBUF_C_TYPE_STRING:
        draw_string(canvas->out, ((const char *const *)items)[index]);
        return ARGUMENT_STRING;
    case PROTOBUF_C_TYPE_MESSAGE:
        draw_message(canvas, ((const ProtobufCMessage *const *)items)[index]);
        return ARGUMENT_BINARY_DATA;
    case PROTOBUF_C_TYPE_BOOL:
        fputs(((const protobuf_c_boolean *)items)[index] ? "true" : "false", canvas->out);
        return ARGUMENT_BOOLEAN;
    case PROTOBUF_C_TYPE_DOUBLE:
        fprintf(canvas->out, "%g", ((const double *)items)[index]);
        return ARGUMENT_NUMBER;
    case PROTOBUF_C_TYPE_UINT64:
        fprintf(canvas->out, "%" PRIu64, ((const uint64_t *)items)[index]);
        return ARGUMENT_NUMBER;
    default:
        fprintf(canvas->out, "%" PRIu32, ((const uint32_t *)items)[index]);
        return ARGUMENT_NUMBER;
    }
}

static enum argument_type draw_field(const struct canvas *canvas, const ProtobufCMessage *message,
                                     const ProtobufCFieldDescriptor *field)
{
    const void *value = (const char *)message + field->offset,
               *quantifier = (const char *)message + field->quantifier_offset;
    if (field->flags & PROTOBUF_C_FIELD_FLAG_ONEOF && *(const uint32_t *)quantifier != field->id) {
        fputs("null", canvas->out);
        return ARGUMENT_NULL;
    }
    if (field->label != PROTOBUF_C_LABEL_REPEATED)
        return draw_item(canvas, field, value, 0);
    fputc('[', canvas->out);
    for (size_t i = 0; i < *(const size_t *)quantifier; i++) {
        fputs(i > 0 ? "," : "", canvas->out);
        draw_item(canvas, field, *(const void *const *)value, i);
    }
    fputc(']', canvas->out);
    return ARGUMENT_BINARY_DATA;
}

depiction depict(const ProtobufCMessageDescriptor *type, byte_span encoded, enum time_type time_type)
{
    depiction arguments = {0};
    struct arena memory = {.limit = MOST_DECODED_BYTES};
    const ProtobufCMessage *message = arena_unpack(&memory, type, encoded);
    for (unsigned i = 0; message && i < type->n_fields && type->fields[i].id < FIRST_EXTENSION; i++) {
        struct depicted_argument argument = {.name = type->fields[i].name};
        size_t size;
        struct canvas canvas = {allocated(open_memstream(&argument.value, &size)), time_type};
        argument.type = draw_field(&canvas, message, &type->fields[i]);
        fclose(canvas.out);
        vec_push(&arguments, argument);
    }
    arena_free(&memory);
    return arguments;
}

void depiction_free(depiction *arguments)
{
    vec_for_each (argument, arguments)
        free(argument->value);
    vec_free(arguments);
}
