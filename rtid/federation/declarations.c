#include "rtid/federation/declarations.h"

#include "rtid/federation/advisories.h"
#include "rtid/federation/encounters.h"
#include "rtid/federation/filters.h"
#include "rtid/federation/ownership.h"
#include "rtid/federation/routing.h"
#include "rtid/federation/scope.h"

static handle_set known_instances(const struct federate *federate, const struct fom_class *class,
                                  bool (*concerns)(const struct federate *, const struct object *))
{
    handle_set handles = {0};
    map_for_each (knowledge, &federate->known, const struct knowledge)
        if (knowledge->class == class && !knowledge->object->removal && concerns(federate, knowledge->object))
            vec_push(&handles, knowledge->object->handle);
    handle_set_sort(&handles);
    return handles;
}

static bool may_seek_an_owner(const struct federate *federate, const struct object *object)
{
    (void)federate;
    return object->has_been_offered;
}

static void offer_instances(struct federate *federate, const struct fom_class *class, const handle_set *attributes)
{
    handle_set objects = known_instances(federate, class, may_seek_an_owner);
    vec_for_each (object, &objects)
        ownership_offer(federate, knowledge_of(federate, *object), attributes);
    vec_free(&objects);
}

void publish(struct federate *federate, const struct fom_class *class, const handle_set *attributes)
{
    if (attributes->count == 0)
        return;
    struct publication *publication = publication_of(federate, class);
    handle_set added = scratch_set(federate->federation, attributes->count + 1);
    if (!publication) {
        publication = allocate(sizeof *publication);
        *publication =
            (struct publication){.class = class, .order = class->order, .transportation = class->transportation};
        publication->concerns_rti = fom_class_is_a(class, federate->federation->management.interactions);
        if (class->kind == OBJECT_CLASS)
            handle_set_add(&added, FOM_PRIVILEGE_TO_DELETE);
        map_put(&federate->publications[class->kind], class->handle, publication);
    }
    vec_for_each (attribute, attributes)
        if (!handle_set_has(&publication->attributes, *attribute))
            handle_set_add(&added, *attribute);
    handle_set_add_all(&publication->attributes, &added);
    publication->names_privilege |= handle_set_has(attributes, FOM_PRIVILEGE_TO_DELETE);
    if (class->kind == OBJECT_CLASS && added.count > 0)
        offer_instances(federate, class, &added);
    TELL_FILTERS(federate->federation, publication_changed, federate, class);
    advise_publication(federate, publication);
}

static void free_publication(struct publication *publication)
{
    vec_free(&publication->attributes);
    free(publication);
}

static bool is_owner(const struct federate *federate, const struct object *object)
{
    return object_has_owner(object, federate->handle);
}

/* What a federate no longer publishes at an object's known class, it can no longer own. */
static void divest_instances(struct federate *federate, const struct fom_class *class, const handle_set *attributes)
{
    handle_set objects = known_instances(federate, class, is_owner);
    vec_for_each (object, &objects)
        ownership_divest(federate, knowledge_of(federate, *object)->object, attributes, (byte_span){0});
    vec_free(&objects);
}

/* The attributes, and the privilege to delete if it would be left with nothing to go along with. */
static const handle_set *ceasing_with(const struct publication *publication, const handle_set *attributes)
{
    vec_for_each (attribute, &publication->attributes)
        if (!handle_set_has(attributes, *attribute) &&
            (*attribute != FOM_PRIVILEGE_TO_DELETE || publication->names_privilege))
            return attributes;
    return &publication->class->members;
}

const struct object *unpublish_obstacle(const struct federate *federate, const struct fom_class *class,
                                        const handle_set *attributes)
{
    const struct publication *publication = publication_of(federate, class);
    if (!publication)
        return NULL;
    attributes = ceasing_with(publication, attributes);
    map_for_each (knowledge, &federate->known, const struct knowledge)
        if (knowledge->class == class && ownership_is_acquiring(federate, knowledge->object, attributes))
            return knowledge->object;
    return NULL;
}

