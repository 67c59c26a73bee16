#include "rtid/ddm/matches.h"

/* A version's `state`. */
struct match_list {
    version_vec others;
    bool overflowed;
};

/* An update history's `state`, while it has versions in the table. */
struct publication {
    struct group *group;
    uint32_t version_count;
};

struct match_table match_table_for(const struct scheme *scheme, const struct match_rules *rules,
                                   const struct matcher_setup *setup)
{
    return (struct match_table){.matcher = {scheme}, .rules = rules, .setup = setup, .groups = {setup->counters, NULL}};
}

void match_table_free(struct match_table *table)
{
    group_pool_free(&table->groups);
    vec_free(&table->found);
}

static void hold_publication(struct history *history)
{
    if (!history->state)
        history->state = allocate_zeroed(1, sizeof(struct publication));
    struct publication *publication = history->state;
    publication->version_count++;
}

static void release_publication(struct match_table *table, struct history *history)
{
    struct publication *publication = history->state;
    if (--publication->version_count > 0)
        return;
    if (publication->group)
        group_close(&table->groups, publication->group);
    free(publication);
    history->state = NULL;
}

static void join_publication(struct match_table *table, struct match match)
{
    struct publication *publication = match.update->history->state;
    if (!publication->group)
        publication->group = group_open(&table->groups);
    group_join(&table->groups, publication->group, match.update->history->owner);
    group_join(&table->groups, publication->group, match.subscription->history->owner);
}

static void leave_publication(struct match_table *table, struct match match)
{
    const struct publication *publication = match.update->history->state;
    group_leave(&table->groups, publication->group, match.update->history->owner);
    group_leave(&table->groups, publication->group, match.subscription->history->owner);
}

static struct match match_of(const struct version *version, const struct version *other)
{
    return version->history->role == ROLE_UPDATE ? (struct match){version, other} : (struct match){other, version};
}

static void list_match(struct match_list *list, struct version *other)
{
    if (list->others.count == MOST_LISTED_MATCHES) {
        list->overflowed = true;
        vec_free(&list->others);
    }
    if (!list->overflowed)
        vec_push(&list->others, other);
}

static const version_vec *search(struct match_table *table, const struct version *version)
{
    table->found.count = 0;
    table->rules->search(table, version, &table->found);
    return &table->found;
}

void matches_add(struct match_table *table, struct version *version)
{
    if (version->history->role == ROLE_UPDATE)
        hold_publication(version->history);
    const version_vec *others = search(table, version);
    struct match_list *list = version->state = allocate_zeroed(1, sizeof *list);
    vec_reserve(&list->others, earlier_of(others->count, MOST_LISTED_MATCHES));
    vec_for_each (other, others) {
        list_match(list, *other);
        list_match((*other)->state, version);
        (table->rules->connect ? table->rules->connect : join_publication)(table, match_of(version, *other));
    }
}

void matches_remove(struct match_table *table, struct version *version)
{
    struct match_list *list = version->state;
    const version_vec *others = list->overflowed ? search(table, version) : &list->others;
    vec_for_each (other, others) {
        struct match_list *theirs = (*other)->state;
        vec_remove(&theirs->others, version);
        (table->rules->disconnect ? table->rules->disconnect : leave_publication)(table, match_of(version, *other));
    }
    vec_free(&list->others);
    free(list);
    version->state = NULL;
    if (version->history->role == ROLE_UPDATE)
        release_publication(table, version->history);
}

const version_vec *matches_of(const struct version *version)
{
    const struct match_list *list = version->state;
    return list->overflowed ? NULL : &list->others;
}

void matches_propose(struct matcher *matcher, const struct version *version, struct period during, version_vec *found)
{
    (void)during;
    struct match_table *table = container_of(matcher, struct match_table, matcher);
    const version_vec *listed = matches_of(version);
    if (!listed) {
        table->rules->search(table, version, found);
        return;
    }
    vec_for_each (other, listed)
        vec_push(found, *other);
}

void keep_overlapping(const struct matcher_setup *setup, const struct version *version, version_vec *candidates,
                      uint32_t first)
{
    uint32_t kept = first;
    for (uint32_t i = first; i < candidates->count; i++)
        if (boxes_overlap(version->box, candidates->items[i]->box, setup->axis_count))
            candidates->items[kept++] = candidates->items[i];
    setup->counters->comparisons += candidates->count - first;
    candidates->count = kept;
}
