/* What the sections and keys of the configuration file mean. */
#ifndef RTID_CONFIG_FILE_H
#define RTID_CONFIG_FILE_H

#include "rtid/config/options.h"

/* The flags win over [rtid] and [federation], and a [federation NAME] over both.
 * On failure writes the reason to `err`, and `config` may hold part of the file. */
bool config_read_file(struct config *config, const char *path, const flag_list *flags, FILE *err);

#endif
