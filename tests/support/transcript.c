#include "tests/support/transcript.h"

#include "proto/values.h"

static const char *without_root(const char *name)
{
    return strchr(name, '.') ? strchr(name, '.') + 1 : name;
}

static void write_class(FILE *out, enum class_kind kind, byte_span handle)
{
    fprintf(out, " %s", without_root(fom_class(world_federation()->fom, kind, unbox_handle(handle))->name));
}

static void write_object(FILE *out, byte_span handle)
{
    const char *name = map_get(&world.object_names, unbox_handle(handle));
    fprintf(out, " %s", name ? name : "(unnamed)");
}

static void write_member(FILE *out, enum class_kind kind, uint32_t handle)
{
    fprintf(out, " %s", fom_member(world_federation()->fom, kind, handle)->name);
}

static void write_tag(FILE *out, byte_span tag)
{
    if (tag.len > 0)
        fprintf(out, " #%.*s", (int)tag.len, tag.data);
}

static void write_stamp(FILE *out, byte_span time, Hla__OrderType received_order)
{
    if (time.len > 0)
        fprintf(out, " @%g%s", unboxed_time(time), received_order == HLA__ORDER_TYPE__RECEIVE ? " (ro)" : "");
}

static void write_regions(FILE *out, byte_span encoded)
{
    const Hla__ConveyedRegionSet *set = arena_unpack(&world.memory, &hla__conveyed_region_set__descriptor, encoded);
    for (size_t i = 0; i < set->n_regions; i++) {
        fputs(" in ", out);
        for (size_t j = 0; j < set->regions[i]->n_ranges; j++)
            fprintf(out, "[%u,%u)", set->regions[i]->ranges[j]->range->lower, set->regions[i]->ranges[j]->range->upper);
    }
}

static void write_values(FILE *out, enum class_kind kind, byte_span rest)
{
    for (struct handle_value entry; rest.len > 0 && values_take(&rest, &entry);) {
        write_member(out, kind, entry.handle);
        fprintf(out, "=%.*s", (int)entry.value.len, entry.value.data);
    }
}

static void write_directed(FILE *out, const Hla__DirectedDelivery *delivery)
{
    fputs("direct", out);
    write_class(out, INTERACTION_CLASS, delivery->interaction_class);
    write_object(out, delivery->object);
    write_values(out, INTERACTION_CLASS, delivery->values);
    write_tag(out, delivery->tag);
    write_stamp(out, delivery->time, delivery->received_order);
}

static void write_delivery(FILE *out, enum class_kind kind, const Hla__Delivery *delivery)
{
    fputs(kind == OBJECT_CLASS ? "reflect" : "receive", out);
    if (kind == OBJECT_CLASS)
        write_object(out, delivery->subject);
    else
        write_class(out, kind, delivery->subject);
    write_values(out, kind, delivery->values);
    write_tag(out, delivery->tag);
    write_regions(out, delivery->regions);
    write_stamp(out, delivery->time, delivery->received_order);
}

static void write_discovery(FILE *out, const Hla__Discovery *discovery)
{
    map_put(&world.object_names, unbox_handle(discovery->object), discovery->name);
    fprintf(out, "discover %s", discovery->name);
    write_class(out, OBJECT_CLASS, discovery->object_class);
}

static void write_removal(FILE *out, const Hla__Removal *removal)
{
    fputs("remove", out);
    write_object(out, removal->object);
    write_tag(out, removal->tag);
    write_stamp(out, removal->time, removal->received_order);
}

static void write_attributes(FILE *out, const Hla__Members *members)
{
    write_object(out, members->subject);
    for (size_t i = 0; i < members->members->n_handles; i++)
        write_member(out, OBJECT_CLASS, unbox_handle(members->members->handles[i]));
    write_tag(out, members->tag);
}

/* Strings, times and enumerations at the top level. A test looks at the rest through take_callback(). */
static void write_plain_arguments(FILE *out, const ProtobufCMessage *message)
{
    for (unsigned i = 0; i < message->descriptor->n_fields; i++) {
        const ProtobufCFieldDescriptor *field = &message->descriptor->fields[i];
        const void *value = (const char *)message + field->offset;
        if (field->type == PROTOBUF_C_TYPE_STRING && field->label != PROTOBUF_C_LABEL_REPEATED)
            fprintf(out, " %s", *(char *const *)value);
        else if (field->type == PROTOBUF_C_TYPE_ENUM)
            fprintf(out, " %d", *(const int *)value);
        else if (strstr(field->name, "time"))
            fprintf(out, " %g", unboxed_time(*(const byte_span *)value));
        else if (strcmp(field->name, "tag") == 0)
            write_tag(out, *(const byte_span *)value);
    }
}

static void write_other(FILE *out, const struct callback *callback)
{
    const struct callback_type *type = callback_type(callback->number);
    fputs(callback->number == CALLBACK_TIME_ADVANCE_GRANT ? "grant" : type->name, out);
    if (type->arguments == &hla__members__descriptor)
        write_attributes(out, callback->arguments);
    else if (callback->number >= CALLBACK_START_REGISTRATION_FOR_OBJECT_CLASS &&
             callback->number <= CALLBACK_TURN_INTERACTIONS_OFF)
        write_class(out, callback->number < CALLBACK_TURN_INTERACTIONS_ON ? OBJECT_CLASS : INTERACTION_CLASS,
                    ((const Hla__Handle *)callback->arguments)->handle);
    else
        write_plain_arguments(out, callback->arguments);
}

static void write_callback(FILE *out, const struct callback *callback)
{
    const ProtobufCMessageDescriptor *type = callback_type(callback->number)->arguments;
    if (type == &hla__delivery__descriptor)
        write_delivery(out, callback->number < CALLBACK_RECEIVE_INTERACTION ? OBJECT_CLASS : INTERACTION_CLASS,
                       callback->arguments);
    else if (type == &hla__directed_delivery__descriptor)
        write_directed(out, callback->arguments);
    else if (type == &hla__discovery__descriptor)
        write_discovery(out, callback->arguments);
    else if (type == &hla__removal__descriptor)
        write_removal(out, callback->arguments);
    else
        write_other(out, callback);
}

const char *transcript_by(struct actor *actor, callback_writer *writer)
{
    char *text;
    size_t size;
    FILE *out = allocated(open_memstream(&text, &size));
    const char *separator = "";
    for (const struct callback *callback; (callback = take_callback(actor)); separator = "; ") {
        fputs(separator, out);
        writer(out, callback);
    }
    fclose(out);
    const char *kept = world_text("%s", text);
    free(text);
    return kept;
}

const char *transcript(struct actor *actor)
{
    return transcript_by(actor, write_callback);
}
