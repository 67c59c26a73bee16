#include "rtid/base/map.h"

#include <stdio.h>
#include <stdlib.h>

#include "tests/support/suite.h"

enum { KEYS = 200, STEPS = 20000, SEEDS = 8 };

static int values[KEYS];

static void assert_holds(const struct map *map, const uint64_t *keys, size_t count, void *const *model)
{
    size_t present = 0, walked = 0, wrong = 0;
    for (size_t i = 0; i < count; i++) {
        wrong += map_get(map, keys[i]) != model[i];
        present += model[i] != NULL;
    }
    map_for_each (value, map, int)
        walked++;
    if (wrong > 0 || map->count != present || walked != present)
        ck_abort_msg("%zu wrong; %zu present, %u counted, %zu walked", wrong, present, map->count, walked);
}

/* Few keys make a small table, where runs often wrap around its end. */
TEST_LOOP(agrees_with_an_array_under_churn, SEEDS)
{
    unsigned seed = (unsigned)_i;
    size_t count = _i % 2 ? KEYS : 7;
    uint64_t keys[KEYS] = {0, UINT64_MAX};
    for (size_t i = 2; i < count; i++)
        keys[i] = (uint64_t)rand_r(&seed) << 32 | i;
    void *model[KEYS] = {0};
    struct map map = {0};
    for (int step = 0; step < STEPS; step++) {
        size_t i = (size_t)rand_r(&seed) % count;
        if (rand_r(&seed) % 2) {
            model[i] = &values[rand_r(&seed) % KEYS];
            map_put(&map, keys[i], model[i]);
        } else {
            if (map_remove(&map, keys[i]) != model[i])
                ck_abort_msg("step %d removed the wrong value", step);
            model[i] = NULL;
        }
        assert_holds(&map, keys, count, model);
    }
    map_free(&map);
    ck_assert_ptr_null(map_get(&map, 0));
}

TEST(a_walk_visits_each_value_once_and_can_be_left)
{
    struct map map = {0};
    for (size_t i = 0; i < KEYS; i++) {
        values[i] = 0;
        map_put(&map, i, &values[i]);
    }
    map_for_each (value, &map, int)
        ++*value;
    for (size_t i = 0; i < KEYS; i++)
        ck_assert_int_eq(values[i], 1);
    int visits = 0;
    map_for_each (value, &map, int)
        if (++visits == 3)
            break;
    ck_assert_int_eq(visits, 3);
    map_free(&map);
}

TEST(names_agree_with_an_array_under_churn)
{
    unsigned seed = 1;
    char names[KEYS][16] = {""}, copy[16];
    for (int i = 1; i < KEYS; i++)
        snprintf(names[i], sizeof names[i], "Tank%d", i);
    void *model[KEYS] = {0};
    struct name_map map = {0};
    for (int step = 0; step < STEPS; step++) {
        int i = rand_r(&seed) % KEYS;
        snprintf(copy, sizeof copy, "%s", names[i]);
        ck_assert_ptr_eq(name_map_get(&map, copy), model[i]);
        if (!model[i] && rand_r(&seed) % 2) {
            model[i] = &values[i];
            name_map_add(&map, names[i], model[i]);
        } else {
            model[i] = NULL;
            name_map_remove(&map, copy);
        }
    }
    name_map_free(&map);
}
