#include "rtid/federation/ownership.h"

#include "rtid/federation/callbacks.h"
#include "rtid/federation/datagram_routes.h"
#include "rtid/federation/negotiation.h"
#include "rtid/federation/scope.h"

/* The callbacks that one call causes, gathered so that each names all its attributes. */
struct notices {
    struct federation *federation;
    struct object *object;
    VEC(struct notice {
        uint32_t federate;
        enum callback_number number;
        byte_span tag;
        handle_set attributes;
    })
    list;
};

static bool spans_agree(byte_span a, byte_span b)
{
    return a.len == b.len && (a.len == 0 || a.data == b.data || memcmp(a.data, b.data, a.len) == 0);
}

static void notify(struct notices *notices, uint32_t federate, enum callback_number number, uint32_t attribute,
                   byte_span tag)
{
    vec_for_each (notice, &notices->list) {
        if (notice->federate == federate && notice->number == number && spans_agree(notice->tag, tag)) {
            handle_set_add(&notice->attributes, attribute);
            return;
        }
    }
    struct notice notice = {federate, number, span_of(scratch_alloc(notices->federation, tag.len), tag.len), {0}};
    span_copy(notice.tag.data, tag);
    handle_set_add(&notice.attributes, attribute);
    vec_push(&notices->list, notice);
}

/* Returns whether anyone has acquired anything. */
static bool send_notices(struct notices *notices)
{
    bool acquired = false;
    vec_for_each (notice, &notices->list) {
        struct federate *federate = federate_with_handle(notices->federation, notice->federate);
        if (federate && notice->number == CALLBACK_ATTRIBUTE_OWNERSHIP_ACQUISITION_NOTIFICATION) {
            datagram_routes_follow_ownership(federate, notices->object, false);
            acquired = true;
        }
        if (federate)
            call_back_attributes(federate, notice->number, notices->object->handle, &notice->attributes, notice->tag);
        vec_free(&notice->attributes);
    }
    vec_free(&notices->list);
    negotiations_tidy(notices->object);
    return acquired;
}

static void ask_owner(struct notices *notices, const struct negotiation *negotiation, const struct bid *bid)
{
    notify(notices, object_owner(notices->object, negotiation->attribute),
           negotiation->divesting ? CALLBACK_REQUEST_DIVESTITURE_CONFIRMATION
                                  : CALLBACK_REQUEST_ATTRIBUTE_OWNERSHIP_RELEASE,
           negotiation->attribute, bid->tag);
}

static void turn_down(struct notices *notices, struct negotiation *negotiation, struct bid *bid, byte_span tag)
{
    notify(notices, bid->federate, CALLBACK_ATTRIBUTE_OWNERSHIP_UNAVAILABLE, negotiation->attribute, tag);
    negotiation_remove_bid(negotiation, bid);
}

static void turn_all_down(struct notices *notices, struct negotiation *negotiation, byte_span tag)
{
    while (negotiation && negotiation->bids.count > 0)
        turn_down(notices, negotiation, negotiation->bids.items, tag);
}

/* Those who wanted it only if it was available have their answer, and the owner is asked about the others. */
static void stop_divesting(struct notices *notices, struct negotiation *negotiation)
{
    negotiation_set_divesting(negotiation, false, (byte_span){0});
    for (uint32_t i = 0; i < negotiation->bids.count;) {
        struct bid *bid = &negotiation->bids.items[i];
        if (bid->if_available)
            turn_down(notices, negotiation, bid, bid->tag);
        else
            i++;
    }
    if (negotiation->bids.count > 0)
        ask_owner(notices, negotiation, negotiation->bids.items);
}

static void carry_out_plans(struct federate *owner, struct object *object, struct negotiation *negotiation)
{
    vec_for_each (plan, &negotiation->plans) {
        struct region *region =
            plan->federate == owner->handle ? map_get(&owner->federation->regions, plan->region) : NULL;
        if (region)
            object_add_update_region(object, region, &(handle_set){.items = &negotiation->attribute, .count = 1});
    }
    negotiation_remove_plans(negotiation, owner->handle, 0);
}

