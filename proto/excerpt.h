/* The arguments of an update or a reflection, with only some of its values. Both have their object and their values in
 * the same fields. */
#ifndef PROTO_EXCERPT_H
#define PROTO_EXCERPT_H

#include "proto/layouts.h"
#include "proto/values.h"

static inline uint32_t subject_of(byte_span arguments)
{
    return unbox_handle(field_find(arguments, DELIVERY_SUBJECT));
}

/* Declares `entry`, each of the values up to the first that is malformed. */
#define values_for_each(entry, arguments)                                                                             \
    for (byte_span entry##_rest = field_find(arguments, DELIVERY_VALUES); entry##_rest.len > 0; entry##_rest.len = 0) \
        for (struct handle_value entry; entry##_rest.len > 0 && values_take(&entry##_rest, &(entry));)

struct choice {
    bool (*keeps)(const void *context, uint32_t attribute);
    const void *context;
};

struct excerpt {
    size_t kept, left_out; /* values */
    size_t values_size, size;
};

/* Malformed arguments are kept whole, for whoever reads them next to reject. */
struct excerpt excerpt_measure(byte_span arguments, struct choice choice);
/* Only if something is left out. `to` may be the arguments' own place, or overlap it from below. */
void excerpt_write(uint8_t *to, byte_span arguments, struct choice choice, const struct excerpt *excerpt);

#endif
