#include "rtid/federation/settings.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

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

static const struct setting {
    const char *key;
    const char *expected; /* NULL stands for the names of the schemes */
    bool (*set)(struct federation_settings *settings, const char *value);
} all_settings[] = {
    {"coverage-threshold", "a percentage from 0 to 100, as a whole number without the sign", set_coverage_threshold},
    {"ddm", NULL, set_scheme},
    {"ddm-timing", "synchronized, bounded or wall-clock", set_ddm_timing},
    {"grid-cells", "a whole number from 1 to 1000000", set_grid_cells},
};

static void describe_unknown_key(const char *key, struct setting_problem *problem)
{
    char *text = problem->message;
    size_t size = sizeof problem->message;
    snprintf(text, size, "there is no federation setting \"%.64s\"; the settings are", key);
    for (size_t i = 0; i < COUNT_OF(all_settings); i++)
        snprintf(text + strlen(text), size - strlen(text), "%s %s", i ? "," : "", all_settings[i].key);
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

bool federation_settings_set(struct federation_settings *settings, const char *key, const char *value,
                             struct setting_problem *problem)
{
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
