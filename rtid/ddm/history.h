/* A region's extent over logical time: a chain of versions, each in effect from its own time until the next one's. */
#ifndef RTID_DDM_HISTORY_H
#define RTID_DDM_HISTORY_H

#include "rtid/base/handle_set.h"
#include "rtid/base/list.h"
#include "rtid/base/logical_time.h"

/* [lower, upper), never empty. */
struct range {
    uint32_t lower, upper;
};

static inline bool ranges_overlap(struct range a, struct range b)
{
    return a.lower < b.upper && b.lower < a.upper;
}

/* The two must overlap. */
static inline struct range range_intersection(struct range a, struct range b)
{
    return (struct range){a.lower > b.lower ? a.lower : b.lower, a.upper < b.upper ? a.upper : b.upper};
}

static inline bool boxes_overlap(const struct range *a, const struct range *b, uint32_t count)
{
    for (uint32_t i = 0; i < count; i++)
        if (!ranges_overlap(a[i], b[i]))
            return false;
    return true;
}

/* [from, until) */
struct period {
    logical_time from, until;
};

#define ALWAYS ((struct period){0, NEVER})

static inline struct period instant(logical_time time)
{
    return (struct period){time, time + 1};
}

static inline struct period period_intersection(struct period a, struct period b)
{
    return (struct period){later_of(a.from, b.from), earlier_of(a.until, b.until)};
}

static inline bool period_is_empty(struct period period)
{
    return period.from >= period.until;
}

static inline bool period_has(struct period period, logical_time time)
{
    return period.from <= time && time < period.until;
}

enum role { ROLE_UPDATE, ROLE_SUBSCRIPTION, ROLES };

static inline enum role opposite_role(enum role role)
{
    return role == ROLE_UPDATE ? ROLE_SUBSCRIPTION : ROLE_UPDATE;
}

struct version {
    logical_time from;
    struct history *history;
    struct version *earlier, *later;
    /* A search looks at many versions, and these spare it a visit to each one's history and neighbour. */
    uint32_t owner;
    struct period period;      /* when history_at() gives this version */
    logical_time logged_until; /* no message in its log is at or after this */
    /* The logged messages that were sent with this extent. They keep it matchable, even once it is retired. */
    struct list log;
    bool retired; /* replaced or reclaimed: no longer in the chain */
    /* For the matcher alone: the extent along its space's axes, and two fields of its own. */
    uint32_t slot;
    struct range *box;
    void *state;
    struct range ranges[]; /* one for each of the history's dimensions */
};

/* A region has one history for each role that it is used in. */
struct history {
    struct version *first, *last;
    void *region;        /* the caller's; NULL once it has let go */
    struct space *space; /* where it is matched, or NULL */
    uint32_t owner;      /* the federate's handle */
    enum role role;
    logical_time born; /* before this it has no extent */
    handle_set dimensions;
    struct version *retired; /* those with a log, linked as the chain is */
    struct list in_space;
    void *state; /* for the matcher alone */
};

/* The version in effect at `time`, or NULL. The oldest stands in for those that have been reclaimed. */
static inline struct version *history_at(const struct history *history, logical_time time)
{
    if (time < history->born)
        return NULL;
    /* Look-ups are near the present or near the newest version, so a long plan in between costs nothing. */
    for (struct version *early = history->first, *late = history->last;; early = early->later, late = late->earlier) {
        if (late->from <= time)
            return late;
        if (!early->later || early->later->from > time)
            return early;
    }
}

#endif
