#include "scenarios/realtime/trial.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <time.h>

#define MICROSECOND 1e-6
#define PATIENCE_SECONDS 5.0
#define LOOK_SECONDS 0.02

enum { RECEIVER, FLOODER, WATCHDOG };
enum { BULK_SIZE = 256, RECORD_SIZE = 16, EXPEDITED_FORWARDING = 46 };

extern const rtic_fom_module alarms_fom;

/* The federates' processes inherit it. */
static struct trial trial;

/* One sender's interactions of one class never run at once, so a stream needs no lock. */
struct stream {
    rtic_interaction_class interaction_class;
    int64_t expected;
    atomic_int_fast64_t received;
    int64_t misordered;
    double first_begun, last_ended;
};

struct receiver {
    struct stream alarms, bulk;
    double *latencies; /* of the alarms */
};

int64_t trial_alarm_count(const struct trial *planned)
{
    int64_t count = planned->bulk_count * planned->work / planned->period;
    return count > 0 ? count : 1;
}

static void sleep_until(double moment)
{
    struct timespec end = {.tv_sec = (time_t)moment};
    end.tv_nsec = (long)((moment - (double)end.tv_sec) * 1e9);
    clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &end, NULL);
}

/* A record is a serial number and the time of sending. All federates run on one host, and so share a clock. */
static void send_stream(struct federate *self, const char *name, int64_t count, size_t size, double period)
{
    rtic_interaction_class interaction_class = federate_interaction_class(self, name);
    uint8_t record[BULK_SIZE] = {0};
    rtic_parameter_value value = {federate_parameter(self, interaction_class, "record"), {record, size}};
    must(self, rtic_publish_interaction_class(self->rti, interaction_class));
    federate_synchronize(self, "ready");
    double start = seconds_now();
    for (int64_t serial = 0; serial < count; serial++) {
        if (period > 0)
            sleep_until(start + (double)(serial + 1) * period);
        rtic_writer writer = rtic_writer_into(record, sizeof record);
        rtic_write_int64_be(&writer, serial);
        rtic_write_float64_be(&writer, seconds_now());
        must(self, rtic_send_interaction(self->rti, interaction_class, &value, 1, NULL));
    }
}

static void describe_alarms(struct federate *self)
{
    rtic_traffic alarms = {.interaction_class = federate_interaction_class(self, "Alarm"),
                           .period = (double)trial.period * MICROSECOND,
                           .deadline = (double)trial.deadline * MICROSECOND,
                           .worst_case_time = MICROSECOND};
    must(self, rtic_describe_traffic(self->rti, &alarms));
}

static double processor_seconds(void)
{
    struct timespec used;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &used);
    return (double)used.tv_sec + (double)used.tv_nsec * 1e-9;
}

static void work(void)
{
    double end = processor_seconds() + (double)trial.work * MICROSECOND;
    while (processor_seconds() < end)
        continue;
}

static void on_interaction(const rtic_interaction *event, void *context)
{
    struct receiver *receiver = ((struct federate *)context)->state;
    bool is_alarm = event->interaction_class.id == receiver->alarms.interaction_class.id;
    struct stream *stream = is_alarm ? &receiver->alarms : &receiver->bulk;
    rtic_reader reader = rtic_reader_of(event->value_count == 1 ? event->values[0].value : (rtic_bytes){0});
    int64_t serial = rtic_read_int64_be(&reader), turn = stream->received;
    double sent_at = rtic_read_float64_be(&reader);
    if (turn == 0)
        stream->first_begun = seconds_now();
    if (!is_alarm)
        work();
    stream->last_ended = seconds_now();
    if (is_alarm && turn < stream->expected)
        receiver->latencies[turn] = stream->last_ended - sent_at;
    stream->misordered += serial != turn || reader.status != RTIC_OK;
    stream->received++;
}

/* Returns what the system granted. */
static json_t *start_threads(struct federate *self)
{
    const rtic_lane lanes[] = {{0}, {.least_priority = 1, .os_priority = (int)trial.os_priority}};
    rtic_thread_options options = {.lanes = lanes, .lane_count = trial.lanes ? 2 : 1, .dscp = EXPEDITED_FORWARDING};
    must(self, rtic_start_threads(self->rti, &options));
    rtic_thread_report report;
    must(self, rtic_query_threads(self->rti, &report));
    return json_pack("{sb sb ss}", "os_priorities_applied", report.os_priorities_applied, "dscp_applied",
                     report.dscp_applied, "not_permitted", report.not_permitted);
}

