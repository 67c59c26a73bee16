#include "rtid/base/handle_set.h"

#include "tests/support/suite.h"

enum { HANDLES = 32, STEPS = 2000 };

/* The model of a set is a word, with a bit for each handle. */
static handle_set set_of(uint32_t bits)
{
    handle_set set = {0};
    for (uint32_t handle = 0; handle < HANDLES; handle++)
        if (bits >> handle & 1)
            vec_push(&set, handle);
    return set;
}

static void assert_is(const handle_set *set, uint32_t bits)
{
    uint32_t listed = 0, found = 0;
    for (uint32_t i = 0; i < set->count; i++) {
        if (i > 0 && set->items[i - 1] >= set->items[i])
            ck_abort_msg("not ascending at %u", i);
        listed |= 1U << set->items[i];
    }
    for (uint32_t handle = 0; handle < HANDLES; handle++)
        found |= (uint32_t)handle_set_has(set, handle) << handle;
    ck_assert_uint_eq(listed, bits);
    ck_assert_uint_eq(found, bits);
}

TEST(adding_and_removing_say_whether_the_set_changed)
{
    unsigned seed = 1;
    uint32_t bits = 0;
    handle_set set = {0};
    for (int step = 0; step < STEPS; step++) {
        uint32_t handle = (uint32_t)rand_r(&seed) % HANDLES, before = bits;
        bool add = rand_r(&seed) % 2;
        bits = add ? bits | 1U << handle : bits & ~(1U << handle);
        ck_assert_int_eq(add ? handle_set_add(&set, handle) : handle_set_remove(&set, handle), bits != before);
        assert_is(&set, bits);
    }
    vec_free(&set);
}

TEST(union_and_equality_hold_for_every_pair_of_small_sets)
{
    for (uint32_t a = 0; a < 64; a++) {
        for (uint32_t b = 0; b < 64; b++) {
            handle_set left = set_of(a), right = set_of(b);
            ck_assert_int_eq(handle_set_equals(&left, &right), a == b);
            handle_set_add_all(&left, &right);
            handle_set_add_all(&left, &left);
            assert_is(&left, a | b);
            vec_free(&left);
            vec_free(&right);
        }
    }
}

TEST(sorting_drops_repeats_and_orders_the_largest_handles_last)
{
    static const uint32_t given[] = {UINT32_MAX, 5, 0, 5, UINT32_MAX, 1}, sorted[] = {0, 1, 5, UINT32_MAX};
    handle_set set = {0};
    handle_set_sort(&set);
    for (size_t i = 0; i < COUNT_OF(given); i++)
        vec_push(&set, given[i]);
    handle_set_sort(&set);
    ck_assert_uint_eq(set.count, COUNT_OF(sorted));
    ck_assert_mem_eq(set.items, sorted, sizeof sorted);
    vec_free(&set);
}
