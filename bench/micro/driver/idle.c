/* One federate waits for a grant that the other holds up. */
#include <math.h>

#include "bench/micro/driver/measure.h"
#include "scenarios/common/run.h"
#include "scenarios/common/usage.h"

extern const rtic_fom_module peer_bench_fom;

static const char *const names[] = {"waiting", "holding"};
static double idle_seconds;
static pid_t rtid;

/* Of this process if `pid` is 0. */
static double processor_seconds(struct federate *self, pid_t pid)
{
    double seconds = usage_processor_seconds(pid);
    if (isnan(seconds))
        federate_fail(self, "cannot read the processor time of process %d", (int)pid);
    return seconds;
}

static json_t *watch(struct federate *self)
{
    federate_constrain(self);
    must(self, rtic_time_advance_request(self->rti, rtic_integer_time(2)));
    must(self, rtic_wait_until_handled(self->rti));
    double start = seconds_now(), own = processor_seconds(self, 0), daemon = processor_seconds(self, rtid);
    while (seconds_now() < start + idle_seconds)
        must(self, rtic_tick(self->rti, start + idle_seconds - seconds_now()));
    own = processor_seconds(self, 0) - own;
    daemon = processor_seconds(self, rtid) - daemon;
    return json_pack("[ff]", 100 * daemon / idle_seconds, 100 * own / idle_seconds);
}

static json_t *play(struct federate *self)
{
    if (self->index == 1)
        federate_regulate(self, 1);
    federate_synchronize(self, "held");
    json_t *percentages = self->index == 0 ? watch(self) : NULL;
    federate_synchronize(self, "watched");
    return percentages;
}

void measure_idle(struct results *results, double seconds)
{
    idle_seconds = seconds;
    rtid = run_rtid_pid();
    json_t *percentages = run_federation(&(struct federation_plan){
        .fom = &peer_bench_fom, .names = names, .federate_count = COUNT_OF(names), .play = play});
    results->idle_rtid_percent = rtid ? json_number_value(json_array_get(percentages, 0)) : NAN;
    results->idle_federate_percent = json_number_value(json_array_get(percentages, 1));
    json_decref(percentages);
}
