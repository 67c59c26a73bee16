#include "proto/excerpt.h"

struct parts {
    byte_span before, values, after;
};

static bool split(byte_span arguments, struct parts *parts)
{
    struct field field;
    for (byte_span rest = arguments; rest.len > 0;) {
        size_t before = arguments.len - rest.len;
        if (!any_field_take(&rest, &field))
            return false;
        if (field.number == DELIVERY_VALUES) {
            *parts = (struct parts){span_of(arguments.data, before), field.content, rest};
            return true;
        }
    }
    return false;
}

struct excerpt excerpt_measure(byte_span arguments, struct choice choice)
{
    const struct excerpt whole = {.kept = 1, .size = arguments.len};
    struct excerpt excerpt = {0};
    struct parts parts;
    if (!split(arguments, &parts))
        return whole;
    for (byte_span rest = parts.values; rest.len > 0;) {
        size_t before = rest.len;
        struct handle_value entry;
        if (!values_take(&rest, &entry))
            return whole;
        bool kept = choice.keeps(choice.context, entry.handle);
        excerpt.kept += kept;
        excerpt.left_out += !kept;
        excerpt.values_size += kept ? before - rest.len : 0;
    }
    if (excerpt.left_out == 0)
        return whole;
    excerpt.size = parts.before.len + field_size(DELIVERY_VALUES, excerpt.values_size) + parts.after.len;
    return excerpt;
}

static uint8_t *move(uint8_t *to, byte_span from)
{
    memmove(to, from.data, from.len);
    return to + from.len;
}

void excerpt_write(uint8_t *to, byte_span arguments, struct choice choice, const struct excerpt *excerpt)
{
    struct parts parts;
    if (!split(arguments, &parts))
        return;
    to = field_begin(move(to, parts.before), DELIVERY_VALUES, excerpt->values_size);
    struct handle_value entry;
    for (byte_span rest = parts.values, from = rest; rest.len > 0 && values_take(&rest, &entry); from = rest)
        if (choice.keeps(choice.context, entry.handle))
            to = move(to, span_of(from.data, from.len - rest.len));
    move(to, parts.after);
}
