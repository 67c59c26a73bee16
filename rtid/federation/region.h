/* Regions as federates see them: created, changed, used and deleted. Their geometry is the DDM coordinator's. */
#ifndef RTID_FEDERATION_REGION_H
#define RTID_FEDERATION_REGION_H

#include "rtid/federation/object.h"

struct region {
    uint32_t handle, references;
    struct federation *federation;
    struct federate *owner; /* NULL once it is deleted */
    /* One for each role that it has had. Until it has had any, its extent is kept under ROLE_UPDATE. */
    struct history *histories[ROLES];
    bool used_for_updates;
    logical_time matched_until; /* no logged message at or after this has matched it as a subscription */
    struct range *uncommitted;  /* by dimension, zeroed where not set; or NULL */
    VEC(struct region_use) uses;
    struct list associations;
    struct list in_owner;
};

/* A whole new extent: one range for each of the region's dimensions. */
struct region_change {
    struct region *region;
    const struct range *ranges;
};

struct region *region_create(struct federate *owner, const handle_set *dimensions);
bool region_is_in_use(const struct region *region);
void region_delete(struct region *region);
void region_release(struct region *region);
void regions_drop(struct federate *resigner);

static inline struct region *region_retain(struct region *region)
{
    region->references++;
    return region;
}

static inline const struct history *region_history(const struct region *region)
{
    return region->histories[region->histories[ROLE_UPDATE] ? ROLE_UPDATE : ROLE_SUBSCRIPTION];
}

static inline const handle_set *region_dimensions(const struct region *region)
{
    return &region_history(region)->dimensions;
}

/* Makes all the changes at once, as of `time`, or as of now if that is NEVER. */
void regions_change(struct federate *owner, const struct region_change *changes, size_t count, logical_time time);

/* Follows each advance of the owner's position from `before`. */
void regions_catch_up(struct federate *owner, logical_time before);
/* Drops the versions that every federate has left behind. */
void regions_reclaim(struct federation *federation);

void region_use_for_updates(struct region *region, const struct fom_class *class);
/* Finds or adds the region's part in a subscription. Closing drops the parts that have no attributes. */
struct region_use *region_open_use(struct region *region, struct subscription *subscription);
void region_close_uses(struct region *region);

#endif
