#include "rtid/federation/settings.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "rtid/base/text.h"

#define ORDERS "receive or causal (the FOM and the federates choose timestamp order)"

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

static bool read_priority(const char *text, uint8_t *priority)
{
    uint32_t number;
    if (!read_number(text, 0, UINT8_MAX, &number))
        return false;
    *priority = (uint8_t)number;
    return true;
}

static bool read_order(const char *text, uint8_t *causal)
{
    *causal = strcasecmp(text, "causal") == 0;
    return *causal || strcasecmp(text, "receive") == 0;
}

static bool set_order(struct federation_settings *settings, const char *value)
{
    uint8_t causal;
    if (!read_order(value, &causal))
        return false;
    settings->causal = causal;
    return true;
}

static bool refuse_path(struct federation_settings *settings, const char *value)
{
    (void)settings;
    (void)value;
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
    {GROUP_MAP_KEY, "set in rtid's configuration, or sent as the create call's group_map", refuse_path},
    {"order", ORDERS, set_order},
    {"scheduling", "rate-monotonic, deadline-monotonic or importance", set_scheduling},
};

static void describe_unknown_key(const char *key, struct setting_problem *problem)
{
    char *text = problem->message;
    size_t size = sizeof problem->message;
    snprintf(text, size, "there is no federation setting \"%.64s\"; the settings are", key);
    for (size_t i = 0; i < COUNT_OF(all_settings); i++)
        snprintf(text + strlen(text), size - strlen(text), "%s %s", i ? "," : "", all_settings[i].key);
    snprintf(text + strlen(text), size - strlen(text), ", order.CLASS and priority.CLASS");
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

bool class_settings_next(const struct class_settings *settings, size_t *cursor, struct class_setting *setting)
{
    if (*cursor == settings->size)
        return false;
    *setting = (struct class_setting){&settings->packed[*cursor + 1], (uint8_t)settings->packed[*cursor]};
    *cursor += 1 + strlen(setting->name) + 1;
    return true;
}

static void forget_class(struct class_settings *settings, const char *name)
{
    struct class_setting setting;
    for (size_t start = 0, end = 0; class_settings_next(settings, &end, &setting); start = end) {
        if (strcmp(setting.name, name) == 0) {
            memmove(&settings->packed[start], &settings->packed[end], settings->size - end);
            settings->size -= end - start;
            return;
        }
    }
}

struct class_key {
    const char *key, *expected;
    bool (*read)(const char *text, uint8_t *value);
};

static bool set_for_class(struct class_settings *settings, struct class_key key, const char *name, const char *text,
                          struct setting_problem *problem)
{
    char *message = problem->message;
    size_t size = sizeof problem->message, packed_size = 1 + strlen(name) + 1;
    uint8_t value;
    if (*name == '\0' || strpbrk(name, " \t") || !text_is_utf8(name)) {
        snprintf(message, size, "\"%s.%.64s\" must end with the name of a class, as in %s.Fire", key.key, name,
                 key.key);
        return false;
    }
    if (!key.read(text, &value)) {
        snprintf(message, size, "%s.%.80s must be %s, not \"%.64s\"", key.key, name, key.expected, text);
        return false;
    }
    forget_class(settings, name); /* which, if it finds the name, leaves room */
    if (packed_size > sizeof settings->packed - settings->size) {
        snprintf(message, size, "the names in a federation's %s settings may have 16 KiB in all", key.key);
        return false;
    }
    settings->packed[settings->size] = (char)value;
    memcpy(&settings->packed[settings->size + 1], name, packed_size - 1);
    settings->size += packed_size;
    return true;
}

/* NULL unless `key` is one of that kind. */
static const char *class_in(const char *key, struct class_key kind)
{
    size_t length = strlen(kind.key);
    return strncasecmp(key, kind.key, length) == 0 && key[length] == '.' ? key + length + 1 : NULL;
}

bool federation_settings_set(struct federation_settings *settings, const char *key, const char *value,
                             struct setting_problem *problem)
{
    static const struct class_key priority = {"priority", "a whole number from 0 to 255", read_priority};
    static const struct class_key order = {"order", ORDERS, read_order};
    if (class_in(key, priority))
        return set_for_class(&settings->priorities, priority, class_in(key, priority), value, problem);
    if (class_in(key, order))
        return set_for_class(&settings->orders, order, class_in(key, order), value, problem);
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
    vec_for_each (map, &presets->group_maps)
        group_map_release(*map);
    vec_free(&presets->group_maps);
}
