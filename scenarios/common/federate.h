/* A federate of a scenario or benchmark. Nothing here returns an error: a failure ends the federate, and the run. */
#ifndef SCENARIOS_COMMON_FEDERATE_H
#define SCENARIOS_COMMON_FEDERATE_H

#include <rtic/rtic.h>

#include "scenarios/common/basics.h"

enum { MOST_FEDERATES = 64 };

struct federate;

/* The federation has integer time. */
struct federation_plan {
    const rtic_fom_module *fom;
    const rtic_setting *settings;
    size_t setting_count;
    const rtic_connect_options *connect_options; /* or NULL */
    const char *const *names;
    size_t federate_count;
    /* Called once all have joined with the same options. Returns a new value, or NULL. */
    json_t *(*play)(struct federate *self);
    const rtic_group_map_file *group_map; /* or NULL */
    const char *name;                     /* of the federation, or NULL for the usual one */
    const char *proxy;                    /* the address of one in front of rtid, or NULL */
};

struct federate {
    rtic_connection *rti;
    const struct federation_plan *plan;
    const char *federation; /* its name */
    size_t index;           /* into the plan's names */
    bool narrates;          /* true of one federate on each terminal */
    void *state;            /* the scenario's own */
};

PRINTF_LIKE(2) _Noreturn void federate_fail(struct federate *self, const char *format, ...);

/* Fails with librtic's explanation unless `status` is RTIC_OK. */
void must(struct federate *self, rtic_status status);

/* Use this and not rtic_set_callbacks(). The callbacks' context is `self`, and they are served until `play` returns. */
void federate_set_callbacks(struct federate *self, const rtic_callbacks *callbacks);

/* Runs the callbacks that have arrived, after a short wait for one. Call it in a loop; if nothing comes for some
 * seconds, it tells the user what is `awaited`. */
void federate_tick(struct federate *self, const char *awaited);

/* Runs no callbacks. */
void federate_sleep(struct federate *self, double seconds);

/* Returns when every federate has reached this synchronization point. */
void federate_synchronize(struct federate *self, const char *label);

/* Sends `value`, which it frees, through the federation. Returns a new array of every federate's value. */
json_t *federate_gather(struct federate *self, json_t *value);

/* The name of a federate of the plan, or NULL for any other. */
const char *federate_name_of(const struct federate *self, rtic_federate federate);

/* The other federates' handles, for a federate to save; and putting them back, once it has been restored. */
json_t *federate_save_roster(struct federate *self);
void federate_restore_roster(struct federate *self, const json_t *saved);

/* Each of these waits for its grant. */
void federate_regulate(struct federate *self, int64_t lookahead);
void federate_constrain(struct federate *self);
void federate_await_grant(struct federate *self);
void federate_advance(struct federate *self, int64_t time);

rtic_object_class federate_object_class(struct federate *self, const char *name);
rtic_attribute federate_attribute(struct federate *self, rtic_object_class object_class, const char *name);
rtic_interaction_class federate_interaction_class(struct federate *self, const char *name);
rtic_parameter federate_parameter(struct federate *self, rtic_interaction_class interaction_class, const char *name);
rtic_dimension federate_dimension(struct federate *self, const char *name);

/* A region that has these ranges from now. */
rtic_region federate_new_region(struct federate *self, const rtic_range *ranges, size_t range_count);

/* An object whose one attribute is updated in `region`. `name` is a reserved one, or NULL. */
rtic_object federate_new_object(struct federate *self, rtic_object_class object_class, const char *name,
                                rtic_attribute attribute, rtic_region region);

#endif