static void install(struct notices *notices, struct federate *owner, uint32_t attribute)
{
    object_set_owner(notices->federation, notices->object, attribute, owner);
    struct negotiation *negotiation = negotiation_find(notices->object, attribute);
    if (!negotiation)
        return;
    struct bid *bid = negotiation_bid_of(negotiation, owner->handle);
    if (bid)
        negotiation_remove_bid(negotiation, bid);
    carry_out_plans(owner, notices->object, negotiation);
    stop_divesting(notices, negotiation);
}

static void hand_to(struct notices *notices, struct federate *owner, uint32_t attribute, byte_span tag)
{
    notify(notices, owner->handle, CALLBACK_ATTRIBUTE_OWNERSHIP_ACQUISITION_NOTIFICATION, attribute, tag);
    install(notices, owner, attribute);
}

void ownership_assign(struct federate *owner, struct object *object, uint32_t attribute)
{
    struct federation *federation = owner->federation;
    struct federate *former = federate_with_handle(federation, object_owner(object, attribute));
    if (former == owner)
        return;
    struct notices notices = {.federation = federation, .object = object};
    object_take_in_new_attributes(federation, object);
    bool was_routed = object_attribute(object, attribute)->transportation == TRANSPORTATION_BEST_EFFORT;
    if (negotiation_bid_of(negotiation_find(object, attribute), owner->handle)) /* which must have its answer */
        hand_to(&notices, owner, attribute, (byte_span){0});
    else
        install(&notices, owner, attribute);
    if (former && was_routed)
        datagram_routes_follow_ownership(former, object, true);
    datagram_routes_follow_ownership(owner, object, false);
    send_notices(&notices);
    scope_review_object(federation, object);
}

static bool publishes(const struct federate *federate, const struct fom_class *class, uint32_t attribute)
{
    const struct publication *publication = publication_of(federate, class);
    return publication && handle_set_has(&publication->attributes, attribute);
}

static bool could_assume(const struct federate *federate, const struct knowledge *knowledge, uint32_t attribute)
{
    return publishes(federate, knowledge->class, attribute) &&
           object_owner(knowledge->object, attribute) != federate->handle &&
           !negotiation_bid_of(negotiation_find(knowledge->object, attribute), federate->handle);
}

static void offer_to_all(const struct federation *federation, const struct object *object, const handle_set *attributes,
                         uint32_t divester, byte_span tag)
{
    if (attributes->count == 0 || object->removal)
        return;
    handle_set offered = scratch_set(federation, attributes->count);
    vec_for_each (federate, &federation->federates) {
        const struct knowledge *knowledge = knowledge_of(*federate, object->handle);
        if (!knowledge || knowledge->removed || (*federate)->handle == divester)
            continue;
        offered.count = 0;
        vec_for_each (attribute, attributes)
            if (could_assume(*federate, knowledge, *attribute))
                vec_push(&offered, *attribute);
        call_back_attributes(*federate, CALLBACK_REQUEST_ATTRIBUTE_OWNERSHIP_ASSUMPTION, object->handle, &offered, tag);
    }
}

void ownership_offer(struct federate *federate, const struct knowledge *knowledge, const handle_set *attributes)
{
    struct object *object = knowledge->object;
    if (!object->has_been_offered || object->removal || knowledge->removed)
        return;
    struct notices notices = {.federation = federate->federation, .object = object};
    vec_for_each (attribute, attributes) {
        const struct instance_attribute *instance = object_attribute(object, *attribute);
        const struct negotiation *negotiation = negotiation_find(object, *attribute);
        bool divesting = negotiation && negotiation->divesting;
        if (instance && (instance->abandoned || divesting) && could_assume(federate, knowledge, *attribute))
            notify(&notices, federate->handle, CALLBACK_REQUEST_ATTRIBUTE_OWNERSHIP_ASSUMPTION, *attribute,
                   divesting ? negotiation->tag : (byte_span){0});
    }
    send_notices(&notices);
}

