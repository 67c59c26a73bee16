/* The datagrams that carry best-effort messages. docs/protocol.md has their layout.
 *
 * A stamp is a message's place among all that one end has sent, by either path: the count of frames that it had written
 * to the stream, then the count of messages that it has put in datagrams since. A frame's own stamp ends in zero. */
#ifndef PROTO_DATAGRAM_H
#define PROTO_DATAGRAM_H

#include "proto/field.h"

enum {
    LARGEST_DATAGRAM = 1200, /* crosses any IPv6 path without being fragmented */
    TOKEN_SIZE = 16,
    DATAGRAM_HEADER_SIZE = 1 + TOKEN_SIZE + sizeof(uint64_t),
    LARGEST_RECORD_PREFIX = 20,
    LARGEST_DATAGRAM_ENVELOPE = LARGEST_DATAGRAM - DATAGRAM_HEADER_SIZE - LARGEST_RECORD_PREFIX,
    STAMP_SERIAL_BITS = 24,
    DATAGRAM_SOCKET_BUFFER = 4 << 20, /* asked for; the system may grant less */
};

enum datagram_kind { DATAGRAM_HELLO = 1, DATAGRAM_CHALLENGE, DATAGRAM_CALLS, DATAGRAM_CALLBACKS };

struct token {
    uint8_t bytes[TOKEN_SIZE];
};

struct datagram {
    enum datagram_kind kind;
    struct token token;
    uint64_t number; /* counts from 1 in each direction; in a challenge, it is random */
    byte_span records;
};

/* One message in a datagram. */
struct record {
    uint64_t stamp;
    uint64_t needs; /* the count of the stream's frames that must come before it */
    uint32_t number;
    byte_span arguments;
};

static inline uint64_t frame_stamp(uint64_t frames)
{
    return frames << STAMP_SERIAL_BITS;
}

static inline uint64_t frames_before(uint64_t stamp)
{
    return stamp >> STAMP_SERIAL_BITS;
}

/* Takes the same time wherever they differ. */
bool tokens_match(const struct token *a, const struct token *b);

/* Fails unless it has a header, and whole records to its end. */
bool datagram_read(byte_span bytes, struct datagram *datagram);
void datagram_write_header(uint8_t at[DATAGRAM_HEADER_SIZE], enum datagram_kind kind, const struct token *token,
                           uint64_t number);

/* Takes a record off the front of `rest`. */
bool record_take(byte_span *rest, struct record *record);
/* Writes all but its arguments, of which only the size is read. Returns where they go. */
uint8_t *record_begin(uint8_t *at, const struct record *record);

/* Gathers one end's messages into datagrams. Starts zeroed. */
struct packer {
    uint8_t bytes[LARGEST_DATAGRAM];
    size_t size; /* of the records so far */
    uint64_t last_number, last_stamp;
    uint64_t sounded_number, sounded_at;
};

/* Whether a message of this size can go in a datagram at all, after that many frames. */
bool packer_accepts(const struct packer *packer, uint64_t frames, uint32_t number, size_t size);
bool packer_has_room(const struct packer *packer, uint32_t number, size_t size);
/* Takes the next stamp, for a message that goes some other way. */
uint64_t packer_stamp(struct packer *packer, uint64_t frames);
/* Stamps the record. Returns where its arguments go. */
uint8_t *packer_add(struct packer *packer, uint64_t frames, struct record record);
/* Returns the datagram, which lasts until the next is begun. */
byte_span packer_finish(struct packer *packer, enum datagram_kind kind, const struct token *token);
/* Whether it is time to tell the other end `last_number` by the stream. `now` is in nanoseconds. */
bool packer_should_sound(struct packer *packer, uint64_t now);

#endif
