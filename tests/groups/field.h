/* A real rtid, with a sender and a watcher on a map whose cells are 10 by 10, from (-40, 100). */
#ifndef TESTS_GROUPS_FIELD_H
#define TESTS_GROUPS_FIELD_H

#include "tests/librtic/steps.h"

#define FIELD_FOM (&(rtic_fom_module){.path = FIELD_PATH})
#define NOW rtic_no_time()

enum { COLUMNS = 8, ROWS = 6, CELLS = COLUMNS * ROWS, CELL_SIZE = 10, WEST = -40, SOUTH = 100, MARKS = 256 };

/* A sea in four parts, a concave ridge, and a town. */
extern const char islands[];

extern const char *field_timing;
extern rtic_connection *sender, *watcher;
extern rtic_group_map *map;
extern rtic_object_class tank;
extern rtic_attribute position;
extern rtic_interaction_class blast;

/* How often the watcher has received a message with each one-byte tag. */
extern _Atomic unsigned heard[MARKS];

void field_start(const char *map_text, const char *scheme);
void field_stop(void);

rtic_point middle_of(uint32_t column, uint32_t row);
/* For tanks and blasts. */
rtic_area new_area(rtic_area_options options);
rtic_sensor new_sensor(rtic_area area);
rtic_object new_tank(rtic_region place);
void report(rtic_object object, uint8_t mark, rtic_time time);
void shell(const rtic_circle *targets, size_t count, uint8_t mark, rtic_time time);

/* The sender regulates with a lookahead of 1, and the watcher is constrained. */
void enable_time(void);
void advance(rtic_connection *rti, int64_t time);
/* Runs the watcher's callbacks that all calls so far have caused. */
void settle(void);

#endif