/* Returns whether it has become unowned. */
static bool give_up(struct notices *notices, uint32_t attribute, byte_span tag)
{
    struct negotiation *negotiation = negotiation_find(notices->object, attribute);
    if (negotiation && negotiation->bids.count > 0) {
        hand_to(notices, federate_with_handle(notices->federation, negotiation->bids.items->federate), attribute, tag);
        return false;
    }
    if (negotiation)
        negotiation_set_divesting(negotiation, false, (byte_span){0});
    object_set_owner(notices->federation, notices->object, attribute, NULL);
    notices->object->has_been_offered = true;
    return true;
}

void ownership_divest(struct federate *owner, struct object *object, const handle_set *attributes, byte_span tag)
{
    struct federation *federation = owner->federation;
    struct notices notices = {.federation = federation, .object = object};
    handle_set abandoned = {0};
    bool changed = false, was_routed = false;
    vec_for_each (attribute, attributes) {
        if (object_owner(object, *attribute) != owner->handle)
            continue;
        changed = true;
        was_routed |= object_attribute(object, *attribute)->transportation == TRANSPORTATION_BEST_EFFORT;
        if (give_up(&notices, *attribute, tag))
            vec_push(&abandoned, *attribute);
    }
    if (was_routed && federate_with_handle(federation, owner->handle))
        datagram_routes_follow_ownership(owner, object, true);
    send_notices(&notices);
    offer_to_all(federation, object, &abandoned, owner->handle, tag);
    vec_free(&abandoned);
    if (changed)
        scope_review_object(federation, object);
}

void ownership_begin_divesting(struct federate *owner, struct object *object, const handle_set *attributes,
                               byte_span tag)
{
    struct notices notices = {.federation = owner->federation, .object = object};
    vec_for_each (attribute, attributes) {
        struct negotiation *negotiation = negotiation_open(object, *attribute);
        negotiation_set_divesting(negotiation, true, tag);
        if (negotiation->bids.count > 0)
            ask_owner(&notices, negotiation, negotiation->bids.items);
    }
    object->has_been_offered = true;
    send_notices(&notices);
    offer_to_all(owner->federation, object, attributes, owner->handle, tag);
}

void ownership_cancel_divesting(struct federate *owner, struct object *object, const handle_set *attributes)
{
    struct notices notices = {.federation = owner->federation, .object = object};
    vec_for_each (attribute, attributes)
        stop_divesting(&notices, negotiation_open(object, *attribute));
    send_notices(&notices);
}

void ownership_deny_release(struct federate *owner, struct object *object, const handle_set *attributes, byte_span tag)
{
    struct notices notices = {.federation = owner->federation, .object = object};
    vec_for_each (attribute, attributes)
        turn_all_down(&notices, negotiation_find(object, *attribute), tag);
    send_notices(&notices);
}

static void bid_for(struct notices *notices, struct federate *bidder, uint32_t attribute, struct bid bid)
{
    struct object *object = notices->object;
    const struct instance_attribute *instance = object_attribute(object, attribute);
    struct negotiation *negotiation = negotiation_find(object, attribute);
    bool divesting = negotiation && negotiation->divesting;
    if (object->removal || instance->owner == RTI_ITSELF || (instance->owner != 0 && bid.if_available && !divesting)) {
        notify(notices, bidder->handle, CALLBACK_ATTRIBUTE_OWNERSHIP_UNAVAILABLE, attribute, bid.tag);
    } else if (instance->owner == 0) {
        hand_to(notices, bidder, attribute, bid.tag);
    } else {
        negotiation = negotiation_open(object, attribute);
        bool has_been_asked_to_confirm = divesting && negotiation->bids.count > 0;
        negotiation_place_bid(negotiation, bid);
        if (!has_been_asked_to_confirm)
            ask_owner(notices, negotiation, &bid);
    }
}

void ownership_acquire(struct federate *bidder, struct object *object, const handle_set *attributes, bool if_available,
                       byte_span tag)
{
    struct notices notices = {.federation = bidder->federation, .object = object};
    object_take_in_new_attributes(bidder->federation, object);
    vec_for_each (attribute, attributes)
        bid_for(&notices, bidder, *attribute, (struct bid){bidder->handle, if_available, tag});
    if (send_notices(&notices))
        scope_review_object(bidder->federation, object);
}

