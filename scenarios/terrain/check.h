/* Compares what a sensor sees with the truth. */
#ifndef SCENARIOS_TERRAIN_CHECK_H
#define SCENARIOS_TERRAIN_CHECK_H

#include "scenarios/terrain/truth.h"
#include "scenarios/terrain/view.h"

struct findings {
    int64_t views, objects;        /* that were checked */
    int64_t missing, extra, wrong; /* objects */
};

/* Only whole cells count as seen. */
void check_view(struct findings *findings, const struct truth *truth, rtic_circle range, const struct cell_view *cells,
                size_t cell_count);

#endif
