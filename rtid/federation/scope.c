#include "rtid/federation/scope.h"

#include "rtid/federation/advisories.h"
#include "rtid/federation/callbacks.h"
#include "rtid/federation/encounters.h"
#include "rtid/federation/filters.h"
#include "rtid/federation/inbox.h"
#include "rtid/federation/ownership.h"
#include "rtid/federation/removal.h"
#include "rtid/federation/requests.h"
#include "rtid/federation/settled.h"

/* Adds what the subscription wants of the object wherever its regions are. */
static void add_regardless_of_place(handle_set *in_scope, const struct subscription *subscription,
                                    const struct object *object)
{
    vec_for_each (attribute, &subscription->class->members) {
        const struct interest *interest = interest_in(subscription, *attribute);
        uint32_t owner = interest ? object_owner(object, *attribute) : 0;
        if (owner != 0 && owner != subscription->federate->handle &&
            (interest->plain || !object_has_region_for(object, *attribute)))
            handle_set_add(in_scope, *attribute);
    }
}

static void add_shared(handle_set *in_scope, const struct subscription *subscription, const struct region *region,
                       const struct association *association)
{
    vec_for_each (use, &region->uses)
        if (use->subscription == subscription)
            vec_for_each (attribute, &use->attributes)
                if (handle_set_has(&association->attributes, *attribute))
                    handle_set_add(in_scope, *attribute);
}

static void add_overlapping(handle_set *in_scope, const struct subscription *subscription,
                            const struct association *association, logical_time time)
{
    const struct federate *federate = subscription->federate, *owner = association->region->owner;
    const struct history *history = association->region->histories[ROLE_UPDATE];
    bool by_owners_time = owner && !federate->clock.constrained;
    const struct version *version = history_at(history, by_owners_time ? clock_position(&owner->clock) : time);
    if (!version || history->owner == federate->handle)
        return;
    version_vec *overlaps = &federate->federation->overlaps;
    uint32_t base = overlaps->count;
    ddm_overlaps(&federate->federation->ddm, version, instant(time), overlaps);
    for (uint32_t i = base; i < overlaps->count; i++)
        if (overlaps->items[i]->owner == federate->handle)
            add_shared(in_scope, subscription, overlaps->items[i]->history->region, association);
    overlaps->count = base;
}

static handle_set attributes_in_scope(const struct subscription *subscription, const struct object *object,
                                      logical_time time)
{
    if (!subscription)
        return (handle_set){0};
    TIME_AS_DDM_IF(subscription->federate->federation, object->associations);
    handle_set in_scope = scratch_set(subscription->federate->federation, subscription->class->members.count);
    add_regardless_of_place(&in_scope, subscription, object);
    for (const struct association *association = object->associations; association; association = association->next)
        add_overlapping(&in_scope, subscription, association, time);
    return in_scope;
}

static struct knowledge *discover(struct federate *federate, struct object *object, const struct fom_class *class,
                                  time_bound at)
{
    Hla__Discovery arguments = HLA__DISCOVERY__INIT;
    arguments.object = BOXED_HANDLE(object->handle);
    arguments.object_class = BOXED_HANDLE(class->handle);
    arguments.name = (char *)object_name(object);
    arguments.producer = BOXED_HANDLE(object->registrar->handle);
    call_back(federate->peer, CALLBACK_DISCOVER_OBJECT_INSTANCE, &arguments.base);
    /* It may not have been constrained, or there at all, when the others were set to wait for this. */
    if (object->removal && object->removal->sent_order == ORDER_RECEIVE)
        inbox_queue_check(federate, object, object->end);
    struct knowledge *knowledge = knowledge_add(federate, object, class);
    count_for_class(&federate->activity.objects[OBJECTS_DISCOVERED], object->class, FOM_RELIABLE);
    ownership_offer(federate, knowledge, &class->members);
    if (federate->federation->switches[SWITCH_AUTO_PROVIDE]) {
        handle_set in_scope = attributes_in_scope(subscription_of(federate, class), object, bound_time(at));
        request_object_update(federate, object, &in_scope, (byte_span){0});
    }
    return knowledge;
}

