#include "rtid/scheduling/schedule.h"

#include <stdbool.h>

#include "rtid/base/memory.h"

/* Terms summed in one analysis, which bounds it to about a tenth of a second. */
enum { MOST_TERMS = 20000000, TIE_BREAK_BITS = 32 };

/* Above the rounding error of a sum of shares. A smaller overload exhausts the terms instead. */
#define LOAD_TOLERANCE 1e-12

const char *const scheduling_policy_names[SCHEDULING_POLICIES] = {
    [RATE_MONOTONIC] = "rate-monotonic", [DEADLINE_MONOTONIC] = "deadline-monotonic", [BY_IMPORTANCE] = "importance"};

/* Greater is more urgent, and never 0. */
static uint64_t urgency_of(const struct task *task, enum scheduling_policy policy)
{
    if (policy == BY_IMPORTANCE)
        return (uint64_t)task->importance + 1;
    uint32_t time = policy == RATE_MONOTONIC ? task->period : task->deadline;
    return ((uint64_t)(UINT32_MAX - time) << TIE_BREAK_BITS | task->importance) + 1;
}

struct ranked {
    uint64_t urgency;
    struct task *task;
};

static int most_urgent_first(const void *a, const void *b)
{
    const struct ranked *first = a, *second = b;
    if (first->urgency != second->urgency)
        return first->urgency > second->urgency ? -1 : 1;
    return (first->task > second->task) - (first->task < second->task);
}

static struct ranked *rank(struct task *tasks, size_t count, enum scheduling_policy policy)
{
    uint64_t *of_group = allocate_zeroed(count, sizeof *of_group);
    for (size_t i = 0; i < count; i++)
        if (urgency_of(&tasks[i], policy) > of_group[tasks[i].group])
            of_group[tasks[i].group] = urgency_of(&tasks[i], policy);
    struct ranked *ranking = allocate_zeroed(count, sizeof *ranking);
    for (size_t i = 0; i < count; i++)
        ranking[i] = (struct ranked){of_group[tasks[i].group], &tasks[i]};
    free(of_group);
    qsort(ranking, count, sizeof *ranking, most_urgent_first);
    return ranking;
}

/* If there are more ranks than priorities, the least urgent share the lowest. */
static void assign_priorities(const struct ranked *ranking, size_t count)
{
    unsigned priority = 1;
    for (size_t i = 1; i < count && priority < UINT8_MAX; i++)
        priority += ranking[i].urgency != ranking[i - 1].urgency;
    for (size_t i = 0; i < count; i++) {
        priority -= i > 0 && priority > 1 && ranking[i].urgency != ranking[i - 1].urgency;
        ranking[i].task->priority = (uint8_t)priority;
    }
}

/* The analysis of one task. */
struct level {
    const struct task *task;
    const struct ranked *rivals; /* the task, and all that are at least as urgent */
    size_t rival_count;
    uint64_t blocking;
    double load;
    int64_t *terms_left;
};

static uint64_t periods_begun(uint64_t span, uint32_t period)
{
    return (span + period - 1) / period;
}

/* The work that the rivals, apart from `except`, release in [0, span) if all begin at 0. */
static uint64_t demand(const struct level *level, uint64_t span, const struct task *except)
{
    uint64_t sum = 0;
    for (size_t i = 0; i < level->rival_count; i++) {
        const struct task *rival = level->rivals[i].task;
        if (rival != except)
            sum += periods_begun(span, rival->period) * rival->cost;
    }
    *level->terms_left -= (int64_t)level->rival_count;
    return sum;
}

static uint64_t busy_period(const struct level *level)
{
    uint64_t length = 0, next = level->task->cost;
    while (next != length && *level->terms_left > 0) {
        length = next;
        next = level->blocking + demand(level, length, NULL);
    }
    return length;
}

/* When the task's message number `earlier` begins to be served; not before `start`. A rival released at that very
 * moment goes first, unless there is a blocker: that began just before 0, and so does everything just earlier. */
static uint64_t start_of_service(const struct level *level, uint64_t earlier, uint64_t start)
{
    for (;;) {
        uint64_t next = level->blocking + earlier * level->task->cost +
                        demand(level, level->blocking > 0 ? start : start + 1, level->task);
        if (next == start || *level->terms_left <= 0)
            return start;
        start = next;
    }
}

/* Returns 0 if the terms run out. */
static uint64_t response_time(const struct level *level)
{
    const struct task *task = level->task;
    uint64_t messages = periods_begun(busy_period(level), task->period), earliest = level->blocking, worst = 0;
    for (uint64_t earlier = 0; *level->terms_left > 0 && earlier < messages; earlier++) {
        uint64_t end = start_of_service(level, earlier, earliest) + task->cost, release = earlier * task->period;
        if (end > release + worst)
            worst = end - release;
        earliest = end;
    }
    return *level->terms_left > 0 ? worst : 0;
}

static struct level level_of(const struct task *task, const struct ranked *ranking, size_t count)
{
    struct level level = {.task = task, .rivals = ranking};
    for (size_t i = 0; i < count; i++) {
        const struct task *other = ranking[i].task;
        if (other->priority >= task->priority) {
            level.rival_count++;
            level.load += (double)other->cost / other->period;
        } else if (other->cost > level.blocking) {
            level.blocking = other->cost;
        }
    }
    return level;
}

static enum schedule_outcome analyse(struct task *task, const struct level *level)
{
    bool overloaded = level->load > 1 + LOAD_TOLERANCE;
    task->response_time = overloaded ? 0 : response_time(level);
    if (task->response_time == 0)
        return overloaded ? OVERLOADED : NOT_ANALYSED;
    return task->response_time > task->deadline ? DEADLINE_MISSED : SCHEDULABLE;
}

struct verdict schedule_tasks(struct task *tasks, size_t count, enum scheduling_policy policy)
{
    struct ranked *ranking = rank(tasks, count, policy);
    assign_priorities(ranking, count);
    struct verdict verdict = {.outcome = SCHEDULABLE};
    int64_t terms_left = MOST_TERMS;
    for (size_t i = 0; i < count; i++) {
        struct task *task = ranking[i].task;
        struct level level = level_of(task, ranking, count);
        level.terms_left = &terms_left;
        enum schedule_outcome outcome = analyse(task, &level);
        /* A level that is exactly full never ends its busy period, and the overload below it says more. */
        bool explains_more = verdict.outcome == NOT_ANALYSED && outcome == OVERLOADED;
        if (outcome != SCHEDULABLE && (verdict.outcome == SCHEDULABLE || explains_more))
            verdict = (struct verdict){outcome, (size_t)(task - tasks), level.load};
    }
    free(ranking);
    return verdict;
}
