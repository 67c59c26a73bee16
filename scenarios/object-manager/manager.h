/* One object manager. Nothing here returns an error: a failure is explained, and ends the process. */
#ifndef SCENARIOS_OBJECT_MANAGER_MANAGER_H
#define SCENARIOS_OBJECT_MANAGER_MANAGER_H

#include "scenarios/common/basics.h"
#include "scenarios/object-manager/exchange.h"
#include "scenarios/object-manager/terrain_table.h"

#define PROGRAM_NAME "rtid-object-manager"

/* From the command line. */
struct charter {
    const char *address, *federation, *fom_path;
    bool waits;
    struct share share;
    int64_t dense;
    bool has_corners;
    rtic_point south_west, north_east;
    rtic_time lookahead; /* no time for a manager that keeps none */
    struct terrain_table terrain;
};

/* This manager's objects in one cell. */
struct holding {
    struct static_object *objects;
    size_t count, room;
    bool dense;
};

struct asker {
    rtic_federate federate;
    rtic_region address;
};

struct tally {
    size_t received, ignored, changes, answers;
};

struct manager {
    struct charter charter;
    char name[32];
    rtic_connection *rti;
    struct exchange exchange;
    rtic_group_map *map;
    struct holding *holdings; /* in the order of the map's cells */
    struct asker *askers;
    size_t asker_count, asker_room;
    struct task *tasks; /* that wait for the next grant */
    size_t task_count, task_room;
    struct tally tally;
};

/* membership.c */

PRINTF_LIKE(2) _Noreturn void manager_fail(struct manager *manager, const char *format, ...);

/* Fails with librtic's explanation unless `status` is RTIC_OK. */
void manager_must(struct manager *manager, rtic_status status);

/* Returns as a member of the federation that has its map and, with a lookahead, is regulating and constrained. */
void manager_join(struct manager *manager);

/* The callbacks' context is `manager`. Synchronization points are seen to here. */
void manager_set_callbacks(struct manager *manager, rtic_callbacks callbacks);

/* Runs callbacks, after a short wait for one. Returns false once SIGTERM or SIGINT has come. */
bool manager_tick(struct manager *manager);

/* Resigns, if it has joined, and frees everything. */
void manager_leave(struct manager *manager);

/* service.c: returns when it is told to stop, or logical time has ended. */
void manager_serve(struct manager *manager);

#endif
