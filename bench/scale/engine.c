#include "bench/scale/engine.h"

#include <string.h>

#include "rtid/ddm/ddm.h"

enum { AXES = 2 };

struct engine {
    struct ddm ddm;
    version_vec found;
    size_t objects;
    struct history *histories[][ROLES];
};

struct engine *engine_create(const char *scheme, uint32_t side, size_t objects, size_t owners)
{
    struct engine *engine = allocate_zeroed(1, sizeof *engine + objects * sizeof *engine->histories);
    for (const struct scheme *const *known = all_schemes; *known; known++)
        if (strcmp((*known)->name, scheme) == 0)
            engine->ddm.options.scheme = *known;
    for (int axis = 0; axis < AXES; axis++)
        vec_push(&engine->ddm.dimensions, (struct ddm_dimension){.upper_bound = side});
    const handle_set square = {.items = (uint32_t[]){1, 2}, .count = AXES};
    engine->objects = objects;
    for (size_t object = 0; object < objects; object++) {
        for (int role = 0; role < ROLES; role++) {
            engine->histories[object][role] =
                history_create(&square, (uint32_t)(1 + object * owners / objects), engine);
            history_enter(&engine->ddm, engine->histories[object][role], (enum role)role, &square);
        }
    }
    return engine;
}

void engine_destroy(struct engine *engine)
{
    for (size_t object = 0; object < engine->objects; object++)
        for (int role = 0; role < ROLES; role++)
            history_release(engine->histories[object][role]);
    ddm_free(&engine->ddm);
    vec_free(&engine->found);
    free(engine);
}

static size_t count_overlaps(struct engine *engine, const struct version *version, struct period during)
{
    engine->found.count = 0;
    ddm_overlaps(&engine->ddm, version, during, &engine->found);
    return engine->found.count;
}

size_t engine_move(struct engine *engine, size_t object, bool subscription, uint64_t time, const uint32_t lower[2],
                   const uint32_t upper[2])
{
    struct history *history = engine->histories[object][subscription ? ROLE_SUBSCRIPTION : ROLE_UPDATE];
    history_reclaim(history, time);
    const struct range ranges[AXES] = {{lower[0], upper[0]}, {lower[1], upper[1]}};
    const struct version *version = history_change(history, time, ranges);
    return count_overlaps(engine, version, version->period);
}

size_t engine_report(struct engine *engine, size_t object, uint64_t time)
{
    return count_overlaps(engine, engine->histories[object][ROLE_UPDATE]->last, instant(time));
}
