#include "rtid/federation/passage.h"

#include "proto/layouts.h"
#include "proto/values.h"
#include "rtid/federation/causality.h"
#include "rtid/federation/priorities.h"

struct consignment consignment_of(struct federate *federate, const struct message *message,
                                  const struct rendition *rendition)
{
    struct consignment consignment = {
        .kind = message->kind,
        .number = message_callback(message),
        .class = message->class,
        .removed_name = message->kind == MESSAGE_REMOVAL ? name_hash(object_name(message->object)) : 0,
        .timestamp_order = rendition->received_order == ORDER_TIMESTAMP,
    };
    if (!consignment.timestamp_order && is_causal(federate->federation, message))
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

lane_ticket pass_through_lanes(struct federate *federate, const struct consignment *consignment, byte_span arguments)
{
    const struct priorities *priorities = federate->federation->priorities;
    struct passage passage = {.timestamp_order = consignment->timestamp_order};
    switch (consignment->kind) {
    case MESSAGE_UPDATE:
        passage.urgency = urgency_of_reflection(priorities, consignment->class, arguments);
        break;
    case MESSAGE_INTERACTION:
        passage.urgency = priorities_urgency(priorities, consignment->class, 0);
        passage.interaction_class = consignment->class->handle;
        break;
    case MESSAGE_REMOVAL:
        passage.urgency = priorities_urgency(priorities, consignment->class, FOM_PRIVILEGE_TO_DELETE);
        passage.removed_name = consignment->removed_name;
        break;
    }
    if (consignment->causal_order)
        return causality_queue(federate, consignment, arguments, &passage);
    return federate->peer->queue_delivery(federate->peer, consignment->number, arguments, &passage);
}
