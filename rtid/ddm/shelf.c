#include "rtid/ddm/shelf.h"

#include <stdalign.h>

enum { PLACES = 4, ALL_TAKEN = (1 << PLACES) - 1, ENTRIES_PER_BUCKET = 2 };

/* One coordinate of all of a block's boxes, which the processor compares at once. It compares signed numbers best,
 * so coordinates are shifted to be those. */
typedef int32_t coordinates __attribute__((vector_size(PLACES * sizeof(int32_t)), aligned(alignof(void *))));

struct sides {
    coordinates lower, upper;
};

static int32_t as_signed(uint32_t coordinate)
{
    return (int32_t)((int64_t)coordinate + INT32_MIN);
}

static uint32_t as_unsigned(int32_t coordinate)
{
    return (uint32_t)((int64_t)coordinate - INT32_MIN);
}

/* Links are the numbers of blocks. Block 0 is a bucket, which nothing links to as `next`, so there 0 means none. */
struct block {
    uint32_t next;
    uint32_t previous : 28, taken : PLACES;
    struct version *versions[PLACES];
    struct sides axes[];
};

static struct block *block_at(const struct shelf *shelf, uint32_t number)
{
    return (struct block *)(void *)(shelf->blocks + (size_t)number * shelf->block_size);
}

static uint32_t bucket_of(const struct shelf *shelf, uint64_t key)
{
    return (uint32_t)key & (shelf->bucket_count - 1);
}

static uint32_t cell_along(const struct cell_shape *shape, uint32_t axis, uint32_t coordinate)
{
    return (uint32_t)((uint64_t)coordinate >> shape->bits[axis]);
}

static uint64_t mix(uint64_t key, uint32_t cell)
{
    key = (key + cell + 1) * UINT64_C(0x9e3779b97f4a7c15);
    return key ^ key >> 32;
}

/* The key of the first cell in a row along the first axis. */
static uint64_t row_key(const uint32_t *cell, uint32_t axis_count)
{
    uint64_t key = 0;
    for (uint32_t axis = 1; axis < axis_count; axis++)
        key = mix(key, cell[axis]);
    return key;
}

uint64_t cell_key_of(const struct cell_shape *shape, uint32_t axis_count, const struct range *box)
{
    uint64_t key = 0;
    for (uint32_t axis = 1; axis < axis_count; axis++)
        key = mix(key, cell_along(shape, axis, box[axis].lower));
    return key + cell_along(shape, 0, box[0].lower);
}

static void make_table(struct shelf *shelf, uint32_t bucket_count)
{
    shelf->bucket_count = shelf->blocks_used = bucket_count;
    shelf->block_capacity = bucket_count + bucket_count / 2 + 1;
    shelf->blocks = allocate_zeroed(shelf->block_capacity, shelf->block_size);
    shelf->count = shelf->first_free = 0;
}

struct shelf *shelf_create(uint32_t axis_count, struct cell_shape shape)
{
    struct shelf *shelf = allocate(sizeof *shelf);
    *shelf = (struct shelf){.shape = shape,
                            .axis_count = axis_count,
                            .block_size = (uint32_t)(sizeof(struct block) + sizeof(struct sides) * axis_count)};
    make_table(shelf, 1);
    return shelf;
}

void shelf_destroy(struct shelf *shelf)
{
    free(shelf->blocks);
    free(shelf);
}

/* Puts an empty block right behind the bucket. */
static uint32_t add_overflow(struct shelf *shelf, uint32_t bucket)
{
    uint32_t number = shelf->first_free;
    if (number)
        shelf->first_free = block_at(shelf, number)->next;
    else
        number = shelf->blocks_used++;
    if (number == shelf->block_capacity) {
        shelf->block_capacity += shelf->block_capacity / 2;
        shelf->blocks = reallocate(shelf->blocks, shelf->block_capacity, shelf->block_size);
    }
    uint32_t next = block_at(shelf, bucket)->next;
    *block_at(shelf, number) = (struct block){.next = next, .previous = bucket};
    block_at(shelf, bucket)->next = number;
    if (next)
        block_at(shelf, next)->previous = number;
    return number;
}

static void drop_overflow(struct shelf *shelf, uint32_t number)
{
    struct block *block = block_at(shelf, number);
    block_at(shelf, block->previous)->next = block->next;
    if (block->next)
        block_at(shelf, block->next)->previous = block->previous;
    block->next = shelf->first_free;
    shelf->first_free = number;
}

/* Looks no further than the first overflow, so that a crowd on one spot costs no more to join. */
static uint32_t block_with_room(struct shelf *shelf, uint32_t bucket)
{
    const struct block *block = block_at(shelf, bucket);
    if (block->taken != ALL_TAKEN)
        return bucket;
    return block->next && block_at(shelf, block->next)->taken != ALL_TAKEN ? block->next : add_overflow(shelf, bucket);
}

static void put(struct shelf *shelf, struct version *version)
{
    const struct range *box = version->box;
    uint32_t number = block_with_room(shelf, bucket_of(shelf, cell_key_of(&shelf->shape, shelf->axis_count, box)));
    struct block *block = block_at(shelf, number);
    uint32_t place = (uint32_t)__builtin_ctz(~(unsigned)block->taken);
    block->taken |= 1U << place;
    block->versions[place] = version;
    for (uint32_t axis = 0; axis < shelf->axis_count; axis++) {
        struct range range = box[axis];
        block->axes[axis].lower[place] = as_signed(range.lower);
        block->axes[axis].upper[place] = as_signed(range.upper);
        if (range.upper - range.lower > shelf->longest[axis])
            shelf->longest[axis] = range.upper - range.lower;
    }
    version->slot = number * PLACES + place;
    shelf->count++;
}

