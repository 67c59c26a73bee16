/* Counts, sizes and durations, as people type them. */
#ifndef RTID_BASE_QUANTITY_H
#define RTID_BASE_QUANTITY_H

#include <stdbool.h>
#include <stdint.h>

enum unit {
    UNIT_COUNT,
    UNIT_BYTES,       /* typed bare, or with a suffix such as KiB or MB */
    UNIT_NANOSECONDS, /* typed in seconds, or with ms or min */
};

struct quantity_text {
    char text[32];
};

bool quantity_read(const char *text, enum unit unit, uint64_t *value);
struct quantity_text quantity_text(uint64_t value, enum unit unit);

static inline struct quantity_text size_text(uint64_t bytes)
{
    return quantity_text(bytes, UNIT_BYTES);
}

#endif
