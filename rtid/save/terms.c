#include "rtid/save/terms.h"

#include <stdarg.h>
#include <stdio.h>

#include <zlib.h>

bool save_fail(struct save_problem *problem, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(problem->message, sizeof problem->message, format, arguments);
    va_end(arguments);
    return false;
}

static void add_text(struct terms *terms, const char *key, const char *value)
{
    struct term *term = &terms->items[terms->count++];
    term->key = key;
    snprintf(term->value, sizeof term->value, "%s", value);
}

static void add_number(struct terms *terms, const char *key, uint32_t value)
{
    char text[TERM_SIZE];
    snprintf(text, sizeof text, "%u", value);
    add_text(terms, key, text);
}

static void add_switch(struct terms *terms, const char *key, bool enabled)
{
    add_text(terms, key, enabled ? "on" : "off");
}

static uint32_t checksum_of_map(const struct group_map *map)
{
    if (!map)
        return 0;
    uint8_t word[sizeof(uint32_t)];
    store_u32(word, map->cells[EASTWARD]);
    uLong sum = crc32(0, word, sizeof word);
    for (int axis = 0; axis < MAP_AXES; axis++)
        sum = crc32_z(sum, (const uint8_t *)map->dimensions[axis], strlen(map->dimensions[axis]) + 1);
    for (uint32_t cell = 0; cell < map->cells[EASTWARD] * map->cells[NORTHWARD]; cell++) {
        store_u32(word, map->cell_groups[cell]);
        sum = crc32(sum, word, sizeof word);
    }
    return (uint32_t)sum;
}

struct terms terms_of(const struct federation *federation)
{
    static const char *const timings[] = {
        [DDM_SYNCHRONIZED] = "synchronized", [DDM_BOUNDED] = "bounded", [DDM_WALL_CLOCK] = "wall-clock"};
    const bool *switches = federation->switches;
    const struct ddm_options *ddm = &federation->ddm.options;
    struct terms terms = {0};
    add_text(&terms, "time type", time_type_name(federation->coordinator.type));
    add_text(&terms, "ddm-timing", timings[federation->settings.ddm_timing]);
    add_switch(&terms, "delaySubscriptionEvaluation", switches[SWITCH_DELAY_SUBSCRIPTION_EVALUATION]);
    add_switch(&terms, "advisoriesUseKnownClass", switches[SWITCH_ADVISORIES_USE_KNOWN_CLASS]);
    add_switch(&terms, "nonRegulatedGrant", switches[SWITCH_NON_REGULATED_GRANT]);
    add_switch(&terms, "allowRelaxedDDM", ddm->relaxed);
    /* Only relaxed DDM lets the scheme decide who gets what. */
    if (ddm->relaxed) {
        add_text(&terms, "ddm", ddm->scheme->name);
        add_number(&terms, "grid-cells", ddm->grid_cells);
        add_number(&terms, "coverage-threshold", ddm->coverage_threshold);
        add_number(&terms, "group map checksum", checksum_of_map(federation->ddm.layout.map));
    }
    return terms;
}

class_counts *counts_of_measure(struct activity *activity, uint32_t measure, enum class_kind *kind)
{
    *kind = OBJECT_CLASS;
    if (measure >= 2 * MESSAGE_KINDS)
        return &activity->objects[measure - 2 * MESSAGE_KINDS];
    if (is_interaction((enum message_kind)(measure % MESSAGE_KINDS)))
        *kind = INTERACTION_CLASS;
    return &(measure < MESSAGE_KINDS ? activity->sent : activity->received)[measure % MESSAGE_KINDS];
}
