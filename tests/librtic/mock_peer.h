/* The other end of a connection, scripted by the test itself. Frames wait in the socket, so a test writes an answer
 * before it makes the call. */
#ifndef TESTS_LIBRTIC_MOCK_PEER_H
#define TESTS_LIBRTIC_MOCK_PEER_H

#include "proto/frame.h"
#include "proto/values.h"
#include "tests/librtic/checks.h"
#include "tests/support/loopback.h"

#define SPAN(literal) span_of(literal, sizeof(literal) - 1)

enum { MOCK_SESSION = 77, MOCK_FEDERATE = 3, MOCK_BODY_SIZE = 1 << 17 };

struct mock_peer {
    int listener, fd;
    char address[LOOPBACK_TEXT_SIZE];
    uint32_t next_sequence;
    bool ignores_settings;
    const rtic_credentials *credentials; /* for mock_connect() to give */
    uint32_t connect_number;
    uint8_t connect_arguments[128];
};

struct mock_frame {
    struct frame_header header;
    uint32_t number;   /* for a call: its envelope */
    byte_span content; /* the arguments of a call, else the body; lasts until the next read */
};

struct mock_peer mock_listen(void);
void mock_close(struct mock_peer *peer);

/* Connects to a peer that says `greeting` and nothing else or, if that has no data, accepts the connection. */
rtic_status mock_connect(struct mock_peer *peer, rtic_connection *connection, byte_span greeting);

/* Connects and joins a federation with float time. The client's next frame is number 3. */
void mock_join(struct mock_peer *peer, rtic_connection *connection);

/* These append a frame at `at`, and return its end. */
uint8_t *mock_frame(struct mock_peer *peer, uint8_t *at, enum frame_type type, byte_span body);
uint8_t *mock_callback_frame(struct mock_peer *peer, uint8_t *at, uint32_t number, byte_span arguments);

void mock_write(const struct mock_peer *peer, byte_span bytes);
void mock_callback(struct mock_peer *peer, uint32_t number, byte_span arguments);
void mock_respond(struct mock_peer *peer, uint32_t call_sequence, uint32_t number, byte_span result);
void mock_refuse(struct mock_peer *peer, uint32_t call_sequence, enum call_number call, const char *exception);

struct mock_frame mock_read(const struct mock_peer *peer);
bool mock_has_input(const struct mock_peer *peer);

#endif
