#include "tests/mom/support.h"

#include <stdarg.h>
#include <stdio.h>

#include "proto/values.h"
#include "rtid/federation/declarations.h"

enum { ROOM = 1024 };

static uint8_t *put_word(uint8_t *at, uint32_t word)
{
    store_u32(at, word);
    return at + sizeof word;
}

static byte_span encode(char *text)
{
    uint8_t *start = world_alloc(ROOM), *at = start;
    if (*text == '@') {
        at = put_word(put_word(at, 4), (uint32_t)strtoul(text + 1, NULL, 10));
    } else if (*text == '[') {
        at += sizeof(uint32_t);
        while (*text != ']')
            at = put_word(put_word(at, 4), (uint32_t)strtoul(text + 1, &text, 10));
        put_word(start, (uint32_t)(at - start) / 8);
    } else if (*text == 't') {
        at = span_copy(put_word(at, 8), span_after(boxed_time(strtod(text + 1, NULL)), 2));
    } else if (*text == '\'') {
        for (at = put_word(at, (uint32_t)strlen(++text)); *text; at += 2)
            at[1] = (uint8_t)*text++;
    } else {
        at = put_word(at, (uint32_t)strtol(text, NULL, 10));
    }
    return span_of(start, (size_t)(at - start));
}

void manage(struct actor *actor, const char *name, const char *format, ...)
{
    char text[ROOM], *place;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    const struct fom *model = world_federation()->fom;
    const struct fom_class *class = fom_class_named(model, INTERACTION_CLASS, world_text("HLAmanager.%s", name));
    ck_assert_ptr_nonnull(class);
    uint8_t *values = world_alloc(ROOM), *end = values;
    for (char *word = strtok_r(text, " =", &place); word; word = strtok_r(NULL, " =", &place)) {
        uint32_t parameter = fom_member_named(model, class, word)->handle;
        end = values_write(end, (struct handle_value){parameter, encode(strtok_r(NULL, " ", &place))});
    }
    if (!publication_of(actor->session->client.federate, class))
        MUST(actor, CALL_PUBLISH_INTERACTION_CLASS, HANDLE(boxed(class->handle)));
    MUST(actor, CALL_SEND_INTERACTION,
         &(Hla__Send){.subject = boxed(class->handle), .values = span_of(values, (size_t)(end - values))});
}

void subscribe_to_reports(struct actor *actor, const char *name)
{
    subscribe_interaction(actor, world_text("HLAmanager.%s", name), 0);
}

static void write_value(FILE *out, byte_span value)
{
    bool is_text = value.len > 4 && value.len == 4 + 2 * (size_t)load_u32(value.data);
    if (is_text)
        fputc('\'', out);
    for (size_t at = 5; is_text && at < value.len; at += 2)
        fputc(value.data[at], out);
    for (size_t at = 0; !is_text && at + 4 <= value.len; at += 4)
        fprintf(out, "%s%u", at > 0 ? "," : "", load_u32(value.data + at));
    if (value.len == 2)
        fprintf(out, "%u", value.data[1]);
}

static void write_delivery(FILE *out, enum class_kind kind, const Hla__Delivery *delivery)
{
    const struct fom *model = world_federation()->fom;
    if (kind == INTERACTION_CLASS)
        fputs(strrchr(fom_class(model, kind, unbox_handle(delivery->subject))->name, '.') + strlen(".HLA"), out);
    else
        fputs(map_get(&world.object_names, unbox_handle(delivery->subject)), out);
    struct handle_value entry;
    for (byte_span rest = delivery->values; rest.len > 0 && values_take(&rest, &entry);) {
        fprintf(out, " %s=", fom_member(model, kind, entry.handle)->name + strlen("HLA"));
        write_value(out, entry.value);
    }
}

static void write_report(FILE *out, const struct callback *callback)
{
    const Hla__Discovery *discovery = callback->arguments;
    if (callback->number == CALLBACK_DISCOVER_OBJECT_INSTANCE)
        map_put(&world.object_names, unbox_handle(discovery->object), discovery->name);
    if (callback->number == CALLBACK_REFLECT_ATTRIBUTE_VALUES)
        write_delivery(out, OBJECT_CLASS, callback->arguments);
    else if (callback->number == CALLBACK_RECEIVE_INTERACTION)
        write_delivery(out, INTERACTION_CLASS, callback->arguments);
    else
        fputs(callback_type(callback->number)->name, out);
}

const char *reports(struct actor *actor)
{
    return transcript_by(actor, write_report);
}
