#include "librtic/groups/atlas.h"

#include <stdlib.h>
#include <string.h>

/* ---- Pieces ---- */

static bool is_uncut(const struct atlas *atlas, const bool *cut, struct cell_span columns, uint32_t row, uint32_t group)
{
    for (rtic_cell cell = {columns.first, row}; cell.column < columns.end; cell.column++)
        if (cut[atlas_index(atlas, cell)] || atlas_group(atlas, cell) != group)
            return false;
    return true;
}

/* As wide as it can be, and then as high. */
static struct piece cut_piece(const struct atlas *atlas, bool *cut, rtic_cell corner)
{
    uint32_t group = atlas_group(atlas, corner), east = corner.column + 1, north = corner.row;
    while (east < atlas->map->columns && is_uncut(atlas, cut, (struct cell_span){east, east + 1}, north, group))
        east++;
    struct cell_span columns = {corner.column, east};
    for (; north < atlas->map->rows && is_uncut(atlas, cut, columns, north, group); north++)
        memset(&cut[atlas_index(atlas, (rtic_cell){columns.first, north})], true, east - columns.first);
    return (struct piece){columns, {corner.row, north}, group, atlas->first_pieces[group]};
}

static void cut_pieces(struct atlas *atlas, bool *cut)
{
    const rtic_group_map *map = atlas->map;
    uint32_t count = 0;
    for (uint32_t group = 0; group < map->group_count; group++)
        atlas->first_pieces[group] = NO_PIECE;
    for (rtic_cell cell = {0}; cell.row < map->rows; cell.row++) {
        for (cell.column = 0; cell.column < map->columns; cell.column++) {
            if (cut[atlas_index(atlas, cell)])
                continue;
            atlas->pieces[count] = cut_piece(atlas, cut, cell);
            atlas->first_pieces[atlas_group(atlas, cell)] = count++;
        }
    }
    atlas->pieces[count] = (struct piece){{0, map->columns}, {0, map->rows}, .next = NO_PIECE};
    atlas->whole_map = count;
}

bool atlas_init(struct atlas *atlas, rtic_group_map *map, rtic_point south_west, rtic_point north_east)
{
    size_t cells = (size_t)map->columns * map->rows;
    *atlas = (struct atlas){.map = map,
                            .x = {south_west.x, (north_east.x - south_west.x) / map->columns, map->columns},
                            .y = {south_west.y, (north_east.y - south_west.y) / map->rows, map->rows},
                            .pieces = calloc(cells + 1, sizeof *atlas->pieces),
                            .first_pieces = calloc(map->group_count, sizeof *atlas->first_pieces)};
    bool *cut = calloc(cells, sizeof *cut), has_room = cut && atlas->pieces && atlas->first_pieces;
    if (has_room)
        cut_pieces(atlas, cut);
    free(cut);
    return has_room;
}

void atlas_free(struct atlas *atlas)
{
    free(atlas->map);
    free(atlas->pieces);
    free(atlas->first_pieces);
}

/* A cell begins at the first unit that rtid takes to be in it. */
static rtic_range range_of(rtic_range whole, uint32_t cells, struct cell_span span)
{
    return (rtic_range){whole.dimension, (uint32_t)(((uint64_t)span.first * whole.upper + cells - 1) / cells),
                        (uint32_t)(((uint64_t)span.end * whole.upper + cells - 1) / cells)};
}

struct extent atlas_extent(const struct atlas *atlas, struct piece piece)
{
    const rtic_group_map *map = atlas->map;
    return (struct extent){{range_of(map->x, map->columns, piece.columns), range_of(map->y, map->rows, piece.rows)}};
}

/* ---- Circles ---- */

static uint32_t cell_along(struct atlas_axis axis, double coordinate)
{
    double cell = (coordinate - axis.origin) / axis.cell_size;
    return cell >= axis.cells ? axis.cells - 1 : cell > 0 ? (uint32_t)cell : 0;
}

rtic_cell atlas_cell(const struct atlas *atlas, rtic_point point)
{
    return (rtic_cell){cell_along(atlas->x, point.x), cell_along(atlas->y, point.y)};
}

/* A circle, as seen along one axis. */
struct reach {
    struct atlas_axis axis;
    double center, radius;
    uint32_t own_cell;
};

static struct reach reach_along(struct atlas_axis axis, double center, double radius)
{
    return (struct reach){axis, center, radius, cell_along(axis, center)};
}

/* From the center to the cell's nearer edge. */
static double gap_to(const struct reach *reach, uint32_t cell)
{
    uint32_t edge = cell < reach->own_cell ? cell + 1 : cell;
    return cell == reach->own_cell ? 0 : reach->axis.origin + edge * reach->axis.cell_size - reach->center;
}

/* `across` is the gap along the other axis. */
static bool reaches(const struct reach *reach, uint32_t cell, double across)
{
    double gap = gap_to(reach, cell);
    return reach->radius > 0 && gap * gap + across * across <= reach->radius * reach->radius;
}

/* Bisects between the center's cell and one that is off the map. Unlike a square root, this needs no libm. */
static uint32_t farthest_reached(const struct reach *reach, int64_t missed, double across)
{
    int64_t reached = reach->own_cell;
    while (llabs(missed - reached) > 1) {
        int64_t middle = (reached + missed) / 2;
        *(reaches(reach, (uint32_t)middle, across) ? &reached : &missed) = middle;
    }
    return (uint32_t)reached;
}

static struct cell_span span_reached(const struct reach *reach, double across)
{
    return (struct cell_span){farthest_reached(reach, -1, across),
                              farthest_reached(reach, reach->axis.cells, across) + 1};
}

struct footprint {
    struct reach x, y;
    struct cell_span rows;
};

static struct footprint footprint_of(const struct atlas *atlas, rtic_circle circle)
{
    struct footprint footprint = {.x = reach_along(atlas->x, circle.center.x, circle.radius),
                                  .y = reach_along(atlas->y, circle.center.y, circle.radius)};
    if (circle.radius >= 0)
        footprint.rows = span_reached(&footprint.y, 0);
    return footprint;
}

static struct cell_span columns_in(const struct footprint *footprint, uint32_t row)
{
    if (row < footprint->rows.first || row >= footprint->rows.end)
        return (struct cell_span){0};
    return span_reached(&footprint->x, gap_to(&footprint->y, row));
}

void atlas_sweep(const struct atlas *atlas, rtic_circle circle, rtic_circle except, cell_visitor *visit, void *context)
{
    struct footprint wanted = footprint_of(atlas, circle), unwanted = footprint_of(atlas, except);
    for (uint32_t row = wanted.rows.first; row < wanted.rows.end; row++) {
        struct cell_span columns = columns_in(&wanted, row), skipped = columns_in(&unwanted, row);
        for (uint32_t column = columns.first; column < columns.end; column++) {
            if (skipped.first <= column && column < skipped.end)
                column = skipped.end - 1;
            else
                visit(context, (rtic_cell){column, row});
        }
    }
}
