/* One service call, from checking its arguments to its result.
 *
 * The first failure stays in `status`, and every later step then does nothing. A service is therefore a straight line
 * of steps, and touches the connection itself only after it has seen call_ok(), and under LOCKED(). */
#ifndef LIBRTIC_CALL_H
#define LIBRTIC_CALL_H

#include "librtic/connection.h"
#include "librtic/deadline.h"

struct call {
    rtic_connection *connection;
    enum call_number number;
    rtic_status status;
    double deadline;
    struct caller *caller; /* NULL only without a connection */
};

/* Checks that the federate is connected and, where the service needs it, joined. */
struct call call_begin(rtic_connection *connection, enum call_number number);
struct call call_begin_outside_callback(rtic_connection *connection, enum call_number number);

static inline bool call_ok(const struct call *call)
{
    return call->status == RTIC_OK;
}

__attribute__((format(printf, 3, 4), cold)) void call_fail(struct call *call, rtic_status status, const char *format,
                                                           ...);

/* Arguments. `what` names one for the error text. Memory lasts until the next call begins, and is NULL on failure. */

static inline bool call_require(struct call *call, const void *pointer, const char *what)
{
    if (!pointer)
        call_fail(call, RTIC_E_INVALID_ARGUMENT, "%s must not be NULL", what);
    return pointer && call_ok(call);
}

static inline bool call_require_array(struct call *call, const void *items, size_t count, const char *what)
{
    if (count > LARGEST_FRAME)
        call_fail(call, RTIC_E_LIMIT_EXCEEDED, "%s cannot fit in the 1 GiB that a call holds", what);
    return count == 0 ? call_ok(call) : call_require(call, items, what);
}

/* `copy` is zeroed. */
void call_options(struct call *call, void *copy, size_t size, const void *given, size_t given_size);
void *call_alloc(struct call *call, size_t count, size_t size);
char *call_string(struct call *call, const char *text, const char *what);
byte_span call_tag(struct call *call, const rtic_bytes *tag);
/* `handles` is an array of any one kind. */
Hla__HandleSet *call_handles(struct call *call, const void *handles, size_t count, const char *what);
Hla__AttributesAndRegionsList *call_pairs(struct call *call, const rtic_attribute_regions *pairs, size_t count);
const ProtobufCMessage *call_members(struct call *call, uint32_t subject, const void *members, size_t member_count,
                                     const rtic_bytes *tag);

/* Calls that wait. `arguments` is NULL where there are none. */

/* Returns the result, or NULL on failure. */
const void *call_result(struct call *call, const ProtobufCMessage *arguments);
rtic_status call_finish(struct call *call, const ProtobufCMessage *arguments);
/* `handle` points to a handle of any kind. */
rtic_status call_finish_for_handle(struct call *call, const ProtobufCMessage *arguments, void *handle);
/* For a result that is a set. Returns an array of any kind of handle, for free(); NULL if it is empty, or on failure.
 */
void *call_result_handles(struct call *call, const ProtobufCMessage *arguments, size_t *count);
/* Before a call that would put an end to the datagrams sent so far: lets them reach rtid first. */
void call_follow_datagrams(struct call *call);
/* For a result that lacks what it must have. Loses the connection. */
void call_reject_result(struct call *call);

/* Copies a text of a result to the front of `*room`. */
static inline const char *keep_text(char **room, const char *text)
{
    const char *kept = *room;
    *room = stpcpy(*room, text) + 1;
    return kept;
}

/* Whole services, of the commonest shapes. */
rtic_status call_with_nothing(rtic_connection *connection, enum call_number number);
rtic_status call_with_name(rtic_connection *connection, enum call_number number, const char *name);
rtic_status call_with_handle(rtic_connection *connection, enum call_number number, uint32_t handle);
rtic_status call_with_members(rtic_connection *connection, enum call_number number, uint32_t subject,
                              const void *members, size_t member_count, const rtic_bytes *tag);
rtic_status call_with_pairs(rtic_connection *connection, enum call_number number, uint32_t subject,
                            const rtic_attribute_regions *pairs, size_t pair_count);
/* From a class and a name to the handle of an attribute, a parameter or a new instance. */
rtic_status call_for_member(rtic_connection *connection, enum call_number number, uint32_t subject, const char *name,
                            void *handle);

/* Arguments of those shapes. They last until the end of the enclosing block. */
#define NAME_ARGUMENT(text) (&(Hla__Name){PROTOBUF_C_MESSAGE_INIT(&hla__name__descriptor), text}.base)
#define NUMBER_ARGUMENT(value) (&(Hla__Number){PROTOBUF_C_MESSAGE_INIT(&hla__number__descriptor), value}.base)
#define HANDLE_ARGUMENT(id) (&(Hla__Handle){PROTOBUF_C_MESSAGE_INIT(&hla__handle__descriptor), BOXED_HANDLE(id)}.base)
#define MEMBER_ARGUMENTS(subject, member)                                                                           \
    (&(Hla__Member){PROTOBUF_C_MESSAGE_INIT(&hla__member__descriptor), BOXED_HANDLE(subject), BOXED_HANDLE(member)} \
          .base)

enum { ENVELOPE_ROOM = 16 };

/* Adds a call to the output, under LOCKED(). Returns where `size` bytes of arguments must be written, or NULL. */
ALWAYS_INLINE uint8_t *call_write(struct call *call, uint32_t envelope_number, uint64_t size)
{
    if (size > LARGEST_FRAME - FRAME_HEADER_SIZE - ENVELOPE_ROOM)
        call_fail(call, RTIC_E_LIMIT_EXCEEDED, "the arguments are larger than the 1 GiB that a call can hold");
    if (!call_ok(call))
        return NULL;
    struct session *session = &call->connection->session;
    uint8_t *body = session_write(session, FRAME_CALL, field_size(envelope_number, size));
    if (!body) {
        call_fail(call, RTIC_E_OUT_OF_MEMORY, "no room for the call");
        return NULL;
    }
    call->caller->last_call_id = session->frames_written;
    return field_begin(body, envelope_number, size);
}

/* One-way calls, which are encoded straight into the output. call_send() follows. */

ALWAYS_INLINE uint8_t *call_write_one_way(struct call *call, uint64_t size)
{
    return call_write(call, ONE_WAY + call->number, size);
}

rtic_status call_send(struct call *call);
/* For one that path_write() has taken. It never waits for the stream. */
rtic_status call_send_datagram(struct call *call);

#endif
