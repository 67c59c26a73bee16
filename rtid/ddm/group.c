#include "rtid/ddm/group.h"

static struct member *member_for(const roster *members, uint32_t federate)
{
    vec_for_each (member, members)
        if (member->federate == federate)
            return member;
    return NULL;
}

bool roster_add(roster *members, uint32_t federate)
{
    struct member *member = member_for(members, federate);
    if (member)
        member->reasons++;
    else
        vec_push(members, (struct member){federate, 1});
    return !member;
}

bool roster_drop(roster *members, uint32_t federate)
{
    struct member *member = member_for(members, federate);
    if (!member || --member->reasons > 0)
        return false;
    *member = members->items[--members->count];
    return true;
}

static void count_in_use(struct ddm_counters *counters, uint64_t more)
{
    counters->groups += more;
    counters->groups_peak = later_of(counters->groups_peak, counters->groups);
}

struct group *group_open(struct group_pool *pool)
{
    count_in_use(pool->counters, 1);
    struct group *group = pool->first_free;
    if (group) {
        pool->first_free = group->next_free;
        return group;
    }
    pool->counters->groups_created++;
    return allocate_zeroed(1, sizeof *group);
}

void group_close(struct group_pool *pool, struct group *group)
{
    pool->counters->groups--;
    pool->counters->control_messages += group->members.count;
    group->members.count = 0;
    group->next_free = pool->first_free;
    pool->first_free = group;
}

void group_pool_free(struct group_pool *pool)
{
    while (pool->first_free) {
        struct group *group = pool->first_free;
        pool->first_free = group->next_free;
        vec_free(&group->members);
        free(group);
    }
}

void group_join(const struct group_pool *pool, struct group *group, uint32_t federate)
{
    pool->counters->control_messages += roster_add(&group->members, federate);
}

void group_leave(const struct group_pool *pool, struct group *group, uint32_t federate)
{
    pool->counters->control_messages += roster_drop(&group->members, federate);
}

/* Stopping at 63 bits leaves room for the groups that are opened one by one. */
static uint64_t as_many_as_fit(uint64_t counter, uint64_t count)
{
    return earlier_of(count, INT64_MAX - earlier_of(counter, INT64_MAX));
}

uint64_t groups_declare(struct ddm_counters *counters, uint64_t count)
{
    uint64_t counted = as_many_as_fit(counters->groups, count);
    count_in_use(counters, counted);
    counters->groups_created += as_many_as_fit(counters->groups_created, count);
    return counted;
}
