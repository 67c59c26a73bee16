/* The DDM coordinator of one federation: keeps the histories of regions, and finds which versions overlap. */
#ifndef RTID_DDM_DDM_H
#define RTID_DDM_DDM_H

#include "rtid/ddm/matcher.h"

struct ddm_dimension {
    uint32_t upper_bound;
    bool has_default;
    struct range default_range; /* of a region that leaves this dimension out */
    struct space *space;        /* private */
};

struct ddm {
    struct ddm_options options;
    struct ddm_counters counters;
    struct group_layout layout;           /* ddm_free() releases its map */
    VEC(struct ddm_dimension) dimensions; /* each at its handle less one; the caller appends */
};

/* Every history must have been released, and every log emptied. */
void ddm_free(struct ddm *ddm);

/* A history starts with no version, and is not matched until it enters. */
struct history *history_create(const handle_set *dimensions, uint32_t owner, void *region);
struct history *history_copy(const struct history *history);
void history_release(struct history *history);

/* `context` holds the dimensions that are available where the region is used. May be repeated with other contexts. */
void history_enter(struct ddm *ddm, struct history *history, enum role role, const handle_set *context);
/* The dimensions that regions name in the dimension's space, or NULL if it is in none. Others are tied in by their
 * default ranges. */
const handle_set *ddm_axes_of(const struct ddm_dimension *dimension);
/* Only subscriptions leave. */
void history_leave(struct history *history);

/* Adds a version, or replaces the one of the same time. */
struct version *history_change(struct history *history, logical_time from, const struct range *ranges);
/* For a restore, before the history enters. The first version is to stand in from `born`. */
void history_backdate(struct history *history, logical_time born);
/* Likewise. `entry` begins the version's log, and so keeps it. */
struct version *history_add_retired(struct history *history, const struct range *ranges, struct list *entry);
/* Drops the versions that had ended by `time`. */
void history_reclaim(struct history *history, logical_time time);

/* Takes an entry out of the version's log, which may be the end of the version. */
void version_unlog(struct version *version, struct list *entry);

/* Appends the versions of the other role that overlap `version`, retired ones included. Of subscriptions, only those
 * that are in effect at some time `during`. */
void ddm_overlaps(struct ddm *ddm, const struct version *version, struct period during, version_vec *found);

/* The exact test: whether `ranges`, an extent of `history`, overlap `other`. Relaxed DDM widens it, here and in
 * ddm_overlaps() alike. */
bool ddm_extent_overlaps(const struct ddm *ddm, const struct history *history, const struct range *ranges,
                         const struct version *other);

#endif