/* Gives up when nothing has come for a while. The check then shows what is missing. */
static void receive_all(struct federate *self, const struct receiver *receiver)
{
    int64_t seen = 0;
    for (double news_at = seconds_now(); seconds_now() < news_at + PATIENCE_SECONDS;) {
        int64_t received = receiver->alarms.received + receiver->bulk.received;
        if (received >= receiver->alarms.expected + receiver->bulk.expected)
            return;
        if (received > seen)
            news_at = seconds_now();
        seen = received;
        if (trial.threaded)
            sleep_until(seconds_now() + LOOK_SECONDS);
        else
            must(self, rtic_tick(self->rti, LOOK_SECONDS));
    }
}

static json_int_t microseconds(double seconds)
{
    return (json_int_t)(seconds / MICROSECOND);
}

static json_t *summarize(struct federate *self, struct receiver *receiver)
{
    const struct stream *alarms = &receiver->alarms, *bulk = &receiver->bulk;
    size_t count = (size_t)alarms->expected;
    double median = sort_for_median(receiver->latencies, count);
    json_int_t misses = 0;
    for (size_t i = 0; i < count; i++)
        misses += receiver->latencies[i] > (double)trial.deadline * MICROSECOND;
    rtic_deadline_report counted;
    must(self, rtic_query_deadlines(self->rti, 0, UINT32_MAX, &counted));
    double duration = bulk->last_ended - bulk->first_begun;
    bool ok = alarms->received == alarms->expected && bulk->received == bulk->expected &&
              alarms->misordered + bulk->misordered == 0;
    json_t *summary =
        json_pack("{sb sI sI sI}", "ok", ok, "alarms", (json_int_t)alarms->received, "bulk", (json_int_t)bulk->received,
                  "misordered", (json_int_t)alarms->misordered + bulk->misordered);
    json_object_update_new(summary,
                           json_pack("{sI sI sI sI sI}", "p50_us", microseconds(median), "p99_us",
                                     microseconds(receiver->latencies[(count * 99 - 1) / 100]), "max_us",
                                     microseconds(receiver->latencies[count - 1]), "misses", misses, "bulk_per_second",
                                     duration > 0 ? (json_int_t)((double)bulk->received / duration) : 0));
    if (trial.lanes)
        json_object_set_new(summary, "misses_counted_by_librtic", json_integer((json_int_t)counted.missed));
    return summary;
}

static json_t *play_receiver(struct federate *self)
{
    struct receiver receiver = {
        .alarms = {.interaction_class = federate_interaction_class(self, "Alarm"),
                   .expected = trial_alarm_count(&trial)},
        .bulk = {.interaction_class = federate_interaction_class(self, "Bulk"), .expected = trial.bulk_count},
        .latencies = allocate((size_t)trial_alarm_count(&trial), sizeof(double))};
    self->state = &receiver;
    federate_set_callbacks(self, &(rtic_callbacks){.receive_interaction = on_interaction});
    must(self, rtic_subscribe_interaction_class(self->rti, receiver.alarms.interaction_class, NULL));
    must(self, rtic_subscribe_interaction_class(self->rti, receiver.bulk.interaction_class, NULL));
    federate_synchronize(self, "ready");
    json_t *system = trial.threaded ? start_threads(self) : NULL;
    receive_all(self, &receiver);
    must(self, rtic_stop_threads(self->rti));
    federate_synchronize(self, "sent");
    federate_set_callbacks(self, &(rtic_callbacks){0});
    self->state = NULL;
    json_t *summary = summarize(self, &receiver);
    if (system)
        json_object_set_new(summary, "system", system);
    free(receiver.latencies);
    return summary;
}

static json_t *play(struct federate *self)
{
    if (self->index == RECEIVER)
        return play_receiver(self);
    if (self->index == FLOODER) {
        must(self, rtic_begin_batch(self->rti));
        send_stream(self, "Bulk", trial.bulk_count, BULK_SIZE, 0);
        must(self, rtic_end_batch(self->rti));
    } else {
        if (trial.lanes)
            describe_alarms(self);
        send_stream(self, "Alarm", trial_alarm_count(&trial), RECORD_SIZE, (double)trial.period * MICROSECOND);
    }
    federate_synchronize(self, "sent");
    return NULL;
}

json_t *trial_run(const struct trial *planned)
{
    static const char *const names[] = {[RECEIVER] = "receiver", [FLOODER] = "flooder", [WATCHDOG] = "watchdog"};
    trial = *planned;
    return run_federation(
        &(struct federation_plan){.fom = &alarms_fom, .names = names, .federate_count = COUNT_OF(names), .play = play});
}