static handle_set difference(const struct federation *federation, const handle_set *set, const handle_set *without)
{
    handle_set result = scratch_set(federation, set->count);
    vec_for_each (handle, set)
        if (!handle_set_has(without, *handle))
            vec_push(&result, *handle);
    return result;
}

/* Only active subscriptions make an attribute relevant to its owner. */
static void record_scope(struct federate *federate, struct knowledge *knowledge, const handle_set *in_scope)
{
    vec_for_each (attribute, &knowledge->watched)
        object_attribute(knowledge->object, *attribute)->watchers--;
    knowledge->in_scope.count = knowledge->watched.count = 0;
    vec_for_each (attribute, in_scope) {
        vec_push(&knowledge->in_scope, *attribute);
        if (interest_in(subscription_of(federate, knowledge->class), *attribute)->passive)
            continue;
        vec_push(&knowledge->watched, *attribute);
        object_attribute(knowledge->object, *attribute)->watchers++;
    }
    advise_owners(federate->federation, knowledge->object);
}

static void track(struct federate *federate, struct knowledge *knowledge, const handle_set *in_scope)
{
    if (federate->switches[SWITCH_ATTRIBUTE_SCOPE_ADVISORY]) {
        handle_set gone = difference(federate->federation, &knowledge->in_scope, in_scope);
        handle_set come = difference(federate->federation, in_scope, &knowledge->in_scope);
        uint32_t object = knowledge->object->handle;
        call_back_attributes(federate, CALLBACK_ATTRIBUTES_OUT_OF_SCOPE, object, &gone, (byte_span){0});
        call_back_attributes(federate, CALLBACK_ATTRIBUTES_IN_SCOPE, object, &come, (byte_span){0});
    }
    record_scope(federate, knowledge, in_scope);
}

void scope_clear(struct federate *federate, struct knowledge *knowledge)
{
    if (knowledge->in_scope.count > 0)
        record_scope(federate, knowledge, &(handle_set){0});
}

static bool has_ended(const struct federate *federate, const struct object *object, time_bound at)
{
    return object->end != UNBOUNDED && (!federate->clock.constrained || at >= object->end);
}

static bool could_tell(const struct federate *federate, const struct knowledge *knowledge)
{
    return !knowledge || ((federate->federation->tracks_scope || knowledge->object->settled) && !knowledge->removed);
}

void scope_check(struct federate *federate, struct object *object, time_bound at)
{
    if (has_ended(federate, object, at)) {
        removal_reached(federate, object);
        return;
    }
    struct knowledge *knowledge = knowledge_of(federate, object->handle);
    if (!could_tell(federate, knowledge))
        return;
    const struct subscription *subscription =
        knowledge ? subscription_of(federate, knowledge->class) : closest_subscription(federate, object->class);
    handle_set in_scope = attributes_in_scope(subscription, object, bound_time(at));
    if (!knowledge && in_scope.count > 0)
        knowledge = discover(federate, object, subscription->class, at);
    if (knowledge && federate->federation->tracks_scope)
        track(federate, knowledge, &in_scope);
    if (knowledge && object->settled)
        settled_post(federate, knowledge, &in_scope);
}

static void check_now(struct federate *federate, struct object *object)
{
    scope_check(federate, object, federate->clock.frontier);
}

void scope_check_at(struct federate *federate, struct object *object, logical_time time)
{
    if (could_tell(federate, knowledge_of(federate, object->handle)))
        inbox_queue_check(federate, object, later_of(closed_at(time), federate->clock.frontier));
}

void scope_run_due_checks(struct federate *federate)
{
    const struct event *first = event_queue_first(&federate->inbox.scope_checks);
    if (first && first->at <= federate->clock.frontier)
        inbox_run_checks(federate, federate->clock.frontier);
}

static bool still_knows(const struct federate *federate, const struct knowledge *knowledge, time_bound at)
{
    return !knowledge->removed && !(federate->clock.constrained && at >= knowledge->object->end);
}

bool scope_knows(const struct federate *federate, const struct object *object, time_bound at)
{
    const struct knowledge *knowledge = knowledge_of(federate, object->handle);
    return knowledge && still_knows(federate, knowledge, at);
}

