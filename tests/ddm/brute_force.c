/* Every scheme is held to brute force, over seeded runs of all that can happen to a region. */
#include <stdio.h>
#include <string.h>

#include "rtid/ddm/ddm.h"
#include "rtid/ddm/matches.h"
#include "tests/ddm/schemes.h"

enum { MOST_DIMENSIONS = 10, FEDERATES = 5, TIMES = 12, CLUSTERS = 3, MOST_LOGGED = 64, MOST_REGIONS = 1200 };

static const struct trial {
    uint32_t dimensions, upper_bound; /* an upper bound of 0 means a different one for each */
    uint32_t grid_cells, regions;
    bool mixed_dimensions, relaxed, crowded;
    uint32_t map_side, map_names; /* cells along each side of a group map, and the names to draw from; 0 for none */
} trials[] = {
    {1, 1, 64, .regions = 12},
    {1, 50, 7, .regions = 60},
    {1, UINT32_MAX, 1000000, .regions = 150},
    {2, 1000, 40, .regions = 300},
    {2, UINT32_MAX, 100, .regions = 150},
    {2, 100, 1, .regions = 60},
    {2, 6, 3, .regions = MOST_REGIONS, .crowded = true},
    {3, 0, 16, .regions = 200, .mixed_dimensions = true},
    {4, UINT32_MAX, 1000000, .regions = 100},
    {5, 0, 5, .regions = 100, .mixed_dimensions = true},
    {6, 40, 4, .regions = 100},
    {MOST_DIMENSIONS, 0, 3, .regions = 100},
    {1, 100, 7, .regions = 60, .relaxed = true},
    {2, 1000, 48, .regions = 200, .relaxed = true},
    {3, 0, 6, .regions = 100, .mixed_dimensions = true, .relaxed = true},
    {MOST_DIMENSIONS, 9, 2, .regions = 100, .mixed_dimensions = true, .relaxed = true},
    {2, 1000, 40, .regions = 150, .map_side = 23, .map_names = 40},
    {2, UINT32_MAX, 40, .regions = 150, .map_side = 90},
    {4, 50, 5, .regions = 100, .mixed_dimensions = true, .map_side = 7, .map_names = 9},
    {2, 1000, 40, .regions = 100, .relaxed = true, .map_side = 23, .map_names = 200},
    {4, 50, 5, .regions = 100, .mixed_dimensions = true, .relaxed = true, .map_side = 7, .map_names = 20},
};

struct logged {
    struct version *version;
    struct list entry;
};

static const struct trial *trial;
static struct ddm ddm;
static handle_set all_dimensions;
static struct history *regions[MOST_REGIONS];
static struct logged logs[MOST_LOGGED];
static uint32_t clusters[CLUSTERS][MOST_DIMENSIONS];
static uint64_t random_state, overlaps_seen;

static uint32_t below(uint64_t limit)
{
    random_state = random_state * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return (uint32_t)((random_state >> 32) * limit >> 32);
}

static bool one_in(uint32_t count)
{
    return below(count) == 0;
}

static void require(bool holds, const char *what)
{
    if (!holds)
        ck_abort_msg("%s, trial %d: %s", ddm.options.scheme->name, (int)(trial - trials), what);
}

/* ---- Regions ---- */

static struct range fitted(int64_t lower, int64_t length, uint32_t upper_bound)
{
    length = length < 1 ? 1 : length > upper_bound ? upper_bound : length;
    lower = lower < 0 ? 0 : lower > upper_bound - length ? upper_bound - length : lower;
    return (struct range){(uint32_t)lower, (uint32_t)(lower + length)};
}

static const struct range *range_along(const struct version *version, uint32_t handle)
{
    const handle_set *named = &version->history->dimensions;
    return handle_set_has(named, handle) ? &version->ranges[handle_set_position(named, handle)] : NULL;
}

enum shape { WHOLE_SPACE, ONE_UNIT, TOUCHING, NEARBY, SCATTERED, CLUSTERED, SHAPES };

static struct range some_range(enum shape shape, uint32_t handle, uint32_t cluster, const struct range *model)
{
    uint32_t bound = ddm.dimensions.items[handle - 1].upper_bound;
    int64_t length = model ? model->upper - model->lower : 0, spread = bound / 16 + 2;
    if (shape == WHOLE_SPACE || one_in(24))
        return (struct range){0, bound};
    if (shape == TOUCHING && model && one_in(trial->dimensions))
        return fitted((one_in(2) ? model->upper : model->lower - length) + (int64_t)below(3) - 1, length, bound);
    if (shape == TOUCHING && model)
        return *model;
    if (shape == NEARBY && model)
        return fitted(model->lower - length / 8 - 1 + below((uint64_t)length / 4 + 3), length + below(3) - 1, bound);
    if (shape == SCATTERED)
        return fitted(below(bound), below(bound >> below(8)), bound);
    return fitted(clusters[cluster][handle - 1] + (int64_t)below((uint64_t)spread),
                  shape == ONE_UNIT ? 1 : below((uint64_t)spread), bound);
}

