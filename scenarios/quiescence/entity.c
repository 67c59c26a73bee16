#include "scenarios/quiescence/entity.h"

#include <stdlib.h>

enum { FIELD = 10000000, TOP_SPEED = 1000, SWERVE = 150, THRESHOLD = 200, SHORTEST_SPELL = 5 };

static int32_t up_to(struct entity *entity, int32_t most)
{
    return (int32_t)random_between(&entity->random, -most, most);
}

struct entity entity_laid_down(int64_t seed, int32_t index, bool moves)
{
    struct entity entity = {.actual.index = index, .random = random_stream((uint64_t)seed, (uint64_t)index)};
    entity.actual.x = up_to(&entity, FIELD);
    entity.actual.y = up_to(&entity, FIELD);
    entity.announced = entity.actual;
    if (moves) {
        entity.starts = (int32_t)random_between(&entity.random, 1, MOVING_STEPS / 2);
        entity.stops = (int32_t)random_between(&entity.random, entity.starts + SHORTEST_SPELL, MOVING_STEPS);
    }
    return entity;
}

static bool has_strayed(const struct entity *entity)
{
    const struct state *actual = &entity->actual, *announced = &entity->announced;
    int32_t elapsed = actual->step - announced->step;
    return abs(announced->x + announced->speed_x * elapsed - actual->x) > THRESHOLD ||
           abs(announced->y + announced->speed_y * elapsed - actual->y) > THRESHOLD;
}

bool entity_step(struct entity *entity, int32_t step)
{
    if (step < entity->starts || step > entity->stops)
        return false;
    struct state *actual = &entity->actual;
    bool starts = step == entity->starts, stops = step == entity->stops;
    actual->step = step;
    actual->x += actual->speed_x;
    actual->y += actual->speed_y;
    actual->speed_x = stops ? 0 : actual->speed_x + up_to(entity, starts ? TOP_SPEED : SWERVE);
    actual->speed_y = stops ? 0 : actual->speed_y + up_to(entity, starts ? TOP_SPEED : SWERVE);
    if (!starts && !stops && !has_strayed(entity))
        return false;
    entity->announced = *actual;
    return true;
}

rtic_bytes state_write(const struct state *state, uint8_t room[STATE_SIZE])
{
    const int32_t fields[] = {state->index, state->step, state->x, state->y, state->speed_x, state->speed_y};
    rtic_writer writer = rtic_writer_into(room, STATE_SIZE);
    for (size_t i = 0; i < sizeof fields / sizeof *fields; i++)
        rtic_write_int32_be(&writer, fields[i]);
    return rtic_written(&writer);
}

bool state_read(rtic_bytes bytes, struct state *state)
{
    int32_t *const fields[] = {&state->index, &state->step, &state->x, &state->y, &state->speed_x, &state->speed_y};
    rtic_reader reader = rtic_reader_of(bytes);
    for (size_t i = 0; i < sizeof fields / sizeof *fields; i++)
        *fields[i] = rtic_read_int32_be(&reader);
    return reader.status == RTIC_OK;
}
