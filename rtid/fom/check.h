/* rtid --check-fom. */
#ifndef RTID_FOM_CHECK_H
#define RTID_FOM_CHECK_H

#include <stdio.h>

#include "rtid/fom/fom.h"

/* Merges the files as a create call would. Writes the counts to `out`, or else the fault to `err`. */
bool fom_check_files(struct fom_bounds bounds, const char *const *paths, size_t count, FILE *out, FILE *err);

#endif
