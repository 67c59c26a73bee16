/* For a build without NATS. No link can be opened, so nothing else here is ever given one. */
#include <stdio.h>

#include "proto/nats/link.h"

#pragma GCC diagnostic ignored "-Wunused-parameter"
/* NOLINTBEGIN(misc-unused-parameters, readability-non-const-parameter) */

struct nats_link *nats_link_open(const char *address, const char *credentials_file, struct link_text *problem)
{
    snprintf(problem->text, sizeof problem->text,
             "this build has no NATS support; install libnats-dev and configure it with -Dnats=enabled");
    return NULL;
}

void nats_link_close(struct nats_link *link)
{
}

void nats_link_await_attempt(struct nats_link *link)
{
}

bool nats_link_is_up(struct nats_link *link, struct link_text *news)
{
    return false;
}

void nats_link_publish(struct nats_link *link, const char *subject, byte_span message)
{
}

void nats_link_listen(struct nats_link *link, char **subjects, size_t count)
{
}

int nats_link_descriptor(const struct nats_link *link)
{
    return -1;
}

byte_span nats_link_take(struct nats_link *link)
{
    return (byte_span){0};
}

/* NOLINTEND(misc-unused-parameters, readability-non-const-parameter) */
