/* Restoring messages: logged, held and postponed. Each is encoded anew, so no bytes of a save reach a federate
 * unchecked, apart from values and tags. */
#include "proto/values.h"
#include "rtid/federation/directed.h"
#include "rtid/federation/inbox.h"
#include "rtid/federation/management.h"
#include "rtid/federation/postponed.h"
#include "rtid/save/reader.h"

static void read_values(struct reader *reader, struct message *message, const Saved__Message *saved)
{
    size_t size = 0;
    saved_for_each (value, saved, values)
        size += values_entry_size(value->content.len);
    uint32_t *handles = reader_alloc(reader, saved->n_values, sizeof *handles);
    uint8_t *at = reader_alloc(reader, size, 1);
    message->values = span_of(at, size);
    message->handles = handles;
    saved_for_each (value, saved, values) {
        uint32_t member = handles[message->value_count++] = take_member(reader, message->class, value->member);
        at = values_write(at, (struct handle_value){member, value->content});
    }
}

/* Without its sender, its object and its transportation. */
static struct message take_content(struct reader *reader, const Saved__Message *saved)
{
    DEMAND(reader, saved && saved->kind < MESSAGE_KINDS, "a message is missing, or of no known kind");
    struct message message = {.kind = (enum message_kind)saved->kind,
                              .arrival = saved->arrival,
                              .time = take_time_or_never(reader, saved->time),
                              .serial = saved->serial,
                              .settles = saved->settles,
                              .tag = saved->tag};
    DEMAND(reader,
           (message.kind == MESSAGE_INTERACTION) == (saved->object == 0) &&
               (message.kind != MESSAGE_REMOVAL || saved->n_values == 0) &&
               saved->arrival <= reader->federation->arrivals,
           "a message does not fit its kind");
    message.class = take_class(reader, kind_of(is_interaction(message.kind)), saved->class_handle);
    message.causal = class_state(reader->federation, message.class)->causal;
    read_values(reader, &message, saved);
    return message;
}

static void read_parties(struct reader *reader, struct message *message, const Saved__Message *saved)
{
    message->sender = take_producer(reader, saved->sender);
    message->object = saved->object ? take_object(reader, saved->object) : NULL;
    DEMAND(reader, is_interaction(message->kind) || (message->object && message->object->class == message->class),
           "a message is not of its object's class");
}

static void read_transportation(struct reader *reader, struct message *message, const Saved__Message *saved)
{
    if (message->kind != MESSAGE_REMOVAL)
        message->transportation = take_transportation(reader, saved->transportation);
}

struct message take_message(struct reader *reader, const Saved__Message *saved)
{
    struct message message = take_content(reader, saved);
    read_parties(reader, &message, saved);
    read_transportation(reader, &message, saved);
    return message;
}

/* Only an interaction can be received as a superclass. */
static const struct fom_class *take_received_class(struct reader *reader, const struct message *message,
                                                   uint32_t handle)
{
    if (!is_interaction(message->kind))
        return message->class;
    const struct fom_class *class = take_class(reader, INTERACTION_CLASS, handle);
    DEMAND(reader, fom_class_is_a(message->class, class), "an interaction is received as a class that it is not");
    return class;
}

static bool may_have_regions(const struct message *message)
{
    return message->kind == MESSAGE_UPDATE || message->kind == MESSAGE_INTERACTION;
}

/* ---- The log ---- */

static byte_span take_part_of_values(struct reader *reader, const struct message *message,
                                     const Saved__Recipient *saved)
{
    bool *selected = reader_alloc(reader, message->value_count, sizeof *selected);
    handle_set members = {reader_alloc(reader, saved->n_members, sizeof(uint32_t)), 0, (uint32_t)saved->n_members};
    for (size_t i = 0; i < saved->n_members; i++)
        members.items[members.count++] = take_member(reader, message->class, saved->members[i]);
    handle_set_sort(&members);
    for (uint32_t i = 0; i < message->value_count; i++)
        selected[i] = handle_set_has(&members, message->handles[i]);
    return select_values(reader->federation, message->values, selected);
}

