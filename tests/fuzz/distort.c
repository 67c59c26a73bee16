#include "tests/fuzz/distort.h"

enum { LONGEST_RUN = 300 };

byte_span drawn_bytes(size_t size)
{
    byte_span bytes = span_of(world_alloc(size), size);
    for (size_t i = 0; i < size; i++)
        bytes.data[i] = (uint8_t)random_below(256);
    return bytes;
}

byte_span garble(byte_span bytes)
{
    size_t at = random_below((uint32_t)bytes.len + 1), after = bytes.len - at;
    byte_span added = drawn_bytes(ONE_IN(4) ? random_below(9) : 1);
    size_t cut = ONE_IN(4) ? random_below((uint32_t)after + 1) : added.len < after ? added.len : after;
    if (cut == 1 && added.len == 1 && random_below(2))
        added.data[0] = (uint8_t)(bytes.data[at] + added.data[0] % 5 - 2);
    byte_span result = span_of(world_alloc(bytes.len - cut + added.len), bytes.len - cut + added.len);
    uint8_t *end = span_copy(span_copy(result.data, span_of(bytes.data, at)), added);
    if (cut < after)
        span_copy(end, span_after(bytes, at + cut));
    return result;
}

uint64_t odd_number(uint64_t usual)
{
    static const uint64_t limits[] = {
        0,          1000,      UINT16_MAX, INT32_MAX,
        UINT32_MAX, INT64_MAX, UINT64_MAX, UINT64_C(0x7fefffffffffffff) /* the largest double */};
    switch (random_below(5)) {
    case 0:
        return random_below(8);
    case 1:
        return usual + random_below(5) - 2;
    case 2:
        return usual ^ UINT64_C(1) << random_below(64);
    case 3:
        return ONE_OF(limits);
    default:
        return ONE_OF(limits) + random_below(3) - 1;
    }
}

static char *odd_text(const char *usual)
{
    if (ONE_IN(8)) {
        size_t size = LONGEST_RUN * (size_t)random_below(8);
        return memset(world_alloc(size + 1), 'a', size);
    }
    byte_span text = garble(text_span(usual ? usual : ""));
    return memcpy(world_alloc(text.len + 1), text.data, text.len);
}

static byte_span odd_bytes(byte_span usual)
{
    uint64_t number;
    if (unbox_plain_handle(usual) && !ONE_IN(4))
        return boxed((uint32_t)odd_number(unbox_plain_handle(usual)));
    if (unbox_u64(usual, &number) && !ONE_IN(4))
        return box_u64(world_alloc(BOXED_U64_SIZE), odd_number(number));
    return ONE_IN(8) ? span_of("", 0) : garble(usual);
}

static size_t size_of_value(const ProtobufCFieldDescriptor *field)
{
    switch (field->type) {
    case PROTOBUF_C_TYPE_BYTES:
        return sizeof(byte_span);
    case PROTOBUF_C_TYPE_STRING:
    case PROTOBUF_C_TYPE_MESSAGE:
        return sizeof(void *);
    case PROTOBUF_C_TYPE_INT64:
    case PROTOBUF_C_TYPE_SINT64:
    case PROTOBUF_C_TYPE_UINT64:
    case PROTOBUF_C_TYPE_FIXED64:
    case PROTOBUF_C_TYPE_SFIXED64:
    case PROTOBUF_C_TYPE_DOUBLE:
        return sizeof(uint64_t);
    default:
        return sizeof(uint32_t);
    }
}

static void change_value(const ProtobufCFieldDescriptor *field, void *value)
{
    if (field->type == PROTOBUF_C_TYPE_BYTES)
        *(byte_span *)value = odd_bytes(*(byte_span *)value);
    else if (field->type == PROTOBUF_C_TYPE_STRING)
        *(char **)value = odd_text(*(char **)value);
    else if (field->type == PROTOBUF_C_TYPE_MESSAGE)
        *(void **)value =
            *(void **)value && field->label != PROTOBUF_C_LABEL_REPEATED ? NULL : new_message(field->descriptor);
    else if (field->type == PROTOBUF_C_TYPE_BOOL)
        *(protobuf_c_boolean *)value = !*(protobuf_c_boolean *)value;
    else if (size_of_value(field) == sizeof(uint64_t))
        *(uint64_t *)value = odd_number(*(uint64_t *)value);
    else
        *(uint32_t *)value = (uint32_t)odd_number(*(uint32_t *)value);
}

static void change_list(const ProtobufCFieldDescriptor *field, char **items, size_t *count)
{
    size_t size = size_of_value(field), old_count = *count;
    char *longer = world_alloc((old_count + 1) * size), *spare = longer + old_count * size;
    span_copy((uint8_t *)longer, span_of(*items, old_count * size));
    char *one = longer + size * random_below((uint32_t)old_count + (old_count == 0));
    char *other = longer + size * random_below((uint32_t)old_count + (old_count == 0));
    *items = longer;
    switch (old_count == 0 ? 0 : random_below(5)) {
    case 0:
        change_value(field, spare);
        ++*count;
        break;
    case 1:
        memcpy(spare, one, size);
        ++*count;
        break;
    case 2:
        memmove(one, one + size, (size_t)(spare - one));
        --*count;
        break;
    case 3:
        memcpy(spare, one, size);
        memmove(one, other, size);
        memcpy(other, spare, size);
        break;
    default:
        change_value(field, one);
    }
}

static bool is_another_choice(const char *message, const ProtobufCFieldDescriptor *field)
{
    return field->flags & PROTOBUF_C_FIELD_FLAG_ONEOF && *(uint32_t *)(message + field->quantifier_offset) != field->id;
}

/* Returns NULL if the field holds no message. */
static void *part_in(char *message, const ProtobufCFieldDescriptor *field)
{
    if (field->type != PROTOBUF_C_TYPE_MESSAGE || is_another_choice(message, field))
        return NULL;
    void **value = *(void **)(message + field->offset);
    if (field->label != PROTOBUF_C_LABEL_REPEATED)
        return value;
    size_t count = *(size_t *)(message + field->quantifier_offset);
    return count > 0 ? value[random_below((uint32_t)count)] : NULL;
}

void distort(void *message)
{
    const ProtobufCMessageDescriptor *type = ((ProtobufCMessage *)message)->descriptor;
    if (type->n_fields == 0)
        return;
    const ProtobufCFieldDescriptor *field = &type->fields[random_below(type->n_fields)];
    void *part = part_in(message, field), *value = (char *)message + field->offset;
    void *quantifier = (char *)message + field->quantifier_offset;
    if (part && !ONE_IN(6)) {
        distort(part);
    } else if (field->label == PROTOBUF_C_LABEL_REPEATED) {
        change_list(field, value, quantifier);
    } else {
        if (is_another_choice(message, field))
            memset(value, 0, size_of_value(field));
        change_value(field, value);
        if (field->quantifier_offset != 0)
            *(uint32_t *)quantifier = field->flags & PROTOBUF_C_FIELD_FLAG_ONEOF ? field->id : !ONE_IN(4);
    }
}

byte_span encoded(const void *message)
{
    uint8_t *bytes = world_alloc(protobuf_c_message_get_packed_size(message));
    return span_of(bytes, protobuf_c_message_pack(message, bytes));
}

byte_span enveloped(uint32_t number, byte_span content)
{
    byte_span envelope = span_of(world_alloc(field_size(number, content.len)), field_size(number, content.len));
    write_bytes_field(envelope.data, number, content);
    return envelope;
}
