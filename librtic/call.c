#include "librtic/call.h"

#include <stdlib.h>

#include "librtic/path.h"

enum { GATHERED_BYTES = 64 << 10 };

static const char *service_of(const struct call *call)
{
    return call_type(call->number)->name;
}

void call_fail(struct call *call, rtic_status status, const char *format, ...)
{
    if (!call_ok(call))
        return;
    struct text reason;
    va_list arguments;
    va_start(arguments, format);
    text_set_list(&reason, format, arguments);
    va_end(arguments);
    call->status = fail(call->connection, service_of(call), status, reason.chars);
}

static void check_session(struct call *call)
{
    if (call->connection->session.state != SESSION_OPEN)
        call->status = require_session(call->connection, service_of(call));
}

static bool needs_membership(enum call_number number)
{
    return number >= CALL_RESIGN_FEDERATION_EXECUTION && number != CALL_CREATE_FEDERATION_EXECUTION_WITH_SETTINGS;
}

static struct call call_of(rtic_connection *connection, enum call_number number, rtic_status status)
{
    return (struct call){connection, number, status, NO_DEADLINE, connection ? caller_of(connection) : NULL};
}

struct call call_begin(rtic_connection *connection, enum call_number number)
{
    if (!connection)
        return call_of(NULL, number, RTIC_E_OUT_OF_MEMORY);
    LOCKED(connection);
    struct call call = call_of(connection, number, RTIC_OK);
    check_session(&call);
    if (!call_ok(&call))
        return call;
    if (connection->member.federate.id == 0 && needs_membership(number))
        call_fail(&call, RTIC_E_FEDERATE_NOT_EXECUTION_MEMBER, "call rtic_join() first");
    arena_reset(&call.caller->call_arena);
    return call;
}

struct call call_begin_outside_callback(rtic_connection *connection, enum call_number number)
{
    rtic_status status = require_outside_callback(connection, call_type(number)->name);
    return status == RTIC_OK ? call_begin(connection, number) : call_of(connection, number, status);
}

void call_options(struct call *call, void *copy, size_t size, const void *given, size_t given_size)
{
    if (!copy_sized(copy, size, given, given_size))
        call_fail(call, RTIC_E_INVALID_ARGUMENT, UNKNOWN_MEMBERS);
}

static void *check_memory(struct call *call, void *memory)
{
    if (!memory)
        call_fail(call, RTIC_E_OUT_OF_MEMORY, "no room for the call");
    return memory;
}

void *call_alloc(struct call *call, size_t count, size_t size)
{
    if (!call_ok(call))
        return NULL;
    return check_memory(call, count <= SIZE_MAX / size ? arena_alloc(&call->caller->call_arena, count * size) : NULL);
}

char *call_string(struct call *call, const char *text, const char *what)
{
    call_require(call, text, what);
    return (char *)text;
}

byte_span call_tag(struct call *call, const rtic_bytes *tag)
{
    if (!tag || !call_require_array(call, tag->data, tag->size, "tag"))
        return span_of(NULL, 0);
    return span_of(tag->data, tag->size);
}

Hla__HandleSet *call_handles(struct call *call, const void *handles, size_t count, const char *what)
{
    if (!call_require_array(call, handles, count, what))
        return NULL;
    return check_memory(call, box_handle_set(&call->caller->call_arena, handles, count));
}

Hla__AttributesAndRegionsList *call_pairs(struct call *call, const rtic_attribute_regions *pairs, size_t count)
{
    if (!call_require_array(call, pairs, count, "pairs"))
        return NULL;
    Hla__AttributesAndRegionsList *list = call_alloc(call, 1, sizeof *list);
    Hla__AttributesAndRegions *items = call_alloc(call, count, sizeof *items);
    Hla__AttributesAndRegions **pointers = call_alloc(call, count, sizeof(void *));
    if (!call_ok(call))
        return NULL;
    hla__attributes_and_regions_list__init(list);
    list->n_pairs = count;
    list->pairs = pointers;
    for (size_t i = 0; i < count; i++) {
        hla__attributes_and_regions__init(&items[i]);
        items[i].attributes = call_handles(call, pairs[i].attributes, pairs[i].attribute_count, "attributes");
        items[i].regions = call_handles(call, pairs[i].regions, pairs[i].region_count, "regions");
        pointers[i] = &items[i];
    }
    return list;
}

const ProtobufCMessage *call_members(struct call *call, uint32_t subject, const void *members, size_t member_count,
                                     const rtic_bytes *tag)
{
    Hla__Members *arguments = call_alloc(call, 1, sizeof *arguments + BOXED_HANDLE_SIZE);
    if (!arguments)
        return NULL;
    hla__members__init(arguments);
    arguments->subject = box_handle((uint8_t *)(arguments + 1), subject);
    arguments->members = call_handles(call, members, member_count, "the array of handles");
    arguments->tag = call_tag(call, tag);
    return &arguments->base;
}

rtic_status call_send(struct call *call)
{
    struct session *session = &call->connection->session;
    if (session->output.size >= GATHERED_BYTES)
        session_flush(session, NO_DEADLINE);
    else if (!calls_are_gathered(call->connection, call->caller))
        session_release(session);
    check_session(call);
    return call->status;
}

rtic_status call_send_datagram(struct call *call)
{
    call->caller->last_call_id = 0;
    if (!calls_are_gathered(call->connection, call->caller))
        session_nudge(&call->connection->session);
    check_session(call);
    return call->status;
}