static void change(struct history *history, logical_time time)
{
    enum shape shape = (enum shape)below(SHAPES);
    if (trial->crowded ? !one_in(32) : shape == WHOLE_SPACE && !one_in(4))
        shape = trial->crowded ? WHOLE_SPACE : NEARBY;
    const struct history *other = shape == TOUCHING ? regions[below(trial->regions)] : NULL;
    if (!other)
        other = history;
    const struct version *model = other->first ? history_at(other, later_of(time, other->born)) : NULL;
    struct range ranges[MOST_DIMENSIONS];
    uint32_t cluster = below(CLUSTERS);
    for (uint32_t i = 0; i < history->dimensions.count; i++) {
        uint32_t handle = history->dimensions.items[i];
        ranges[i] = some_range(shape, handle, cluster, model ? range_along(model, handle) : NULL);
    }
    const struct version *version = history_change(history, time, ranges);
    require(history_at(history, time) == version, "a change is not in effect at its time");
    require(!version->earlier || version->earlier->from < time, "a replaced version is still there");
}

/* Early regions name few dimensions, so that spaces begin apart and are widened later. */
static struct history *create_region(uint32_t index)
{
    handle_set named = {0};
    handle_set_add(&named, 1 + below(trial->dimensions));
    vec_for_each (handle, &all_dimensions)
        if (!trial->mixed_dimensions || below(trial->regions) < index)
            handle_set_add(&named, *handle);
    struct history *history = history_create(&named, 1 + below(FEDERATES), &regions[index]);
    vec_free(&named);
    do
        change(history, below(TIMES));
    while (one_in(8));
    history_enter(&ddm, history, index % 2 ? ROLE_UPDATE : ROLE_SUBSCRIPTION, &all_dimensions);
    return history;
}

static void unlog(struct logged *logged)
{
    if (logged->version)
        version_unlog(logged->version, &logged->entry);
    logged->version = NULL;
}

static void log_with(struct version *version)
{
    struct logged *logged = &logs[below(MOST_LOGGED)];
    unlog(logged);
    logged->version = version;
    list_append(&version->log, &logged->entry);
}

static void disturb(uint32_t index)
{
    struct history *history = regions[index];
    struct version *version = history_at(history, later_of(below(TIMES), history->born));
    if (history->role == ROLE_UPDATE && one_in(2))
        log_with(version);
    uint32_t choice = below(16);
    if (choice < 7) {
        change(history, below(TIMES));
    } else if (choice < 11) {
        change(history, version->from);
    } else if (choice < 14) {
        history_reclaim(history, below(TIMES));
    } else if (choice == 14) {
        history_release(history);
        regions[index] = NULL;
        regions[index] = create_region(index);
    } else if (history->role == ROLE_SUBSCRIPTION && history->space) {
        history_leave(history);
    } else {
        history_enter(&ddm, history, history->role, &all_dimensions);
    }
}

/* ---- Brute force ---- */

static bool overlap_by_definition(const struct version *a, const struct version *b)
{
    bool compared = false;
    vec_for_each (handle, &all_dimensions) {
        const struct ddm_dimension *dimension = &ddm.dimensions.items[*handle - 1];
        const struct range *of_a = range_along(a, *handle), *of_b = range_along(b, *handle);
        if (!(of_a && of_b) && !((of_a || of_b) && dimension->has_default))
            continue;
        struct range x = of_a ? *of_a : dimension->default_range, y = of_b ? *of_b : dimension->default_range;
        if (later_of(x.lower, y.lower) >= earlier_of(x.upper, y.upper))
            return false;
        compared = true;
    }
    return compared;
}

static void expect_if_overlapping(const struct version *version, struct version *other, version_vec *expected)
{
    bool exactly = overlap_by_definition(version, other);
    bool overlaps = ddm_extent_overlaps(&ddm, version->history, version->ranges, other);
    bool may_relax = trial->relaxed && ddm.options.scheme->relaxation != NEVER_RELAXED;
    require(overlaps == exactly || (overlaps && may_relax), "the exact test is wrong");
    require(overlaps == ddm_extent_overlaps(&ddm, other->history, other->ranges, version), "overlap is not symmetric");
    if (overlaps)
        vec_push(expected, other);
}

static int by_address(const void *a, const void *b)
{
    uintptr_t x = (uintptr_t) * (struct version *const *)a, y = (uintptr_t) * (struct version *const *)b;
    return (x > y) - (x < y);
}

static void sort_by_address(version_vec *versions)
{
    vec_reserve(versions, 1);
    qsort(versions->items, versions->count, sizeof *versions->items, by_address);
}

static void brute_force(const struct version *version, struct period during, version_vec *expected)
{
    bool seeks_updates = version->history->role == ROLE_SUBSCRIPTION;
    for (uint32_t i = seeks_updates; i < trial->regions; i += 2)
        for (struct version *other = regions[i] && regions[i]->space ? regions[i]->first : NULL; other;
             other = other->later)
            if (seeks_updates || !period_is_empty(period_intersection(other->period, during)))
                expect_if_overlapping(version, other, expected);
    for (const struct logged *logged = logs; seeks_updates && logged < logs + MOST_LOGGED; logged++)
        if (logged->version && logged->version->retired && logged->version->log.next == &logged->entry)
            expect_if_overlapping(version, logged->version, expected);
}

