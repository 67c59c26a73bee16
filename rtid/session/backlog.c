#include "rtid/session/backlog.h"

#include "proto/layouts.h"
#include "rtid/session/constraints.h"
#include "rtid/session/outbox.h"

enum { NANOSECONDS_PER_MICROSECOND = 1000 };

static uint8_t *write_lane_fields(uint8_t *at, const struct parcel *parcel, uint64_t now)
{
    uint64_t waited = (now - parcel->queued_at) / NANOSECONDS_PER_MICROSECOND;
    at = write_number_field(at, DELIVERY_PRIORITY, parcel->priority);
    if (parcel->urgency.deadline != 0)
        at = write_number_field(at, DELIVERY_DEADLINE, parcel->urgency.deadline);
    at = write_number_field(at, DELIVERY_WAITED, waited < UINT32_MAX ? (uint32_t)waited : UINT32_MAX);
    return parcel->causal_order ? write_number_field(at, DELIVERY_CAUSAL_ORDER, 1) : at;
}

byte_span backlog_lane_fields(const struct session *session, const struct parcel *parcel, uint64_t now,
                              uint8_t room[LANE_FIELDS_ROOM])
{
    bool has_them = parcel->is_delivery && session->peer.has_lanes && session->peer.has_extensions;
    return span_of(room, has_them ? (size_t)(write_lane_fields(room, parcel, now) - room) : 0);
}

/* A paused federate's acknowledgements are stuck behind its calls. If it had to wait for them, two that flood each
 * other would deadlock. */
static bool is_paced(const struct session *session, const struct parcel *parcel)
{
    return parcel->is_delivery && session->peer.has_lanes && !session->paused_for;
}

static bool may_send(const struct backlog *backlog, const struct parcel *parcel)
{
    const struct session *session = backlog->session;
    return !session->owes_response && rope_size(&session->outbox) < OUTBOX_ROOM &&
           (!is_paced(session, parcel) || window_has_room(&backlog->window, parcel->priority));
}

static void send_parcel(struct backlog *backlog, const struct parcel *parcel, uint64_t now)
{
    struct session *session = backlog->session;
    uint8_t room[LANE_FIELDS_ROOM];
    if (is_paced(session, parcel))
        window_sent(&backlog->window, session->next_sequence, parcel->priority, parcel->queued_at, now);
    outbox_append_callback(session, parcel->number, parcel->arguments, backlog_lane_fields(session, parcel, now, room));
}

static void send_entry(struct backlog *backlog, struct lane_entry *entry, uint64_t now)
{
    struct departure_watch watch = entry->watch;
    lane_ticket ticket = entry->ticket;
    __builtin_prefetch(watch.context); /* after a long wait it has left the cache */
    send_parcel(backlog, &entry->parcel, now);
    lanes_remove(&backlog->lanes, entry);
    if (watch.departed)
        watch.departed(watch.context, ticket);
}

static void release_at(struct backlog *backlog, uint64_t now)
{
    for (struct lane_entry *first; (first = lanes_most_urgent(&backlog->lanes)) && may_send(backlog, &first->parcel);)
        send_entry(backlog, lanes_take_turn(&backlog->lanes, first), now);
}

void backlog_release(struct backlog *backlog)
{
    if (!lanes_are_empty(&backlog->lanes))
        release_at(backlog, executive_now(&backlog->session->all->executive));
}

size_t backlog_load(const struct backlog *backlog, struct load load)
{
    const struct lanes *lanes = &backlog->lanes;
    return load.kind == LOAD_OF_NOTICES ? lanes->notice_bytes : tally_from(&lanes->delivery_bytes, load.priority);
}

void backlog_queue_notice(struct peer *peer, enum callback_number number, const ProtobufCMessage *arguments)
{
    struct session *session = session_of_peer(peer);
    struct backlog *backlog = session->backlog;
    uint8_t *packed = allocate(protobuf_c_message_get_packed_size(arguments));
    struct parcel parcel = {.number = number, .arguments = span_of(packed, protobuf_c_message_pack(arguments, packed))};
    const struct federate *federate = session->client.federate;
    constrain_notice(&backlog->constraints, &parcel, federate && federate->clock.constrained);
    lanes_add(&backlog->lanes, &parcel, &backlog->constraints);
    free(packed);
    backlog_release(backlog);
    outbox_pause_sender_if_full(session, (struct load){.kind = LOAD_OF_NOTICES});
}

