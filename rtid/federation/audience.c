#include "rtid/federation/audience.h"

#include "rtid/federation/directed.h"
#include "rtid/federation/region.h"

struct search {
    struct federation *federation;
    const struct message *message;
    const struct federate *only;
};

static void *search_alloc(struct federation *federation, size_t size)
{
    return allocated(arena_alloc(&federation->last_search.memory, size));
}

static bool is_excluded(const struct search *search, const struct federate *federate)
{
    return federate->identity == search->message->sender || (search->only && federate != search->only);
}

ALWAYS_INLINE struct listener *listener_for(const struct search *search, struct federate *federate)
{
    struct federation *federation = search->federation;
    if (federate->audience == federation->audiences)
        return &federation->audience.items[federate->listener_at];
    federate->audience = federation->audiences;
    federate->listener_at = federation->audience.count;
    vec_push(&federation->audience, (struct listener){.federate = federate});
    struct listener *listener = &federation->audience.items[federate->listener_at];

    const struct message *message = search->message;
    if (message->kind != MESSAGE_UPDATE)
        return listener;
    const struct knowledge *knowledge = knowledge_of(federate, message->object->handle);
    listener->knows_object = knowledge && !knowledge->removed;
    listener->class = knowledge ? knowledge->class : closest_subscription(federate, message->class)->class;
    listener->wanted = memset(search_alloc(federation, message->value_count), 0, message->value_count);
    return listener;
}

/* `through` holds the attributes that an overlapping region is subscribed with. Without it, regions are left out of
 * account: a message that has none matches every subscription. */
ALWAYS_INLINE bool wants(const struct search *search, const struct subscription *subscription,
                         const handle_set *through, uint32_t attribute)
{
    if (through)
        return handle_set_has(through, attribute);
    const struct interest *interest = interest_in(subscription, attribute);
    return interest && ((interest->plain && interest->since < search->message->arrival) ||
                        (interest->regions > 0 && search->message->region_count == 0));
}

ALWAYS_INLINE void consider(const struct search *search, const struct subscription *subscription,
                            const handle_set *through)
{
    const struct message *message = search->message;
    struct listener *listener = listener_for(search, subscription->federate);
    if (message->kind == MESSAGE_INTERACTION) {
        bool is_closest = !listener->class || fom_class_is_a(subscription->class, listener->class);
        if (is_closest && wants(search, subscription, through, WHOLE_INTERACTION)) {
            listener->class = subscription->class;
            listener->wanted_count = 1;
        }
        return;
    }
    if (subscription->class != listener->class)
        return;
    for (uint32_t i = 0; i < message->value_count; i++) {
        if (!listener->wanted[i] && wants(search, subscription, through, message->handles[i])) {
            listener->wanted[i] = true;
            listener->wanted_count++;
        }
    }
}

static void consider_class(const struct search *search, const struct fom_class *class)
{
    const struct class_state *state = class_state(search->federation, class);
    if (search->only) {
        const struct subscription *subscription = subscription_of(search->only, class);
        if (subscription && !is_excluded(search, search->only))
            consider(search, subscription, NULL);
        return;
    }
    vec_for_each (subscription, search->message->region_count ? &state->plain_subscriptions : &state->subscriptions)
        if (!is_excluded(search, (*subscription)->federate))
            consider(search, *subscription, NULL);
}

