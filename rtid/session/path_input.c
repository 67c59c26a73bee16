/* The datagrams that come in, and keeping their calls in order with those of the stream. */
#include "rtid/federation/datagram_routes.h"
#include "rtid/session/outbox.h"
#include "rtid/session/path.h"

/* Nothing pauses a datagram's sender, so its refusals are best-effort too. */
enum { ROOM_FOR_REFUSALS = 64 << 10 };

static bool sift(struct session *session, struct arrival arrival, byte_span *arguments)
{
    struct excerpt excerpt = intake_sift_values(&session->path->intake, arrival, arguments);
    meter_of(session)->stale_dropped += excerpt.left_out > 0;
    return excerpt.kept > 0;
}

static bool is_in_time(struct session *session, struct record *record)
{
    const struct federate *federate = session->client.federate;
    enum call_number number = (enum call_number)(record->number - ONE_WAY);
    if (!federate || intake_is_fenced_off(&session->path->intake, record->stamp, 0) ||
        !datagram_routes_allow(federate, number, record->arguments)) {
        meter_of(session)->stale_dropped++;
        return false;
    }
    return number != CALL_UPDATE_ATTRIBUTE_VALUES ||
           sift(session, (struct arrival){record->stamp, session->frames_received}, &record->arguments);
}

static void serve_record(struct session *session, struct record record)
{
    struct response response;
    if (!is_in_time(session, &record) ||
        serve_call(&session->client, record.number, record.arguments, &response) != CALL_ANSWERED)
        return;
    /* If later calls have overtaken it, it may have been right when it was made. */
    if (frames_before(record.stamp) < session->frames_received)
        meter_of(session)->stale_dropped++;
    else if (rope_size(&session->outbox) < ROOM_FOR_REFUSALS)
        outbox_respond(session, NO_SEQUENCE, &response);
}

static void take_calls(struct session *session, const struct datagram *datagram)
{
    struct intake *intake = &session->path->intake;
    session->all->was_active = true;
    meter_of(session)->datagrams_received++;
    if (!intake_is_first_copy(intake, datagram->number)) {
        meter_of(session)->duplicates_dropped++;
        return;
    }
    struct record record;
    for (byte_span rest = datagram->records; rest.len > 0 && record_take(&rest, &record);) {
        if (record.needs <= session->frames_received)
            serve_record(session, record);
        else if (!intake_hold(intake, &record))
            meter_of(session)->overflow_dropped++;
    }
}

void sessions_receive_datagram(struct sessions *all, const struct return_address *from, byte_span bytes)
{
    struct datagram datagram;
    struct session *session =
        datagram_read(bytes, &datagram) ? map_get(&all->paths, load_u64(datagram.token.bytes)) : NULL;
    if (!session || session->ended || !tokens_match(&session->path->token, &datagram.token))
        return;
    if (datagram.kind == DATAGRAM_HELLO)
        path_take_hello(session, from);
    else if (datagram.kind == DATAGRAM_CALLS && memcmp(from, &session->path->address, sizeof *from) == 0)
        take_calls(session, &datagram);
}

void path_release_held(struct session *session)
{
    struct record record;
    while (!session->ended && intake_release(&session->path->intake, session->frames_received, &record))
        serve_record(session, record);
}

bool path_screen_call(struct session *session, uint32_t envelope_number, byte_span *arguments)
{
    struct intake *intake = &session->path->intake;
    struct arrival arrival = arrival_of_frame(session->frames_received);
    switch (envelope_number) {
    case ONE_WAY + CALL_SIGNAL_PATH:
        path_take_signal(session, *arguments);
        return false;
    case ONE_WAY + CALL_UPDATE_ATTRIBUTE_VALUES:
        return sift(session, arrival, arguments);
    case CALL_UPDATE_ATTRIBUTE_VALUES:
    case CALL_UPDATE_ATTRIBUTE_VALUES_WITH_TIME:
    case ONE_WAY + CALL_UPDATE_ATTRIBUTE_VALUES_WITH_TIME:
        intake_note_values(intake, arrival, *arguments);
        return true;
    default:
        if (!session->client.federate) /* handles mean something else in the next federation */
            intake_fence(intake, session->frames_received);
        return true;
    }
}
