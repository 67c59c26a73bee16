#include "rtid/session/best_effort.h"

#include "rtid/session/backlog.h"
#include "rtid/session/constraints.h"
#include "rtid/session/outbox.h"
#include "rtid/session/path.h"
#include "rtid/session/replacement.h"
#include "rtid/session/sites.h"

/* One turn of the event loop can put this much in the outbox of a federate that is keeping up. */
enum { LARGEST_BURST = 512 << 10 };

/* Interactions cannot replace each other, so those beyond this are dropped. */
enum { MOST_INTERACTION_BYTES = 1 << 20 };

static bool is_backed_up(const struct session *session)
{
    return rope_size(&session->outbox) >= (session->write_fell_short ? OUTBOX_ROOM : LARGEST_BURST);
}

static bool send_from_lanes(struct session *session, const struct parcel *parcel)
{
    uint8_t room[LANE_FIELDS_ROOM];
    return path_send(session, parcel->number, parcel->arguments,
                     backlog_lane_fields(session, parcel, parcel->queued_at, room));
}

/* Values replace each other, but there may be any number of attributes. */
static bool has_room_to_wait(const struct session *session, const struct parcel *parcel)
{
    const struct lanes *lanes = &session->backlog->lanes;
    if (parcel->expendable == EXPENDABLE_INTERACTION)
        return lanes->expendable_interaction_bytes < MOST_INTERACTION_BYTES;
    return lanes->expendable_value_bytes == 0 ||
           lanes->expendable_value_bytes + parcel->arguments.len <= limits_of(session)->queued_bytes / 2;
}

static void pass_backlog(struct session *session, struct parcel parcel, const struct passage *passage)
{
    struct backlog *backlog = session->backlog;
    struct lanes *lanes = &backlog->lanes;
    struct constraints *constraints = &backlog->constraints;
    bool is_reflection = parcel.number == CALLBACK_REFLECT_ATTRIBUTE_VALUES ||
                         parcel.number == CALLBACK_REFLECT_ATTRIBUTE_VALUES_WITH_TIME;
    parcel.expendable = is_reflection ? EXPENDABLE_VALUES : EXPENDABLE_INTERACTION;
    constrain_delivery(constraints, &parcel, passage);
    bool by_datagram =
        passage->suits_datagram && session->path && (session->path->state == PATH_OPEN || site_can_carry(session));
    if (is_reflection && !by_datagram && lanes_replace_in_place(lanes, &parcel, constraints)) {
        meter_of(session)->values_replaced += constraints->claims.count;
        return;
    }
    if (is_reflection)
        meter_of(session)->values_replaced += lanes_withdraw_values(lanes, constraints);
    bool must_follow = lanes_find(lanes, lanes->fence) || (is_reflection && lanes_have_rivals(lanes, constraints));
    if (by_datagram && !must_follow && send_from_lanes(session, &parcel))
        return;
    if (has_room_to_wait(session, &parcel))
        backlog_add(backlog, &parcel);
    else
        meter_of(session)->overflow_dropped++;
}

void best_effort_deliver(struct peer *peer, enum callback_number number, byte_span arguments,
                         const struct passage *passage)
{
    struct session *session = session_of_peer(peer);
    if (passage->suits_datagram)
        path_offer(peer);
    if (!session->backlog) {
        if (session->owes_response) {
            call_back_encoded(peer, number, arguments);
            return;
        }
        if (passage->suits_datagram && path_send(session, number, arguments, (byte_span){0}))
            return;
        if (!is_backed_up(session)) {
            outbox_append_callback(session, number, arguments, (byte_span){0});
            return;
        }
        backlog_open(session);
    }
    pass_backlog(session, backlog_parcel(session, number, arguments, passage), passage);
}
