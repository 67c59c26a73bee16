/* One table gives a program its command line, its --help and the "options" of its JSON. */
#ifndef SCENARIOS_COMMON_OPTIONS_H
#define SCENARIOS_COMMON_OPTIONS_H

#include <stdbool.h>
#include <stdint.h>

#include "scenarios/common/basics.h"

/* A table ends with a zeroed row. */
struct option_row {
    const char *name;        /* without its dashes */
    const char *placeholder; /* for the value in --help, such as "KM" */
    const char *help;

    /* One of these points to the value, which starts as the default. A number below `least` is no default. */
    int64_t *whole;
    int64_t *thousandths; /* typed as a decimal, so kilometres become exact metres */
    const char **text;
    bool *flag;

    int64_t least, most;        /* of a number, in the unit that is stored */
    const char *const *choices; /* of a text, ending with NULL; NULL allows any */
    bool may_differ;            /* between federates that are started by hand */
};

/* `tables` ends with NULL. Takes `--name value` and `--name=value`. */
bool options_parse(const struct option_row *const *tables, char *const *arguments, struct sentence *problem);

void options_print_help(const struct option_row *table);

/* A new object of the values by name, without those that may differ if `agreed_only`. */
json_t *options_as_json(const struct option_row *table, bool agreed_only);

#endif
