/* Short words for what actors do often. Each step must succeed, unless its name begins with try_. */
#ifndef TESTS_SUPPORT_STEPS_H
#define TESTS_SUPPORT_STEPS_H

#include <math.h>

#include "tests/support/arguments.h"

/* In place of a time. */
#define UNTIMED NAN

/* A federation setting, before the first join. */
void configure(const char *key, const char *value);
struct actor *join(const char *name);
/* Having connected with these additional settings. */
struct actor *join_with_settings(const char *name, const char *settings);
void resign(struct actor *actor, enum resign_action action);
void switch_on(struct actor *actor, enum call_number setter);

/* These take their own callback, which must come at once. */
void regulate(struct actor *actor, double lookahead);
void constrain(struct actor *actor);
struct actor *join_regulating(const char *name, double lookahead);
struct actor *join_constrained(const char *name);
struct actor *join_with_both(const char *name, double lookahead);

enum exception try_time_call(struct actor *actor, enum call_number number, double time);
void time_call(struct actor *actor, enum call_number number, double time);
void request_advance(struct actor *actor, double time);
void request_next_message(struct actor *actor, double time);
/* NAN if it is undefined. */
double query_time(struct actor *actor, enum call_number number);

struct box {
    uint32_t x_lower, x_upper, y_lower, y_upper;
};

uint32_t create_region(struct actor *actor, struct box box);
/* Through the standard's calls if UNTIMED, else through modifyRegions. */
enum exception try_move(struct actor *actor, uint32_t region, struct box box, double time);
void move(struct actor *actor, uint32_t region, struct box box, double time);

/* A `region` of 0 means none. */
void subscribe_attributes(struct actor *actor, const char *class, const char *attribute_names, uint32_t region);
void unsubscribe_attributes(struct actor *actor, const char *class, const char *attribute_names, uint32_t region);
void publish_interaction(struct actor *actor, const char *class);
void subscribe_interaction(struct actor *actor, const char *class, uint32_t region);
void unsubscribe_interaction(struct actor *actor, const char *class, uint32_t region);

/* Joins "sender", which publishes Chat, and "reader", which subscribes to it and is stalled. */
void join_stalled_chat(struct actor **sender, struct actor **reader);

/* Publishes all of Vehicle.Tank, and registers one, with `region` on its Position. */
uint32_t spawn_tank(struct actor *actor, const char *name, uint32_t region);

/* Those without try_ return the retraction handle, or 0 if there is none. */
enum exception try_update(struct actor *actor, uint32_t object, const char *values, double time);
uint64_t update(struct actor *actor, uint32_t object, const char *values, double time);
enum exception try_interact(struct actor *actor, const char *class, const char *values, uint32_t region, double time);
uint64_t interact(struct actor *actor, const char *class, const char *values, uint32_t region, double time);
uint64_t delete_object(struct actor *actor, uint32_t object, double time);
enum exception try_retract(struct actor *actor, uint64_t retraction);
void retract(struct actor *actor, uint64_t retraction);

/* With lanes, an actor gets a few deliveries, and the rest wait in rtid until it acknowledges those. The first answers
 * the latest callback that it has been sent, and the second goes on until nothing more comes. */
void acknowledge(struct actor *actor);
void catch_up(struct actor *actor);

#endif
