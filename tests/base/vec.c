#include "rtid/base/vec.h"

#include "tests/support/suite.h"

struct point {
    int x, y;
};

TEST(keeps_its_items_as_it_grows)
{
    VEC(struct point) points = {0};
    for (int i = 0; i < 1000; i++)
        vec_push(&points, (struct point){i, -i});
    int next = 0;
    vec_for_each (point, &points) {
        ck_assert(point->x == next && point->y == -next);
        next++;
    }
    ck_assert_int_eq(next, 1000);
    vec_free(&points);
    vec_for_each (point, &points)
        ck_abort_msg("a freed array has an item");
}

TEST(pushing_within_what_was_reserved_moves_nothing)
{
    VEC(int) numbers = {0};
    vec_reserve(&numbers, 100);
    const int *items = numbers.items;
    for (int i = 0; i < 100; i++)
        vec_push(&numbers, i);
    ck_assert_ptr_eq(numbers.items, items);
    vec_free(&numbers);
}

TEST(removing_fills_the_gap_with_the_last_item)
{
    static const int given[] = {1, 2, 3, 2, 5}, left[] = {1, 5, 3};
    VEC(int) numbers = {0};
    for (size_t i = 0; i < COUNT_OF(given); i++)
        vec_push(&numbers, given[i]);
    vec_remove(&numbers, 2);
    vec_remove(&numbers, 9);
    vec_remove_at(&numbers, 3);
    ck_assert_uint_eq(numbers.count, COUNT_OF(left));
    ck_assert_mem_eq(numbers.items, left, sizeof left);
    vec_free(&numbers);
}
