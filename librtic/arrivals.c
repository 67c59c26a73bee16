#include "librtic/arrivals.h"

#include "librtic/path.h"

/* Returns NULL for a header that may come next. */
static const char *header_fault(const struct session *session, struct frame_header header)
{
    bool first = session->last_received == NO_SEQUENCE;
    if (first != (header.type == FRAME_NEW_SESSION_STATUS))
        return first ? "something other than the HLA Federate Protocol" : "a second session status";
    if (header.size < FRAME_HEADER_SIZE || header.size > LARGEST_FRAME)
        return "a frame of an impossible size";
    if (first)
        return NULL;
    if (header.session != session->id)
        return "a frame of another session";
    if (header.sequence != sequence_after(session->last_received) && header.type != FRAME_TERMINATED)
        return "a frame out of sequence";
    if (header.type == FRAME_CALLBACK || header.type == FRAME_TERMINATED)
        return NULL;
    if (header.type != FRAME_CALL_RESPONSE && header.type != FRAME_HEARTBEAT_RESPONSE)
        return "a frame of an unknown type";
    return header.size < FRAME_HEADER_SIZE + sizeof(uint32_t) ? "a response that is cut short" : NULL;
}

static bool answers(const struct frame *frame, const struct awaited *awaited)
{
    if (frame->header.type != awaited->type)
        return false;
    bool names_its_request =
        frame->header.type == FRAME_CALL_RESPONSE || frame->header.type == FRAME_HEARTBEAT_RESPONSE;
    return !names_its_request || load_u32(frame->body.data) == awaited->sequence;
}

static bool take_answer(struct session *session, const struct frame *frame)
{
    struct awaited *awaited = session->awaited;
    while (awaited && !answers(frame, awaited))
        awaited = awaited->next;
    if (!awaited)
        return false;
    session->id = frame->header.session;
    if (!awaited->answer || buffer_append(awaited->answer, frame->body))
        awaited->type = 0;
    else
        session_lose(session, "out of memory for an answer");
    return true;
}

static bool begins_with_field(byte_span message, uint8_t number)
{
    return message.len > 0 && message.data[0] == FIELD_TAG(number);
}

static void lose_by_callback(struct session *session, byte_span envelope)
{
    uint32_t number;
    byte_span content, reason;
    if (envelope_open(envelope, &number, &content) && field_take(&content, &number, &reason))
        session_lose(session, "rtid ended the session: %.*s", (int)reason.len, (const char *)reason.data);
    else
        session_lose(session, "rtid ended the session");
}

/* The filters that follow are those of the restored federation. */
static void take_resumed_state(struct session *session, byte_span arguments)
{
    session_forget_membership(session);
    session->interruption.resumed = hla__resume_state__unpack(NULL, arguments.len, arguments.data);
    if (!session->interruption.resumed)
        session_lose(session, MALFORMED_CALLBACK);
}

/* Acts on what cannot wait for a tick. Returns whether the callback is for one, too. */
static bool heed_callback(struct session *session, const struct frame *frame)
{
    uint32_t number;
    byte_span arguments;
    if (!envelope_open(frame->body, &number, &arguments))
        return true;
    switch (number) {
    case CALLBACK_CHANGE_FILTERS:
        filters_change(&session->filters, arguments, session_frame_id(session, frame->header.last_received));
        return false;
    case CALLBACK_RESUME_STATE:
        take_resumed_state(session, arguments);
        return false;
    case CALLBACK_INITIATE_FEDERATE_SAVE:
    case CALLBACK_INITIATE_FEDERATE_SAVE_WITH_TIME:
    case CALLBACK_FEDERATION_RESTORE_BEGUN:
    case CALLBACK_FEDERATE_RESIGNED: /* until the next join */
        session->interruption.in_progress = true;
        return true;
    case CALLBACK_FEDERATION_SAVED:
    case CALLBACK_FEDERATION_NOT_SAVED:
    case CALLBACK_FEDERATION_NOT_RESTORED:
        session->interruption.in_progress = false;
        session_resume_timers(session);
        return true;
    default:
        return true;
    }
}

/* Only its header matters. */
static bool is_receipt(const struct frame *frame)
{
    return frame->header.type == FRAME_HEARTBEAT_RESPONSE && load_u32(frame->body.data) == NO_SEQUENCE;
}

/* Returns whether the frame is for a tick; any other is dealt with here. */
static bool accept_frame(struct session *session, struct frame *frame)
{
    session->last_received = frame->header.sequence & ~NO_SEQUENCE;
    session->frames_received++;
    if (frame->header.type == FRAME_CALLBACK) {
        session->unacknowledged += frame->header.size;
        if ((session->path || may_be_path_signal(frame)) && !path_screen_callback(session, frame))
            return false;
        if (!begins_with_field(frame->body, CALLBACK_CONNECTION_LOST))
            return heed_callback(session, frame);
        lose_by_callback(session, frame->body);
    } else if (take_answer(session, frame) || is_receipt(frame)) {
        return false;
    } else if (frame->header.type == FRAME_TERMINATED) {
        session_lose(session, "rtid ended the session");
    } else if (frame->header.type == FRAME_CALL_RESPONSE &&
               begins_with_field(span_after(frame->body, sizeof(uint32_t)), RESPONSE_EXCEPTION)) {
        return true;
    } else {
        session_lose(session, "the peer answered something that was not asked");
    }
    return false;
}

void accept_frames(struct session *session)
{
    struct inbox *inbox = &session->inbox;
    size_t gap = session->path ? path_open_gap(session) : 0;
    uint8_t *data = inbox->arriving.data;
    size_t at = inbox->queued + gap, end = inbox->arriving.size;
    uint32_t acknowledged = NO_SEQUENCE;
    while (end - at >= FRAME_HEADER_SIZE && session->state == SESSION_OPEN) {
        struct frame frame = frame_at(data + at);
        const char *fault = header_fault(session, frame.header);
        if (fault)
            session_lose(session, "the peer sent %s", fault);
        if (fault || frame.header.size > end - at)
            break;
        acknowledged = frame.header.last_received;
        size_t size = frame.header.size; /* before it is screened */
        if (accept_frame(session, &frame)) {
            if (at != inbox->queued)
                memmove(data + inbox->queued, data + at, frame.header.size);
            inbox->queued += frame.header.size;
        }
        at += size;
        if (session->path)
            path_release_held(session);
    }
    if (at != inbox->queued)
        memmove(data + inbox->queued, data + at, end - at);
    inbox->arriving.size -= at - inbox->queued;
    uint64_t id = session_frame_id(session, acknowledged);
    if (acknowledged != NO_SEQUENCE && id <= session->frames_written)
        sent_frames_forget(&session->sent, id);
}
