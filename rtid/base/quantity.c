#include "rtid/base/quantity.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "rtid/base/timers.h"

/* Of each unit, the forms that are written come first, largest first. */
static const struct suffix {
    enum unit unit;
    const char *name;
    uint64_t factor;
} suffixes[] = {
    {UNIT_COUNT, "", 1},
    {UNIT_BYTES, "GiB", 1 << 30},
    {UNIT_BYTES, "MiB", 1 << 20},
    {UNIT_BYTES, "KiB", 1 << 10},
    {UNIT_BYTES, "bytes", 1},
    {UNIT_BYTES, "", 1},
    {UNIT_BYTES, "B", 1},
    {UNIT_BYTES, "G", 1 << 30},
    {UNIT_BYTES, "M", 1 << 20},
    {UNIT_BYTES, "K", 1 << 10},
    {UNIT_BYTES, "GB", 1000000000},
    {UNIT_BYTES, "MB", 1000000},
    {UNIT_BYTES, "KB", 1000},
    {UNIT_NANOSECONDS, "", NANOSECONDS_PER_SECOND},
    {UNIT_NANOSECONDS, "s", NANOSECONDS_PER_SECOND},
    {UNIT_NANOSECONDS, "ms", NANOSECONDS_PER_SECOND / 1000},
    {UNIT_NANOSECONDS, "min", NANOSECONDS_PER_SECOND * 60},
};

bool quantity_read(const char *text, enum unit unit, uint64_t *value)
{
    char *end;
    double number = strtod(text, &end);
    size_t length = strspn(text, unit == UNIT_COUNT ? "0123456789" : "0123456789.");
    if (length == 0 || end != text + length)
        return false;
    end += strspn(end, " ");
    for (size_t i = 0; i < COUNT_OF(suffixes); i++) {
        double scaled = number * (double)suffixes[i].factor;
        if (suffixes[i].unit == unit && strcasecmp(end, suffixes[i].name) == 0 && scaled < (double)INT64_MAX) {
            *value = (uint64_t)(scaled + 0.5); // NOLINT(bugprone-incorrect-roundings): it is not negative
            return true;
        }
    }
    return false;
}

struct quantity_text quantity_text(uint64_t value, enum unit unit)
{
    struct quantity_text result;
    if (unit == UNIT_NANOSECONDS) {
        snprintf(result.text, sizeof result.text, "%g", seconds_of(value));
        return result;
    }
    const struct suffix *suffix = suffixes;
    while (suffix->unit != unit || (suffix->factor > 1 && (value == 0 || value % suffix->factor != 0)))
        suffix++;
    snprintf(result.text, sizeof result.text, "%" PRIu64 "%s%s", value / suffix->factor, *suffix->name ? " " : "",
             suffix->name);
    return result;
}
