#include "rtid/federation/region.h"

#include "rtid/federation/encounters.h"
#include "rtid/federation/filters.h"

struct region *region_create(struct federate *owner, const handle_set *dimensions)
{
    struct federation *federation = owner->federation;
    struct region *region = allocate(sizeof *region);
    *region =
        (struct region){.handle = ++federation->last_region, .references = 1, .federation = federation, .owner = owner};
    region->histories[ROLE_UPDATE] = history_create(dimensions, owner->handle, region);
    list_init(&region->associations);
    list_append(&owner->regions, &region->in_owner);
    map_put(&federation->regions, region->handle, region);
    TELL_FILTERS(federation, region_changed, region);
    return region;
}

bool region_is_in_use(const struct region *region)
{
    list_for_each (association, &region->associations, struct association, in_region)
        if (!association->object->removal)
            return true;
    return region->uses.count > 0;
}

void region_delete(struct region *region)
{
    TIME_AS_DDM(region->federation);
    TELL_FILTERS(region->federation, region_changed, region);
    map_remove(&region->federation->regions, region->handle);
    list_remove(&region->in_owner);
    region->owner = NULL;
    region_release(region);
}

void region_release(struct region *region)
{
    if (--region->references > 0)
        return;
    for (int role = 0; role < ROLES; role++)
        if (region->histories[role])
            history_release(region->histories[role]);
    vec_free(&region->uses);
    free(region->uncommitted);
    free(region);
}

void regions_drop(struct federate *resigner)
{
    TIME_AS_DDM_IF(resigner->federation, !list_is_empty(&resigner->regions));
    list_for_each (region, &resigner->regions, struct region, in_owner)
        region_delete(region);
    vec_for_each (coming, &resigner->coming_versions.slots)
        region_release(coming->item);
    heap_free(&resigner->coming_versions);
}

void region_use_for_updates(struct region *region, const struct fom_class *class)
{
    if (!region->histories[ROLE_UPDATE])
        region->histories[ROLE_UPDATE] = history_copy(region->histories[ROLE_SUBSCRIPTION]);
    region->used_for_updates = true;
    TELL_FILTERS(region->federation, region_used, region, class);
    history_enter(&region->federation->ddm, region->histories[ROLE_UPDATE], ROLE_UPDATE, &class->available_dimensions);
}

static void use_for_subscription(struct region *region, const struct fom_class *class)
{
    struct history **histories = region->histories;
    if (!histories[ROLE_SUBSCRIPTION] && region->used_for_updates) {
        histories[ROLE_SUBSCRIPTION] = history_copy(histories[ROLE_UPDATE]);
    } else if (!histories[ROLE_SUBSCRIPTION]) {
        histories[ROLE_SUBSCRIPTION] = histories[ROLE_UPDATE];
        histories[ROLE_UPDATE] = NULL;
    }
    /* The past was kept for others, who do not look at subscriptions. */
    history_reclaim(histories[ROLE_SUBSCRIPTION], clock_position(&region->owner->clock));
    history_enter(&region->federation->ddm, histories[ROLE_SUBSCRIPTION], ROLE_SUBSCRIPTION,
                  &class->available_dimensions);
}

struct region_use *region_open_use(struct region *region, struct subscription *subscription)
{
    vec_for_each (use, &region->uses)
        if (use->subscription == subscription)
            return use;
    use_for_subscription(region, subscription->class);
    vec_push(&region->uses, (struct region_use){.subscription = subscription});
    return &region->uses.items[region->uses.count - 1];
}

void region_close_uses(struct region *region)
{
    TELL_FILTERS(region->federation, region_changed, region);
    for (uint32_t i = region->uses.count; i-- > 0;) {
        if (region->uses.items[i].attributes.count == 0) {
            vec_free(&region->uses.items[i].attributes);
            vec_remove_at(&region->uses, i);
        }
    }
    if (region->uses.count == 0 && region->histories[ROLE_SUBSCRIPTION])
        history_leave(region->histories[ROLE_SUBSCRIPTION]);
}

/* The owner has reached `time`, and has no more use for the region's earlier versions. Others who lag still judge
 * its objects' scope by them. */
static void leave_behind(struct region *region, logical_time time)
{
    struct federation *federation = region->federation;
    if (region->histories[ROLE_SUBSCRIPTION])
        history_reclaim(region->histories[ROLE_SUBSCRIPTION], time);
    struct history *updates = region->histories[ROLE_UPDATE];
    if (!updates || updates->first == updates->last)
        return;
    if (heap_least_key(&federation->coordinator.frontiers) >= closed_at(time))
        history_reclaim(updates, time);
    else
        heap_push(&federation->old_versions, closed_at(time), region_retain(region));
}

void regions_reclaim(struct federation *federation)
{
    time_bound passed = heap_least_key(&federation->coordinator.frontiers);
    TIME_AS_DDM_IF(federation, heap_has_key_up_to(&federation->old_versions, passed));
    while (heap_has_key_up_to(&federation->old_versions, passed)) {
        struct heap_slot old = heap_pop(&federation->old_versions);
        struct region *region = old.item;
        if (region->histories[ROLE_UPDATE])
            history_reclaim(region->histories[ROLE_UPDATE], bound_time(old.key));
        region_release(region);
    }
}

static void change_region(struct encounters *encounters, struct region_change change, logical_time from)
{
    struct region *region = change.region;
    struct federate *owner = region->owner;
    logical_time position = clock_position(&owner->clock);
    const struct version *before = history_at(region_history(region), from);
    /* A first extent that is given for now also holds for those who are still in the owner's past. */
    if (!before && from <= position)
        from = 0;
    TELL_FILTERS(region->federation, region_changed, region);
    bool replaces = before && before->from == from;
    for (int role = 0; role < ROLES; role++)
        if (region->histories[role])
            encounters_change(encounters, region, (enum role)role, from, change.ranges);
    if (replaces)
        return;
    if (from > position)
        heap_push(&owner->coming_versions, from, region_retain(region));
    else
        leave_behind(region, from);
}

void regions_change(struct federate *owner, const struct region_change *changes, size_t count, logical_time time)
{
    TIME_AS_DDM(owner->federation);
    logical_time from = time == NEVER ? clock_position(&owner->clock) : time;
    if (owner->federation->settings.ddm_timing == DDM_WALL_CLOCK)
        from = 0;
    struct encounters encounters = {0};
    for (size_t i = 0; i < count; i++)
        change_region(&encounters, changes[i], from);
    encounters_settle(&encounters, NULL);
}

void regions_catch_up(struct federate *owner, logical_time before)
{
    logical_time position = clock_position(&owner->clock);
    TIME_AS_DDM_IF(owner->federation, heap_has_key_up_to(&owner->coming_versions, position));
    struct encounters encounters = {.for_unconstrained_only = true};
    bool matters = !all_are_constrained(owner->federation);
    while (heap_has_key_up_to(&owner->coming_versions, position)) {
        struct region *region = heap_pop(&owner->coming_versions).item;
        for (int role = 0; role < ROLES && matters && region->owner; role++)
            if (region->histories[role])
                encounters_add_step(&encounters, region, (enum role)role, before, position);
        TELL_FILTERS(region->federation, region_changed, region);
        leave_behind(region, position);
        region_release(region);
    }
    encounters_settle(&encounters, NULL);
}
