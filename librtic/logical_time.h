/* Times between the caller's type, the federation's and the wire. */
#ifndef LIBRTIC_LOGICAL_TIME_H
#define LIBRTIC_LOGICAL_TIME_H

#include "librtic/call.h"

#define FLOAT_TIME_NAME "HLAfloat64Time"
#define INTEGER_TIME_NAME "HLAinteger64Time"

/* Returns `time` in the federation's type. If it has no exact value there, the call fails with `refusal`. */
rtic_time call_time(struct call *call, rtic_time time, rtic_status refusal);
/* The same for a time at which a region may change. */
rtic_time call_future_time(struct call *call, rtic_time time);

/* Either member of the union is the eight bytes that travel. */
#define BOXED_TIME(time) BOXED_U64((uint64_t)(time).integer64)

static inline uint8_t *write_time_field(uint8_t *at, uint32_t number, rtic_time time)
{
    return write_u64_field(at, number, (uint64_t)time.integer64);
}

static inline bool unbox_time(const rtic_connection *connection, byte_span boxed, rtic_time *time)
{
    uint64_t bits;
    if (!unbox_u64(boxed, &bits))
        return false;
    *time = (rtic_time){.type = connection->member.time.type, .integer64 = (int64_t)bits};
    return true;
}

/* For error texts. Lasts until the end of the enclosing block. */
enum { TIME_TEXT_SIZE = 32 };
const char *format_time(char text[static TIME_TEXT_SIZE], rtic_time time);
#define TIME_TEXT(time) format_time((char[TIME_TEXT_SIZE]){0}, time)

#endif
