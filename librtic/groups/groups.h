/* What librtic keeps for the spatial groups of one join. */
#ifndef LIBRTIC_GROUPS_GROUPS_H
#define LIBRTIC_GROUPS_GROUPS_H

#include "librtic/call.h"
#include "librtic/groups/atlas.h"

/* Items that begin with a 32-bit id, in rising order of it. */
struct registry {
    struct buffer items;
    size_t item_size;
};

struct groups {
    struct atlas atlas;
    uint32_t *working_set; /* for each group, how many areas listen to it; only working_set_change() writes it */
    struct registry areas, sensors, places;
    uint32_t last_id;
    rtic_region *mailboxes; /* for each group, the region that effects are sent to it with, once there is one */
    bool *is_target;        /* for each group; all false between calls */
};

void groups_free(struct groups *groups);
void areas_free(struct groups *groups);
void working_set_change(struct groups *groups, const rtic_area_change *change);

/* A service here is several calls, and the connection's lock is let go in each wait. Threads therefore also take turns.
 * TAKE_TURN() declares `call`, and holds the lock and the turn until the end of the block. */
#define TAKE_TURN(connection, number)                                                          \
    LOCKED(connection);                                                                        \
    __attribute__((cleanup(turn_end), unused)) rtic_connection *turn = turn_begin(connection); \
    struct call call = call_begin(connection, number)

rtic_connection *turn_begin(rtic_connection *connection);
void turn_end(rtic_connection *const *connection);

/* These are steps of a call, as in call.h. Those that return a pointer return NULL on failure. */

struct groups *call_groups(struct call *call);
bool call_point(struct call *call, rtic_point point, const char *what);
bool call_circle(struct call *call, rtic_circle circle, const char *what);
/* Returns `time` in the federation's type, if a change may be made then after one at `latest`. */
rtic_time call_change_time(struct call *call, rtic_time time, rtic_time latest);
/* Its first extent holds from `time`. */
rtic_region call_new_region(struct call *call, const struct atlas *atlas, struct piece piece, rtic_time time);
void *call_find(struct call *call, const struct registry *registry, uint32_t id, const char *what);

static inline bool call_has_room(struct call *call, bool has_room)
{
    if (!has_room)
        call_fail(call, RTIC_E_OUT_OF_MEMORY, "no room for the groups");
    return has_room && call_ok(call);
}

/* Room for the item must have been reserved. */
void registry_add(struct registry *registry, const void *item);
void registry_remove(struct registry *registry, void *item);

static inline bool registry_reserve(struct registry *registry)
{
    return buffer_reserve(&registry->items, registry->item_size);
}

#define ITEMS(buffer, type) ((type *)(void *)(buffer).data)
#define ITEM_COUNT(buffer, type) ((buffer).size / sizeof(type))

#endif
