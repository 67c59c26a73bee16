/* Compares rtid with bare TCP and with another RTI. Machines drift, so they take turns, and the targets are ratios. */
#include <stdlib.h>

#include "bench/micro/driver/measure.h"
#include "bench/micro/driver/report.h"
#include "scenarios/common/run.h"

enum { IDLE_TRIAL_LENGTHS = 4 };

static const char *workloads, *sizes = "64,1024,65536";
static int64_t rounds = 5, milliseconds = 300;
static struct results results;
static struct peer peer = {.flags = "-lrti1516e -lfedtime1516e",
                           .server_pattern = "bin/rtinode -i 127.0.0.1:{port}",
                           .address_pattern = "rti://127.0.0.1:{port}"};

static const struct option_row options[] = {
    {"workloads", "A,B", "measure only these; timestep and ring mean all of their rows", .text = &workloads},
    {"bytes", "N,N", "the sizes of a value", .text = &sizes},
    {"rounds", "N", "runs of each row", .whole = &rounds, .least = 1, .most = MOST_ROUNDS},
    {"seconds", "S", "about how long one run takes", .thousandths = &milliseconds, .least = 1, .most = 30000},
    {"peer", "PREFIX", "compare with the IEEE 1516-2010 C++ RTI that is installed there", .text = &peer.prefix},
    {"peer-server", "LINE", "its server's command, run in PREFIX, or none", .text = &peer.server_pattern},
    {"peer-address", "TEXT", "what its federates pass to connect()", .text = &peer.address_pattern},
    {"peer-flags", "FLAGS", "for compiling against it with $CXX", .text = &peer.flags},
    {0},
};

static const struct program program = {
    .name = "micro",
    .description =
        "Measures latency, update rates and time steps on rtid, in turn with a bare TCP relay (the floor) and, with\n"
        "--peer, another RTI. The --peer- defaults suit OpenRTI; {port} stands for a free port. The run fails if a\n"
        "message is wrong, but not if a target is missed.\n\n"
        "The workloads are latency, unbatched, throughput, timestamped, fanout (to 8), timestep-2, timestep-8,\n"
        "timestep-32 and idle, and at the first size only, latency-1000, ring-32 and ring-256. `microbench --help`,\n"
        "in build/bench, describes them. With --rtid, rtid's memory and idle time are not measured.",
    .options = options,
};

static void stop_servers(void)
{
    for (size_t i = 0; i < results.row_count; i++)
        children_stop(&results.rows[i].rtid.process, 1);
    peer_stop(&peer);
}

static bool all_are_met(json_t *targets)
{
    for (void *at = json_object_iter(targets); at; at = json_object_iter_next(targets, at))
        if (!json_is_true(json_object_get(json_object_iter_value(at), "met")))
            return false;
    return true;
}

int main(int argc, char **argv)
{
    (void)argc;
    run_begin(&program, argv);
    choose_rows(&results, workloads, sizes, peer.prefix != NULL);
    double seconds = (double)milliseconds / 1000;
    if (results.has_idle) /* First, since its federates are forks of this process and must not stop the servers. */
        measure_idle(&results, IDLE_TRIAL_LENGTHS * seconds);
    atexit(stop_servers);
    if (results.has_peer)
        peer_start(&peer);
    if (results.row_count > 0)
        measure_rows(&results, &peer, rounds, seconds);
    stop_servers();

    json_t *rows = report_rows(&results), *targets = report_targets(&results);
    puts("\nCheck passed: every message was verified.");
    json_t *met = json_object_size(targets) > 0 ? json_boolean(all_are_met(targets)) : json_null();
    return run_end(json_pack("{sb so so so}", "ok", true, "rows", rows, "targets", targets, "targets_met", met));
}
