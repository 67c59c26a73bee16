#include "rtid/federation/causality.h"

#include "proto/layouts.h"
#include "rtid/base/log.h"
#include "rtid/federation/audience.h"

enum { MARK_ROOM = 8 };

struct causality *causality_create(void)
{
    struct causality *causality = allocate_zeroed(1, sizeof *causality);
    causal_order_init(&causality->engine);
    causality->relay = causal_join(&causality->engine);
    return causality;
}

void causality_destroy(struct causality *causality)
{
    causal_resign(causality->relay);
    causal_order_free(&causality->engine);
    vec_free(&causality->addressees);
    vec_free(&causality->prerequisites);
    free(causality);
}

static bool apply_setting(struct federation *federation, struct class_setting setting)
{
    bool matched = false;
    for (int kind = 0; kind < CLASS_KINDS; kind++) {
        const struct fom_class *class = fom_class_named(federation->fom, (enum class_kind)kind, setting.name);
        if (class) {
            class_state(federation, class)->causal = setting.value;
            class_state(federation, class)->has_own_order = matched = true;
        }
    }
    return matched;
}

void causality_adopt_model(struct federation *federation)
{
    struct class_setting setting;
    for (size_t cursor = 0; class_settings_next(&federation->settings.orders, &cursor, &setting);)
        if (!apply_setting(federation, setting) && federation->last_federate == 0)
            log_message(LOG_WARNING,
                        "order.%s has no effect in \"%s\" until a FOM module brings a class of exactly that name, "
                        "with its superclasses",
                        setting.name, federation->name);
    for (int kind = 0; kind < CLASS_KINDS; kind++) {
        /* A class comes after its parent. */
        vec_for_each (class, &federation->fom->classes[kind]) {
            struct class_state *state = class_state(federation, *class);
            const struct fom_class *parent = (*class)->parent;
            if (!state->has_own_order)
                state->causal = parent ? class_state(federation, parent)->causal : federation->settings.causal;
        }
    }
}

void causality_welcome(struct federate *federate)
{
    federate->causal.member = causal_join(&federate->federation->causality->engine);
}

void causality_drop(struct federate *federate)
{
    causal_resign(federate->causal.member);
}

/* All of a federation's members have lanes, or none has. Lanes that have been given up may return while the engine's
 * messages are still held, so it goes on until they have left. */
static bool engine_is_needed(const struct federate *federate)
{
    return federate->peer->has_lanes || !causal_is_idle(&federate->federation->causality->engine);
}

void causality_begin_sending(struct federate *sender, const struct message *message)
{
    if (!engine_is_needed(sender))
        return;
    struct federation *federation = sender->federation;
    struct causality *causality = federation->causality;
    size_t most = federation->audience.count + 1;
    struct causal_member **members = scratch_alloc(federation, most * sizeof *members);
    struct causal_delivery **deliveries = scratch_alloc(federation, most * sizeof *deliveries);
    uint32_t count = 0;
    vec_for_each (listener, &federation->audience) {
        if (message->sent_order == ORDER_RECEIVE || !listener->federate->clock.constrained) {
            vec_push(&causality->addressees, listener->federate);
            members[count++] = listener->federate->causal.member;
        }
    }
    bool relayed = message->kind == MESSAGE_REMOVAL;
    members[count] = causality->relay;
    causal_send(sender->causal.member, members, count + relayed, deliveries);
    for (uint32_t i = 0; i < count; i++)
        causality->addressees.items[i]->causal.addressed = deliveries[i];
    if (relayed)
        causal_deliver(deliveries[count]);
    causality->addressed = message->arrival;
}

void causality_end_sending(struct federation *federation)
{
    struct causality *causality = federation->causality;
    vec_for_each (federate, &causality->addressees) {
        if ((*federate)->causal.addressed)
            causal_drop((*federate)->causal.addressed);
        (*federate)->causal.addressed = NULL;
    }
    causality->addressees.count = 0;
}

void causality_consign(struct federate *federate, const struct message *message, struct consignment *consignment)
{
    struct causality *causality = federate->federation->causality;
    consignment->causal_order = true;
    if (federate->causal.addressed && causality->addressed == message->arrival) {
        consignment->causal = federate->causal.addressed;
        federate->causal.addressed = NULL;
    } else if (engine_is_needed(federate)) {
        causal_send(causality->relay, &federate->causal.member, 1, &consignment->causal);
    }
}

static void on_departure(void *delivery, lane_ticket ticket)
{
    (void)ticket;
    causal_deliver(delivery);
}

/* Messages reach the lanes in the order in which they were sent, held or not, so every cause has its ticket. */
lane_ticket causality_queue(struct federate *federate, const struct consignment *consignment, byte_span arguments,
                            struct passage *passage)
{
    struct causality *causality = federate->federation->causality;
    struct causal_delivery *delivery = consignment->causal;
    causality->prerequisites.count = 0;
    if (federate->causal.unrecorded)
        vec_push(&causality->prerequisites, federate->causal.unrecorded);
    if (delivery) {
        const causal_deliveries *causes = causal_awaited(delivery);
        vec_for_each (cause, causes)
            vec_push(&causality->prerequisites, (*cause)->label);
        passage->watch = (struct departure_watch){on_departure, delivery};
    }
    passage->causal_order = true;
    passage->prerequisites = causality->prerequisites.items;
    passage->prerequisite_count = causality->prerequisites.count;
    lane_ticket ticket = federate->peer->queue_delivery(federate->peer, consignment->number, arguments, passage);
    if (!delivery)
        federate->causal.unrecorded = ticket;
    else if (ticket)
        delivery->label = ticket;
    else
        causal_deliver(delivery);
    return ticket;
}

/* The mark keeps a client with several threads from running these side by side. */
void causality_send_without_lanes(struct federate *federate, const struct consignment *consignment, byte_span arguments)
{
    struct peer *peer = federate->peer;
    uint8_t room[MARK_ROOM];
    uint8_t *end = peer->has_extensions ? write_number_field(room, DELIVERY_CAUSAL_ORDER, 1) : room;
    byte_span mark = span_of(room, (size_t)(end - room));
    size_t size = arguments.len + mark.len;
    uint8_t *marked = peer->queues ? scratch_alloc(federate->federation, size)
                                   : peer->begin_callback(peer, consignment->number, size);
    span_copy(span_copy(marked, arguments), mark);
    if (peer->queues)
        call_back_encoded(peer, consignment->number, span_of(marked, size));
    if (consignment->causal)
        causal_deliver(consignment->causal);
}

void causality_discard(const struct consignment *consignment)
{
    if (consignment->causal)
        causal_drop(consignment->causal);
}
