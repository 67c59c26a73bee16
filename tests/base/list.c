#include "rtid/base/list.h"

#include "tests/support/suite.h"

static struct digit {
    int value;
    struct list link;
} digits[4];
static struct list list;

static void fill(void)
{
    list_init(&list);
    for (size_t i = 0; i < COUNT_OF(digits); i++) {
        digits[i].value = (int)i + 1;
        list_append(&list, &digits[i].link);
    }
}

FIXTURE(fill, NULL);

static int number(void)
{
    int value = 0;
    list_for_each (digit, &list, struct digit, link)
        value = value * 10 + digit->value;
    return value;
}

TEST(keeps_the_order_of_appending)
{
    ck_assert_int_eq(number(), 1234);
    list_remove(&digits[1].link);
    list_append(&list, &digits[1].link);
    ck_assert_int_eq(number(), 1342);
}

TEST(removing_twice_is_harmless)
{
    list_remove(&digits[0].link);
    list_remove(&digits[1].link);
    list_remove(&digits[0].link);
    ck_assert_int_eq(number(), 34);
}

TEST(a_walk_may_remove_its_current_item)
{
    ck_assert(!list_is_empty(&list));
    list_for_each (digit, &list, struct digit, link)
        list_remove(&digit->link);
    ck_assert(list_is_empty(&list));
    ck_assert_int_eq(number(), 0);
}
