/* From an address and a file of credentials to the options of libnats. */
#ifndef PROTO_NATS_OPTIONS_H
#define PROTO_NATS_OPTIONS_H

#include <nats/nats.h>

#include "proto/nats/link.h"

/* Returns NULL, with a `problem`, if either is bad. `credentials_file` must last as long as the options. */
natsOptions *link_options(const char *address, const char *credentials_file, struct link_text *problem);

/* The end of `address`, after any credentials. */
const char *address_to_show(const char *address);

#endif
