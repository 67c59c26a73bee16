/* A connection to a NATS server, in rtid and in librtic alike. libnats can block, so a thread of the link's own makes
 * every call to it, and connects again whenever it must. Only two functions here wait, and they say so. */
#ifndef PROTO_NATS_LINK_H
#define PROTO_NATS_LINK_H

#include "proto/field.h"

enum { LINK_TEXT_ROOM = 512 };

/* Never holds a credential. */
struct link_text {
    char text[LINK_TEXT_ROOM];
};

struct nats_link;

/* `credentials_file` may be NULL. Returns NULL, with a `problem`, for what no later attempt could mend. */
struct nats_link *nats_link_open(const char *address, const char *credentials_file, struct link_text *problem);
/* Waits for the thread, which takes a few seconds if the server hangs. Accepts NULL. */
void nats_link_close(struct nats_link *link);

/* Waits for the end of the first attempt to connect. */
void nats_link_await_attempt(struct nats_link *link);
/* Whether it is connected and keeping up. `news` may be NULL, and is empty until the first attempt has ended. */
bool nats_link_is_up(struct nats_link *link, struct link_text *news);

/* The message is lost unless the link is up. */
void nats_link_publish(struct nats_link *link, const char *subject, byte_span message);

/* Replaces the subscriptions, and makes new ones in the order of strcmp(). Takes over the array and its strings. */
void nats_link_listen(struct nats_link *link, char **subjects, size_t count);
/* Readable when messages have come, or the connection has been lost. */
int nats_link_descriptor(const struct nats_link *link);
/* Takes the messages that have come, each as a protobuf field. The caller frees `data`. */
byte_span nats_link_take(struct nats_link *link);

#endif
