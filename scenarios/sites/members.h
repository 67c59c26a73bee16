/* Federates of one process, on a map of four groups in a row. Any failure goes to sites_fail(). */
#ifndef SCENARIOS_SITES_MEMBERS_H
#define SCENARIOS_SITES_MEMBERS_H

#include <rtic/rtic.h>

#include "scenarios/sites/failure.h"

enum { GROUPS = 4, EVERY_GROUP = -1, MOST_MEMBERS = 16 };
enum { POSITION, FUEL, ATTRIBUTES };

struct member {
    rtic_connection *rti;
    rtic_object_class truck;
    rtic_attribute attributes[ATTRIBUTES];
    rtic_sensor sensor;

    /* Callbacks write these, perhaps on another thread. */
    _Atomic int discoveries, reflections, values;
    _Atomic int disorders; /* reflections before any discovery, or no newer than the last of their truck */
    _Atomic int32_t latest;
    int32_t latest_of_truck[MOST_MEMBERS];
};

/* For those that join from now on. */
extern rtic_connect_options member_connect_options;

/* Creates the federation if need be. `map` has the four groups' names; `setting` may be NULL. */
struct member *member_join(const char *rtid, const char *federation, const char *map, const rtic_setting *setting);
/* Resigns and frees them all. */
void members_leave(void);

void member_must(const struct member *member, rtic_status status);
rtic_point middle_of_group(int group);

/* Subscribes to the first `attribute_count` attributes, in one group or in EVERY_GROUP. */
void member_watch(struct member *member, size_t attribute_count, int group);
void member_move(struct member *member, int group);

/* A truck whose attributes are updated in each of these groups. */
rtic_object member_add_truck(struct member *member, const int *groups, size_t group_count);
/* Gives both attributes a number that is higher than any before, and returns it. */
int32_t member_report(struct member *member, rtic_object truck);

/* Ticks every member once. Fails, naming what is `awaited`, after `deadline`. */
void members_tick(double deadline, const char *awaited);

#define AWAIT(condition)                                                         \
    for (double await_deadline = seconds_now() + SECONDS_TO_WAIT; !(condition);) \
    members_tick(await_deadline, #condition)

#endif
