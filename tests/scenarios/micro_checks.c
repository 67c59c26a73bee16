/* The micro-benchmarks' own judgement: of messages, and of targets. */
#include "bench/micro/driver/report.h"
#include "bench/micro/trial/ledger.h"
#include "tests/support/suite.h"

enum { SIZE = 64, FEDERATES = 3 };

static struct ledger sender, receiver;
static struct results results;

static void set_up(void)
{
    sender = ledger_open(1, FEDERATES, SIZE);
    receiver = ledger_open(0, FEDERATES, SIZE);
}

static void tear_down(void)
{
    ledger_close(&sender);
    ledger_close(&receiver);
}

FIXTURE(set_up, tear_down);

static const char *deliver(int64_t sequence)
{
    return ledger_check(&receiver, &(struct arrival){.value = ledger_value(&sender, sequence)});
}

static const char *deliver_timed(int64_t sequence, rtic_time time, rtic_order order, double granted)
{
    return ledger_check(&receiver,
                        &(struct arrival){ledger_value(&sender, sequence), time, order, rtic_float_time(granted)});
}

TEST_LOOP(a_repeat_or_a_gap_is_found, 2)
{
    ck_assert_pstr_eq(deliver(0), NULL);
    ck_assert_pstr_eq(deliver(1), NULL);
    ck_assert_pstr_eq(deliver(_i == 0 ? 1 : 3), "lost, repeated or reordered message");
}

TEST(a_changed_value_is_found)
{
    sender.value[SIZE - 1]++;
    ck_assert_pstr_eq(deliver(0), "damaged payload");
    sender.size--;
    ck_assert_pstr_eq(deliver(1), "wrong payload size");
}

TEST(a_wrong_sender_is_found)
{
    sender.me = receiver.me;
    ck_assert_pstr_eq(deliver(0), "wrong sender");
    sender.me = FEDERATES;
    ck_assert_pstr_eq(deliver(0), "wrong sender");
    receiver.only_sender = 2;
    sender.me = 1;
    ck_assert_pstr_eq(deliver(0), "wrong sender");
    sender.me = 2;
    ck_assert_pstr_eq(deliver(0), NULL);
}

TEST(a_fault_in_time_is_found)
{
    receiver.first_time = 2;
    receiver.per_step = 3;
    rtic_time two = rtic_float_time(2), three = rtic_float_time(3);
    ck_assert_pstr_eq(deliver_timed(0, two, RTIC_TIMESTAMP_ORDER, 1), NULL);
    ck_assert_pstr_eq(deliver_timed(1, three, RTIC_TIMESTAMP_ORDER, 1), "wrong timestamp");
    ck_assert_pstr_eq(deliver_timed(2, rtic_no_time(), RTIC_TIMESTAMP_ORDER, 1), "wrong timestamp");
    ck_assert_pstr_eq(deliver_timed(3, three, RTIC_RECEIVE_ORDER, 2), "not in timestamp order");
    ck_assert_pstr_eq(deliver_timed(4, three, RTIC_TIMESTAMP_ORDER, 1), "delivered in the wrong step");
    ck_assert_pstr_eq(deliver_timed(5, three, RTIC_TIMESTAMP_ORDER, 2), NULL);
}

static void add_sample(size_t row, enum contender contender, double value)
{
    struct series *series = &results.rows[row].series[contender];
    for (enum figure figure = 0; figure < FIGURES; figure++)
        series->samples[figure][series->rounds] = value;
    series->rounds++;
}

TEST(a_summary_has_the_median_and_the_extremes)
{
    results = (struct results){0};
    choose_rows(&results, "fanout", "64", false);
    add_sample(0, RTID, 9);
    add_sample(0, RTID, 1);
    add_sample(0, RTID, 2);
    struct summary summary = summarize(&results.rows[0], RTID, RATE);
    ck_assert(summary.median == 2 && summary.least == 1 && summary.most == 9);
    add_sample(0, RTID, 4);
    ck_assert_double_eq(summarize(&results.rows[0], RTID, RATE).median, 3);
}

static const struct {
    const char *workloads;
    double first, second; /* rtid's figure in the first row, and that of `other` in the last */
    enum contender other;
    const char *target;
    double value;
    bool met;
} verdicts[] = {
    {"latency", 120, 100, FLOOR, "latency_p50", 1.2, true},
    {"latency", 130, 100, FLOOR, "latency_p50", 1.3, false},
    {"fanout", 390, 10, PEER, "fanout_to_peer", 39, false},
    {"fanout", 20, 100, FLOOR, "fanout", 0.2, true},
    {"throughput,timestamped", 100, 40, RTID, "timestamped", 0.4, false},
    {"latency,latency-1000", 100, 125, RTID, "latency_growth", 1.25, false},
    {"ring", 1200, 100, RTID, "ring_growth", 1.5, true},
    {"ring", 2400, 100, RTID, "ring_growth", 3, false},
};

TEST_LOOP(a_target_is_met_or_missed, COUNT_OF(verdicts))
{
    ck_assert_ptr_nonnull(freopen("/dev/null", "w", stdout));
    results = (struct results){0};
    choose_rows(&results, verdicts[_i].workloads, "64", verdicts[_i].other == PEER);
    add_sample(0, RTID, verdicts[_i].first);
    add_sample(results.row_count - 1, verdicts[_i].other, verdicts[_i].second);
    json_t *targets = report_targets(&results), *target = json_object_get(targets, verdicts[_i].target);
    ck_assert_ptr_nonnull(target);
    ck_assert_double_eq_tol(json_real_value(json_object_get(target, "value")), verdicts[_i].value, 1e-9);
    ck_assert_int_eq(json_is_true(json_object_get(target, "met")), verdicts[_i].met);
    json_decref(targets);
}
