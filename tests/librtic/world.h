/* A real rtid, and two federates that have joined the federation "World", made from world.xml. */
#ifndef TESTS_LIBRTIC_WORLD_H
#define TESTS_LIBRTIC_WORLD_H

#include "tests/librtic/steps.h"
#include "tests/librtic/transcript.h"
#include "tests/support/daemon.h"

#define WORLD_FOM (&(rtic_fom_module){.path = WORLD_PATH})

struct actor {
    rtic_connection *rti;
    struct transcript heard;
};

extern struct daemon rtid;
extern struct actor alice, bob;

extern rtic_object_class tank;
extern rtic_attribute position, fuel;
extern rtic_interaction_class fire;
extern rtic_parameter target;
extern rtic_dimension x;

void world_start(void);
void world_start_with(const rtic_create_options *options);
void world_stop(void);

/* For a test that has the federates join by itself. */
void world_look_up_handles(void);

/* Runs the callbacks that all calls so far have caused, for both federates. */
void settle(void);

/* Checks everything that the actor has heard since the last check. */
#define HEARD(actor, ...)                         \
    do {                                          \
        settle();                                 \
        EXPECT_TEXT(&(actor).heard, __VA_ARGS__); \
    } while (0)
#define HEARD_NOTHING(actor) HEARD(actor, "%s", "")

/* Alice publishes Fire and both attributes of Tank, and Bob subscribes to Fire and to position. */
void declare_interests(void);
/* The same, and Alice registers a tank, which Bob discovers. */
rtic_object share_tank(void);
/* Alice regulates with a lookahead of 1, and Bob is constrained. */
void enable_time(void);

/* Alice sends `text` as the position or the target. */
void report(rtic_object object, const char *text, const rtic_send_options *options);
void shoot(const char *text, const rtic_send_options *options);
/* Gives a region of x the range [lower, lower + 10). */
void move(const struct actor *actor, rtic_region region, uint32_t lower, rtic_time time);

#define AT(value) (&(rtic_send_options){.time = rtic_integer_time(value)})

#endif
