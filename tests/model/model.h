/* A federation as docs/time.md and docs/ddm.md describe it. It shares no code with rtid, forgets nothing, and has no
 * queue or index: rules.h works out every answer from the whole history. */
#ifndef TESTS_MODEL_MODEL_H
#define TESTS_MODEL_MODEL_H

#include <stdbool.h>
#include <stdint.h>

enum { MOST_FEDERATES = 8, MOST_OBJECTS = 16, MOST_MESSAGES = 256, MOST_VERSIONS = 48, REGIONS_EACH = 5 };

/* Times are whole ticks. An instant is finer: at(t) < after(t) < at(t + 1). */
enum { NO_TIME = -1, LAST_TIME = 1000, FOREVER = 1 << 24 };

static inline int at(int time)
{
    return 2 * time;
}

static inline int after(int time)
{
    return 2 * time + 1;
}

static inline int time_of(int instant)
{
    return instant / 2;
}

static inline int least(int a, int b)
{
    return a < b ? a : b;
}

static inline int greatest(int a, int b)
{
    return a > b ? a : b;
}

/* Sets of topics, regions and federates are bit masks. */
static inline bool has(unsigned set, int member)
{
    return set >> member & 1U;
}

/* What can be subscribed to. Fuel belongs to tanks alone and has no dimensions; an Echo is a kind of Ping. */
enum topic { POSITION, HEADING, FUEL, PING, ECHO, TOPICS, ATTRIBUTES = PING };
enum { SPATIAL_ATTRIBUTES = 1 << POSITION | 1 << HEADING, ALL_ATTRIBUTES = SPATIAL_ATTRIBUTES | 1 << FUEL };

struct area {
    int lower[2], upper[2];
};

struct model_region {
    int count; /* in the order of issue; the first reaches back for ever */
    struct {
        int time;
        struct area area;
    } versions[MOST_VERSIONS];
};

enum request { IDLE, TO_TIME, TO_TIME_AVAILABLE, NEXT, NEXT_AVAILABLE, FLUSH, TO_REGULATE, TO_BE_CONSTRAINED };

struct model_federate {
    char name[2];
    bool joined, regulating, constrained, advised, asynchronous;
    bool sees_tanks; /* it subscribes at Vehicle.Tank, and otherwise at Vehicle */

    int time, lookahead;
    int earlier_time;    /* its time before the callbacks that are being checked */
    int regulates_since; /* a message: earlier ones may have been reclaimed while it did not regulate */
    int promise;         /* an instant before which it has said that it will not send */
    int reach;           /* an instant before which nothing may come any more */
    int sees_from; /* before this time, the others' regions may have been reclaimed by when it became constrained */
    enum request request;
    int requested;
    int safe_so_far;    /* the furthest that GALT has been during this request */
    int last_delivered; /* in timestamp order during this request, or -1 */
    int first_time;     /* of those deliveries, or FOREVER */

    struct model_region regions[REGIONS_EACH];
    unsigned ever_subscribed;
    struct {
        unsigned regions;
        bool whole;
        int since; /* the first message that `whole` covers */
    } subscriptions[TOPICS];

    bool knows[MOST_OBJECTS], saw_removal[MOST_OBJECTS];
    unsigned told_in_scope[MOST_OBJECTS];
};

struct model_object {
    int owner;
    bool tank;
    unsigned regions[ATTRIBUTES];
    int seen_from; /* before this time, the past of a region that also served to subscribe may be forgotten */
    int deletion;  /* a message, or -1 */
};

/* One message as it concerns one federate. The sets are of topics. */
struct receipt {
    bool on_arrival;    /* it is not judged in logical time: */
    unsigned owed, may; /* these must come, and these may */
    bool optional;      /* the rules allow it but do not promise it */
    unsigned delivered; /* and not retracted since */
    bool early;         /* by a flush */
    bool retraction_owed, retraction_allowed;
    unsigned when_sent; /* what the federate wanted then, for the tally */
};

enum sent_kind { UPDATE, INTERACTION, DELETION };

struct model_message {
    enum sent_kind kind;
    int sender, object;
    int time; /* for one without a timestamp, its sender's */
    bool stamped, ordered, retracted;
    unsigned topics; /* a deletion has them all */
    struct {
        int count; /* none matches everything */
        struct area areas[REGIONS_EACH];
    } extents[TOPICS];
    struct receipt receipts[MOST_FEDERATES];
};

struct model {
    bool delays_evaluation;
    int federate_count, object_count, message_count;
    int latest_stamp;
    struct model_federate federates[MOST_FEDERATES];
    struct model_object objects[MOST_OBJECTS];
    struct model_message messages[MOST_MESSAGES];
};

extern struct model model;

enum verb {
    JOIN,
    RESIGN,
    REGULATE,
    STOP_REGULATING,
    CONSTRAIN,
    STOP_BEING_CONSTRAINED,
    MODIFY_LOOKAHEAD,
    ADVANCE,
    ADVISE,
    DELIVER_ASYNCHRONOUSLY,
    CREATE_REGION, /* deletes the one that had its number */
    MOVE,
    SUBSCRIBE,
    UNSUBSCRIBE,
    REGISTER,
    ASSOCIATE,
    UNASSOCIATE,
    SEND,
    RETRACT,
};

struct action {
    enum verb verb;
    int federate;
    int time; /* or a lookahead, or NO_TIME */
    int object, message, region;
    unsigned topics, regions;
    struct area area;
    enum request request;
    enum sent_kind kind;
    bool tanks;   /* JOIN, REGISTER */
    bool deletes; /* RESIGN */
    char name;    /* JOIN */
};

void model_begin(bool delays_evaluation);
/* For a call that rtid has accepted, before its callbacks are looked at. */
void model_apply(const struct action *action);

#endif