static void grow(struct shelf *shelf)
{
    struct shelf old = *shelf;
    make_table(shelf, old.bucket_count * 2);
    for (uint32_t number = 0; number < old.blocks_used; number++) {
        const struct block *block = block_at(&old, number);
        for (uint32_t place = 0; place < PLACES; place++)
            if (block->taken >> place & 1)
                put(shelf, block->versions[place]);
    }
    free(old.blocks);
}

void shelf_add(struct shelf *shelf, struct version *version)
{
    if (shelf->count >= shelf->bucket_count * ENTRIES_PER_BUCKET)
        grow(shelf);
    put(shelf, version);
}

void shelf_remove(struct shelf *shelf, const struct version *version)
{
    uint32_t number = version->slot / PLACES;
    struct block *block = block_at(shelf, number);
    block->taken &= ~(1U << version->slot % PLACES);
    if (block->taken == 0 && number >= shelf->bucket_count)
        drop_overflow(shelf, number);
    shelf->count--;
}

void shelf_list(const struct shelf *shelf, version_vec *found)
{
    for (uint32_t number = 0; number < shelf->blocks_used; number++)
        for (unsigned places = block_at(shelf, number)->taken; places; places &= places - 1)
            vec_push(found, block_at(shelf, number)->versions[__builtin_ctz(places)]);
}

struct search {
    const struct shelf *shelf;
    struct sides box[SHELF_AXES];                                   /* the same in every place */
    uint32_t first[SHELF_AXES], last[SHELF_AXES], cell[SHELF_AXES]; /* the cells to look in, and the current one */
    version_vec *found;
    struct search_cost *cost;
};

/* As bits. */
static inline unsigned overlapping_places(const struct search *search, const struct block *block)
{
    static const uint8_t places_in[ALL_TAKEN + 1] = {0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4};
    search->cost->blocks++;
    search->cost->boxes += places_in[block->taken];
    coordinates places = {1, 2, 4, 8};
    for (uint32_t axis = 0; axis < search->shelf->axis_count; axis++)
        places &=
            (block->axes[axis].lower < search->box[axis].upper) & (search->box[axis].lower < block->axes[axis].upper);
    return (unsigned)(places[0] | places[1] | places[2] | places[3]) & block->taken;
}

static void search_every_block(const struct search *search)
{
    for (uint32_t number = 0; number < search->shelf->blocks_used; number++) {
        const struct block *block = block_at(search->shelf, number);
        for (unsigned places = overlapping_places(search, block); places; places &= places - 1)
            vec_push(search->found, block->versions[__builtin_ctz(places)]);
    }
}

/* Another cell of the same search may share its bucket. */
static bool is_in_current_cell(const struct search *search, const struct block *block, int place)
{
    for (uint32_t axis = 0; axis < search->shelf->axis_count; axis++)
        if (cell_along(&search->shelf->shape, axis, as_unsigned(block->axes[axis].lower[place])) != search->cell[axis])
            return false;
    return true;
}

static void search_cell(const struct search *search, uint64_t key)
{
    uint32_t number = bucket_of(search->shelf, key);
    do {
        const struct block *block = block_at(search->shelf, number);
        for (unsigned places = overlapping_places(search, block); places; places &= places - 1) {
            struct version *version = block->versions[__builtin_ctz(places)];
            __builtin_prefetch(version);
            __builtin_prefetch(version->ranges);
            if (is_in_current_cell(search, block, __builtin_ctz(places)))
                vec_push(search->found, version);
        }
        number = block->next;
    } while (number);
}

/* Steps along every axis but the first. After the last row it returns false, and is back at the first. */
static bool next_row(struct search *search)
{
    for (uint32_t axis = 1; axis < search->shelf->axis_count; axis++) {
        if (search->cell[axis]++ < search->last[axis])
            return true;
        search->cell[axis] = search->first[axis];
    }
    return false;
}

static void search_cells(struct search *search)
{
    const struct shelf *shelf = search->shelf;
    /* Waiting for memory is most of a search, and the rows can all be on their way at once. */
    do {
        const char *row = (const char *)block_at(
            shelf, bucket_of(shelf, row_key(search->cell, shelf->axis_count) + search->first[0]));
        __builtin_prefetch(row);
        __builtin_prefetch(row + shelf->block_size);
    } while (next_row(search));
    do {
        uint64_t row = row_key(search->cell, shelf->axis_count);
        for (search->cell[0] = search->first[0]; search->cell[0] <= search->last[0]; search->cell[0]++)
            search_cell(search, row + search->cell[0]);
    } while (next_row(search));
}

void shelf_search(const struct shelf *shelf, const struct range *box, version_vec *found, struct search_cost *cost)
{
    struct search search; /* only the axes in use are set, which is much quicker than clearing it */
    search.shelf = shelf;
    search.found = found;
    search.cost = cost;
    uint64_t cell_count = 1;
    uint32_t axis = 0;
    do {
        uint32_t reach = shelf->longest[axis] - 1, lower = box[axis].lower, upper = box[axis].upper;
        search.box[axis] = (struct sides){(coordinates){0} + as_signed(lower), (coordinates){0} + as_signed(upper)};
        search.cell[axis] = search.first[axis] = cell_along(&shelf->shape, axis, lower > reach ? lower - reach : 0);
        search.last[axis] = cell_along(&shelf->shape, axis, upper - 1);
        cell_count = earlier_of(cell_count * (search.last[axis] - search.first[axis] + 1), shelf->blocks_used);
    } while (++axis < shelf->axis_count);
    if (cell_count < shelf->blocks_used)
        search_cells(&search);
    else
        search_every_block(&search);
}
