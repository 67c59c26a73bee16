/* A federate that writes its own frames to a real socket. Its memory is the world's, so it needs that fixture. */
#ifndef TESTS_NET_RAW_CLIENT_H
#define TESTS_NET_RAW_CLIENT_H

#include <sys/socket.h>

#include "tests/support/arguments.h"
#include "tests/support/daemon.h"
#include "tests/support/text.h"

struct raw_client {
    int socket;
    uint64_t session;
    uint32_t next_sequence;
    byte_span chat; /* the class, which a joined client publishes */
};

/* A socket to HOST:PORT that has sent nothing. */
struct raw_client raw_dial(const char *address);
/* Creates the federation if need be. */
struct raw_client raw_join(const char *address, const char *name);

byte_span raw_frame(struct raw_client *client, enum frame_type type, byte_span body);
byte_span raw_call_frame(struct raw_client *client, uint32_t number, void *arguments);
void raw_write(const struct raw_client *client, byte_span bytes);

/* Waits for the next frame, which must be of this type, and returns its body. */
byte_span raw_read(struct raw_client *client, enum frame_type type);
/* The call must succeed, and no callback may come before its result. */
const void *raw_call(struct raw_client *client, enum call_number number, void *arguments);
const void *raw_callback(struct raw_client *client, enum callback_number number);
/* Waits for rtid to close the connection, with nothing more sent, and closes this end. */
void raw_await_end(struct raw_client *client);

#endif
