/* Reads a configuration as rtid would, and keeps what was said. */
#ifndef TESTS_CONFIG_SUPPORT_H
#define TESTS_CONFIG_SUPPORT_H

#include "rtid/config/config.h"
#include "tests/support/suite.h"
#include "tests/support/text.h"

extern struct config config;
extern char *out, *err;

/* The arguments end with NULL. */
enum config_outcome read_arguments(const char *const *arguments);
#define READ(...) read_arguments((const char *[]){__VA_ARGS__, NULL})

void forget_config(void);

#endif
