/* A federation execution, and the executive that holds them all. */
#ifndef RTID_FEDERATION_FEDERATION_H
#define RTID_FEDERATION_FEDERATION_H

#include "proto/arena.h"
#include "rtid/base/passwords.h"
#include "rtid/base/rope.h"
#include "rtid/ddm/ddm.h"
#include "rtid/federation/executive_limits.h"
#include "rtid/federation/message_log.h"
#include "rtid/federation/meter.h"
#include "rtid/federation/settings.h"
#include "rtid/fom/fom.h"
#include "rtid/time/clock.h"

typedef VEC(struct subscription *) subscription_vec;

/* What the federation has of one class of its object model. */
struct class_state {
    subscription_vec subscriptions;
    subscription_vec plain_subscriptions; /* those of them that want something without a region */
    VEC(struct directed_interest) directed_interests;
    struct list objects;        /* registered at exactly this class */
    bool causal, has_own_order; /* by the settings; else it has its superclass's */
};

/* What the last search for an audience went by. A run of like messages needs only one. */
struct last_search {
    bool stands; /* nothing but updates and interactions has happened since */
    bool dropped_nobody;
    const struct producer *sender;
    const struct fom_class *class;
    const struct object *object;
    enum order_type sent_order;
    logical_time time;
    uint32_t value_count, region_count;
    const uint32_t *handles;
    const struct version **versions;
    struct arena memory; /* for those, and for the listeners' flags */
};

/* What the federation's object last said, so far as that can change. */
struct federation_conditions {
    uint32_t joins, members, modules, saves, auto_provide;
};

/* See management.h. */
struct management {
    const struct fom_class *interactions, *service_report, *federate_class, *federation_class;
    struct producer *producer; /* NULL until the RTI has something to say */
    struct object *object;     /* the federation's; NULL until somebody subscribes to such objects */
    struct federation_conditions conditions;
    handle_set changed_federates; /* whose objects may be out of date */
    VEC(struct value_request) requests;
    uint32_t reported_federates; /* those that have service reporting on */
};

struct save_name {
    char *label;       /* NULL if there is no such save */
    logical_time time; /* NEVER if it has none */
};

struct kept_save {
    char *label;
    byte_span content;
};

/* For rtid/save. Unless the federation is running, nothing in it changes but what the RTI itself reports. */
struct save_record {
    enum { FEDERATION_RUNNING, FEDERATION_SAVING, FEDERATION_RESTORING } phase;
    struct save_name last, next; /* the next lasts from its request until it has ended */
    uint32_t changes;            /* counts those of the two names */
    bool has_failed;             /* as a federate has reported */
    struct federation *restored; /* built aside, during a restore */
    VEC(struct postponed_send *) postponed;
    size_t postponed_bytes;
    VEC(struct kept_save) kept; /* where there is no folder for them */
};

struct federation {
    char *name;
    struct executive *executive;
    struct federation_settings settings;
    struct arena *scratch; /* lasts for one call */

    struct fom *fom;
    bool switches[SWITCH_COUNT]; /* as they stood at creation, but for auto-provide */
    VEC(struct class_state *) classes[CLASS_KINDS];

    VEC(struct federate *) federates;
    struct map federates_by_handle;
    VEC(struct producer *) producers; /* in order of name */
    VEC(struct synchronization_point *) synchronization_points;

    struct name_map object_names; /* struct object_name */
    uint32_t object_count;
    struct map regions;
    uint32_t last_federate, last_object, last_region; /* handles are never reused */

    struct coordinator coordinator;
    struct ddm ddm;
    struct meter meter;
    struct management management;
    struct save_record saves;
    struct priorities *priorities;
    struct causality *causality;
    struct sender_filters *filters;  /* NULL unless the scheme filters at the sender */
    uint64_t arrivals;               /* counts messages */
    struct message_log log;          /* timestamped messages that someone may yet receive or retract, by time */
    size_t logged_bytes, held_bytes; /* see queued.h */
    time_bound routed_until;         /* no timestamped message so far is at or after this */
    struct heap old_versions; /* update regions whose past the constrained federates have yet to leave, by time */
    bool tracks_scope;        /* someone has asked for scope or relevance advisories */
    bool reduces_rates;       /* someone has subscribed with an update rate */
    uint32_t settled_objects; /* those that have settled values */

    /* Working space, kept for its capacity. `overlaps` is a stack: whoever pushes, pops. */
    version_vec overlaps;
    VEC(struct listener) audience;
    uint64_t audiences; /* counts searches for one */
    struct last_search last_search;
};

struct message;

/* Is told of a best-effort update before it is handed to its receivers, and of NULL afterwards. */
struct update_watch {
    void (*follow)(void *context, const struct federation *federation, const struct message *update);
    void *context;
};

struct executive {
    const struct federation_presets *presets;
    struct limits limits;
    bool is_stopping;
    bool traces;                    /* logs each call and callback */
    const password_list *passwords; /* NULL admits anyone */
    monotonic_clock *clock;         /* may be NULL, and then no time passes */
    const char *state_dir;          /* the folder for saves, or NULL */
    VEC(struct federation *) federations;
    uint64_t next_report;             /* when mom_send_periodic_reports() is due, or 0 */
    struct update_watch update_watch; /* may be zeroed */
    struct name_map federations_by_name;
    struct arena scratch;
    VEC(struct shared_bytes *) scratch_shares; /* references that last as long */
};

static inline uint64_t executive_now(const struct executive *executive)
{
    return executive->clock ? executive->clock() : 0;
}

/* Between calls. */
static inline void executive_reset_scratch(struct executive *executive)
{
    arena_reset(&executive->scratch);
    while (executive->scratch_shares.count > 0)
        shared_bytes_release(executive->scratch_shares.items[--executive->scratch_shares.count]);
}

/* Every federate must have resigned. */
void executive_free(struct executive *executive);

/* Takes over `fom`. */
struct federation *federation_create(struct executive *executive, const char *name, struct fom *fom,
                                     enum time_type time_type, struct federation_settings settings);
/* No federate may be joined. */
void federation_destroy(struct federation *federation);

/* An empty federation like `present`, to restore a save into. It borrows the model, and has no filters. */
struct federation *federation_create_aside(const struct federation *present);
/* For one that the executive does not list. Frees all but its model, federates too, and tells nobody. */
void federation_dismantle(struct federation *federation);
/* Follows each merge of more modules. */
void federation_adopt_model(struct federation *federation);

static inline void *scratch_alloc(const struct federation *federation, size_t size)
{
    return allocated(arena_alloc(federation->scratch, size));
}

/* An empty set in scratch memory. It must never be given more than `capacity` handles. */
static inline handle_set scratch_set(const struct federation *federation, uint32_t capacity)
{
    return (handle_set){.items = scratch_alloc(federation, capacity * sizeof(uint32_t)), .capacity = capacity};
}

static inline struct class_state *class_state(const struct federation *federation, const struct fom_class *class)
{
    return federation->classes[class->kind].items[class->handle - 1];
}

static inline bool all_are_constrained(const struct federation *federation)
{
    return federation->coordinator.frontiers.slots.count == federation->federates.count;
}

#endif
