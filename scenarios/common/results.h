/* The files that a benchmark leaves. A failure here fails the run. */
#ifndef SCENARIOS_COMMON_RESULTS_H
#define SCENARIOS_COMMON_RESULTS_H

#include "scenarios/common/basics.h"

/* Makes the folder given with --output, if need be. Returns its absolute path, which lasts until the next call. */
const char *results_make_folder(const char *output);

/* As CSV. `rows` is an array of objects with the same members, which are strings and integers. */
void results_write_table(const char *path, const json_t *rows);

#endif