static void consider_region(const struct search *search, const struct version *update_version)
{
    struct federation *federation = search->federation;
    const struct message *message = search->message;
    /* A subscriber that has passed the timestamp, or is sent none, is matched where it is now. */
    logical_time time = message->time == NEVER ? 0 : message->time;
    bool none_has_passed = message->sent_order == ORDER_TIMESTAMP && all_are_constrained(federation);
    version_vec *overlaps = &federation->overlaps;
    uint32_t base = overlaps->count;
    ddm_overlaps(&federation->ddm, update_version, none_has_passed ? instant(time) : (struct period){time, NEVER},
                 overlaps);
    for (uint32_t i = base; i < overlaps->count; i++) {
        const struct version *version = overlaps->items[i];
        if (version->owner == message->sender->handle || (search->only && version->owner != search->only->handle))
            continue;
        struct region *region = version->history->region;
        if (!period_has(version->period, later_of(time, clock_position(&region->owner->clock))))
            continue;
        if (message->sent_order == ORDER_TIMESTAMP)
            region->matched_until = later_of(region->matched_until, time + 1);
        vec_for_each (use, &region->uses)
            if (fom_class_is_a(message->class, use->subscription->class))
                consider(search, use->subscription, &use->attributes);
    }
    overlaps->count = base;
}

static bool owned_target(const struct federate *federate, const struct message *message)
{
    if (!message->kept)
        return object_has_owner(message->object, federate->handle);
    const struct recipient *recipient = message_recipient(message, federate->handle);
    return recipient && recipient->owned_target;
}

/* A constrained federate may yet discover the target by the time of the interaction. */
static bool is_aimed_at(const struct directed_interest *interest, const struct message *message)
{
    const struct federate *federate = interest->federate;
    const struct knowledge *knowledge = knowledge_of(federate, message->object->handle);
    if (!knowledge && !(message->sent_order == ORDER_TIMESTAMP && federate->clock.constrained))
        return false;
    return interest->since < message->arrival &&
           fom_class_is_a(knowledge ? knowledge->class : message->object->class, interest->object_class) &&
           (interest->universal || owned_target(federate, message));
}

static void consider_directed(const struct search *search, const struct fom_class *class)
{
    vec_for_each (interest, &class_state(search->federation, class)->directed_interests) {
        if (is_excluded(search, interest->federate) || !is_aimed_at(interest, search->message))
            continue;
        struct listener *listener = listener_for(search, interest->federate);
        if (listener->wanted_count == 0) /* the closest class comes first */
            listener->class = class;
        listener->wanted_count = 1;
    }
}

static bool takes_whole(const struct listener *listener, const struct message *message)
{
    if (message->region_count > 0 && listener->federate->switches[SWITCH_CONVEY_REGION_DESIGNATOR_SETS])
        return false;
    return message->kind == MESSAGE_UPDATE ? listener->wanted_count == message->value_count
                                           : listener->class == message->class;
}

/* What is queued is counted when it is delivered. */
static void count_as_reflected(const struct listener *listener, struct knowledge *knowledge,
                               const struct message *message)
{
    if (message->sent_order == ORDER_RECEIVE || !listener->federate->clock.constrained)
        knowledge_count_once(listener->federate, knowledge, &knowledge->reflected, OBJECTS_REFLECTED);
}

static void remember(struct federation *federation, const struct message *message)
{
    struct last_search *last = &federation->last_search;
    /* A discovery is about to change what such a listener knows. */
    vec_for_each (listener, &federation->audience)
        if (message->kind == MESSAGE_UPDATE && !listener->knows_object)
            return;
    uint32_t *handles = search_alloc(federation, message->value_count * sizeof *handles);
    for (uint32_t i = 0; i < message->value_count; i++)
        handles[i] = message->handles[i];
    last->versions = search_alloc(federation, message->region_count * sizeof(struct version *));
    for (uint32_t i = 0; i < message->region_count; i++)
        last->versions[i] = message->regions[i].version;
    last->stands = true;
    last->sender = message->sender;
    last->class = message->class;
    last->object = message->object;
    last->sent_order = message->sent_order;
    last->time = message->time;
    last->value_count = message->value_count;
    last->region_count = message->region_count;
    last->handles = handles;
}