static void check(const struct version *version)
{
    if (!version || !version->history->space)
        return;
    logical_time time = below(TIMES);
    const struct period periods[] = {ALWAYS, instant(time), {time, NEVER}, {time, time + 1 + below(TIMES)}};
    struct period during = periods[below(COUNT_OF(periods))];
    version_vec expected = {0}, found = {0};
    brute_force(version, during, &expected);
    vec_push(&expected, NULL);
    vec_push(&found, NULL); /* what is there already must be left alone */
    ddm_overlaps(&ddm, version, during, &found);
    sort_by_address(&expected);
    sort_by_address(&found);
    require(found.count >= expected.count, "an overlap was missed");
    require(found.count <= expected.count, "an overlap was repeated or made up");
    require(memcmp(found.items, expected.items, found.count * sizeof *found.items) == 0, "the overlaps differ");
    overlaps_seen += found.count - 1;
    vec_free(&expected);
    vec_free(&found);
}

static void check_region(const struct history *history)
{
    if (history)
        check(history_at(history, later_of(below(TIMES), history->born)));
}

/* ---- A run ---- */

/* On the last dimension and the first, in that order. Names are drawn at random, so groups are in scattered pieces. */
static void lay_map(void)
{
    char *text;
    size_t size;
    FILE *file = open_memstream(&text, &size);
    fprintf(file, "grid,X,Y,%u,%u", trial->map_side, trial->map_side);
    for (uint32_t cell = 0; trial->map_names > 0 && cell < trial->map_side * trial->map_side; cell++)
        fprintf(file, "%c%u", cell % trial->map_side ? ',' : '\n', below(trial->map_names));
    fclose(file);
    struct text_problem problem;
    ddm.layout = (struct group_layout){group_map_parse("map", (const uint8_t *)text, size, &problem),
                                       {trial->dimensions, 1},
                                       {trial->upper_bound, trial->upper_bound}};
    require(ddm.layout.map, problem.message);
    free(text);
}

static void begin(const struct scheme *scheme)
{
    static const uint32_t bounds[] = {1000, 2, UINT32_MAX, 1, 37, 1U << 31, 7};
    ddm = (struct ddm){.options = {scheme, trial->grid_cells, 30 + below(50), trial->relaxed}};
    for (uint32_t i = 0; i < trial->dimensions; i++) {
        uint32_t bound = trial->upper_bound ? trial->upper_bound : bounds[i % COUNT_OF(bounds)];
        vec_push(&ddm.dimensions, (struct ddm_dimension){.upper_bound = bound,
                                                         .has_default = trial->mixed_dimensions && i % 3 == 2,
                                                         .default_range = fitted(below(bound), bound / 2, bound)});
        handle_set_add(&all_dimensions, i + 1);
        for (int cluster = 0; cluster < CLUSTERS; cluster++)
            clusters[cluster][i] = below(bound);
    }
    if (trial->map_side > 0)
        lay_map();
}

static void end(void)
{
    for (uint32_t i = 0; i < trial->regions; i++) {
        history_release(regions[i]);
        regions[i] = NULL;
        if (i % 16 == 0)
            check_region(regions[trial->regions - 1 - below(2)]);
    }
    for (int i = 0; i < MOST_LOGGED; i++)
        unlog(&logs[i]);
    require(ddm.counters.groups == 0 || has_fixed_groups(ddm.options.scheme), "a group outlived its regions");
    ddm_free(&ddm);
    require(ddm.counters.groups == 0, "a group outlived its space");
    vec_free(&all_dimensions);
}

TEST_LOOP(every_scheme_finds_what_brute_force_finds, SCHEME_COUNT *COUNT_OF(trials))
{
    trial = &trials[_i / SCHEME_COUNT];
    random_state = (uint64_t)(_i / SCHEME_COUNT);
    overlaps_seen = 0;
    begin(all_schemes[_i % SCHEME_COUNT]);
    for (uint32_t i = 0; i < trial->regions; i++) {
        regions[i] = create_region(i);
        if (!trial->crowded)
            check_region(regions[below(i + 1)]);
    }
    for (int step = 0; step < (trial->crowded ? 40 : 250); step++) {
        uint32_t index = below(trial->regions);
        disturb(index);
        check_region(regions[index]);
        check_region(regions[below(trial->regions)]);
        if (one_in(4))
            check(logs[below(MOST_LOGGED)].version);
    }
    end();
    ck_assert_uint_gt(overlaps_seen, trial->crowded ? 80 * MOST_LISTED_MATCHES : 500);
}

TEST(these_tests_know_of_every_scheme)
{
    ck_assert_ptr_nonnull(all_schemes[SCHEME_COUNT - 1]);
    ck_assert_ptr_null(all_schemes[SCHEME_COUNT]);
}
