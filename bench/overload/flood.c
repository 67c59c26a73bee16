#include "bench/overload/flood.h"

#include <errno.h>
#include <string.h>
#include <sys/mman.h>

#include "scenarios/common/run.h"
#include "scenarios/common/usage.h"

#define FEDERATION "flooded"
#define IDLE_SHARE 0.01 /* of a core */
#define FAR_TIME INT64_C(1000000000000)

enum { SENDS_PER_STEP = 256, ELSEWHERE = 500000 };

static void on_refusal(const rtic_refusal *event, void *context)
{
    (void)event;
    ((struct flood_counts *)context)->refused++;
}

/* Every other move takes the sender's object out of the reader's sight. */
static rtic_status send_one(const struct flood_plan *plan, const struct guest *sender, rtic_object object,
                            rtic_bytes value, int64_t number)
{
    rtic_time time = plan->timestamped ? rtic_integer_time(number + 2) : rtic_no_time();
    if (plan->traffic == SEND_UPDATES)
        return guest_update(sender, object, value, time);
    if (plan->traffic == SEND_MOVES)
        return guest_move(sender, number % 2 ? 0 : ELSEWHERE, time);
    rtic_status status = rtic_register_object(sender->rti, sender->thing, NULL, &object);
    if (status != RTIC_OK)
        return status;
    return rtic_delete_object(sender->rti, object, &(rtic_send_options){.time = time, .tag = value});
}

static _Noreturn void send_for_ever(const struct flood *flood)
{
    const struct flood_plan *plan = flood->plan;
    struct guest sender = guest_connect(run_rtid_address(), plan->best_effort);
    guest_join(&sender, FEDERATION);
    if (plan->timestamped)
        guest_regulate(&sender);
    if (plan->best_effort)
        guest_use_datagrams(&sender);
    guest_must(&sender, rtic_set_callbacks(sender.rti, &(rtic_callbacks){.call_refused = on_refusal}, flood->counts));
    rtic_object object = guest_register(&sender);
    rtic_bytes value = {allocate(plan->value_size + 1, 1), plan->value_size};
    int64_t number = rtic_granted_time(sender.rti).integer64;
    flood->counts->started++;
    guest_must(&sender, rtic_begin_batch(sender.rti));
    for (;;) {
        rtic_status status = send_one(plan, &sender, object, value, number++);
        if (status != RTIC_E_LIMIT_EXCEEDED)
            guest_must(&sender, status);
        flood->counts->refused += status != RTIC_OK;
        flood->counts->sent++;
        bool ends_step = number % SENDS_PER_STEP == 0 || plan->value_size >= 1 << 20;
        if (ends_step)
            guest_must(&sender, rtic_tick(sender.rti, 0));
        if (ends_step && plan->timestamped) {
            guest_must(&sender, rtic_time_advance_request(sender.rti, rtic_integer_time(number)));
            guest_must(&sender, rtic_wait_for_grant(sender.rti, RTIC_FOREVER));
        }
    }
}

static struct guest start_reader(const struct flood_plan *plan)
{
    struct guest reader = guest_connect(run_rtid_address(), false);
    guest_create(&reader, FEDERATION, plan->priorities ? &(rtic_setting){"priority.Thing", "5"} : NULL);
    guest_join(&reader, FEDERATION);
    guest_subscribe(&reader);
    if (plan->traffic == SEND_MOVES)
        guest_must(&reader, rtic_set_switch(reader.rti, RTIC_SWITCH_ATTRIBUTE_SCOPE_ADVISORY, true));
    if (plan->traffic == SEND_OBJECTS)
        guest_must(&reader, rtic_subscribe_attributes(reader.rti, reader.thing, &reader.step, 1, NULL));
    if (plan->reader != READER_UNCONSTRAINED)
        guest_constrain(&reader);
    return reader;
}

static void watch(struct flood *flood, double seconds)
{
    children_wait(-1, seconds);
    run_stop_if_interrupted();
    for (size_t i = 0; i < flood->plan->senders; i++) {
        struct sentence end = {0};
        if (!child_is_running(&flood->senders[i])) {
            child_describe_end(&flood->senders[i], &end);
            run_fail("%s: %s", flood->plan->name, end.text);
        }
    }
}

void flood_start(struct flood *flood, const struct flood_plan *plan)
{
    *flood = (struct flood){
        .plan = plan,
        .reader = start_reader(plan),
        .counts = mmap(NULL, sizeof *flood->counts, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0)};
    if (flood->counts == MAP_FAILED)
        run_fail("cannot share memory with the senders: %s", strerror(errno));
    for (size_t i = 0; i < plan->senders; i++)
        if (guest_fork(&flood->senders[i], "a sender"))
            send_for_ever(flood);
    while (flood->counts->started < (long)plan->senders)
        watch(flood, 0.001);
    /* Only now, as it would be granted at once while nobody regulates. */
    if (plan->reader == READER_ASKED_FAR)
        guest_must(&flood->reader, rtic_time_advance_request(flood->reader.rti, rtic_integer_time(FAR_TIME)));
}

static double processor_seconds(const struct flood *flood)
{
    double seconds = usage_processor_seconds(run_rtid_pid());
    for (size_t i = 0; i < flood->plan->senders; i++)
        seconds += usage_processor_seconds(flood->senders[i].pid);
    return seconds;
}

bool flood_stands_still(struct flood *flood, double seconds)
{
    double before = processor_seconds(flood), end = seconds_now() + seconds;
    long sent = flood->counts->sent;
    while (seconds_now() < end)
        watch(flood, end - seconds_now());
    return flood->counts->sent == sent && processor_seconds(flood) - before < seconds * IDLE_SHARE;
}

void flood_stop_senders(struct flood *flood)
{
    children_stop(flood->senders, flood->plan->senders);
}

bool flood_end(struct flood *flood)
{
    bool connected = rtic_wait_until_handled(flood->reader.rti) == RTIC_OK;
    rtic_free(flood->reader.rti);
    munmap(flood->counts, sizeof *flood->counts);
    return connected;
}
