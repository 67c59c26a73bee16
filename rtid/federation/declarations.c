#include "rtid/federation/declarations.h"

#include "rtid/federation/advisories.h"
#include "rtid/federation/encounters.h"
#include "rtid/federation/filters.h"
#include "rtid/federation/routing.h"
#include "rtid/federation/scope.h"

void publish(struct federate *federate, const struct fom_class *class, const handle_set *attributes)
{
    if (attributes->count == 0)
        return;
    struct publication *publication = publication_of(federate, class);
    if (!publication) {
        publication = allocate(sizeof *publication);
        *publication =
            (struct publication){.class = class, .order = class->order, .transportation = class->transportation};
        if (class->kind == OBJECT_CLASS)
            handle_set_add(&publication->attributes, FOM_PRIVILEGE_TO_DELETE);
        map_put(&federate->publications[class->kind], class->handle, publication);
    }
    handle_set_add_all(&publication->attributes, attributes);
    TELL_FILTERS(federate->federation, publication_changed, federate, class);
    advise_publication(federate, publication);
}

static void free_publication(struct publication *publication)
{
    vec_free(&publication->attributes);
    free(publication);
}

/* What a federate no longer publishes at an object's known class, it can no longer own. */
static void divest_instances(struct federate *federate, const struct fom_class *class, const handle_set *attributes)
{
    map_for_each (knowledge, &federate->known, struct knowledge)
        if (knowledge->class == class && !knowledge->object->removal)
            object_divest(federate, knowledge->object, attributes);
}

void unpublish(struct federate *federate, const struct fom_class *class, const handle_set *attributes)
{
    struct publication *publication = publication_of(federate, class);
    if (!publication)
        return;
    TELL_FILTERS(federate->federation, publication_changed, federate, class);
    vec_for_each (attribute, attributes)
        handle_set_remove(&publication->attributes, *attribute);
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

static struct subscription *open_subscription(struct federate *federate, const struct fom_class *class)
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

/* Brings the class's lists up to date after a change, and ends a subscription that has become empty. */
static void close_subscription(struct subscription *subscription)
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