void unpublish(struct federate *federate, const struct fom_class *class, const handle_set *attributes)
{
    struct publication *publication = publication_of(federate, class);
    if (!publication)
        return;
    TELL_FILTERS(federate->federation, publication_changed, federate, class);
    if (class->kind == OBJECT_CLASS)
        attributes = ceasing_with(publication, attributes);
    vec_for_each (attribute, attributes)
        handle_set_remove(&publication->attributes, *attribute);
    publication->names_privilege &= !handle_set_has(attributes, FOM_PRIVILEGE_TO_DELETE);
    if (class->kind == OBJECT_CLASS)
        divest_instances(federate, class, attributes);
    if (publication->attributes.count > 0)
        advise_publication(federate, publication);
    else
        free_publication(map_remove(&federate->publications[class->kind], class->handle));
}

struct subscription *closest_subscription(const struct federate *federate, const struct fom_class *class)
{
    struct subscription *subscription = NULL;
    for (; class && !subscription; class = class->parent)
        subscription = subscription_of(federate, class);
    return subscription;
}

struct subscription *open_subscription(struct federate *federate, const struct fom_class *class)
{
    struct subscription *subscription = subscription_of(federate, class);
    if (!subscription) {
        subscription = allocate(sizeof *subscription);
        *subscription = (struct subscription){.federate = federate, .class = class};
        map_put(&federate->subscriptions[class->kind], class->handle, subscription);
        vec_push(&class_state(federate->federation, class)->subscriptions, subscription);
    }
    while (subscription->interests.count < (class->kind == OBJECT_CLASS ? class->members.count : 1))
        vec_push(&subscription->interests, (struct interest){0});
    return subscription;
}

static void free_subscription(struct subscription *subscription)
{
    struct class_state *state = class_state(subscription->federate->federation, subscription->class);
    vec_remove(&state->subscriptions, subscription);
    vec_remove(&state->plain_subscriptions, subscription);
    vec_free(&subscription->interests);
    free(subscription);
}

void close_subscription(struct subscription *subscription)
{
    bool plain = false, with_regions = false;
    vec_for_each (interest, &subscription->interests) {
        plain |= interest->plain;
        with_regions |= interest->regions > 0;
    }
    struct federate *federate = subscription->federate;
    const struct fom_class *class = subscription->class;
    struct class_state *state = class_state(federate->federation, class);
    if (plain && !subscription->listed_as_plain)
        vec_push(&state->plain_subscriptions, subscription);
    else if (!plain && subscription->listed_as_plain)
        vec_remove(&state->plain_subscriptions, subscription);
    subscription->listed_as_plain = plain;
    if (!plain && !with_regions)
        free_subscription(map_remove(&federate->subscriptions[class->kind], class->handle));
}

static struct interest *interest_at(struct subscription *subscription, uint32_t attribute)
{
    return &subscription->interests.items[declared_slot(subscription->class, attribute)];
}

/* Returns whether that is a change. */
static bool set_manner(const struct subscription *subscription, struct interest *interest,
                       enum subscription_change change, const struct fom_update_rate *rate)
{
    bool passive = change == SUBSCRIBE_PASSIVELY, changed = interest->passive != passive || interest->rate != rate;
    interest->passive = passive;
    interest->rate = rate;
    if (rate)
        subscription->federate->federation->reduces_rates = true;
    return changed;
}

/* For a change that may matter to any object or message of the class, wherever it is. */
static void review_class(struct federate *federate, const struct fom_class *class, bool replay)
{
    if (class->kind == OBJECT_CLASS)
        scope_review_class(federate, class);
    routing_review_class(federate, class, replay);
    advise_publishers(federate->federation, class);
}