struct parcel backlog_parcel(const struct session *session, enum callback_number number, byte_span arguments,
                             const struct passage *passage)
{
    return (struct parcel){.number = number,
                           .arguments = arguments,
                           .is_delivery = true,
                           .causal_order = passage->causal_order,
                           .urgency = passage->urgency,
                           .priority = passage->urgency.priority,
                           .queued_at = executive_now(&session->all->executive)};
}

lane_ticket backlog_add(struct backlog *backlog, const struct parcel *parcel)
{
    lane_ticket ticket = lanes_add(&backlog->lanes, parcel, &backlog->constraints);
    release_at(backlog, parcel->queued_at);
    return ticket;
}

lane_ticket backlog_queue_delivery(struct peer *peer, enum callback_number number, byte_span arguments,
                                   const struct passage *passage)
{
    struct session *session = session_of_peer(peer);
    struct backlog *backlog = session->backlog;
    if (session->is_overrun) {
        outbox_drop_delivery(session);
        return 0;
    }
    struct parcel parcel = backlog_parcel(session, number, arguments, passage);
    if (lanes_are_empty(&backlog->lanes) && may_send(backlog, &parcel)) {
        send_parcel(backlog, &parcel, parcel.queued_at);
        return 0;
    }
    constrain_delivery(&backlog->constraints, &parcel, passage);
    lane_ticket ticket = backlog_add(backlog, &parcel);
    outbox_check_overrun(session);
    /* What a federate's own call delivers to it was in rtid already. */
    if (session->all->serving != session)
        outbox_pause_sender_if_full(session, (struct load){LOAD_OF_DELIVERIES, parcel.priority});
    struct lane_entry *entry = lanes_find(&backlog->lanes, ticket);
    if (!entry)
        return 0;
    entry->watch = passage->watch;
    return ticket;
}

void backlog_acknowledge(struct backlog *backlog, byte_span response)
{
    uint32_t sequence = load_u32(response.data), outcome = 0;
    envelope_open(span_after(response, sizeof sequence), &outcome, &(byte_span){0});
    (outcome == CALLBACK_HANDLED_OUT_OF_TURN ? window_acknowledge_out_of_turn : window_acknowledge)(
        &backlog->window, sequence, executive_now(&backlog->session->all->executive));
}

void backlog_settle(struct backlog *backlog)
{
    uint64_t now = executive_now(&backlog->session->all->executive);
    window_adapt(&backlog->window, !lanes_are_empty(&backlog->lanes), now);
    release_at(backlog, now);
}

void sessions_check_silence(struct sessions *all)
{
    uint64_t now = executive_now(&all->executive);
    list_for_each (backlog, &all->backlogs, struct backlog, in_backlogs) {
        window_check_silence(&backlog->window, now);
        release_at(backlog, now);
    }
}

void backlog_open(struct session *session)
{
    struct backlog *backlog = allocate_zeroed(1, sizeof *backlog);
    backlog->session = session;
    lanes_init(&backlog->lanes, session->last_ticket);
    window_init(&backlog->window, executive_now(&session->all->executive));
    list_append(&session->all->backlogs, &backlog->in_backlogs);
    session->backlog = backlog;
    session->peer.queues = true;
}

static void backlog_close(struct session *session)
{
    struct backlog *backlog = session->backlog;
    uint64_t now = executive_now(&session->all->executive);
    for (struct lane_entry *entry; (entry = lanes_oldest(&backlog->lanes));)
        send_entry(backlog, entry, now);
    session->last_ticket = backlog->lanes.last_ticket;
    session->backlog = NULL;
    session->peer.queues = false;
    list_remove(&backlog->in_backlogs);
    lanes_free(&backlog->lanes);
    window_free(&backlog->window);
    vec_free(&backlog->constraints.claims);
    vec_free(&backlog->constraints.prerequisites);
    free(backlog);
}

void backlog_end_overflow(struct session *session)
{
    if (session->backlog && !session->peer.has_lanes)
        backlog_close(session);
}

void backlog_use_lanes(struct peer *peer, bool wanted)
{
    if (peer->has_lanes == wanted)
        return;
    struct session *session = session_of_peer(peer);
    if (session->backlog)
        backlog_close(session);
    if (wanted)
        backlog_open(session);
    peer->has_lanes = wanted;
}