bool scope_introduce(struct federate *federate, struct object *object, time_bound at)
{
    struct knowledge *knowledge = knowledge_of(federate, object->handle);
    if (knowledge && !still_knows(federate, knowledge, at))
        return false;
    if (!knowledge) {
        const struct subscription *subscription = closest_subscription(federate, object->class);
        if (!subscription || has_ended(federate, object, at))
            return false;
        knowledge = discover(federate, object, subscription->class, at);
        check_now(federate, object);
    }
    knowledge_count_once(federate, knowledge, &knowledge->reflected, OBJECTS_REFLECTED);
    return true;
}

/* Spares the search of the regions for the many subscribers whom a new object cannot concern. */
static bool may_be_affected(const struct subscription *subscription, const struct object *object)
{
    const struct federate *federate = subscription->federate;
    const struct knowledge *knowledge = knowledge_of(federate, object->handle);
    if (knowledge)
        return could_tell(federate, knowledge);
    handle_set in_scope = scratch_set(federate->federation, subscription->class->members.count);
    add_regardless_of_place(&in_scope, subscription, object);
    return in_scope.count > 0;
}

void scope_review_object(struct federation *federation, struct object *object)
{
    TIME_AS_DDM_IF(federation, object->associations);
    TELL_FILTERS(federation, object_changed, object);
    for (const struct fom_class *class = object->class; class; class = class->parent)
        vec_for_each (subscription, &class_state(federation, class)->subscriptions)
            if (may_be_affected(*subscription, object))
                check_now((*subscription)->federate, object);
    struct encounters encounters = {0};
    for (const struct association *association = object->associations; association; association = association->next)
        encounters_add_all(&encounters, association->region, ROLE_UPDATE);
    encounters_settle(&encounters, object);
}

static void queue_class_checks(struct federate *federate, const struct fom_class *class)
{
    TIME_AS_DDM_IF(federate->federation, federate->federation->regions.count > 0);
    list_for_each (object, &class_state(federate->federation, class)->objects, struct object, in_class)
        scope_check_at(federate, object, 0);
    vec_for_each (subclass, &class->children)
        queue_class_checks(federate, *subclass);
}

void scope_review_class(struct federate *federate, const struct fom_class *class)
{
    queue_class_checks(federate, class);
    scope_run_due_checks(federate);
}

void scope_review_federate(struct federate *federate)
{
    if (federate->subscriptions[OBJECT_CLASS].count == 0)
        return;
    TIME_AS_DDM_IF(federate->federation, federate->federation->regions.count > 0);
    scope_review_class(federate, fom_class(federate->federation->fom, OBJECT_CLASS, FOM_ROOT_CLASS));
    struct encounters encounters = {0};
    list_for_each (region, &federate->regions, struct region, in_owner)
        if (region->uses.count > 0)
            encounters_add_all(&encounters, region, ROLE_SUBSCRIPTION);
    encounters_settle(&encounters, NULL);
}

void scope_start_tracking(struct federation *federation)
{
    if (federation->tracks_scope)
        return;
    federation->tracks_scope = true;
    vec_for_each (federate, &federation->federates)
        scope_review_federate(*federate);
}

/* Handles depend on who registered first, but each registrar's own are in the same order in every run. */
static int compare_known(const void *a, const void *b)
{
    const struct object *first = (*(const struct knowledge *const *)a)->object;
    const struct object *second = (*(const struct knowledge *const *)b)->object;
    if (first->registrar != second->registrar)
        return first->registrar->rank < second->registrar->rank ? -1 : 1;
    return (first->handle > second->handle) - (first->handle < second->handle);
}

void scope_announce(struct federate *federate)
{
    VEC(const struct knowledge *) in_view = {0};
    map_for_each (knowledge, &federate->known, const struct knowledge)
        if (knowledge->in_scope.count > 0)
            vec_push(&in_view, knowledge);
    if (in_view.count > 0)
        qsort(in_view.items, in_view.count, sizeof *in_view.items, compare_known);
    vec_for_each (knowledge, &in_view)
        call_back_attributes(federate, CALLBACK_ATTRIBUTES_IN_SCOPE, (*knowledge)->object->handle,
                             &(*knowledge)->in_scope, (byte_span){0});
    vec_free(&in_view);
}
