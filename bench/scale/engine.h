/* rtid's DDM coordinator alone, in this process, over a square. It has a file of its own because rtid's headers and
 * those of the scenarios use some of the same names. */
#ifndef BENCH_SCALE_ENGINE_H
#define BENCH_SCALE_ENGINE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Each object has an update and a subscription region. */
struct engine *engine_create(const char *scheme, uint32_t side, size_t objects, size_t owners);
void engine_destroy(struct engine *engine);

/* Gives a region a new version, drops the one before last, and returns how many versions it overlaps. */
size_t engine_move(struct engine *engine, size_t object, bool subscription, uint64_t time, const uint32_t lower[2],
                   const uint32_t upper[2]);
/* Returns how many subscriptions want the object's report. */
size_t engine_report(struct engine *engine, size_t object, uint64_t time);

#endif
