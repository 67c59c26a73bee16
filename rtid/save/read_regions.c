/* Restoring regions and their histories. The matching scheme indexes them anew, so it may be another. */
#include "rtid/save/reader.h"

struct region *take_region(struct reader *reader, uint32_t handle)
{
    struct region *region = map_get(&reader->regions_by_handle, handle);
    DEMAND(reader, region, "it names a region that it does not have");
    return region;
}

void demand_available(struct reader *reader, const struct region *region, const struct fom_class *class)
{
    vec_for_each (dimension, region_dimensions(region))
        DEMAND(reader, handle_set_has(&class->available_dimensions, *dimension),
               "a region is used with a class that lacks its dimensions");
}

/* A history that names all the axes ties them together as those before it had. */
static void read_space(struct reader *reader, const Saved__Space *saved)
{
    handle_set axes = take_dimensions(reader, ALL_OF(saved, axes));
    handle_set dimensions = take_dimensions(reader, ALL_OF(saved, dimensions));
    vec_for_each (axis, &axes)
        DEMAND(reader, handle_set_has(&dimensions, *axis), "an axis is outside its space");
    struct history *founder = history_create(&axes, 0, reader);
    history_enter(&reader->federation->ddm, founder, ROLE_UPDATE, &dimensions);
    history_release(founder);
}

static void note_number(struct reader *reader, const Saved__Version *saved, struct version *version, bool may_be_logged)
{
    if (saved->number == 0)
        return;
    DEMAND(reader, may_be_logged && !map_get(&reader->versions, saved->number),
           "a version's number is repeated, or its region was never sent with");
    map_put(&reader->versions, saved->number, version);
}

static void read_history(struct reader *reader, struct region *region, enum role role, const Saved__Region *whole)
{
    const Saved__History *saved = role == ROLE_UPDATE ? whole->updates : whole->subscriptions;
    if (!saved)
        return;
    bool may_be_logged = role == ROLE_UPDATE && region->used_for_updates;
    handle_set dimensions = take_dimensions(reader, ALL_OF(whole, dimensions));
    struct history *history = region->histories[role] = history_create(&dimensions, whole->owner, region);
    history->role = role;
    saved_for_each (version, saved, versions) {
        logical_time from = take_time(reader, version->start);
        DEMAND(reader, !history->last || history->last->from < from, "a region's versions are out of order");
        const struct range *ranges = take_ranges(reader, ALL_OF(whole, dimensions), ALL_OF(version, bounds), false);
        note_number(reader, version, history_change(history, from, ranges), may_be_logged);
    }
    DEMAND(reader, history->first ? saved->born <= history->first->from : saved->born == NEVER,
           "a region does not begin with its first version");
    history_backdate(history, saved->born);
    saved_for_each (version, saved, retired) {
        DEMAND(reader, version->number != 0, "a retired version has no number");
        const struct range *ranges = take_ranges(reader, ALL_OF(whole, dimensions), ALL_OF(version, bounds), false);
        struct placeholder *placeholder = reader_alloc(reader, 1, sizeof *placeholder);
        placeholder->version = history_add_retired(history, ranges, &placeholder->in_log);
        vec_push(&reader->placeholders, placeholder);
        note_number(reader, version, placeholder->version, may_be_logged);
    }
}

static void read_use(struct reader *reader, struct region *region, const Saved__Use *saved)
{
    const struct fom_class *class = take_class(reader, kind_of(saved->of_interactions), saved->class_handle);
    struct subscription *subscription = region->owner ? subscription_of(region->owner, class) : NULL;
    handle_set attributes = take_attributes(reader, class, ALL_OF(saved, attributes));
    DEMAND(reader, subscription && region->histories[ROLE_SUBSCRIPTION] && attributes.count > 0,
           "a region is part of no subscription that it could be");
    demand_available(reader, region, class);
    vec_for_each (use, &region->uses)
        DEMAND(reader, use->subscription != subscription, "a region is subscribed with twice");
    struct region_use use = {.subscription = subscription};
    handle_set_add_all(&use.attributes, &attributes);
    vec_push(&region->uses, use);
    vec_for_each (attribute, &attributes)
        subscription->interests.items[declared_slot(class, *attribute)].regions++;
}

static struct region *add_region(struct reader *reader, const Saved__Region *saved)
{
    struct federation *federation = reader->federation;
    DEMAND(reader,
           saved->handle <= federation->last_region && !map_get(&reader->regions_by_handle, saved->handle) &&
               (saved->handle != 0 || saved->deleted),
           "a region's handle is repeated, or was never given out");
    DEMAND(reader,
           saved->used_for_updates ? saved->updates != NULL
                                   : (saved->updates == NULL) != (saved->subscriptions == NULL),
           "a region's histories do not fit its uses");
    struct region *region = allocate(sizeof *region);
    *region = (struct region){.handle = saved->handle,
                              .references = 1,
                              .federation = federation,
                              .used_for_updates = saved->used_for_updates,
                              .matched_until = saved->matched_until};
    list_init(&region->associations);
    list_init(&region->in_owner);
    vec_push(&reader->regions, region);
    if (saved->handle != 0)
        map_put(&reader->regions_by_handle, saved->handle, region);
    return region;
}

static void enter(struct reader *reader, struct history *history)
{
    history_enter(&reader->federation->ddm, history, history->role, &history->dimensions);
}

static void read_region(struct reader *reader, const Saved__Region *saved)
{
    struct region *region = add_region(reader, saved);
    for (int role = 0; role < ROLES; role++)
        read_history(reader, region, (enum role)role, saved);
    if (!saved->deleted) {
        region->owner = take_federate(reader, saved->owner);
        list_append(&region->owner->regions, &region->in_owner);
        map_put(&reader->federation->regions, region->handle, region_retain(region));
    }
    if (saved->n_uncommitted > 0) {
        const struct range *ranges = take_ranges(reader, ALL_OF(saved, dimensions), ALL_OF(saved, uncommitted), true);
        size_t size = saved->n_dimensions * sizeof *ranges;
        region->uncommitted = memcpy(allocate(size), ranges, size);
    }
    saved_for_each (use, saved, uses)
        read_use(reader, region, use);
    if (region->used_for_updates)
        enter(reader, region->histories[ROLE_UPDATE]);
    if (region->uses.count > 0)
        enter(reader, region->histories[ROLE_SUBSCRIPTION]);
}

static void read_coming_version(struct reader *reader, struct federate *federate, const Saved__Moment *saved)
{
    struct region *region = take_region(reader, saved->handle);
    logical_time time = take_time(reader, saved->at);
    DEMAND(reader, !region->owner || region->owner == federate, "a federate is to move another's region");
    for (int role = 0; role < ROLES; role++)
        DEMAND(reader, !region->histories[role] || region->histories[role]->born <= time,
               "a region is to change before it has an extent");
    heap_push(&federate->coming_versions, time, region_retain(region));
}

void read_regions(struct reader *reader, const Saved__Federation *root)
{
    saved_for_each (space, root, spaces)
        read_space(reader, space);
    saved_for_each (region, root, regions)
        read_region(reader, region);
    saved_for_each (federate, root, federates)
        saved_for_each (coming, federate, coming_versions)
            read_coming_version(reader, take_federate(reader, federate->handle), coming);
    saved_for_each (old, root, old_versions) {
        time_bound passed = closed_at(take_time(reader, old->at));
        heap_push(&reader->federation->old_versions, passed, region_retain(take_region(reader, old->handle)));
    }
}
