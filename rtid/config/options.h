/* The one table behind rtid's flags, the keys of the file's [rtid] section, the defaults and the help. */
#ifndef RTID_CONFIG_OPTIONS_H
#define RTID_CONFIG_OPTIONS_H

#include "rtid/config/config.h"

enum option_kind {
    OPTION_SETTING, /* both a flag and a key */
    OPTION_FILE,
    OPTION_HELP,
    OPTION_VERSION,
};

struct option_row {
    enum option_kind kind;
    const char *name;
    const char *placeholder; /* NULL if it takes no value */
    const char *help;        /* may have several lines */
    /* Of a setting only: */
    const char *initial, *expected;
    bool (*set)(struct config *config, const char *value);
};

/* Ends with a row that has no name. */
extern const struct option_row option_rows[];

/* Takes the name in any case. Returns NULL if there is no such option. */
const struct option_row *option_named(const char *name, size_t length);
/* On failure changes nothing, and says which values there are. */
bool option_set(const struct option_row *option, struct config *config, const char *value,
                struct setting_problem *problem);

#endif
