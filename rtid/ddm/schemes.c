#include "rtid/ddm/matcher.h"

const struct scheme *const all_schemes[] = {
    &scheme_auto,  &scheme_region,         &scheme_fixed_grid,    &scheme_dynamic_grid, &scheme_hybrid, &scheme_sort,
    &scheme_agent, &scheme_optimized_grid, &scheme_grid_filtered, &scheme_groups,       NULL,
};