NEVER_INLINE void search_anew(struct federation *federation, const struct message *message, struct federate *only)
{
    TIME_AS_DDM_IF(federation, message->region_count > 0);
    const struct search search = {federation, message, only};
    audience_forget(federation);
    arena_reset(&federation->last_search.memory);
    federation->audiences++;
    federation->audience.count = 0;
    if (message->kind == MESSAGE_REMOVAL) {
        /* Whoever does not know the object now may have discovered it by the time of its removal. */
        vec_for_each (federate, &federation->federates)
            if (!is_excluded(&search, *federate))
                listener_for(&search, *federate)->wanted_count = 1;
        return;
    }
    for (const struct fom_class *class = message->class; class; class = class->parent)
        if (message->kind == MESSAGE_DIRECTED)
            consider_directed(&search, class);
        else
            consider_class(&search, class);
    for (uint32_t i = 0; i < message->region_count; i++)
        if (message->regions[i].version)
            consider_region(&search, message->regions[i].version);
    uint32_t considered = federation->audience.count;
    audience_drop_uninterested(federation);
    federation->last_search.dropped_nobody = federation->audience.count == considered;
    vec_for_each (listener, &federation->audience) {
        listener->takes_whole = takes_whole(listener, message);
        if (listener->knows_object)
            count_as_reflected(listener, knowledge_of(listener->federate, message->object->handle), message);
    }
    if (!only && message->kind != MESSAGE_DIRECTED)
        remember(federation, message);
}

static bool is_like_the_last(const struct last_search *last, const struct message *message)
{
    if (!last->stands || last->sender != message->sender || last->class != message->class ||
        last->sent_order != message->sent_order || last->value_count != message->value_count ||
        last->region_count != message->region_count)
        return false;
    for (uint32_t i = 0; i < message->value_count; i++)
        if (last->handles[i] != message->handles[i])
            return false;
    for (uint32_t i = 0; i < message->region_count; i++)
        if (last->versions[i] != message->regions[i].version)
            return false;
    return message->region_count == 0 || last->time == message->time;
}

/* Whether everyone knows this object as they did the last. One who was dropped might know it better. */
static bool is_known_alike(const struct federation *federation, const struct message *message)
{
    const struct object *object = message->object;
    if (object == federation->last_search.object)
        return true;
    if (!federation->last_search.dropped_nobody)
        return false;
    vec_for_each (listener, &federation->audience) {
        struct knowledge *knowledge = knowledge_of(listener->federate, object->handle);
        if (!knowledge || knowledge->removed || knowledge->class != listener->class)
            return false;
        count_as_reflected(listener, knowledge, message);
    }
    return true;
}

void audience_find(struct federation *federation, const struct message *message, struct federate *only)
{
    if (only || message->kind == MESSAGE_REMOVAL || message->kind == MESSAGE_DIRECTED ||
        !is_like_the_last(&federation->last_search, message) || !is_known_alike(federation, message))
        search_anew(federation, message, only);
}

static byte_span parameters_at(const struct federation *federation, const struct message *message,
                               const struct fom_class *class)
{
    bool *inherited = scratch_alloc(federation, message->value_count);
    for (uint32_t i = 0; i < message->value_count; i++)
        inherited[i] = handle_set_has(&class->members, message->handles[i]);
    return select_values(federation, message->values, inherited);
}

const struct rendition *listener_render_part(const struct listener *listener, struct message *message,
                                             enum order_type received_order)
{
    struct federation *federation = listener->federate->federation;
    struct rendition wanted = {
        .class = message->class,
        .values = message->values,
        .conveys_regions =
            message->region_count > 0 && listener->federate->switches[SWITCH_CONVEY_REGION_DESIGNATOR_SETS],
        .received_order = received_order,
    };
    if (is_interaction(message->kind)) {
        wanted.class = listener->class;
        if (listener->class != message->class)
            wanted.values = parameters_at(federation, message, listener->class);
    } else if (message->kind == MESSAGE_UPDATE && listener->wanted_count < message->value_count) {
        wanted.values = select_values(federation, message->values, listener->wanted);
    }
    return message_render(federation, message, &wanted);
}
