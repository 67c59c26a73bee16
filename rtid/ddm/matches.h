/* What the schemes share that match when a region changes: each version's matches, and the groups that follow from
 * them. A send then needs no search: it goes to the matches that made its group's members join. */
#ifndef RTID_DDM_MATCHES_H
#define RTID_DDM_MATCHES_H

#include "rtid/ddm/group.h"

/* A version with more matches keeps no list of them, and is searched for again instead. Memory therefore stays linear
 * even if everything overlaps. */
enum { MOST_LISTED_MATCHES = 512 };

struct match {
    const struct version *update, *subscription;
};

struct match_table;

struct match_rules {
    /* Appends, once each, the indexed versions that match. Whether two match must depend on their boxes alone. */
    void (*search)(struct match_table *table, const struct version *version, version_vec *found);
    /* Keep up the groups. If they are NULL, each update region has a group from its first match on. */
    void (*connect)(struct match_table *table, struct match match);
    void (*disconnect)(struct match_table *table, struct match match);
};

/* A scheme's own state begins with this. It uses the `state` of versions and of histories. */
struct match_table {
    struct matcher matcher;
    const struct match_rules *rules;
    const struct matcher_setup *setup;
    struct group_pool groups;
    version_vec found; /* working space */
};

struct match_table match_table_for(const struct scheme *scheme, const struct match_rules *rules,
                                   const struct matcher_setup *setup);
void match_table_free(struct match_table *table);

void matches_add(struct match_table *table, struct version *version);
void matches_remove(struct match_table *table, struct version *version);

/* NULL if there are too many to list. */
const version_vec *matches_of(const struct version *version);
/* A scheme's `propose`. */
void matches_propose(struct matcher *matcher, const struct version *version, struct period during, version_vec *found);

/* Exact matching: of the candidates from index `first` on, keeps those whose boxes overlap the version's. */
void keep_overlapping(const struct matcher_setup *setup, const struct version *version, version_vec *candidates,
                      uint32_t first);

#endif
