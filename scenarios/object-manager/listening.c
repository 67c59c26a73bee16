/* An area of interest would take a region for each group, and a manager may have a hundred thousand. They never change
 * and mostly lie side by side, so one region serves for each run of their cells along a row. */
#include "scenarios/object-manager/listening.h"

#include <stdlib.h>

#include "scenarios/object-manager/holdings.h"

struct region_list {
    rtic_region *items;
    size_t count, room;
};

static void add_run(struct manager *manager, struct region_list *regions, rtic_cell first, uint32_t end_column)
{
    const rtic_group_map *map = manager->map;
    const rtic_dimension dimensions[] = {map->x.dimension, map->y.dimension};
    rtic_range ranges[2];
    rtic_cell last = {end_column - 1, first.row};
    manager_must(manager, rtic_get_cell_ranges(manager->rti, first, last, &ranges[0], &ranges[1]));
    rtic_region_change change = {.ranges = ranges, .range_count = COUNT_OF(ranges)};
    manager_must(manager, rtic_create_region(manager->rti, dimensions, COUNT_OF(dimensions), &change.region));
    manager_must(manager, rtic_modify_regions(manager->rti, &change, 1, rtic_no_time()));
    regions->items = make_room(regions->items, regions->count, &regions->room, sizeof change.region);
    regions->items[regions->count++] = change.region;
}

static void add_row(struct manager *manager, struct region_list *regions, const bool *wanted, uint32_t row)
{
    const rtic_group_map *map = manager->map;
    const uint32_t *groups = map->cell_groups + (size_t)row * map->columns;
    for (uint32_t first = 0, end; first < map->columns; first = end + 1) {
        for (end = first; end < map->columns && wanted[groups[end]];)
            end++;
        if (end > first)
            add_run(manager, regions, (rtic_cell){first, row}, end);
    }
}

uint32_t listen_to_own_groups(struct manager *manager)
{
    const rtic_group_map *map = manager->map;
    bool *wanted = allocate(map->group_count, sizeof *wanted);
    uint32_t count = 0;
    for (uint32_t i = 0; i < map->columns * map->rows; i++) {
        if (!wanted[map->cell_groups[i]] && manages_cell(manager, (rtic_cell){i % map->columns, i / map->columns})) {
            wanted[map->cell_groups[i]] = true;
            count++;
        }
    }
    struct region_list regions = {0};
    for (uint32_t row = 0; row < map->rows; row++)
        add_row(manager, &regions, wanted, row);
    rtic_subscribe_options options = {.regions = regions.items, .region_count = regions.count};
    for (size_t i = 0; i < STATIC_CHANGE && regions.count > 0; i++)
        manager_must(manager, rtic_subscribe_interaction_class(manager->rti, manager->exchange.classes[i], &options));
    free(regions.items);
    free(wanted);
    return count;
}
