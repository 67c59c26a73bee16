/* What may differ from one federation to the next, by the configuration file or by the create call. */
#ifndef RTID_FEDERATION_SETTINGS_H
#define RTID_FEDERATION_SETTINGS_H

#include <stdbool.h>

#include "rtid/ddm/matcher.h"
#include "rtid/scheduling/schedule.h"

/* When a change of region or subscription takes effect. */
enum ddm_timing {
    DDM_SYNCHRONIZED, /* in logical time, with replay from a log */
    DDM_BOUNDED,      /* in logical time, refusing whatever would need the log */
    DDM_WALL_CLOCK,   /* on arrival */
};

enum { CLASS_SETTINGS_ROOM = 16 << 10 };

/* The settings "KEY.NAME" of one key, each as a byte of value and a name. They are kept in place so that settings can
 * be copied as values. */
struct class_settings {
    size_t size;
    char packed[CLASS_SETTINGS_ROOM];
};

struct class_setting {
    const char *name;
    uint8_t value;
};

/* In the order in which they were last set. `*cursor` starts at 0. Fails at the end. */
bool class_settings_next(const struct class_settings *settings, size_t *cursor, struct class_setting *setting);

struct federation_settings {
    enum ddm_timing ddm_timing;
    struct ddm_options ddm;
    struct group_map *group_map; /* one of the presets', or NULL */
    enum scheduling_policy scheduling;
    bool causal;
    struct class_settings priorities, orders; /* an order's value is whether it is causal */
};

/* It names a file, so the reader of the configuration deals with it, and federation_settings_set() refuses it. */
#define GROUP_MAP_KEY "group-map"

struct setting_problem {
    char message[256];
};

struct federation_settings federation_settings_default(void);

/* On failure changes nothing, and says which keys or values there are. */
bool federation_settings_set(struct federation_settings *settings, const char *key, const char *value,
                             struct setting_problem *problem);

struct named_settings {
    char *federation;
    struct federation_settings settings;
};

/* The settings that rtid was started with: for federations in general, and for some by name. */
struct federation_presets {
    struct federation_settings general;
    VEC(struct named_settings) named;
    VEC(struct group_map *) group_maps;
};

struct federation_settings federation_presets_for(const struct federation_presets *presets, const char *federation);
void federation_presets_free(struct federation_presets *presets);

#endif