void ownership_cancel_acquiring(struct federate *bidder, struct object *object, const handle_set *attributes)
{
    vec_for_each (attribute, attributes) {
        struct negotiation *negotiation = negotiation_find(object, *attribute);
        negotiation_remove_bid(negotiation, negotiation_bid_of(negotiation, bidder->handle));
    }
    negotiations_tidy(object);
    call_back_attributes(bidder, CALLBACK_CONFIRM_ATTRIBUTE_OWNERSHIP_ACQUISITION_CANCELLATION, object->handle,
                         attributes, (byte_span){0});
}

static void report_owner(struct federate *asker, const struct object *object, const handle_set *attributes,
                         uint32_t owner)
{
    if (owner == 0 || owner == RTI_ITSELF)
        call_back_attributes(asker, owner == 0 ? CALLBACK_ATTRIBUTE_IS_NOT_OWNED : CALLBACK_ATTRIBUTE_IS_OWNED_BY_RTI,
                             object->handle, attributes, (byte_span){0});
    else
        call_back_attributes_and_handle(asker, CALLBACK_INFORM_ATTRIBUTE_OWNERSHIP, object->handle, attributes, owner);
}

void ownership_report(struct federate *asker, const struct object *object, const handle_set *attributes)
{
    handle_set owners = object_owners(asker->federation, object, attributes);
    vec_for_each (owner, &owners) {
        handle_set owned = object_owned_by(asker->federation, object, attributes, *owner);
        report_owner(asker, object, &owned, *owner);
    }
}

handle_set ownership_wanted(const struct federation *federation, const struct object *object,
                            const handle_set *attributes)
{
    handle_set wanted = scratch_set(federation, attributes->count);
    vec_for_each (attribute, attributes) {
        const struct negotiation *negotiation = negotiation_find(object, *attribute);
        if (negotiation && negotiation->bids.count > 0)
            vec_push(&wanted, *attribute);
    }
    return wanted;
}

bool ownership_is_acquiring(const struct federate *federate, const struct object *object, const handle_set *attributes)
{
    negotiations_for_each (negotiation, object)
        if (negotiation_bid_of(*negotiation, federate->handle) &&
            (!attributes || handle_set_has(attributes, (*negotiation)->attribute)))
            return true;
    return false;
}

void ownership_withdraw(const struct federate *federate, struct object *object)
{
    negotiations_for_each (negotiation, object) {
        struct bid *bid = negotiation_bid_of(*negotiation, federate->handle);
        if (bid)
            negotiation_remove_bid(*negotiation, bid);
        negotiation_remove_plans(*negotiation, federate->handle, 0);
    }
    negotiations_tidy(object);
}

void ownership_end(struct federation *federation, struct object *object)
{
    struct notices notices = {.federation = federation, .object = object};
    negotiations_for_each (negotiation, object)
        turn_all_down(&notices, *negotiation, (byte_span){0});
    send_notices(&notices);
}

static bool may_own(const struct federate *federate, const struct object *object, uint32_t attribute)
{
    const struct knowledge *knowledge = federate ? knowledge_of(federate, object->handle) : NULL;
    return knowledge && publishes(federate, knowledge->class, attribute);
}

void ownership_resume(struct federation *federation, struct object *object)
{
    struct notices notices = {.federation = federation, .object = object};
    handle_set abandoned = scratch_set(federation, object->attribute_count);
    for (uint32_t slot = 0; slot < object->attribute_count; slot++) {
        uint32_t attribute = object->class->members.items[slot], owner = object->attributes[slot].owner;
        if (owner != 0 && !may_own(federate_with_handle(federation, owner), object, attribute) &&
            give_up(&notices, attribute, (byte_span){0}))
            vec_push(&abandoned, attribute);
    }
    send_notices(&notices);
    offer_to_all(federation, object, &abandoned, 0, (byte_span){0});
}
