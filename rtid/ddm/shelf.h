/* A hashed grid of boxes that are all of about one size and shape: none is longer than two cells.
 *
 * Each box is kept in just one cell, that of its lower corner, so adding and removing take constant time whatever it
 * covers. A search looks a little further down each axis instead. A cell's boxes are stored side by side, and next to
 * those of its neighbours along the first axis, so a search reads a few runs of memory, and no version that
 * it misses. */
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
    /* The first `bucket_count` blocks are the hash table; the others take what overflows. A version's `slot` says which
     * place in which block it has. */
    uint8_t *blocks;
    uint32_t block_size, bucket_count, blocks_used, block_capacity, first_free;
};

/* The work of searches, for deciding when the cells should be reshaped. */
struct search_cost {
    uint64_t blocks, boxes;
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
