#include "rtid/federation/sending.h"

#include "rtid/federation/postponed.h"
#include "rtid/federation/removal.h"
#include "rtid/federation/routing.h"
#include "rtid/federation/settled.h"

ALWAYS_INLINE struct message begin_message(struct federate *sender, enum message_kind kind,
                                           const struct fom_class *class, const struct dispatch *dispatch,
                                           enum order_type preferred_order)
{
    return (struct message){
        .kind = kind,
        .class = class,
        .causal = class_state(sender->federation, class)->causal,
        .sent_order = goes_in_timestamp_order(sender, dispatch, preferred_order) ? ORDER_TIMESTAMP : ORDER_RECEIVE,
        .sender = sender->identity,
        .arrival = ++sender->federation->arrivals,
        .time = dispatch->timed ? dispatch->time : NEVER,
        .serial = dispatch->serial,
        .settles = dispatch->settles,
        .values = dispatch->values,
        .tag = dispatch->tag,
        .value_count = dispatch->value_count,
        .handles = dispatch->handles,
    };
}

static inline void carry(struct message *message, const struct federate *sender, const struct region *region)
{
    logical_time time = message->time == NEVER ? clock_position(&sender->clock) : message->time;
    message->regions[message->region_count++].version = history_at(region->histories[ROLE_UPDATE], time);
}

static bool travel_together(const struct federate *sender, const struct object *object, const struct dispatch *dispatch,
                            uint32_t a, uint32_t b)
{
    for (const struct association *association = object->associations; association; association = association->next)
        if (handle_set_has(&association->attributes, a) != handle_set_has(&association->attributes, b))
            return false;
    return object_attribute(object, a)->transportation == object_attribute(object, b)->transportation &&
           goes_in_timestamp_order(sender, dispatch, object_attribute(object, a)->order) ==
               goes_in_timestamp_order(sender, dispatch, object_attribute(object, b)->order);
}

NEVER_INLINE void carry_update_regions(struct message *message, const struct federate *sender)
{
    const struct association *first = message->object->associations;
    uint32_t count = 0;
    for (const struct association *association = first; association; association = association->next)
        count++;
    message->regions = scratch_alloc(sender->federation, count * sizeof *message->regions);
    for (const struct association *association = first; association; association = association->next)
        if (handle_set_has(&association->attributes, message->handles[0]))
            carry(message, sender, association->region);
}

static inline void count_sent(struct federate *sender, const struct message *message)
{
    count_for_class(&sender->activity.sent[message->kind], message->class, message->transportation);
}

static inline void note_stamp(const struct message *message)
{
    struct period *stamps = &message->object->stamps;
    if (message->sent_order == ORDER_TIMESTAMP)
        *stamps = (struct period){earlier_of(stamps->from, message->time), later_of(stamps->until, message->time + 1)};
}

/* `logged` is a passel of the same update that has been logged, or NULL. Returns the same, counting this one. */
static struct message *send_passel(struct federate *sender, struct object *object, const struct dispatch *passel,
                                   struct message *logged)
{
    const struct instance_attribute *attribute = object_attribute(object, passel->handles[0]);
    struct message message = begin_message(sender, MESSAGE_UPDATE, object->class, passel, attribute->order);
    message.object = object;
    message.transportation = attribute->transportation;
    if (object->associations)
        carry_update_regions(&message, sender);
    note_stamp(&message);
    count_sent(sender, &message);
    message.next_passel = message.sent_order == ORDER_TIMESTAMP ? logged : NULL;
    struct message *copy = route(sender, &message);
    if (message.settles && message.sent_order == ORDER_RECEIVE)
        settled_keep(sender->federation, &message);
    return copy ? copy : logged;
}

static struct dispatch select_passel(const struct federation *federation, const struct dispatch *dispatch,
                                     const bool *selected, bool wanted)
{
    bool *flags = scratch_alloc(federation, dispatch->value_count);
    uint32_t *handles = scratch_alloc(federation, dispatch->value_count * sizeof *handles);
    struct dispatch passel = *dispatch;
    passel.handles = handles;
    passel.value_count = 0;
    for (uint32_t i = 0; i < dispatch->value_count; i++) {
        flags[i] = selected[i] == wanted;
        if (flags[i])
            handles[passel.value_count++] = dispatch->handles[i];
    }
    passel.values = select_values(federation, dispatch->values, flags);
    return passel;
}

