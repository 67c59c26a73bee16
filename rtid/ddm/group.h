/* Multicast groups, in software. Their members are federates. */
#ifndef RTID_DDM_GROUP_H
#define RTID_DDM_GROUP_H

#include "rtid/ddm/matcher.h"

/* A federate stays on a roster for as long as it has a reason to, so only its first and last reasons are news. */
struct member {
    uint32_t federate;
    uint64_t reasons;
};

typedef VEC(struct member) roster;

/* Both return whether the federate came or went. */
bool roster_add(roster *members, uint32_t federate);
bool roster_drop(roster *members, uint32_t federate);

struct group {
    roster members;
    struct group *next_free;
};

/* Starts with only `counters` set. A group is created only when there is none to recycle. */
struct group_pool {
    struct ddm_counters *counters;
    struct group *first_free;
};

struct group *group_open(struct group_pool *pool);
/* Any members that are left are told to leave. */
void group_close(struct group_pool *pool, struct group *group);
/* Every group must have been closed. */
void group_pool_free(struct group_pool *pool);

/* Each adds or takes away one reason to be a member. */
void group_join(const struct group_pool *pool, struct group *group, uint32_t federate);
void group_leave(const struct group_pool *pool, struct group *group, uint32_t federate);

/* Counts groups that exist without being stored. The counters saturate: returns how many `groups` rose by. */
uint64_t groups_declare(struct ddm_counters *counters, uint64_t count);

#endif