static void read_recipient(struct reader *reader, struct message *message, const Saved__Recipient *saved)
{
    struct federate *federate = take_federate(reader, saved->federate);
    DEMAND(reader,
           saved->state <= DELIVERY_DONE && federate->identity != message->sender &&
               (!message->retracted || saved->state == DELIVERY_WITHDRAWN),
           "a message has a recipient that it cannot have");
    vec_for_each (other, &message->recipients)
        DEMAND(reader, other->federate != federate->handle, "a message has a recipient twice");
    struct recipient *recipient = message_add_recipient(message, federate->handle);
    recipient->state = (uint8_t)saved->state;
    recipient->owned_target = saved->owned_target;
    if (saved->state != DELIVERY_QUEUED && saved->state != DELIVERY_FLUSHED)
        return;
    struct rendition wanted = {.class = take_received_class(reader, message, saved->received_class),
                               .values = saved->partial ? take_part_of_values(reader, message, saved) : message->values,
                               .conveys_regions = saved->conveys_regions && message->region_count > 0,
                               .received_order = ORDER_TIMESTAMP};
    recipient->rendition = message_render(reader->federation, message, &wanted);
    if (saved->state != DELIVERY_QUEUED)
        return;
    /* Otherwise it could leave the log while it is in the queue. */
    DEMAND(reader, federate->clock.constrained && federate->clock.frontier <= closed_at(message->time),
           "a message is queued in a federate's past");
    inbox_queue_message(federate, message, recipient);
}

static void read_carried_regions(struct reader *reader, struct message *message, const Saved__Logged *saved)
{
    DEMAND(reader, saved->n_versions == 0 || may_have_regions(message), "a message has regions that it cannot have");
    message->regions = reader_alloc(reader, saved->n_versions, sizeof *message->regions);
    for (size_t i = 0; i < saved->n_versions; i++) {
        struct version *version = map_get(&reader->versions, saved->versions[i]);
        DEMAND(reader, version || saved->versions[i] == 0, "a message names a version that it does not have");
        message->regions[message->region_count++].version = version;
    }
}

/* Passels leave the log together, so they must have one time. */
static void join_passels(struct reader *reader, struct message *previous, struct message *message)
{
    DEMAND(reader,
           previous && previous->kind == MESSAGE_UPDATE && message->kind == MESSAGE_UPDATE &&
               previous->time == message->time && previous->sender == message->sender &&
               previous->object == message->object && previous->retracted == message->retracted,
           "passels are not of one update");
    message->next_passel = previous->next_passel;
    previous->next_passel = message;
}

static void begin_lingering(struct reader *reader, struct message *removal)
{
    struct object *object = removal->object;
    DEMAND(reader,
           object && !object->removal && !list_is_empty(&object->in_class) && object->handle < FEDERATION_OBJECT,
           "an object is removed that cannot be");
    DEMAND(reader, (removal->sent_order == ORDER_TIMESTAMP) == (object->name != NULL),
           "a deleted object's name is amiss");
    object->removal = removal;
    object->end = removal->in_log.expiry;
}

static struct message *read_logged(struct reader *reader, const Saved__Logged *saved, struct message *previous)
{
    struct federation *federation = reader->federation;
    struct message sent = take_message(reader, saved->message);
    sent.sent_order = order_of(saved->timestamp_order);
    sent.retracted = saved->retracted;
    DEMAND(reader,
           saved->timestamp_order
               ? sent.time != NEVER
               : sent.kind == MESSAGE_REMOVAL && !saved->retracted && !saved->retractable && saved->n_recipients == 0,
           "a message is logged that cannot be");
    DEMAND(reader, !previous || previous->arrival < sent.arrival, "the log is out of order");
    DEMAND(reader, saved->n_recipients <= federation->federates.count, "a message has too many recipients");
    read_carried_regions(reader, &sent, saved);
    time_bound expiry = saved->timestamp_order ? open_at(sent.time) : take_bound(reader, saved->end);

    struct message *message = message_keep(federation, &sent, (uint32_t)saved->n_recipients);
    message_log_add(&federation->log, &message->in_log, expiry);
    if (saved->continues)
        join_passels(reader, previous, message);
    if (message->kind == MESSAGE_REMOVAL && !message->retracted)
        begin_lingering(reader, message);
    if (saved->retractable)
        map_put(&take_federate(reader, message->sender->handle)->retractable, message->serial, message);
    saved_for_each (recipient, saved, recipients)
        read_recipient(reader, message, recipient);
    return message;
}

void read_log(struct reader *reader, const Saved__Federation *root)
{
    struct message *previous = NULL;
    saved_for_each (logged, root, log)
        previous = read_logged(reader, logged, previous);
}

/* ---- Held messages ---- */

