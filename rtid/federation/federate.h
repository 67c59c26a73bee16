/* A joined federate. */
#ifndef RTID_FEDERATION_FEDERATE_H
#define RTID_FEDERATION_FEDERATE_H

#include "rtid/base/buffer.h"
#include "rtid/federation/activity.h"
#include "rtid/federation/peer.h"
#include "rtid/federation/producer.h"
#include "rtid/time/event_queue.h"

/* What waits for a constrained federate. See inbox.h. */
struct inbox {
    struct event_queue messages;     /* timestamp-order messages */
    struct event_queue scope_checks; /* objects that may come into or go out of scope at a time ahead */
    struct buffer held;              /* receive-order callbacks, until it next advances */
    bool asynchronous;               /* receive-order callbacks are not held */
};

/* See causality.h. */
struct causal_standing {
    struct causal_member *member;
    struct causal_delivery *addressed; /* of the message that is being handed out, until it is consigned */
    lane_ticket unrecorded;            /* the last that was sent while the engine was idle; later ones follow it */
};

/* For rtid/mom. */
struct managed {
    struct object *object;              /* NULL until the federation has its own */
    uint64_t conditions;                /* as its object last gave them */
    uint32_t first_module, modules_end; /* those of the model that its join has added */
    uint32_t reported_services;
    uint32_t report_period; /* in seconds, or 0 */
    uint64_t next_report;
    uint64_t wall_time[2], accounted_until; /* nanoseconds spent granted and advancing */
    bool was_advancing;
};

/* A federate's part in a save or a restore, numbered as the standard's SaveStatus. */
enum progress { PROGRESS_NONE, PROGRESS_INSTRUCTED, PROGRESS_BEGUN, PROGRESS_COMPLETE };

struct federate {
    struct federation *federation;
    struct peer *peer;
    struct producer *identity;
    uint32_t handle;
    const char *name;
    char *type;
    bool switches[SWITCH_COUNT];
    enum resign_action automatic_resign_action;

    struct map publications[CLASS_KINDS], subscriptions[CLASS_KINDS]; /* by class */
    struct map directed_publications;                                 /* by interaction class */
    handle_set reordered_attributes;    /* those whose default order it has made the opposite of the FOM's */
    struct map default_transportations; /* those that it has changed, by class and attribute */

    struct map known;           /* struct knowledge, by object */
    struct list reserved_names; /* struct object_name */
    uint32_t objects_named;     /* by rtid */

    struct list regions;
    struct heap coming_versions; /* its regions, by the times ahead at which they change */

    struct clock clock;
    struct inbox inbox;
    struct causal_standing causal;
    struct map retractable; /* its logged messages that were stamped beyond its lookahead, by serial number */
    uint32_t last_serial;

    struct activity activity;
    struct managed managed;
    enum progress progress;
    bool is_lost;          /* during a save, whose end it stays for; its peer is then no session */
    struct federate *heir; /* during a restore: the saved federate that it is to become */

    uint64_t audience;    /* the last search that came across it, */
    uint32_t listener_at; /* and its place in that audience */
};

/* Takes over a reference to `identity`, and tells nobody. */
struct federate *federate_create(struct federation *federation, struct peer *peer, struct producer *identity,
                                 const char *type);
/* For federation_dismantle(). Leaves its peer alone. */
void federate_discard(struct federate *federate);
/* A federate that gives no name gets one. */
struct federate *federate_join(struct federation *federation, struct peer *peer, const char *name, const char *type);

/* Objects that keep the federate from resigning with an action. Either may be NULL. */
struct resign_obstacle {
    const struct object *being_acquired, *owned;
};

struct resign_obstacle federate_resign_obstacle(const struct federate *federate, enum resign_action action);
/* Whatever the action, its acquisitions end, and it divests the attributes that are left. */
void federate_resign(struct federate *federate, enum resign_action action);

void federate_set_switch(struct federate *federate, enum fom_switch which, bool enabled);

/* By registered class. The caller frees them. */
class_counts federate_deletable_objects(const struct federate *federate);

struct federate *federate_named(const struct federation *federation, const char *name);

static inline struct federate *federate_with_handle(const struct federation *federation, uint32_t handle)
{
    return map_get(&federation->federates_by_handle, handle);
}

#endif
