#include "rtid/time/clock.h"

/* What the pending advance leaves behind if it ends at `time`. The "available" kinds leave that time itself open
 * to more messages; the others close it off. */
static time_bound frontier_at(const struct clock *clock, logical_time time)
{
    bool complete = clock->advance == ADVANCE_TO_TIME || clock->advance == ADVANCE_TO_NEXT_MESSAGE;
    return complete ? open_at(time) : closed_at(time);
}

/* The time that would be granted if no more messages came. */
static logical_time target(const struct clock *clock, logical_time next_message)
{
    return seeks_next_message(clock) ? earlier_of(clock->requested, next_message) : clock->requested;
}

static time_bound promise_at(const struct clock *clock, logical_time time)
{
    enum time_type type = clock->coordinator->type;
    logical_time earliest = time_add(type, time, clock->lookahead);
    time_bound promise = earliest == NEVER ? open_at(time_final(type)) : closed_at(earliest);
    return later_of(later_of(promise, frontier_at(clock, time)), clock->promised);
}

/* Nothing more may be queued below this. In mid-advance, one more message at the time of the last could be out of
 * order with it. */
static time_bound closed_off(const struct clock *clock)
{
    return later_of(clock->frontier, clock->received);
}

/* Until the grant itself is safe, an event waits for all others of its time, so that ties keep their order. */
static time_bound need_to_pass(const struct clock *clock, logical_time event, logical_time next_message)
{
    time_bound for_grant = frontier_at(clock, target(clock, next_message));
    return event == NEVER ? for_grant : earlier_of(for_grant, open_at(event));
}

static bool heeds_halt(const struct clock *clock)
{
    return clock->coordinator->halts && clock->constrained && clock->advance != NOT_ADVANCING &&
           clock->advance != ADVANCE_TO_REGULATION;
}

static bool is_before_halt(const struct clock *clock, logical_time event)
{
    return event != NEVER && closed_at(event) < clock->coordinator->halt;
}

bool clock_is_held(const struct clock *clock)
{
    return heeds_halt(clock) && frontier_at(clock, target(clock, clock->next_message)) >= clock->coordinator->halt;
}

static bool waits_for_halt_alone(const struct clock *clock)
{
    return clock->coordinator->halts && clock_is_held(clock) && !is_before_halt(clock, clock->next_event);
}

bool clock_has_halted(const struct clock *clock)
{
    return waits_for_halt_alone(clock) && least_promise(clock->coordinator) >= clock->coordinator->halt;
}

static time_bound need(const struct clock *clock)
{
    if (clock->flush_to != NEVER && !clock_is_held(clock))
        return closed_at(0);
    if (clock->advance == NOT_ADVANCING)
        return closed_at(clock->now); /* to become constrained */
    return clock->constrained ? need_to_pass(clock, clock->next_event, clock->next_message) : closed_at(0);
}

static void place(struct heap *heap, struct heap_node *node, bool belongs, time_bound key)
{
    if (belongs)
        heap_set(heap, node, key);
    else
        heap_remove(heap, node);
}

time_bound clock_promise(const struct clock *clock)
{
    return promise_at(clock, target(clock, clock->next_message));
}

/* Follows every change of a clock's state. */
static void publish(struct clock *clock)
{
    struct coordinator *coordinator = clock->coordinator;
    bool waits = (clock->advance != NOT_ADVANCING || clock->becoming_constrained) && !waits_for_halt_alone(clock);
    time_bound promise = clock_promise(clock);
    place(&coordinator->promises, &clock->promise_node, clock->regulating, promise);
    place(&coordinator->needs, &clock->need_node, waits, need(clock));
    place(&coordinator->frontiers, &clock->frontier_node, clock->constrained, clock->frontier);
}

void coordinator_free(struct coordinator *coordinator)
{
    heap_free(&coordinator->promises);
    heap_free(&coordinator->needs);
    heap_free(&coordinator->frontiers);
}

void clock_start(struct clock *clock, struct coordinator *coordinator)
{
    *clock = (struct clock){.coordinator = coordinator, .next_message = NEVER, .next_event = NEVER, .flush_to = NEVER};
}

void clock_review(struct clock *clock)
{
    publish(clock);
}

void clock_stop(struct clock *clock)
{
    clock->regulating = clock->constrained = clock->becoming_constrained = false;
    clock->advance = NOT_ADVANCING;
    publish(clock);
}

void clock_enable_regulation(struct clock *clock, logical_time lookahead)
{
    time_bound furthest = closed_at(0);
    vec_for_each (slot, &clock->coordinator->frontiers.slots)
        furthest = later_of(furthest, closed_off(container_of(slot->item, struct clock, frontier_node)));
    clock->regulating = true;
    clock->lookahead = lookahead;
    clock->promised = closed_at(0);
    clock->advance = ADVANCE_TO_REGULATION;
    /* It must not be able to send into anyone's past. Every other promise is already beyond `furthest`, so it
     * can go there without waiting. */
    if (promise_at(clock, clock->now) < furthest)
        clock->requested = bound_time(furthest);
    clock->promised = furthest;
    publish(clock);
}

