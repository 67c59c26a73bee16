/* A hashed grid of boxes that are all of about one size and shape: none is larger than a cell.
 *
 * Each box is kept in just one cell, that of its lower corner, so adding and removing take constant time whatever it
 * covers. A search looks a little further down each axis instead. Boxes are stored in the grid, so that a near miss
 * is turned down without touching its version. */
#ifndef RTID_DDM_SHELF_H
#define RTID_DDM_SHELF_H

#include "rtid/ddm/matcher.h"

enum { SHELF_AXES = 8 }; /* further axes are left to the exact test */

/* A cell is 2^bits long along each axis. Unused axes have 0. */
struct cell_shape {
    uint8_t bits[SHELF_AXES];
};

struct shelf {
    struct cell_shape shape;
    uint32_t axis_count;
    uint32_t longest[SHELF_AXES]; /* of any box that it has held */
    uint32_t count;
    uint32_t *buckets, bucket_count; /* each is the number of an entry, or 0 */
    uint8_t *entries;                /* numbered from 1; a version's `slot` is its number */
    uint32_t entry_size, entries_used, entry_capacity, first_free;
};

/* The work of searches, for deciding when the cells should be reshaped. */
struct search_cost {
    uint64_t cells, boxes;
};

struct shelf *shelf_create(uint32_t axis_count, struct cell_shape shape);
void shelf_destroy(struct shelf *shelf);

void shelf_add(struct shelf *shelf, struct version *version);
void shelf_remove(struct shelf *shelf, const struct version *version);

/* Appends the versions that overlap `box`. */
void shelf_search(const struct shelf *shelf, const struct range *box, version_vec *found, struct search_cost *cost);
void shelf_list(const struct shelf *shelf, version_vec *found);

/* A hash of the cell that holds the box's lower corner. Neighbours along the first axis have consecutive keys. */
uint64_t cell_key_of(const struct cell_shape *shape, uint32_t axis_count, const struct range *box);

#endif
