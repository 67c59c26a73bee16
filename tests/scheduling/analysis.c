#include "rtid/base/memory.h"
#include "rtid/scheduling/schedule.h"
#include "scenarios/common/random.h"
#include "tests/support/suite.h"

static struct verdict schedule_apart(struct task *tasks, size_t count, enum scheduling_policy policy)
{
    for (size_t i = 0; i < count; i++)
        tasks[i].group = i;
    return schedule_tasks(tasks, count, policy);
}

#define TASK(t, d, c, i)                                               \
    {                                                                  \
        .period = (t), .deadline = (d), .cost = (c), .importance = (i) \
    }
#define SCHEDULE(tasks, policy) schedule_apart(tasks, COUNT_OF(tasks), policy)

/* The well-known counterexample to the first analysis of the CAN bus, which looked at a task's first message alone and
 * so gave the third 3000. */
TEST(the_second_message_of_a_busy_period_can_be_the_one_that_misses)
{
    struct task tasks[] = {TASK(2500, 2500, 1000, 3), TASK(3500, 3250, 1000, 2), TASK(3500, 3250, 1000, 1)};
    struct verdict verdict = SCHEDULE(tasks, DEADLINE_MONOTONIC);
    ck_assert(verdict.outcome == DEADLINE_MISSED && verdict.task == 2);
    ck_assert_uint_eq(tasks[0].response_time, 2000);
    ck_assert_uint_eq(tasks[1].response_time, 3000);
    ck_assert_uint_eq(tasks[2].response_time, 3500);
}

/* The textbook set that is schedulable with preemption, with response times of 3, 6 and 20. */
TEST(a_message_that_cannot_be_preempted_blocks_more_urgent_ones)
{
    struct task tasks[] = {TASK(7, 7, 3, 0), TASK(12, 12, 3, 0), TASK(20, 20, 5, 0)};
    struct verdict verdict = SCHEDULE(tasks, RATE_MONOTONIC);
    ck_assert(verdict.outcome == DEADLINE_MISSED && verdict.task == 0);
    ck_assert_uint_eq(tasks[0].response_time, 5 + 3);
    ck_assert_uint_eq(tasks[1].response_time, 5 + 3 + 3 + 3);
    ck_assert_uint_eq(tasks[2].response_time, 3 + 3 + 5);
}

TEST(each_policy_ranks_by_its_own_measure)
{
    struct task tasks[] = {TASK(100, 100, 10, 1), TASK(200, 25, 10, 2), TASK(300, 300, 10, 3)};
    ck_assert_int_eq(SCHEDULE(tasks, RATE_MONOTONIC).outcome, DEADLINE_MISSED);
    ck_assert(tasks[0].priority == 3 && tasks[1].priority == 2 && tasks[2].priority == 1);
    ck_assert_int_eq(SCHEDULE(tasks, DEADLINE_MONOTONIC).outcome, SCHEDULABLE);
    ck_assert(tasks[0].priority == 2 && tasks[1].priority == 3 && tasks[2].priority == 1);
    SCHEDULE(tasks, BY_IMPORTANCE);
    ck_assert(tasks[0].priority == 1 && tasks[1].priority == 2 && tasks[2].priority == 3);
}

TEST(harmonic_periods_may_use_all_the_time_but_no_more)
{
    struct task tasks[] = {TASK(10, 10, 5, 0), TASK(20, 20, 5, 1), TASK(20, 20, 5, 0)};
    ck_assert_int_eq(SCHEDULE(tasks, RATE_MONOTONIC).outcome, SCHEDULABLE);
    ck_assert_uint_eq(tasks[2].response_time, 20);
    tasks[2].period = 19;
    struct verdict verdict = SCHEDULE(tasks, RATE_MONOTONIC);
    ck_assert(verdict.outcome == OVERLOADED && verdict.task == 1);
    ck_assert_double_eq_tol(verdict.load, 0.75 + 5.0 / 19, 1e-9);
}

TEST(an_analysis_that_would_take_too_long_says_so)
{
    struct task tasks[] = {TASK(2, 3600000000, 1, 0), TASK(3600000000, 3600000000, 1799999999, 0)};
    ck_assert_int_eq(SCHEDULE(tasks, RATE_MONOTONIC).outcome, NOT_ANALYSED);
}

TEST(beyond_255_ranks_the_least_urgent_share_a_priority)
{
    struct task tasks[300];
    for (uint32_t i = 0; i < COUNT_OF(tasks); i++)
        tasks[i] = (struct task)TASK(1000 + i, 1000 + i, 1, 0);
    ck_assert_int_eq(SCHEDULE(tasks, RATE_MONOTONIC).outcome, SCHEDULABLE);
    ck_assert(tasks[0].priority == 255 && tasks[253].priority == 2);
    ck_assert(tasks[254].priority == 1 && tasks[299].priority == 1);
}

enum { TASKS = 4, FINE = 1000, HORIZON = 3000 * FINE };

/* Plays the worst case, in finer time: the longest blocker begins an instant before all the others are released. */
static uint64_t simulate(const struct task *tasks, const struct task *watched)
{
    uint64_t time = 0, served[TASKS] = {0}, worst = 0;
    for (int i = 0; i < TASKS; i++)
        if (tasks[i].priority < watched->priority && tasks[i].cost * FINE - 1 > time)
            time = tasks[i].cost * FINE - 1;
    while (time < HORIZON) {
        int next = -1;
        for (int i = 0; i < TASKS; i++)
            if (tasks[i].priority >= watched->priority && served[i] * tasks[i].period * FINE <= time &&
                (next < 0 || tasks[i].priority > tasks[next].priority))
                next = i;
        if (next < 0)
            break;
        time += (uint64_t)tasks[next].cost * FINE;
        uint64_t response = time - served[next]++ * tasks[next].period * FINE;
        if (&tasks[next] == watched && response > worst)
            worst = response;
    }
    return (worst + FINE - 1) / FINE;
}

TEST(response_times_are_exactly_those_of_a_simulation)
{
    struct random random = {1};
    int compared = 0;
    for (int round = 0; round < 2000; round++) {
        struct task tasks[TASKS];
        for (uint32_t i = 0; i < TASKS; i++) {
            uint32_t period = (uint32_t)random_between(&random, 5, 30);
            tasks[i] = (struct task)TASK(period, period, (uint32_t)random_between(&random, 1, period / 3), i);
        }
        double load = 0;
        for (int i = 0; i < TASKS; i++)
            load += (double)tasks[i].cost / tasks[i].period;
        if (load > 0.98)
            continue;
        SCHEDULE(tasks, round % SCHEDULING_POLICIES);
        for (int i = 0; i < TASKS; i++, compared++)
            if (tasks[i].response_time != simulate(tasks, &tasks[i]))
                ck_abort_msg("round %d, task %d", round, i);
    }
    ck_assert_int_gt(compared, 4000);
}
