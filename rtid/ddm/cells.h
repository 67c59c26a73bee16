/* The cells of a grid that are in use, each with the versions that touch it. */
#ifndef RTID_DDM_CELLS_H
#define RTID_DDM_CELLS_H

#include "rtid/base/map.h"
#include "rtid/ddm/grid.h"

struct cell_entry {
    struct version *version;
    axis_set continued; /* see cell_continued() */
};

/* A scheme's own cell may begin with this. */
struct cell {
    uint64_t id;
    VEC(struct cell_entry) entries[ROLES];
};

struct cells {
    struct grid grid;
    size_t cell_size;
    struct map by_id;
};

struct cells cells_over(struct grid grid, size_t cell_size);
void cells_free(struct cells *cells);

/* A cell that was not in use starts zeroed. */
struct cell *cells_put(struct cells *cells, const struct cell_walk *walk, struct version *version);
/* The cell lasts until cells_tidy(), which frees it if it is empty. */
struct cell *cells_take(struct cells *cells, const struct cell_walk *walk, const struct version *version);
void cells_tidy(struct cells *cells, struct cell *cell);

static inline bool cell_is_empty(const struct cell *cell)
{
    return cell->entries[ROLE_UPDATE].count == 0 && cell->entries[ROLE_SUBSCRIPTION].count == 0;
}

/* The same, in every cell that the version touches. */
void cells_add(struct cells *cells, struct version *version);
void cells_remove(struct cells *cells, const struct version *version);

/* Appends, once each, the versions of the other role that share a cell with `version`. A wide version is taken to
 * share one with all. */
void cells_find(const struct cells *cells, const struct version *version, version_vec *found);

/* The messages that tell the cells' owners of a version's extent, and that it has moved on. */
uint64_t reports_of_entry(const struct grid *grid, const struct version *version);
uint64_t reports_of_exit(const struct grid *grid, const struct version *version);

#endif
