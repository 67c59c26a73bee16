/* Tests register themselves, so that none can be written and then left out of its suite. */
#ifndef TESTS_SUPPORT_SUITE_H
#define TESTS_SUPPORT_SUITE_H

#include <stddef.h>

#include <check.h>

/* The tests of one file form a test case, named after the file. */
void suite_add_test_in(const char *file, const TTest *test, int runs);
void suite_add_fixture_in(const char *file, SFun setup, SFun teardown);

/* Runs `runs` times, with Check's `_i` counting from 0. */
#define TEST_LOOP(name, runs)                                               \
    static void name##_body(int _i);                                        \
    __attribute__((constructor)) static void name##_register(void)          \
    {                                                                       \
        static const TTest test = {#name, name##_body, __FILE__, __LINE__}; \
        suite_add_test_in(__FILE__, &test, runs);                           \
    }                                                                       \
    static void name##_body(int _i CK_ATTRIBUTE_UNUSED)

#define TEST(name) TEST_LOOP(name, 1)

/* Runs around each test of the file. */
#define FIXTURE(setup, teardown)                                    \
    __attribute__((constructor)) static void fixture_register(void) \
    {                                                               \
        suite_add_fixture_in(__FILE__, setup, teardown);            \
    }                                                               \
    struct fixture_needs_a_semicolon

#endif
