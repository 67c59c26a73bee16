#include "bench/scale/contest.h"

#include <stdlib.h>
#include <string.h>

#include "scenarios/common/schemes.h"

enum { HEAT_WARM_UP = 1, HEAT_STEPS = 2, MOST_RESIZINGS = 3 };

/* Multiplies the number of cells a side by `factor` for as long as that helps. */
static struct trial resize_grid(struct trial best, double factor)
{
    for (int i = 0; i < MOST_RESIZINGS; i++) {
        struct trial next = best;
        next.grid_cells = (int64_t)((double)best.grid_cells * factor);
        if (next.grid_cells < 1)
            break;
        trial_run(&next);
        if (next.figures[DDM_TIME] >= best.figures[DDM_TIME])
            break;
        best = next;
    }
    return best;
}

static struct trial run_heat(const struct population *population, const char *scheme)
{
    struct trial heat = {.population = *population, .scheme = scheme, .warm_up = HEAT_WARM_UP, .steps = HEAT_STEPS};
    heat.grid_cells = scheme_has_grid(scheme) ? spacings_per_side(population) : 0;
    trial_run(&heat);
    if (heat.grid_cells == 0)
        return heat;
    struct trial coarser = resize_grid(heat, 0.5);
    return coarser.grid_cells != heat.grid_cells ? coarser : resize_grid(heat, 2);
}

static int by_ddm_time(const void *a, const void *b)
{
    double first = ((const struct trial *)a)->figures[DDM_TIME], second = ((const struct trial *)b)->figures[DDM_TIME];
    return (first > second) - (first < second);
}

void contest_find_rivals(const struct trial *model, struct trial *rivals, size_t count)
{
    struct trial heats[SCHEME_COUNT];
    size_t entered = 0;
    for (const char *const *scheme = scheme_names; *scheme; scheme++)
        if (strcmp(*scheme, model->scheme) != 0)
            heats[entered++] = run_heat(&model->population, *scheme);
    qsort(heats, entered, sizeof *heats, by_ddm_time);
    for (size_t i = 0; i < count; i++) {
        rivals[i] = heats[i];
        rivals[i].warm_up = model->warm_up;
        rivals[i].steps = model->steps;
    }
}
