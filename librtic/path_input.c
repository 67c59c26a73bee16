/* The datagrams that come in, and keeping their callbacks in order with those of the stream. Those that get through
 * enter the inbox as frames, so that nothing further on knows the difference. */
#include <errno.h>

#include "librtic/groups/site.h"
#include "librtic/path.h"

/* After this many batches the stream and the callbacks get a turn. */
enum { MOST_BATCHES = 256 };

static bool sift(struct session *session, uint64_t stamp, byte_span *arguments)
{
    struct arrival arrival = {stamp, session->frames_received};
    struct excerpt excerpt = intake_sift_values(&session->path->intake, arrival, arguments);
    session->path->counters.stale_dropped += excerpt.left_out > 0;
    return excerpt.kept > 0;
}

static bool is_in_time(struct session *session, struct record *record)
{
    bool is_reflection = record->number == CALLBACK_REFLECT_ATTRIBUTE_VALUES;
    if (!is_reflection && record->number != CALLBACK_RECEIVE_INTERACTION)
        return false;
    if (intake_is_fenced_off(&session->path->intake, record->stamp,
                             is_reflection ? subject_of(record->arguments) : 0)) {
        session->path->counters.stale_dropped++;
        return false;
    }
    return !is_reflection || sift(session, record->stamp, &record->arguments);
}

/* It has the number of the frame that it follows, so acknowledging it acknowledges no more than has been handled. */
static size_t write_as_frame(const struct session *session, uint8_t *at, const struct record *record)
{
    struct frame_header header = {
        .size = (uint32_t)(FRAME_HEADER_SIZE + field_size(record->number, record->arguments.len)),
        .sequence = session->last_received,
        .session = session->id,
        .last_received = NO_SEQUENCE,
        .type = FRAME_CALLBACK,
    };
    write_bytes_field(frame_header_write(at, header), record->number, record->arguments);
    return header.size;
}

void path_take_records(struct session *session, byte_span records)
{
    struct path *path = session->path;
    struct buffer *ready = &path->ready;
    for (struct record record; records.len > 0 && record_take(&records, &record);) {
        if (record.needs > session->frames_received)
            path->counters.overflow_dropped += !intake_hold(&path->intake, &record);
        else if (!buffer_reserve(ready, FRAME_HEADER_SIZE + field_size(record.number, record.arguments.len)))
            path->counters.overflow_dropped++;
        else if (is_in_time(session, &record))
            ready->size += write_as_frame(session, ready->data + ready->size, &record);
    }
}

static void take_datagram(struct session *session, byte_span bytes)
{
    struct path *path = session->path;
    struct datagram datagram;
    if (!datagram_read(bytes, &datagram) || !tokens_match(&datagram.token, &path->token))
        return;
    if (datagram.kind == DATAGRAM_CHALLENGE)
        path_take_challenge(session, datagram.number);
    if (datagram.kind != DATAGRAM_CALLBACKS)
        return;
    path->counters.datagrams_received++;
    if (intake_is_first_copy(&path->intake, datagram.number))
        path_take_records(session, datagram.records);
    else
        path->counters.duplicates_dropped++;
}

/* Returns whether more may be waiting. */
static bool receive_batch(struct session *session)
{
    struct path *path = session->path;
    struct iovec vectors[PATH_BATCH];
    struct mmsghdr headers[PATH_BATCH];
    for (int i = 0; i < PATH_BATCH; i++) {
        vectors[i] = (struct iovec){path->input[i], sizeof path->input[i]};
        headers[i].msg_hdr = (struct msghdr){.msg_iov = &vectors[i], .msg_iovlen = 1};
    }
    int count = recvmmsg(path->socket, headers, PATH_BATCH, 0, NULL);
    if (count < 0)
        return errno == ECONNREFUSED; /* news of an earlier send, which comes ahead of what has arrived */
    for (int i = 0; i < count; i++)
        take_datagram(session, span_of(path->input[i], headers[i].msg_len));
    return count == PATH_BATCH;
}

bool path_receive(struct session *session)
{
    for (int batches = 0; batches < MOST_BATCHES && receive_batch(session); batches++)
        continue;
    if (session->site)
        site_receive(session);
    path_repeat_hello(session);
    return session->path->ready.size > 0;
}

size_t path_open_gap(struct session *session)
{
    struct path *path = session->path;
    struct inbox *inbox = &session->inbox;
    size_t gap = path->intake.held.end - path->intake.held.begin + path->intake.held.count * FRAME_HEADER_SIZE;
    size_t added = path->ready.size + gap;
    if (added == 0)
        return 0;
    if (!buffer_reserve(&inbox->arriving, added)) {
        session_lose(session, NO_ROOM_FOR_CALLBACKS, inbox->arriving.size);
        return 0;
    }
    uint8_t *end_of_queue = inbox->arriving.data + inbox->queued;
    memmove(end_of_queue + added, end_of_queue, inbox->arriving.size - inbox->queued);
    span_copy(end_of_queue, span_of(path->ready.data, path->ready.size));
    inbox->queued += path->ready.size;
    inbox->arriving.size += added;
    buffer_clear(&path->ready);
    return gap;
}

