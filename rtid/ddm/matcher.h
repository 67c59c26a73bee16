/* What a matching scheme has to do: index the versions of regions, and propose which of them may overlap.
 * The exact test, in space and in time, comes afterwards, so a scheme decides only what matching costs. */
#ifndef RTID_DDM_MATCHER_H
#define RTID_DDM_MATCHER_H

#include "rtid/ddm/counters.h"
#include "rtid/ddm/group_layout.h"

typedef VEC(struct version *) version_vec;

/* A federation's choices. */
struct ddm_options {
    const struct scheme *scheme;
    uint32_t grid_cells;         /* along each axis, for the schemes that have a fixed grid */
    uint32_t coverage_threshold; /* grid-filtered takes this percentage of a cell for all of it */
    bool relaxed;                /* the FOM's Allow Relaxed DDM switch */
};

/* The space that a matcher covers. It outlives the matcher. */
struct matcher_setup {
    uint32_t axis_count;          /* at least 1 */
    const uint32_t *upper_bounds; /* one for each axis */
    const struct ddm_options *options;
    struct ddm_counters *counters;
    const handle_set *axes; /* their dimensions */
    const struct group_layout *layout;
};

/* A scheme's own state begins with this. */
struct matcher {
    const struct scheme *scheme;
};

/* What a publisher is told, so that it can keep unwanted updates off the wire. */
enum sender_filter {
    SENDER_FILTERS_NOTHING,
    SENDER_RUNS_AGENTS,         /* the other federates' subscription regions */
    SENDER_KNOWS_INTERSECTIONS, /* where its own update regions meet those */
};

/* Under relaxed DDM, what is taken for an overlap as well. The scheme must propose such pairs. */
enum relaxation {
    NEVER_RELAXED,
    RELAXED_TO_SHARED_CELL,
    RELAXED_TO_FULL_COVERAGE, /* a shared cell that one of the two covers fully */
    RELAXED_TO_SHARED_GROUP,  /* of the map; without one, a shared cell */
};

/* A version's extent is its `box`, and its role is its history's. */
struct scheme {
    const char *name;
    enum sender_filter sender_filter;
    enum relaxation relaxation;
    /* May return another scheme's matcher. */
    struct matcher *(*create)(const struct matcher_setup *setup);
    /* The matcher is empty by then. */
    void (*destroy)(struct matcher *matcher);
    /* In both of these, a version's `earlier` and `later` are indexed versions of its region: unless it is retired, its
     * neighbours in time. A replacement is inserted, as `later`, before the version that it replaces is erased. */
    void (*insert)(struct matcher *matcher, struct version *version);
    void (*erase)(struct matcher *matcher, struct version *version);
    /* Appends, once each, at least all versions of the other role that overlap `version`, which is indexed.
     * Subscription versions that are not in effect at any time `during` may be left out. */
    void (*propose)(struct matcher *matcher, const struct version *version, struct period during, version_vec *found);
};

extern const struct scheme scheme_auto, scheme_region, scheme_fixed_grid, scheme_dynamic_grid, scheme_hybrid,
    scheme_sort, scheme_agent, scheme_optimized_grid, scheme_grid_filtered, scheme_groups;

/* Ends with NULL. */
extern const struct scheme *const all_schemes[];

#endif