void clock_disable_regulation(struct clock *clock)
{
    clock->regulating = false;
    publish(clock);
}

void clock_enable_constraint(struct clock *clock)
{
    clock->becoming_constrained = true;
    publish(clock);
}

void clock_disable_constraint(struct clock *clock)
{
    clock->constrained = false;
    clock->next_message = clock->next_event = NEVER;
    publish(clock);
}

void clock_set_lookahead(struct clock *clock, logical_time lookahead)
{
    clock->promised = promise_at(clock, clock->now);
    clock->lookahead = lookahead;
    publish(clock);
}

void clock_request(struct clock *clock, enum advance advance, logical_time time)
{
    clock->advance = advance;
    clock->requested = time;
    publish(clock);
}

void clock_expect(struct clock *clock, logical_time next_message, logical_time next_event)
{
    clock->next_message = next_message;
    clock->next_event = next_event;
    if (clock->advance != NOT_ADVANCING)
        publish(clock);
}

bool clock_can_pass(const struct clock *clock, logical_time event, logical_time next_message)
{
    return clock->advance != NOT_ADVANCING && event <= clock->requested &&
           (!heeds_halt(clock) || is_before_halt(clock, event)) &&
           need_to_pass(clock, event, next_message) <= least_promise(clock->coordinator);
}

static void arrive(struct clock *clock, logical_time time)
{
    clock->promised = promise_at(clock, time);
    clock->frontier = later_of(clock->frontier, frontier_at(clock, time));
    clock->now = clock->requested = time;
    clock->received = closed_at(0);
    clock->flush_to = NEVER;
    clock->advance = NOT_ADVANCING;
    publish(clock);
}

bool clock_try_grant(struct clock *clock)
{
    if (clock->advance == NOT_ADVANCING || clock->next_event <= clock->requested || clock_is_held(clock) ||
        need(clock) > least_promise(clock->coordinator))
        return false;
    arrive(clock, clock->requested);
    return true;
}

bool clock_try_constrain(struct clock *clock)
{
    if (!clock->becoming_constrained || clock->advance != NOT_ADVANCING ||
        need(clock) > least_promise(clock->coordinator))
        return false;
    clock->becoming_constrained = false;
    clock->constrained = true;
    clock->frontier = closed_at(clock->now);
    publish(clock);
    return true;
}

logical_time clock_begin_flush(struct clock *clock, logical_time time)
{
    logical_time reached = clock->requested;
    clock_request(clock, ADVANCE_TO_TIME_AVAILABLE, time);
    logical_time safe = clock->constrained ? bound_time(least_promise(clock->coordinator)) : NEVER;
    return later_of(reached, earlier_of(time, safe));
}

/* Meanwhile it stands at the grant that it would have had, so that the others can reach the halt. */
bool clock_defer_flush(struct clock *clock, logical_time *safe)
{
    if (!heeds_halt(clock))
        return false;
    logical_time grant = earlier_of(*safe, clock->next_message);
    if (is_before_halt(clock, grant)) {
        *safe = earlier_of(*safe, bound_time(clock->coordinator->halt));
        return false;
    }
    clock->flush_to = clock->requested;
    clock->received = closed_at(grant);
    clock_request(clock, ADVANCE_TO_TIME_AVAILABLE, grant);
    return true;
}

void clock_end_flush(struct clock *clock, logical_time granted)
{
    arrive(clock, granted);
}

time_bound clock_send_bound(const struct clock *clock)
{
    return promise_at(clock, clock->requested);
}

time_bound clock_replay_bound(const struct clock *clock)
{
    /* Others have advanced on the strength of its promise, which an earlier message would now undercut. */
    if (clock->regulating && seeks_next_message(clock))
        return later_of(closed_off(clock), least_promise(clock->coordinator));
    return closed_off(clock);
}

logical_time clock_actual_lookahead(const struct clock *clock)
{
    enum time_type type = clock->coordinator->type;
    logical_time promised = bound_time(clock->promised);
    if (promised <= time_add(type, clock->now, clock->lookahead))
        return clock->lookahead;
    return time_between(type, clock->now, promised);
}

/* The earliest time that `bound` admits. Adding one to a float's bits gives the next float. */
static logical_time first_admitted(enum time_type type, time_bound bound)
{
    return earlier_of(bound_time(bound) + (bound & 1), time_final(type));
}

logical_time clock_galt(const struct clock *clock)
{
    const struct coordinator *coordinator = clock->coordinator;
    logical_time galt = NEVER, earliest_waking = first_admitted(coordinator->type, least_promise(coordinator));
    vec_for_each (slot, &coordinator->promises.slots) {
        const struct clock *other = container_of(slot->item, struct clock, promise_node);
        if (other == clock)
            continue;
        time_bound promise = slot->key;
        if (seeks_next_message(other))
            promise = earlier_of(promise, promise_at(other, earliest_waking));
        galt = earlier_of(galt, first_admitted(coordinator->type, promise));
    }
    return galt;
}
