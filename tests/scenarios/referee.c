/* The dogfight's check must fail on each kind of wrong delivery. */
#include "scenarios/dogfight/score.h"
#include "tests/support/suite.h"

static const char *const names[] = {"red-0", "blue-1", "red-2", "blue-3"};
static struct rules rules;
static struct referee referee;

/* Red-0 sees the whole field, so it is due tanks 1 and 5 from blue-1, and then 3 and 7 from blue-3. */
static void set_up(void)
{
    rules = (struct rules){
        .federates = 4, .tanks = 8, .seed = 1, .field = 1000, .sensor = 1000, .speed = 10, .dimensions = 3};
    referee_start(&referee, &rules, names, 0);
    referee_begin_step(&referee);
}

static void tear_down(void)
{
    referee_free(&referee);
}

FIXTURE(set_up, tear_down);

static struct delivery report_of(int32_t number)
{
    const struct tank *tank = &referee.everyone.tanks[number];
    return (struct delivery){referee.everyone.time, names[number % 4], number, tank->north, tank->east};
}

/* `tanks` has a digit for each. */
static void deliver(const char *tanks)
{
    for (; *tanks; tanks++) {
        struct delivery delivery = report_of(*tanks - '0');
        referee_judge(&referee, &delivery);
    }
}

/* Given FAULT_KINDS, expects none. */
static void expect_only_fault(enum fault expected)
{
    referee_end_step(&referee);
    json_t *score = score_of_battle(json_pack("[o]", score_of_federate(&referee, 0)));
    for (enum fault kind = 0; kind < FAULT_KINDS; kind++)
        ck_assert_int_eq(json_count(json_object_get(score, "faults"), fault_names[kind]), kind == expected);
    ck_assert(json_is_true(json_object_get(score, "ok")) == (expected == FAULT_KINDS));
    json_decref(score);
}

static const struct {
    const char *tanks;
    enum fault fault;
} sequences[] = {
    {"1537", FAULT_KINDS},     {"157", FAULT_MISSING},     {"15372", FAULT_EXTRA},     {"15374", FAULT_EXTRA},
    {"15537", FAULT_REPEATED}, {"5137", FAULT_MISORDERED}, {"3715", FAULT_MISORDERED},
};

TEST_LOOP(a_sequence_is_judged, COUNT_OF(sequences))
{
    deliver(sequences[_i].tanks);
    expect_only_fault(sequences[_i].fault);
}

TEST_LOOP(a_wrong_position_or_sender_fails, 3)
{
    struct delivery delivery = report_of(7);
    delivery.north += _i == 0;
    delivery.east += _i == 1;
    delivery.sender = _i == 2 ? "red-2" : delivery.sender;
    deliver("153");
    referee_judge(&referee, &delivery);
    expect_only_fault(FAULT_WRONG_VALUE);
}

TEST_LOOP(a_report_of_no_tank_fails, 2)
{
    deliver("1537");
    referee_judge(&referee, &(struct delivery){.time = 1, .sender = "blue-3", .tank = _i == 0 ? -1 : 8});
    expect_only_fault(FAULT_WRONG_VALUE);
}

TEST_LOOP(a_report_for_another_time_fails, 2)
{
    struct delivery delivery = report_of(7);
    delivery.time += _i == 0 ? -1 : 1;
    deliver("1537");
    referee_judge(&referee, &delivery);
    expect_only_fault(FAULT_MISORDERED);
}

TEST(an_enemy_out_of_range_is_extra)
{
    deliver("1537");
    referee_end_step(&referee);
    rules.sensor = 0;
    referee_begin_step(&referee);
    deliver("1");
    expect_only_fault(FAULT_EXTRA);
    ck_assert_str_eq(referee.first_faults[FAULT_EXTRA].text,
                     "red-0: tank 1's report for time 2 came, though no sensor covered it");
}

static const struct {
    const char *tanks;
    enum fault fault;
} interleavings[] = {
    {"3175", FAULT_KINDS},     {"315", FAULT_MISSING},     {"31725", FAULT_EXTRA},
    {"31715", FAULT_REPEATED}, {"7135", FAULT_MISORDERED},
};

TEST_LOOP(in_receive_order_only_each_senders_own_order_counts, COUNT_OF(interleavings))
{
    rules.receive_order = true;
    referee_begin_step(&referee);
    deliver(interleavings[_i].tanks);
    expect_only_fault(interleavings[_i].fault);
}

TEST(the_digest_depends_on_order)
{
    uint64_t start = referee.digest;
    deliver("15");
    uint64_t in_order = referee.digest;
    referee.digest = start;
    deliver("51");
    ck_assert_uint_ne(referee.digest, in_order);
}
