#include "rtid/federation/passage.h"

#include "proto/layouts.h"
#include "proto/values.h"
#include "rtid/federation/causality.h"
#include "rtid/federation/priorities.h"

struct consignment plain_consignment_of(const struct message *message, const struct rendition *rendition)
{
    return (struct consignment){
        .kind = message->kind,
        .number = message_callback(message),
        .class = message->class,
        .removed_name = message->kind == MESSAGE_REMOVAL ? name_hash(object_name(message->object)) : 0,
        .timestamp_order = rendition->received_order == ORDER_TIMESTAMP,
        .best_effort = message->transportation == TRANSPORTATION_BEST_EFFORT && message->kind != MESSAGE_DIRECTED &&
                       message->sent_order == ORDER_RECEIVE && !message->causal,
        .suits_datagram = message->time == NEVER && !message->settles,
    };
}

struct consignment consignment_of(struct federate *federate, const struct message *message,
                                  const struct rendition *rendition)
{
    struct consignment consignment = plain_consignment_of(message, rendition);
    if (!consignment.timestamp_order && message->causal)
        causality_consign(federate, message, &consignment);
    return consignment;
}

/* A reflection is as urgent as the most urgent attribute that this recipient gets. */
static struct urgency urgency_of_reflection(const struct priorities *priorities, const struct fom_class *class,
                                            byte_span arguments)
{
    struct urgency urgency = {0};
    struct handle_value entry;
    for (byte_span rest = field_find(arguments, DELIVERY_VALUES); rest.len > 0 && values_take(&rest, &entry);)
        urgency = urgency_of_both(urgency, priorities_urgency(priorities, class, entry.handle));
    return urgency;
}

static struct urgency urgency_of(const struct priorities *priorities, const struct consignment *consignment,
                                 byte_span arguments)
{
    if (consignment->kind == MESSAGE_UPDATE)
        return urgency_of_reflection(priorities, consignment->class, arguments);
    return priorities_urgency(priorities, consignment->class,
                              consignment->kind == MESSAGE_REMOVAL ? FOM_PRIVILEGE_TO_DELETE : 0);
}

lane_ticket pass_through_lanes(struct federate *federate, const struct consignment *consignment, byte_span arguments)
{
    struct passage passage = {
        .timestamp_order = consignment->timestamp_order,
        .interaction_class = is_interaction(consignment->kind) ? consignment->class->handle : 0,
        .removed_name = consignment->removed_name,
    };
    if (federate->peer->has_lanes)
        passage.urgency = urgency_of(federate->federation->priorities, consignment, arguments);
    if (consignment->best_effort) {
        /* A datagram could come after the grant, when such a federate must get nothing. */
        bool only_while_advancing = federate->clock.constrained && !federate->inbox.asynchronous;
        passage.suits_datagram = consignment->suits_datagram && !only_while_advancing;
        federate->peer->deliver_best_effort(federate->peer, consignment->number, arguments, &passage);
        return 0;
    }
    if (consignment->causal_order)
        return causality_queue(federate, consignment, arguments, &passage);
    return federate->peer->queue_delivery(federate->peer, consignment->number, arguments, &passage);
}