void path_release_held(struct session *session)
{
    struct inbox *inbox = &session->inbox;
    for (struct record record; intake_release(&session->path->intake, session->frames_received, &record);)
        if (is_in_time(session, &record))
            inbox->queued += write_as_frame(session, inbox->arriving.data + inbox->queued, &record);
}

static bool asks_for_acknowledgement(byte_span arguments)
{
    for (struct field field; arguments.len > 0 && any_field_take(&arguments, &field);)
        if (field.number == DELIVERY_PRIORITY)
            return true;
    return false;
}

/* One from the lanes is kept even with no values left, because rtid's window waits for it. */
static bool screen_reflection(struct session *session, struct frame *frame, uint32_t number, byte_span arguments)
{
    if (!reflection_gives_way(number, arguments)) {
        intake_note_values(&session->path->intake, arrival_of_frame(session->frames_received), arguments);
        return true;
    }
    size_t size = arguments.len;
    if (!sift(session, frame_stamp(session->frames_received), &arguments) && !asks_for_acknowledgement(arguments))
        return false;
    if (arguments.len < size) {
        memmove(field_begin(frame->body.data, number, arguments.len), arguments.data, arguments.len);
        frame->body.len = field_size(number, arguments.len);
        frame->header.size = (uint32_t)(FRAME_HEADER_SIZE + frame->body.len);
        frame_header_write(frame->body.data - FRAME_HEADER_SIZE, frame->header);
    }
    return true;
}

static bool screen_with_path(struct session *session, struct frame *frame, uint32_t number, byte_span arguments)
{
    struct path *path = session->path;
    switch (number) {
    case CALLBACK_REFLECT_ATTRIBUTE_VALUES:
    case CALLBACK_REFLECT_ATTRIBUTE_VALUES_WITH_TIME:
        return screen_reflection(session, frame, number, arguments);
    case CALLBACK_DISCOVER_OBJECT_INSTANCE:
    case CALLBACK_ATTRIBUTE_OWNERSHIP_ACQUISITION_NOTIFICATION:
    case CALLBACK_ATTRIBUTES_OUT_OF_SCOPE:
    case CALLBACK_REMOVE_OBJECT_INSTANCE:
    case CALLBACK_REMOVE_OBJECT_INSTANCE_WITH_TIME:
        intake_fence_object(&path->intake, session->frames_received, subject_of(arguments));
        return true;
    case CALLBACK_TIME_CONSTRAINED_ENABLED:
    case CALLBACK_INITIATE_FEDERATE_SAVE:
    case CALLBACK_INITIATE_FEDERATE_SAVE_WITH_TIME:
    case CALLBACK_FEDERATION_RESTORE_BEGUN:
        intake_fence(&path->intake, session->frames_received);
        return true;
    case CALLBACK_RESUME_STATE:
        routes_free(&path->routes);
        return true;
    case CALLBACK_FEDERATE_RESIGNED:
        path_end_membership(session);
        return true;
    case CALLBACK_ROUTE_DATAGRAMS:
        routes_change(&path->routes, arguments);
        return false;
    default:
        return true;
    }
}

bool path_screen_callback(struct session *session, struct frame *frame)
{
    uint32_t number;
    byte_span arguments;
    if (!envelope_open(frame->body, &number, &arguments))
        return true;
    if (number == CALLBACK_SIGNAL_SITE) {
        site_take_notice(session, arguments);
        return false;
    }
    if (number != CALLBACK_SIGNAL_PATH)
        return session->path ? screen_with_path(session, frame, number, arguments) : number != CALLBACK_ROUTE_DATAGRAMS;
    path_take_signal(session, arguments);
    return false;
}

void path_note_answer(struct session *session, enum call_number number)
{
    switch (number) {
    case CALL_LOCAL_DELETE_OBJECT_INSTANCE:
    case CALL_UNSUBSCRIBE_OBJECT_CLASS:
    case CALL_UNSUBSCRIBE_OBJECT_CLASS_ATTRIBUTES:
    case CALL_UNSUBSCRIBE_OBJECT_CLASS_ATTRIBUTES_WITH_REGIONS:
    case CALL_UNSUBSCRIBE_INTERACTION_CLASS:
    case CALL_UNSUBSCRIBE_INTERACTION_CLASS_WITH_REGIONS:
    case CALL_DISABLE_ASYNCHRONOUS_DELIVERY:
        intake_fence(&session->path->intake, session->frames_received);
        break;
    default:
        break;
    }
}

void path_end_membership(struct session *session)
{
    site_free(session);
    intake_fence(&session->path->intake, session->frames_received);
    routes_free(&session->path->routes);
    session->path->counters = (struct path_counters){0};
}
