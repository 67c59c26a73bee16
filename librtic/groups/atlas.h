/* A federation's group map, in the federate's own units. It is only arithmetic. */
#ifndef LIBRTIC_GROUPS_ATLAS_H
#define LIBRTIC_GROUPS_ATLAS_H

#include <rtic/groups.h>

/* From `first` up to, but not including, `end`. */
struct cell_span {
    uint32_t first, end;
};

#define NO_PIECE UINT32_MAX

/* Regions are rectangles, so each group is cut into some. */
struct piece {
    struct cell_span columns, rows;
    uint32_t group;
    uint32_t next; /* of the same group */
};

struct atlas_axis {
    double origin, cell_size;
    uint32_t cells;
};

struct atlas {
    rtic_group_map *map;
    struct atlas_axis x, y;
    struct piece *pieces;
    uint32_t *first_pieces; /* of each group */
    uint32_t whole_map;     /* a last piece, of no group */
};

/* Takes over `map`, also if it fails for lack of memory. */
bool atlas_init(struct atlas *atlas, rtic_group_map *map, rtic_point south_west, rtic_point north_east);
void atlas_free(struct atlas *atlas);

rtic_cell atlas_cell(const struct atlas *atlas, rtic_point point);

static inline size_t atlas_index(const struct atlas *atlas, rtic_cell cell)
{
    return (size_t)cell.row * atlas->map->columns + cell.column;
}

static inline uint32_t atlas_group(const struct atlas *atlas, rtic_cell cell)
{
    return atlas->map->cell_groups[atlas_index(atlas, cell)];
}

/* Covers no cell. */
#define NO_CIRCLE ((rtic_circle){.radius = -1})

/* Visits the cells that `circle` touches and `except` does not. It spends no time on the cells that they share. */
typedef void cell_visitor(void *context, rtic_cell cell);
void atlas_sweep(const struct atlas *atlas, rtic_circle circle, rtic_circle except, cell_visitor *visit, void *context);

struct extent {
    rtic_range ranges[2];
};

struct extent atlas_extent(const struct atlas *atlas, struct piece piece);

#endif
