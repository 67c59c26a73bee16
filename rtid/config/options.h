/* The one table behind rtid's flags, the keys of the file's [rtid] section, the defaults and the help. */
#ifndef RTID_CONFIG_OPTIONS_H
#define RTID_CONFIG_OPTIONS_H

#include "rtid/base/quantity.h"
#include "rtid/config/config.h"

enum option_kind {
    OPTION_SETTING,    /* both a flag and a key */
    OPTION_FEDERATION, /* a flag for the key of that name in [federation] */
    OPTION_FILE,
    OPTION_CHECK_FOM,
    OPTION_HELP,
    OPTION_VERSION,
};

/* A member of struct limits, and the values that it may have. */
struct limit_row {
    size_t offset;
    enum unit unit;
    uint64_t least, most;
};

struct option_row {
    enum option_kind kind;
    const char *name;
    const char *placeholder; /* NULL if it takes no value */
    const char *help;        /* may have several lines */
    const char *initial;
    /* Of an OPTION_SETTING only: */
    const char *expected;
    bool is_path; /* which in the file is relative to it */
    bool (*set)(struct config *config, const char *value);
    struct limit_row limit; /* instead of `expected` and `set` */
};

/* Ends with a row that has no name. */
extern const struct option_row option_rows[];

static inline bool option_is_limit(const struct option_row *option)
{
    return option->limit.most > 0;
}

struct quantity_text limit_default(const struct option_row *option);

/* Takes the name in any case. Returns NULL if there is no such option. */
const struct option_row *option_named(const char *name, size_t length);
/* On failure changes nothing, and says which values there are. */
bool option_set(const struct option_row *option, struct config *config, const char *value,
                struct setting_problem *problem);

struct flag {
    const struct option_row *option;
    const char *value;
};

typedef VEC(struct flag) flag_list;

/* On failure writes the reason to `err`. */
bool flags_apply(const flag_list *flags, struct config *config, FILE *err);

#endif
