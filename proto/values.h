/* The map from attribute or parameter handles to values, in its encoded form: field 1 repeated, each a boxed
 * handle in field 1 and the value in field 2. Values are read in place, never copied. */
#ifndef PROTO_VALUES_H
#define PROTO_VALUES_H

#include "proto/boxed.h"

enum { VALUES_ENTRY = 1, ENTRY_HANDLE = 1, ENTRY_VALUE = 2 };

struct handle_value {
    uint32_t handle; /* 0 if the entry has none that is valid */
    byte_span value;
};

/* Takes the next entry off the front of `rest`, which is not empty. Fails if the map is malformed. */
ALWAYS_INLINE bool values_take(byte_span *rest, struct handle_value *taken)
{
    uint32_t number;
    byte_span entry, content;
    if (!field_take(rest, &number, &entry) || number != VALUES_ENTRY)
        return false;
    *taken = (struct handle_value){0};
    for (int handles = 0; entry.len > 0;) {
        if (!field_take(&entry, &number, &content))
            return false;
        if (number == ENTRY_VALUE)
            taken->value = content;
        else if (number == ENTRY_HANDLE && handles++ == 0)
            taken->handle = unbox_handle(content);
        else
            return false; /* What is forwarded unchanged must be certain to parse at every receiver. */
    }
    return true;
}

static inline size_t values_entry_content_size(size_t value_size)
{
    return field_size(ENTRY_HANDLE, BOXED_HANDLE_SIZE) + field_size(ENTRY_VALUE, value_size);
}

static inline size_t values_entry_size(size_t value_size)
{
    return field_size(VALUES_ENTRY, values_entry_content_size(value_size));
}

/* Writes values_entry_size() bytes, and returns their end. */
static inline uint8_t *values_write(uint8_t *at, struct handle_value entry)
{
    at = field_begin(at, VALUES_ENTRY, values_entry_content_size(entry.value.len));
    return write_bytes_field(write_handle_field(at, ENTRY_HANDLE, entry.handle), ENTRY_VALUE, entry.value);
}

#endif