void change_subscription(struct federate *federate, const struct fom_class *class, const handle_set *attributes,
                         enum subscription_change change, const struct fom_update_rate *rate)
{
    const struct federation *federation = federate->federation;
    bool delayed = federation->switches[SWITCH_DELAY_SUBSCRIPTION_EVALUATION];
    struct subscription *subscription = open_subscription(federate, class);
    vec_for_each (attribute, attributes) {
        struct interest *interest = interest_at(subscription, *attribute);
        if (!interest->plain)
            interest->since = delayed ? 0 : federation->arrivals;
        interest->plain = change != UNSUBSCRIBE;
        if (change != UNSUBSCRIBE)
            set_manner(subscription, interest, change, rate);
    }
    close_subscription(subscription);
    TELL_FILTERS(federation, subscription_changed, class);
    /* Even without the switch, a region subscription to a superclass may have come back into play. */
    review_class(federate, class, delayed || federation->settings.ddm_timing == DDM_SYNCHRONIZED);
}

/* Returns whether an attribute has gained its first region, lost its last, or changed in activity or rate. */
static bool change_region_use(struct subscription *subscription, struct region *region, const handle_set *attributes,
                              enum subscription_change change, const struct fom_update_rate *rate)
{
    struct region_use *use = region_open_use(region, subscription);
    bool far_reaching = false;
    vec_for_each (attribute, attributes) {
        struct interest *interest = interest_at(subscription, *attribute);
        if (change == UNSUBSCRIBE) {
            far_reaching |= handle_set_remove(&use->attributes, *attribute) && --interest->regions == 0;
            continue;
        }
        far_reaching |= handle_set_add(&use->attributes, *attribute) && interest->regions++ == 0;
        far_reaching |= set_manner(subscription, interest, change, rate);
    }
    return far_reaching;
}

/* Otherwise the region's dimensions need not be available to the class, and it must not be indexed with them. */
static bool is_affected(const struct region *region, const struct subscription *subscription,
                        const handle_set *attributes, enum subscription_change change)
{
    if (change != UNSUBSCRIBE)
        return attributes->count > 0;
    vec_for_each (use, &region->uses)
        if (use->subscription == subscription)
            return true;
    return false;
}

void change_region_subscription(struct federate *federate, const struct fom_class *class,
                                const struct attributes_and_regions *pairs, size_t count,
                                enum subscription_change change, const struct fom_update_rate *rate)
{
    TIME_AS_DDM(federate->federation);
    struct subscription *subscription = open_subscription(federate, class);
    struct encounters encounters = {0};
    bool far_reaching = false;
    for (size_t i = 0; i < count; i++) {
        vec_for_each (region, &pairs[i].regions) {
            if (!is_affected(*region, subscription, &pairs[i].attributes, change))
                continue;
            far_reaching |= change_region_use(subscription, *region, &pairs[i].attributes, change, rate);
            encounters_add_all(&encounters, *region, ROLE_SUBSCRIPTION);
            region_close_uses(*region);
        }
    }
    close_subscription(subscription);
    if (far_reaching)
        review_class(federate, class, federate->federation->settings.ddm_timing == DDM_SYNCHRONIZED);
    encounters_settle(&encounters, NULL);
}

void declarations_drop(struct federate *resigner)
{
    TIME_AS_DDM_IF(resigner->federation, !list_is_empty(&resigner->regions));
    list_for_each (region, &resigner->regions, struct region, in_owner) {
        vec_for_each (use, &region->uses)
            use->attributes.count = 0;
        region_close_uses(region);
    }
    for (int kind = 0; kind < CLASS_KINDS; kind++) {
        map_for_each (publication, &resigner->publications[kind], struct publication)
            free_publication(publication);
        map_for_each (subscription, &resigner->subscriptions[kind], struct subscription) {
            const struct fom_class *class = subscription->class;
            free_subscription(subscription);
            TELL_FILTERS(resigner->federation, subscription_changed, class);
            advise_publishers(resigner->federation, class);
        }
        map_free(&resigner->publications[kind]);
        map_free(&resigner->subscriptions[kind]);
    }
}
