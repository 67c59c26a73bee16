#include "rtid/monitor/watch.h"

#include "rtid/base/log.h"
#include "rtid/federation/synchronization.h"
#include "rtid/monitor/holdups.h"

static struct traffic_sample sample_of(const struct federation *federation)
{
    const struct meter *meter = &federation->meter;
    return (struct traffic_sample){executive_now(federation->executive), meter->sent.messages,
                                   meter->delivered.messages};
}

struct rates rates_of(const struct federation *federation)
{
    const struct meter *meter = &federation->meter;
    struct traffic_sample now = sample_of(federation);
    struct traffic_sample then = now.at - meter->latest.at >= WATCH_PERIOD ? meter->latest : meter->earlier;
    if (then.at == 0 || then.at == now.at)
        return (struct rates){0};
    double seconds = seconds_of(now.at - then.at);
    return (struct rates){(double)(now.sent - then.sent) / seconds, (double)(now.delivered - then.delivered) / seconds};
}

struct watch {
    uint64_t now, patience;
    bool has_unlogged;
};

/* `state` changes with any progress. Returns true once, when it has stayed the same for too long. */
static bool has_just_stalled(struct watch *watch, struct stall *stall, uint64_t state)
{
    if (stall->since == 0 || stall->state != state)
        *stall = (struct stall){.state = state, .since = watch->now};
    if (stall->is_logged)
        return false;
    stall->is_logged = watch->now - stall->since >= watch->patience;
    watch->has_unlogged |= !stall->is_logged;
    return stall->is_logged;
}

static void watch_time(struct watch *watch, struct federation *federation)
{
    const struct heap *needs = &federation->coordinator.needs;
    const struct federate *waiter =
        needs->slots.count > 0 ? container_of(needs->slots.items[0].item, struct federate, clock.need_node) : NULL;
    const struct federate *holder = waiter ? time_holder_for(waiter) : NULL;
    if (!waiter || federation->meter.time_holder != (holder ? holder->handle : 0))
        federation->meter.time_stall = (struct stall){0};
    federation->meter.time_holder = holder ? holder->handle : 0;
    if (!waiter || !has_just_stalled(watch, &federation->meter.time_stall, least_promise(&federation->coordinator)))
        return;
    enum time_type type = federation->coordinator.type;
    if (holder)
        log_message(LOG_WARNING, "time stands still in \"%s\": \"%s\" waits for \"%s\", whose bound is %s and which %s",
                    federation->name, waiter->name, holder->name, time_text(type, bound_of(holder)).text,
                    condition_of(holder));
    else
        log_message(LOG_WARNING, "time stands still in \"%s\": \"%s\" waits, and no other federate regulates",
                    federation->name, waiter->name);
}

static void watch_point(struct watch *watch, const struct federation *federation, struct synchronization_point *point)
{
    uint32_t missing = point->awaited.count;
    if (missing == 0 || missing == point->members.count || !has_just_stalled(watch, &point->stall, missing))
        return;
    const struct federate *first = federate_with_handle(federation, point->awaited.items[0]);
    log_message(LOG_WARNING, "the synchronization point \"%s\" in \"%s\" waits for %u of %u federates, such as \"%s\"",
                point->label, federation->name, missing, point->members.count, first ? first->name : "");
}

static void watch_reader(struct watch *watch, struct session *reader)
{
    const struct session *sender = session_first_held_up(reader);
    const struct federate *federate = reader->client.federate;
    if (sender && federate && has_just_stalled(watch, &reader->stall, reader->bytes_written))
        log_message(LOG_WARNING, "\"%s\" in \"%s\" reads nothing, and so holds up \"%s\"", federate->name,
                    federate->federation->name, sender->client.federate ? sender->client.federate->name : "a sender");
}

bool watch_federations(struct sessions *all)
{
    struct watch watch = {executive_now(&all->executive), all->executive.limits.stall_warning, false};
    vec_for_each (federation, &all->executive.federations) {
        struct meter *meter = &(*federation)->meter;
        meter->earlier = meter->latest;
        meter->latest = sample_of(*federation);
        if (watch.patience == 0)
            continue;
        watch_time(&watch, *federation);
        vec_for_each (point, &(*federation)->synchronization_points)
            watch_point(&watch, *federation, *point);
        vec_for_each (federate, &(*federation)->federates)
            if (!(*federate)->is_lost)
                watch_reader(&watch, session_of_federate(*federate));
    }
    return watch.has_unlogged;
}
