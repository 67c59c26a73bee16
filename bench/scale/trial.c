#include "bench/scale/trial.h"

#include <inttypes.h>
#include <math.h>

#include "bench/scale/keeper.h"
#include "scenarios/common/run.h"
#include "scenarios/common/schemes.h"
#include "scenarios/common/usage.h"

extern const rtic_fom_module swarm_fom;

static const char *const names[KEEPERS] = {"keeper-0", "keeper-1", "keeper-2", "keeper-3"};
static const char *const figure_names[FIGURES] = {"wall_ns", "rtid_cpu_ns", "ddm_ns", "peak_mib",
                                                  "deliveries_per_report"};

/* The federates' processes inherit these. */
static struct trial current;
static pid_t rtid;

/* In nanoseconds. */
struct clocks {
    json_int_t wall, rtid_cpu, rtid_ddm, own_ddm;
};

static struct clocks read_clocks(struct federate *self)
{
    double cpu = usage_processor_seconds(rtid);
    if (isnan(cpu))
        federate_fail(self, "cannot read rtid's processor time");
    json_t *counters = federate_counters(self);
    struct clocks clocks = {(json_int_t)(seconds_now() * 1e9), (json_int_t)(cpu * 1e9),
                            json_count(counters, "ddm_time_ns"), json_count(counters, "own_ddm_time_ns")};
    json_decref(counters);
    return clocks;
}

/* Nobody moves or checks while another reads the clocks. */
static struct clocks read_clocks_at_rest(struct federate *self, const char *rest, const char *go_on)
{
    federate_synchronize(self, rest);
    struct clocks clocks = read_clocks(self);
    federate_synchronize(self, go_on);
    return clocks;
}

static json_t *play(struct federate *self)
{
    struct keeper keeper;
    keeper_start(&keeper, self, &current.population);
    keeper_take_steps(&keeper, current.warm_up);
    struct clocks start = read_clocks_at_rest(self, "warm", "start");
    keeper_take_steps(&keeper, current.steps);
    struct clocks end = read_clocks_at_rest(self, "stop", "check");

    struct sentence fault = {0};
    if (!check_sightings(&current.population, self->index, keeper.now, &keeper.seen, &fault))
        federate_fail(self, "wrong delivery under %s: %s", current.scheme, fault.text);
    json_int_t ddm = end.own_ddm - start.own_ddm + (self->index == 0 ? end.rtid_ddm - start.rtid_ddm : 0);
    json_t *part = json_pack("{sI sI sI sI}", "wall", end.wall - start.wall, "cpu", end.rtid_cpu - start.rtid_cpu,
                             "ddm", ddm, "delivered", (json_int_t)keeper.seen.count);
    keeper_free(&keeper);
    return federate_gather(self, part);
}

static void take_figures(struct trial *trial, const json_t *parts)
{
    double objects = (double)trial->population.objects, timed = objects * (double)trial->steps;
    double *figures = trial->figures;
    figures[WALL_TIME] = (double)json_count(json_array_get(parts, 0), "wall") / timed;
    figures[RTID_CPU_TIME] = (double)json_count(json_array_get(parts, 0), "cpu") / timed;
    figures[DDM_TIME] = (double)json_sum(parts, "ddm") / timed;
    figures[PEAK_MIB] = usage_peak_mib(rtid);
    if (isnan(figures[PEAK_MIB]))
        run_fail("cannot read rtid's peak memory");
    figures[DELIVERIES_PER_REPORT] = (double)json_sum(parts, "delivered") / (timed + objects * (double)trial->warm_up);
}

void trial_print_heading(void)
{
    printf("  %-15s%6s %-10s%8s | ns/object/step: %7s %8s %8s | %8s %10s\n", "scheme", "cells", "layout", "objects",
           "wall", "rtid CPU", "DDM", "peak MiB", "deliveries");
}

void trial_run(struct trial *trial)
{
    struct sentence cells = {0};
    if (trial->grid_cells > 0)
        sentence_add(&cells, "%" PRId64, trial->grid_cells);
    const rtic_setting settings[] = {{"ddm", trial->scheme}, {"grid-cells", cells.text}};
    current = *trial;
    rtid = run_rtid_pid();
    if (rtid == 0)
        run_refuse("--rtid cannot be used here: this benchmark measures an rtid of its own");
    json_t *parts = run_federation(&(struct federation_plan){.fom = &swarm_fom,
                                                             .settings = settings,
                                                             .setting_count = trial->grid_cells > 0 ? 2 : 1,
                                                             .names = names,
                                                             .federate_count = KEEPERS,
                                                             .play = play});
    take_figures(trial, parts);
    json_decref(parts);
    run_stop_rtid();
    const double *figures = trial->figures;
    printf("  %-15s%6s %-10s%8" PRId64 " | %23.0f %8.0f %8.0f | %8.1f %10.2f\n", trial->scheme, cells.text,
           layout_names[trial->population.layout], trial->population.objects, figures[WALL_TIME],
           figures[RTID_CPU_TIME], figures[DDM_TIME], figures[PEAK_MIB], figures[DELIVERIES_PER_REPORT]);
}

void trials_interleave(struct trial *trials, size_t count, int64_t rounds)
{
    double samples[MOST_RIVALS][FIGURES][MOST_ROUNDS];
    for (int64_t round = 0; round < rounds; round++) {
        for (size_t i = 0; i < count; i++) {
            trial_run(&trials[i]);
            for (size_t figure = 0; figure < FIGURES; figure++)
                samples[i][figure][round] = trials[i].figures[figure];
        }
    }
    for (size_t i = 0; i < count; i++) {
        for (size_t figure = 0; figure < FIGURES; figure++)
            trials[i].figures[figure] = sort_for_median(samples[i][figure], (size_t)rounds);
        trials[i].figures[PEAK_MIB] = samples[i][PEAK_MIB][rounds - 1];
    }
}

json_t *trials_as_json(const struct trial *trials, size_t count)
{
    json_t *all = json_array();
    for (const struct trial *trial = trials; trial < trials + count; trial++) {
        json_t *one = json_pack("{ss sI}", "ddm", trial->scheme, "objects", (json_int_t)trial->population.objects);
        if (trial->grid_cells > 0)
            json_object_set_new(one, "grid_cells", json_integer(trial->grid_cells));
        for (size_t figure = 0; figure < FIGURES; figure++)
            json_object_set_new(one, figure_names[figure], json_real(trial->figures[figure]));
        json_array_append_new(all, one);
    }
    return all;
}
