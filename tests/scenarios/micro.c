/* microbench, the floor and `bench/run micro`, as a user runs them. */
#include <poll.h>
#include <sched.h>
#include <signal.h>

#include <rtic/rtic.h>

#include "tests/scenarios/command.h"

FIXTURE(commands_set_up, commands_tear_down);

static const struct {
    const char *workload, *arguments;
    int deliveries;
} trials[] = {
    {"latency", "2 10", 2020},
    {"throughput", "2 3000", 3000},
    {"throughput", "2 100 --unbatched --bytes 8", 100},
    {"fanout", "4 20 --bytes 65536", 60},
    {"timestamped", "2 6500", 6500},
    {"timestamped", "2 50 --bytes 65536", 50},
    {"timestep", "4 10", 120},
    {"ring", "2 10 --unbatched", 20},
    {"ring", "5 10 --bytes 1024", 50},
};

static void expect_deliveries(const struct command *trial, int deliveries)
{
    expect_ok(trial);
    ck_assert_int_eq(json_count(trial->result, "received"), deliveries);
}

TEST_LOOP(each_workload_delivers_all_on_rtid_and_on_the_floor, COUNT_OF(trials))
{
    const char *workload = trials[_i].workload, *arguments = trials[_i].arguments;
    expect_deliveries(RUN(0, "build/bench/microbench %s %s %s", workload, start_rtid(), arguments),
                      trials[_i].deliveries);
    expect_deliveries(RUN(0, "build/bench/micro/floor %s %s", workload, arguments), trials[_i].deliveries);
}

TEST(idle_federates_receive_nothing)
{
    expect_deliveries(RUN(0, "build/bench/microbench latency %s 20 1", start_rtid()), 2002);
}

TEST(a_message_that_does_not_belong_fails_the_trial)
{
    const char *address = start_rtid();
    struct command *trial = command_start("build/bench/microbench latency %s 2 10000000", address);
    struct sentence federation = {0};
    sentence_add(&federation, "microbench-%d", (int)trial->pid);
    rtic_connection *rti = rtic_new();
    ck_assert_int_eq(rtic_connect(rti, address, NULL), RTIC_OK);
    while (rtic_join(rti, federation.text, NULL, NULL) == RTIC_E_FEDERATION_EXECUTION_DOES_NOT_EXIST)
        sched_yield();
    rtic_interaction_class ping;
    rtic_parameter_value value = {.value = {"stray", 5}};
    ck_assert_int_eq(rtic_get_interaction_class_handle(rti, "HLAinteractionRoot.Ping", &ping), RTIC_OK);
    ck_assert_int_eq(rtic_get_parameter_handle(rti, ping, "Payload", &value.parameter), RTIC_OK);
    ck_assert_int_eq(rtic_publish_interaction_class(rti, ping), RTIC_OK);
    /* Until a player has subscribed, and complained. */
    while (poll(&(struct pollfd){.fd = trial->pipe, .events = POLLIN}, 1, 5) == 0)
        ck_assert_int_eq(rtic_send_interaction(rti, ping, &value, 1, NULL), RTIC_OK);
    rtic_free(rti);
    expect_output(command_finish(trial, 1), "wrong payload size");
    ck_assert(json_is_false(json_object_get(trial->result, "ok")));
    ck_assert_ptr_null(json_object_get(trial->result, "p50_us"));
}

static const struct {
    const char *line, *error;
} mistakes[] = {
    {"build/bench/microbench latency 127.0.0.1:0 2", "Usage: microbench WORKLOAD HOST:PORT FEDERATES COUNT"},
    {"build/bench/microbench speed 127.0.0.1:0 2 10", "there is no workload \"speed\""},
    {"build/bench/microbench throughput 127.0.0.1:0 3 10", "takes 2 federates"},
    {"build/bench/microbench ring 127.0.0.1:0 2 1e6", "COUNT must be a whole number"},
    {"build/bench/microbench ring 127.0.0.1:0 2 10 --bytes 7", "--bytes must be a whole number from 8"},
    {"bench/run micro --workloads latency,speed", "there is no workload \"speed\"; there are latency, "},
    {"bench/run micro --bytes 64,1k", "--bytes must list whole numbers from 8 to 16777216, not \"1k\""},
    {"bench/run micro --workloads latency --peer /dev/null/rti", "--peer must be the folder"},
    {"bench/run micro --workloads latency --peer / --peer-server none", "--peer-address must say where"},
};

TEST_LOOP(a_mistake_in_a_micro_benchmark_is_explained, COUNT_OF(mistakes))
{
    expect_output(RUN(2, "%s", mistakes[_i].line), mistakes[_i].error);
}

static double number_in(const json_t *object, const char *key)
{
    return json_number_value(json_object_get(object, key));
}

TEST(the_chosen_rows_are_measured_beside_the_floor)
{
    struct command *run =
        RUN(0, "bench/run micro --json --workloads timestep-2,idle --bytes 64,100 --rounds 2 --seconds 0.002");
    expect_ok(run);
    const json_t *rows = json_object_get(run->result, "rows"), *row = json_array_get(rows, 1);
    const json_t *rtid = json_object_get(row, "rtid"), *floor = json_object_get(row, "floor");
    ck_assert_uint_eq(json_array_size(rows), 2);
    ck_assert_int_eq(json_count(row, "bytes"), 100);
    ck_assert_uint_eq(json_array_size(json_object_get(rtid, "samples")), 2);
    ck_assert_double_eq_tol(number_in(row, "ratio_to_floor"), number_in(rtid, "median") / number_in(floor, "median"),
                            1e-6);
    ck_assert_double_gt(number_in(row, "rtid_peak_mib"), 1);
    ck_assert_uint_eq(json_object_size(json_object_get(run->result, "targets")), 5);
}

TEST(a_trial_that_fails_fails_the_run)
{
    expect_error(RUN(1, "bench/run micro --json --workloads fanout --rtid 127.0.0.1:0"), "fanout at 64 B on rtid");
}

TEST(an_interrupted_run_stops_its_servers)
{
    struct command *run =
        command_start("bench/run micro --json --workloads fanout --bytes 64 --rounds 99 --seconds 0.02");
    command_await_output(run, "Round 1 ");
    kill(run->pid, SIGINT);
    expect_error(command_finish(run, 128 + SIGINT), "interrupted");
}
