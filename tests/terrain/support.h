/* A federation "land" whose map is one row of four groups, each 300 units wide, and federates that use its managers. */
#ifndef TESTS_TERRAIN_SUPPORT_H
#define TESTS_TERRAIN_SUPPORT_H

#include "scenarios/object-manager/exchange.h"
#include "scenarios/terrain/view.h"
#include "tests/scenarios/command.h"
#include "tests/support/files.h"

#define MANAGER "build/scenarios/object-manager/rtid-object-manager"
#define HEADER "name,kind,x,y,strength\n"
#define OK(call) ck_assert_int_eq(call, RTIC_OK)

enum { CELLS = 4, CELL_WIDTH = 300 };

struct user {
    rtic_connection *rti;
    struct exchange exchange;
    struct cell_view cells[CELLS];
    uint32_t requests;
    size_t changes, answers, repeated, managers, points_reached;
    struct share share;   /* from the latest reflection */
    rtic_object manager;  /* the latest to be discovered */
    rtic_time heard_time; /* of the latest interaction */
};

extern const char *address;

/* The fixture. It starts rtid. */
void land_set_up(void);
void land_tear_down(void);

/* `east` names the map's first dimension; with NULL there is no map. */
void create_land(const char *east, rtic_time_type time_type);

struct command *start_manager(const char *table, const char *options);
struct command *start_ready_manager(const char *table, const char *options);
struct command *stop_manager(struct command *manager);

/* It listens to the changes in every group. */
struct user *join_user(const char *name);

#define AWAIT(user, condition) \
    while (!(condition))       \
    OK(rtic_tick((user)->rti, RTIC_FOREVER))

void ask(struct user *user, uint32_t column, rtic_time time);

/* Asks afresh, and waits until the cell is whole. */
const struct cell_view *fetch(struct user *user, uint32_t column);

const struct static_object *sighted(const struct cell_view *cell, const char *name);

#endif
