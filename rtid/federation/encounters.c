#include "rtid/federation/encounters.h"

#include <string.h>

#include "rtid/federation/routing.h"
#include "rtid/federation/scope.h"

/* Whether `other` is in effect, or has logged messages, at any time `during`. */
static bool bears_on(const struct version *other, struct period during)
{
    return !period_is_empty(period_intersection(other->period, during)) || other->logged_until > during.from;
}

static uint32_t handle_of(const struct encounter *encounter)
{
    const struct region *region = encounter->other->history->region;
    return region ? region->handle : 0;
}

static int by_handle(const void *a, const void *b)
{
    return (handle_of(a) > handle_of(b)) - (handle_of(a) < handle_of(b));
}

/* Gathers what `version` overlaps, except what `unless`, another extent of the same region, overlaps as well. */
static void gather(struct encounters *encounters, struct region *region, const struct version *version,
                   const struct range *unless, struct period during)
{
    struct federation *federation = region->federation;
    const struct history *history = version->history;
    version_vec *overlaps = &federation->overlaps;
    uint32_t base = overlaps->count, gathered_before = encounters->list.count;
    /* An unconstrained subscriber may be at any time. */
    struct period searched = all_are_constrained(federation) ? during : ALWAYS;
    ddm_overlaps(&federation->ddm, version, searched, overlaps);
    for (uint32_t i = base; i < overlaps->count; i++) {
        struct version *other = overlaps->items[i];
        if (other->owner != history->owner && bears_on(other, searched) &&
            !(unless && ddm_extent_overlaps(&federation->ddm, history, unless, other)))
            vec_push(&encounters->list, (struct encounter){region, other, during});
    }
    overlaps->count = base;
    /* What is discovered at once, and not through the inbox, must not come in an order that the scheme chose. */
    uint32_t gathered = encounters->list.count - gathered_before;
    if (gathered > 1 && history->role == ROLE_SUBSCRIPTION &&
        (!region->owner->clock.constrained || during.from <= clock_position(&region->owner->clock)))
        qsort(encounters->list.items + gathered_before, gathered, sizeof(struct encounter), by_handle);
}

static bool leaving_scope_matters(const struct federation *federation)
{
    return federation->tracks_scope || federation->settled_objects > 0;
}

/* An overlap that ends matters only for scope, or if messages have to be withdrawn or it will begin again. */
static bool partings_matter(const struct region *region, enum role role, struct period during)
{
    return leaving_scope_matters(region->federation) || during.until != NEVER ||
           (role == ROLE_SUBSCRIPTION && region->matched_until > during.from);
}

void encounters_change(struct encounters *encounters, struct region *region, enum role role, logical_time from,
                       const struct range *ranges)
{
    struct history *history = region->histories[role];
    const struct version *before = history->space ? history_at(history, from) : NULL;
    struct range *old_ranges = NULL;
    if (before) {
        size_t size = history->dimensions.count * sizeof *ranges;
        old_ranges = memcpy(scratch_alloc(region->federation, size), before->ranges, size);
        struct period during = {from, before->period.until};
        if (partings_matter(region, role, during))
            gather(encounters, region, before, ranges, during);
    }
    const struct version *after = history_change(history, from, ranges);
    gather(encounters, region, after, old_ranges, after->period);
}

void encounters_add_step(struct encounters *encounters, struct region *region, enum role role, logical_time before,
                         logical_time after)
{
    if (role == ROLE_SUBSCRIPTION && region->owner->clock.constrained)
        return;
    const struct version *old = history_at(region->histories[role], before);
    const struct version *new = history_at(region->histories[role], after);
    if (old == new)
        old = NULL; /* reclaimed already */
    if (old && leaving_scope_matters(region->federation))
        gather(encounters, region, old, new->ranges, ALWAYS);
    gather(encounters, region, new, old ? old->ranges : NULL, ALWAYS);
}

void encounters_add_all(struct encounters *encounters, struct region *region, enum role role)
{
    for (const struct version *version = region->histories[role]->first; version; version = version->later)
        gather(encounters, region, version, NULL, version->period);
}

static void check_scope(struct federate *subscriber, struct object *object, struct period during)
{
    if (!closest_subscription(subscriber, object->class) && !knowledge_of(subscriber, object->handle))
        return;
    if (!subscriber->clock.constrained) {
        scope_check_at(subscriber, object, 0);
        return;
    }
    scope_check_at(subscriber, object, during.from);
    if (during.until != NEVER)
        scope_check_at(subscriber, object, during.until);
}

static struct federate *subscriber_in(const struct encounter *encounter)
{
    const struct history *other = encounter->other->history;
    const struct region *subscription = other->role == ROLE_UPDATE ? encounter->region : other->region;
    return subscription->owner;
}

static void settle(const struct encounter *encounter, bool for_unconstrained_only, struct object *only)
{
    struct version *other = encounter->other;
    bool subscription_changed = other->history->role == ROLE_UPDATE;
    struct region *updates = subscription_changed ? other->history->region : encounter->region;
    struct federate *subscriber = subscriber_in(encounter);
    if (for_unconstrained_only && subscriber->clock.constrained)
        return;
    if (subscription_changed)
        routing_review_log(subscriber, other, encounter->during);

    struct period during = period_intersection(encounter->during, other->period);
    if (!updates || (subscriber->clock.constrained && period_is_empty(during)))
        return;
    if (only)
        check_scope(subscriber, only, during);
    else
        list_for_each (association, &updates->associations, struct association, in_region)
            check_scope(subscriber, association->object, during);
}

void encounters_settle(struct encounters *encounters, struct object *only)
{
    vec_for_each (encounter, &encounters->list)
        settle(encounter, encounters->for_unconstrained_only, only);
    vec_for_each (encounter, &encounters->list)
        scope_run_due_checks(subscriber_in(encounter));
    vec_free(&encounters->list);
}