/* Enough of a version to be conveyed. */
static struct version *take_extent(struct reader *reader, const Saved__Extent *saved)
{
    const struct range *ranges = take_ranges(reader, ALL_OF(saved, dimensions), ALL_OF(saved, bounds), false);
    struct version *version = reader_alloc(reader, 1, sizeof *version + saved->n_dimensions * sizeof *ranges);
    version->history = reader_alloc(reader, 1, sizeof *version->history);
    version->history->dimensions = take_dimensions(reader, ALL_OF(saved, dimensions));
    memcpy(version->ranges, ranges, saved->n_dimensions * sizeof *ranges);
    return version;
}

/* They are held in the order in which they were sent, and those in causal order will leave the lanes in it. */
void read_held(struct reader *reader, struct federate *federate, const Saved__Held *saved)
{
    struct message message = take_content(reader, saved->message);
    read_transportation(reader, &message, saved->message);
    DEMAND(reader, saved->message->sender != 0 && (may_have_regions(&message) || !saved->conveys_regions),
           "a held message does not fit its kind");
    struct producer sender = {.handle = saved->message->sender};
    struct object object = {.handle = saved->message->object, .last_name = ""};
    message.sender = &sender;
    message.object = message.kind == MESSAGE_INTERACTION ? NULL : &object;
    message.regions = reader_alloc(reader, saved->n_regions, sizeof *message.regions);
    saved_for_each (extent, saved, regions)
        message.regions[message.region_count++].version = take_extent(reader, extent);

    struct rendition wanted = {.class = take_received_class(reader, &message, saved->received_class),
                               .values = message.values,
                               .conveys_regions = saved->conveys_regions};
    const struct rendition *rendition = message_render(reader->federation, &message, &wanted);
    struct held_callback callback = {plain_consignment_of(&message, rendition), object.handle,
                                     (uint32_t)rendition->encoded.len};
    callback.consignment.causal_order = message.causal;
    callback.consignment.removed_name = saved->name_key;
    inbox_hold(federate, callback, rendition->encoded.data);
}

/* ---- Postponed sends ---- */

/* Returns its preferred order. */
static enum order_type demand_right_to_send(struct reader *reader, const struct federate *sender,
                                            const struct message *message)
{
    const struct knowledge *knowledge = message->object ? knowledge_of(sender, message->object->handle) : NULL;
    DEMAND(reader, message->kind != MESSAGE_REMOVAL && (!message->object || (knowledge && !knowledge->removed)),
           "a postponed send is about an object that its sender does not know");
    if (is_interaction(message->kind)) {
        const struct publication *manner = message->kind == MESSAGE_DIRECTED ? manner_of_sending(sender, message->class)
                                                                             : publication_of(sender, message->class);
        DEMAND(reader, manner, "a postponed interaction is not published");
        return manner->order;
    }
    enum order_type order = ORDER_RECEIVE;
    for (uint32_t i = 0; i < message->value_count; i++) {
        const struct instance_attribute *attribute =
            knowledge ? object_attribute(knowledge->object, message->handles[i]) : NULL;
        DEMAND(reader, attribute && attribute->owner == sender->handle, "a postponed update is not by the owner");
        if (attribute->order == ORDER_TIMESTAMP)
            order = ORDER_TIMESTAMP;
    }
    return order;
}

void read_postponed(struct reader *reader, const Saved__Postponed *saved)
{
    struct message message = take_content(reader, saved->message);
    read_parties(reader, &message, saved->message);
    struct federate *sender = take_federate(reader, message.sender->handle);
    struct dispatch dispatch = {.values = message.values,
                                .tag = message.tag,
                                .value_count = message.value_count,
                                .handles = message.handles,
                                .timed = message.time != NEVER,
                                .settles = message.settles,
                                .time = message.time,
                                .serial = message.serial};
    bool in_timestamp_order =
        goes_in_timestamp_order(sender, &dispatch, demand_right_to_send(reader, sender, &message));
    DEMAND(reader, !in_timestamp_order || closed_at(message.time) >= clock_send_bound(&sender->clock),
           "a postponed send is stamped too early");
    struct region **regions = reader_alloc(reader, saved->n_regions, sizeof *regions);
    for (size_t i = 0; i < saved->n_regions; i++) {
        regions[i] = take_region(reader, saved->regions[i]);
        DEMAND(reader, message.kind == MESSAGE_INTERACTION && regions[i]->owner == sender,
               "a postponed send has a region that it cannot have");
        demand_available(reader, regions[i], message.class);
    }
    postpone(&(struct postponed_send){sender, message.kind, message.class, message.object, dispatch, regions,
                                      (uint32_t)saved->n_regions});
}