void call_reject_result(struct call *call)
{
    LOCKED(call->connection);
    session_lose(&call->connection->session, "the answer to %s is malformed, or too large for memory",
                 service_of(call));
    check_session(call);
}

static const void *read_answer(struct call *call)
{
    const struct buffer *answer = &call->caller->answer;
    struct arena *arena = &call->caller->call_arena;
    uint32_t number = 0;
    byte_span content;
    bool opened = envelope_open(span_after(span_of(answer->data, answer->size), sizeof(uint32_t)), &number, &content);
    if (opened && number == response_number(call->number)) {
        const void *result = arena_unpack(arena, call_type(call->number)->result, content);
        if (result)
            return result;
    } else if (opened && number == RESPONSE_EXCEPTION) {
        const Hla__Exception *exception = arena_unpack(arena, &hla__exception__descriptor, content);
        if (exception) {
            call_fail(call, status_of_exception(exception->name), "%s", exception->details);
            return NULL;
        }
    }
    call_reject_result(call);
    return NULL;
}

const void *call_result(struct call *call, const ProtobufCMessage *arguments)
{
    if (!call_ok(call))
        return NULL;
    LOCKED(call->connection);
    uint8_t *at = call_write(call, call->number, arguments ? protobuf_c_message_get_packed_size(arguments) : 0);
    if (!at)
        return NULL;
    if (arguments)
        protobuf_c_message_pack(arguments, at);
    struct session *session = &call->connection->session;
    if (!session_await_answer(session, FRAME_CALL_RESPONSE, &call->caller->answer, call->deadline)) {
        check_session(call);
        return NULL;
    }
    if (session->path)
        path_note_answer(session, call->number);
    return read_answer(call);
}

rtic_status call_finish(struct call *call, const ProtobufCMessage *arguments)
{
    call_result(call, arguments);
    return call->status;
}

rtic_status call_finish_for_handle(struct call *call, const ProtobufCMessage *arguments, void *handle)
{
    call_require(call, handle, "the place for the handle");
    const Hla__Handle *result = call_result(call, arguments);
    uint32_t id = result ? unbox_handle(result->handle) : 0;
    if (result && id == 0)
        call_reject_result(call);
    if (handle)
        memcpy(handle, &id, sizeof id);
    return call->status;
}

void *call_result_handles(struct call *call, const ProtobufCMessage *arguments, size_t *count)
{
    *count = 0;
    const Hla__Handles *result = call_result(call, arguments);
    if (!result || !result->set || result->set->n_handles == 0)
        return NULL;
    uint32_t *handles = calloc(result->set->n_handles, sizeof *handles);
    if (!handles) {
        call_fail(call, RTIC_E_OUT_OF_MEMORY, "no room for the handles in the answer");
        return NULL;
    }
    *count = result->set->n_handles;
    for (size_t i = 0; i < *count; i++)
        handles[i] = unbox_handle(result->set->handles[i]);
    return handles;
}

/* rtid reads its two sockets in any order, so sending the datagrams first is not enough. A round trip is. */
void call_follow_datagrams(struct call *call)
{
    LOCKED(call->connection);
    struct path *path = call_ok(call) ? call->connection->session.path : NULL;
    if (!path)
        return;
    path_flush(&call->connection->session);
    uint64_t sent = path->packer.last_number;
    if (path->followed == sent)
        return;
    call->status = rtic_wait_until_handled(call->connection);
    path->followed = sent;
}

rtic_status call_with_nothing(rtic_connection *connection, enum call_number number)
{
    struct call call = call_begin(connection, number);
    return call_finish(&call, NULL);
}

rtic_status call_with_name(rtic_connection *connection, enum call_number number, const char *name)
{
    struct call call = call_begin(connection, number);
    return call_finish(&call, NAME_ARGUMENT(call_string(&call, name, "name")));
}

rtic_status call_with_handle(rtic_connection *connection, enum call_number number, uint32_t handle)
{
    struct call call = call_begin(connection, number);
    return call_finish(&call, HANDLE_ARGUMENT(handle));
}

rtic_status call_with_members(rtic_connection *connection, enum call_number number, uint32_t subject,
                              const void *members, size_t member_count, const rtic_bytes *tag)
{
    struct call call = call_begin(connection, number);
    return call_finish(&call, call_members(&call, subject, members, member_count, tag));
}

rtic_status call_with_pairs(rtic_connection *connection, enum call_number number, uint32_t subject,
                            const rtic_attribute_regions *pairs, size_t pair_count)
{
    struct call call = call_begin(connection, number);
    Hla__RegionPairs arguments = HLA__REGION_PAIRS__INIT;
    arguments.subject = BOXED_HANDLE(subject);
    arguments.pairs = call_pairs(&call, pairs, pair_count);
    return call_finish(&call, &arguments.base);
}

rtic_status call_for_member(rtic_connection *connection, enum call_number number, uint32_t subject, const char *name,
                            void *handle)
{
    struct call call = call_begin(connection, number);
    Hla__HandleAndName arguments = HLA__HANDLE_AND_NAME__INIT;
    arguments.subject = BOXED_HANDLE(subject);
    arguments.name = call_string(&call, name, "name");
    return call_finish_for_handle(&call, &arguments.base, handle);
}
