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
    struct field_reader map = field_reader_of(*rest);
    byte_span content, handle = {0}, value = {0};
    if (!bytes_field_take(&map, VALUES_ENTRY, &content))
        return false;
    struct field_reader entry = field_reader_of(content);
    bool has_handle = bytes_field_take(&entry, ENTRY_HANDLE, &handle);
    if (bytes_field_take(&entry, ENTRY_VALUE, &value) && !has_handle)
        bytes_field_take(&entry, ENTRY_HANDLE, &handle);
    *taken = (struct handle_value){unbox_plain_handle(handle), value};
    *rest = field_reader_rest(&map);
    /* What is forwarded unchanged must be certain to parse at every receiver, so nothing else may be in it. */
    return entry.at == entry.end;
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
ALWAYS_INLINE uint8_t *values_write(uint8_t *at, struct handle_value entry)
{
    at = field_begin(at, VALUES_ENTRY, values_entry_content_size(entry.value.len));
    return write_bytes_field(write_handle_field(at, ENTRY_HANDLE, entry.handle), ENTRY_VALUE, entry.value);
}

#endif
