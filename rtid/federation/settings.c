#include "rtid/federation/settings.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "rtid/base/text.h"

#define PRIORITY_PREFIX "priority."

enum {
    DEFAULT_GRID_CELLS = 64,
    MOST_GRID_CELLS = 1000000,
    DEFAULT_COVERAGE_THRESHOLD = 60,
    WHOLE_CELL = 100,
    DECIMAL = 10
};

struct federation_settings federation_settings_default(void)
{
    return (struct federation_settings){.ddm_timing = DDM_SYNCHRONIZED,
                                        .ddm = {.scheme = &scheme_auto,
                                                .grid_cells = DEFAULT_GRID_CELLS,
                                                .coverage_threshold = DEFAULT_COVERAGE_THRESHOLD}};
}

static bool read_number(const char *text, uint32_t least, uint32_t most, uint32_t *number)
{
    char *end;
    unsigned long value = strtoul(text, &end, DECIMAL);
    if (!isdigit((unsigned char)*text) || *end != '\0' || value < least || value > most)
        return false;
    *number = (uint32_t)value;
    return true;
}

static bool set_ddm_timing(struct federation_settings *settings, const char *value)
{
    static const char *const names[] = {
        [DDM_SYNCHRONIZED] = "synchronized", [DDM_BOUNDED] = "bounded", [DDM_WALL_CLOCK] = "wall-clock"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        if (strcasecmp(value, names[i]) == 0) {
            settings->ddm_timing = (enum ddm_timing)i;
            return true;
        }
    }
    return false;
}

static bool set_scheme(struct federation_settings *settings, const char *value)
{
    for (const struct scheme *const *scheme = all_schemes; *scheme; scheme++) {
        if (strcasecmp(value, (*scheme)->name) == 0) {
            settings->ddm.scheme = *scheme;
            return true;
        }
    }
    return false;
}

static bool set_grid_cells(struct federation_settings *settings, const char *value)
{
    return read_number(value, 1, MOST_GRID_CELLS, &settings->ddm.grid_cells);
}

static bool set_coverage_threshold(struct federation_settings *settings, const char *value)
{
    return read_number(value, 0, WHOLE_CELL, &settings->ddm.coverage_threshold);
}

static bool set_scheduling(struct federation_settings *settings, const char *value)
{
    for (int policy = 0; policy < SCHEDULING_POLICIES; policy++) {
        if (strcasecmp(value, scheduling_policy_names[policy]) == 0) {
            settings->scheduling = (enum scheduling_policy)policy;
            return true;
        }
    }
    return false;
}

static const struct setting {
    const char *key;
    const char *expected; /* NULL stands for the names of the schemes */
    bool (*set)(struct federation_settings *settings, const char *value);
} all_settings[] = {
    {"coverage-threshold", "a percentage from 0 to 100, as a whole number without the sign", set_coverage_threshold},
    {"ddm", NULL, set_scheme},
    {"ddm-timing", "synchronized, bounded or wall-clock", set_ddm_timing},
    {"grid-cells", "a whole number from 1 to 1000000", set_grid_cells},
    {"scheduling", "rate-monotonic, deadline-monotonic or importance", set_scheduling},
};

static void describe_unknown_key(const char *key, struct setting_problem *problem)
{
    char *text = problem->message;
    size_t size = sizeof problem->message;
    snprintf(text, size, "there is no federation setting \"%.64s\"; the settings are", key);
    for (size_t i = 0; i < COUNT_OF(all_settings); i++)
        snprintf(text + strlen(text), size - strlen(text), "%s %s", i ? "," : "", all_settings[i].key);
    snprintf(text + strlen(text), size - strlen(text), " and " PRIORITY_PREFIX "CLASS");
}

static void describe_bad_value(const struct setting *setting, const char *value, struct setting_problem *problem)
{
    char *text = problem->message;
    size_t size = sizeof problem->message;
    snprintf(text, size, "%s must be %s", setting->key, setting->expected ? setting->expected : all_schemes[0]->name);
    for (const struct scheme *const *scheme = &all_schemes[1]; !setting->expected && *scheme; scheme++)
        snprintf(text + strlen(text), size - strlen(text), "%s %s", scheme[1] ? "," : " or", (*scheme)->name);
    snprintf(text + strlen(text), size - strlen(text), ", not \"%.64s\"", value);
}

bool priority_settings_next(const struct priority_settings *settings, size_t *cursor, struct priority_setting *setting)
{
    if (*cursor == settings->size)
        return false;
    *setting = (struct priority_setting){&settings->packed[*cursor + 1], (uint8_t)settings->packed[*cursor]};
    *cursor += 1 + strlen(setting->name) + 1;
    return true;
}

static void forget_priority(struct priority_settings *settings, const char *name)
{
    struct priority_setting setting;
    for (size_t start = 0, end = 0; priority_settings_next(settings, &end, &setting); start = end) {
        if (strcmp(setting.name, name) == 0) {
            memmove(&settings->packed[start], &settings->packed[end], settings->size - end);
            settings->size -= end - start;
            return;
        }
    }
}

static bool set_priority(struct priority_settings *settings, const char *name, const char *value,
                         struct setting_problem *problem)
{
    char *text = problem->message;
    size_t size = sizeof problem->message, packed_size = 1 + strlen(name) + 1;
    uint32_t priority;
    if (*name == '\0' || strpbrk(name, " \t") || !text_is_utf8(name)) {
        snprintf(text, size, "\"" PRIORITY_PREFIX "%.64s\" must end with the name of a class, as in priority.Fire",
                 name);
        return false;
    }
    if (!read_number(value, 0, UINT8_MAX, &priority)) {
        snprintf(text, size, PRIORITY_PREFIX "%.128s must be a whole number from 0 to 255, not \"%.64s\"", name, value);
        return false;
    }
    forget_priority(settings, name); /* which, if it finds the name, leaves room */
    if (packed_size > sizeof settings->packed - settings->size) {
        snprintf(text, size, "the names in a federation's priority settings may have 16 KiB in all");
        return false;
    }
    settings->packed[settings->size] = (char)priority;
    memcpy(&settings->packed[settings->size + 1], name, packed_size - 1);
    settings->size += packed_size;
    return true;
}

bool federation_settings_set(struct federation_settings *settings, const char *key, const char *value,
                             struct setting_problem *problem)
{
    if (strncasecmp(key, PRIORITY_PREFIX, strlen(PRIORITY_PREFIX)) == 0)
        return set_priority(&settings->priorities, key + strlen(PRIORITY_PREFIX), value, problem);
    for (size_t i = 0; i < COUNT_OF(all_settings); i++) {
        const struct setting *setting = &all_settings[i];
        if (strcasecmp(key, setting->key) != 0)
            continue;
        if (setting->set(settings, value))
            return true;
        describe_bad_value(setting, value, problem);
        return false;
    }
    describe_unknown_key(key, problem);
    return false;
}

struct federation_settings federation_presets_for(const struct federation_presets *presets, const char *federation)
{
    vec_for_each (named, &presets->named)
        if (strcmp(named->federation, federation) == 0)
            return named->settings;
    return presets->general;
}

void federation_presets_free(struct federation_presets *presets)
{
    vec_for_each (named, &presets->named)
        free(named->federation);
    vec_free(&presets->named);
}
