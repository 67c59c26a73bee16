/* The frames of the Federate Protocol: a 24-byte big-endian header, then a body. */
#ifndef PROTO_FRAME_H
#define PROTO_FRAME_H

#include <stdbool.h>

#include "proto/bytes.h"

enum { FRAME_HEADER_SIZE = 24, PROTOCOL_VERSION = 1, DEFAULT_PORT = 15164, DEFAULT_TLS_PORT = 15165 };

#define NO_SEQUENCE UINT32_C(0x80000000)

enum frame_type {
    FRAME_NEW_SESSION = 1,
    FRAME_NEW_SESSION_STATUS = 2,
    FRAME_HEARTBEAT = 3,
    FRAME_HEARTBEAT_RESPONSE = 4,
    FRAME_TERMINATE = 5,
    FRAME_TERMINATED = 6,
    FRAME_RESUME_REQUEST = 10,
    FRAME_RESUME_STATUS = 11,
    FRAME_CALL = 20,
    FRAME_CALL_RESPONSE = 21,
    FRAME_CALLBACK = 22,
    FRAME_CALLBACK_RESPONSE = 23,
};

/* The field that follows the sequence number in a callback response. */
enum callback_outcome {
    CALLBACK_SUCCEEDED = 1,
    CALLBACK_HANDLED_OUT_OF_TURN = 1001, /* an extension: it says nothing of earlier callbacks */
};

enum session_status { SESSION_ACCEPTED = 0, SESSION_UNSUPPORTED_VERSION = 1, SESSION_OUT_OF_RESOURCES = 2 };
enum resume_status { RESUME_ACCEPTED = 0, RESUME_UNKNOWN_SESSION = 1, RESUME_TOO_LITTLE_HISTORY = 2 };

struct frame_header {
    uint32_t size; /* of the whole frame */
    uint32_t sequence;
    uint64_t session;
    uint32_t last_received;
    uint32_t type;
};

static inline struct frame_header frame_header_read(const uint8_t *at)
{
    return (struct frame_header){
        .size = load_u32(at),
        .sequence = load_u32(at + 4),
        .session = load_u64(at + 8),
        .last_received = load_u32(at + 16),
        .type = load_u32(at + 20),
    };
}

/* Returns where the body goes. */
static inline uint8_t *frame_header_write(uint8_t *at, struct frame_header header)
{
    store_u32(at, header.size);
    store_u32(at + 4, header.sequence);
    store_u64(at + 8, header.session);
    store_u32(at + 16, header.last_received);
    store_u32(at + 20, header.type);
    return at + FRAME_HEADER_SIZE;
}

/* Sequence numbers have 31 bits, and wrap. */
static inline uint32_t sequence_after(uint32_t sequence)
{
    return (sequence + 1) & ~NO_SEQUENCE;
}

/* Whether `sequence` is `other`, or comes within half of all numbers after it. */
static inline bool sequence_reaches(uint32_t sequence, uint32_t other)
{
    return ((sequence - other) & ~NO_SEQUENCE) < NO_SEQUENCE / 2;
}

#endif