NEVER_INLINE void send_passels(struct federate *sender, struct object *object, struct dispatch rest)
{
    bool *with_first = scratch_alloc(sender->federation, rest.value_count);
    for (struct message *logged = NULL; rest.value_count > 0;) {
        for (uint32_t i = 0; i < rest.value_count; i++)
            with_first[i] = travel_together(sender, object, &rest, rest.handles[0], rest.handles[i]);
        struct dispatch passel = select_passel(sender->federation, &rest, with_first, true);
        logged = send_passel(sender, object, &passel, logged);
        rest = select_passel(sender->federation, &rest, with_first, false);
    }
}

void send_update(struct federate *sender, struct object *object, const struct dispatch *dispatch)
{
    if (sends_are_postponed(sender->federation)) {
        postpone(&(struct postponed_send){sender, MESSAGE_UPDATE, object->class, object, *dispatch, NULL, 0});
        return;
    }
    if (object->settled)
        settled_drop(sender->federation, object, dispatch->handles, dispatch->value_count);
    uint32_t together = 1;
    while (together < dispatch->value_count &&
           travel_together(sender, object, dispatch, dispatch->handles[0], dispatch->handles[together]))
        together++;
    if (together == dispatch->value_count)
        send_passel(sender, object, dispatch, NULL);
    else
        send_passels(sender, object, *dispatch);
}

void send_interaction(struct federate *sender, const struct publication *publication, struct region *const *regions,
                      uint32_t region_count, const struct dispatch *dispatch)
{
    if (sends_are_postponed(sender->federation)) {
        postpone(&(struct postponed_send){sender, MESSAGE_INTERACTION, publication->class, NULL, *dispatch, regions,
                                          region_count});
        return;
    }
    struct message message =
        begin_message(sender, MESSAGE_INTERACTION, publication->class, dispatch, publication->order);
    message.transportation = publication->transportation;
    message.regions = scratch_alloc(sender->federation, region_count * sizeof *message.regions);
    for (uint32_t i = 0; i < region_count; i++) {
        region_use_for_updates(regions[i], publication->class);
        carry(&message, sender, regions[i]);
    }
    count_sent(sender, &message);
    route(sender, &message);
}

/* The target may have changed hands by the time that a change of subscription has the message reviewed. */
static void note_owners(const struct federation *federation, struct message *logged)
{
    handle_set owners = object_owners(federation, logged->object, &logged->object->class->members);
    vec_for_each (owner, &owners) {
        if (*owner == logged->sender->handle || !federate_with_handle(federation, *owner))
            continue;
        struct recipient *recipient = message_recipient(logged, *owner);
        if (!recipient) {
            recipient = message_add_recipient(logged, *owner);
            recipient->state = DELIVERY_WITHDRAWN;
        }
        recipient->owned_target = true;
    }
}

void send_directed(struct federate *sender, const struct publication *manner, struct object *target,
                   const struct dispatch *dispatch)
{
    if (sends_are_postponed(sender->federation)) {
        postpone(&(struct postponed_send){sender, MESSAGE_DIRECTED, manner->class, target, *dispatch, NULL, 0});
        return;
    }
    struct message message = begin_message(sender, MESSAGE_DIRECTED, manner->class, dispatch, manner->order);
    message.object = target;
    message.transportation = manner->transportation;
    note_stamp(&message);
    count_sent(sender, &message);
    struct message *logged = route(sender, &message);
    if (logged)
        note_owners(sender->federation, logged);
}

void send_removal(struct federate *sender, struct object *object, const struct dispatch *dispatch)
{
    enum order_type order = object_attribute(object, FOM_PRIVILEGE_TO_DELETE)->order;
    struct message message = begin_message(sender, MESSAGE_REMOVAL, object->class, dispatch, order);
    message.object = object;
    count_sent(sender, &message);
    removal_begin(sender, &message);
}
