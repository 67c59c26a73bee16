/* Serving the calls of one connection. */
#ifndef RTID_SERVICES_SERVICES_H
#define RTID_SERVICES_SERVICES_H

#include "rtid/federation/federate.h"

struct client {
    struct executive *executive;
    struct peer *peer;
    bool connected;
    unsigned refused_connects; /* for their credentials */
    struct federate *federate; /* while it is joined */
};

/* The envelope of a response. Its content lasts until the next call on any connection. */
struct response {
    uint32_t number;
    byte_span content;
};

enum call_outcome {
    CALL_ANSWERED,
    CALL_NEEDS_NO_ANSWER, /* a one-way call that succeeded */
    CALL_MALFORMED,
};

enum call_outcome serve_call(struct client *client, uint32_t envelope_number, byte_span arguments,
                             struct response *response);

/* For --trace. Never the arguments, which may be a password. */
__attribute__((cold)) void client_trace(const struct client *client, const char *verb, const char *name);

static inline void client_trace_callback(const struct client *client, enum callback_number number)
{
    if (client->executive->traces)
        client_trace(client, "gets", callback_type(number)->name);
}

/* The connection is gone. A joined federate resigns with its automatic resign action. */
void client_lost(struct client *client, const char *fault);

#endif
