#include "tests/model/checker.h"

#include "tests/model/driver.h"
#include "tests/model/rules.h"
#include "tests/model/trace.h"

struct tally tally;

/* A flush is granted at once, so this is the bound as the request found it. */
static int flush_bound[2];

static bool asks_for_next(const struct model_federate *f)
{
    return f->request == NEXT || f->request == NEXT_AVAILABLE;
}

static bool asks_for_all(const struct model_federate *f)
{
    return f->request == TO_TIME || f->request == NEXT;
}

/* Whether the federate has had cause to discover the object, anywhere in its present advance or the owner's. */
static bool has_cause_to_discover(int federate, int object)
{
    const struct model_federate *f = &model.federates[federate];
    const struct model_object *o = &model.objects[object];
    if (!model.federates[o->owner].joined || (f->constrained && f->time < greatest(f->sees_from, o->seen_from)))
        return true;
    for (int m = 0; m < model.message_count; m++)
        if (model.messages[m].kind == UPDATE && model.messages[m].object == object &&
            outstanding(federate, m, MAY_COME))
            return true;
    for (int time = f->time; time <= least(f->requested, LAST_TIME); time++) {
        int owner_time = f->constrained ? time : model.federates[o->owner].earlier_time;
        int last = f->constrained ? time : least(model.federates[o->owner].requested, LAST_TIME);
        for (; owner_time <= last; owner_time++)
            if (scope(federate, object, time, owner_time))
                return true;
    }
    return false;
}

static void see_discovery(int federate, const struct sighting *seen)
{
    struct model_federate *f = &model.federates[federate];
    trace("    %s < discover o%d\n", f->name, seen->object);
    REQUIRE(!f->knows[seen->object], "%s discovered o%d twice", f->name, seen->object);
    REQUIRE(!f->saw_removal[seen->object], "%s discovered o%d after its removal", f->name, seen->object);
    REQUIRE(seen->tank == f->sees_tanks, "%s discovered o%d as the wrong class", f->name, seen->object);
    REQUIRE(has_cause_to_discover(federate, seen->object), "%s discovered o%d out of scope", f->name, seen->object);
    f->knows[seen->object] = true;
}

static void see_advisory(int federate, const struct sighting *seen)
{
    struct model_federate *f = &model.federates[federate];
    unsigned *told = &f->told_in_scope[seen->object];
    trace("    %s < %s scope o%d %s\n", f->name, seen->kind == INTO_SCOPE ? "in" : "out of", seen->object,
          topic_names(seen->topics));
    REQUIRE(f->advised && f->knows[seen->object], "%s should not be advised about o%d", f->name, seen->object);
    REQUIRE(seen->topics && (*told & seen->topics) == (seen->kind == INTO_SCOPE ? 0 : seen->topics),
            "%s was told of o%d what it knew already", f->name, seen->object);
    *told ^= seen->topics;
    tally.advisories++;
}

static void require_delivered(int federate, int message)
{
    unsigned missing = outstanding(federate, message, MUST_COME);
    REQUIRE(!missing, "%s is missing m%d (%s)", model.federates[federate].name, message, topic_names(missing));
}

static void check_place_in_order(int federate, int message)
{
    struct model_federate *f = &model.federates[federate];
    const struct model_message *m = &model.messages[message];
    REQUIRE(f->request != IDLE, "%s got m%d without asking to advance", f->name, message);
    REQUIRE(f->request == FLUSH || m->time <= f->requested, "%s got m%d beyond its request", f->name, message);
    REQUIRE(f->last_delivered < 0 || !is_before(message, f->last_delivered), "%s got m%d out of order", f->name,
            message);
    for (int other = 0; other < model.message_count; other++)
        if (!model.messages[other].receipts[federate].on_arrival && is_before(other, message))
            require_delivered(federate, other);
    f->first_time = least(f->first_time, m->time);
    REQUIRE(!asks_for_next(f) || m->time == f->first_time, "%s got m%d after its next message", f->name, message);
    tally.ties += f->last_delivered > message && model.messages[f->last_delivered].time == m->time;
    f->last_delivered = message;
    if (f->request != FLUSH)
        f->reach = greatest(f->reach, at(m->time));
}

static void see_removal(int federate, int deletion)
{
    struct model_federate *f = &model.federates[federate];
    int object = model.messages[deletion].object;
    for (int m = 0; m < deletion; m++)
        if (model.messages[m].kind == UPDATE && model.messages[m].object == object && is_before(m, deletion) &&
            model.messages[m].ordered)
            require_delivered(federate, m);
    f->knows[object] = false;
    f->saw_removal[object] = true;
    f->told_in_scope[object] = 0;
    tally.removals++;
}

static void see_delivery(int federate, const struct sighting *seen)
{
    struct model_federate *f = &model.federates[federate];
    struct model_message *m = &model.messages[seen->message];
    struct receipt *receipt = &m->receipts[federate];
    trace("    %s < m%d %s @%d%s\n", f->name, seen->message,
          m->kind == DELETION ? "removal" : topic_names(seen->topics), m->time, seen->ordered ? "" : " (ro)");
    REQUIRE(m->kind == INTERACTION || (seen->object == m->object && f->knows[m->object]),
            "%s got m%d for an object that it does not know", f->name, seen->message);
    REQUIRE(!(receipt->delivered & seen->topics), "%s got m%d twice", f->name, seen->message);
    REQUIRE(!seen->ordered || at(m->time) >= f->reach, "%s got m%d in its past", f->name, seen->message);
    REQUIRE(!(seen->topics & ~outstanding(federate, seen->message, MAY_COME)), "%s should not get m%d", f->name,
            seen->message);
    REQUIRE(seen->topics != 1U << PING || !has(outstanding(federate, seen->message, MUST_COME), ECHO),
            "%s got m%d as a Ping, though it wants it as an Echo", f->name, seen->message);
    REQUIRE(seen->time == (m->stamped ? m->time : NO_TIME) && seen->ordered == !receipt->on_arrival,
            "%s got m%d with the wrong time or order type", f->name, seen->message);
    if (seen->ordered) {
        check_place_in_order(federate, seen->message);
        tally.replays += m->kind != DELETION && !receipt->optional && !receipt->when_sent;
        tally.zero_lookahead += model.federates[m->sender].time == m->time && f->time == m->time;
    } else {
        REQUIRE(!f->constrained || f->asynchronous || f->request != IDLE, "%s got m%d between advances", f->name,
                seen->message);
    }
    if (m->kind == DELETION)
        see_removal(federate, seen->message);
    receipt->delivered |= seen->topics;
    receipt->early |= seen->ordered && f->request == FLUSH;
    tally.deliveries++;
}

static void see_retraction(int federate, int message)
{
    const char *name = model.federates[federate].name;
    struct receipt *receipt = &model.messages[message].receipts[federate];
    trace("    %s < requestRetraction m%d\n", name, message);
    REQUIRE(receipt->retraction_allowed, "%s has no cause to take back m%d", name, message);
    receipt->retraction_owed = receipt->retraction_allowed = receipt->early = false;
    receipt->delivered = receipt->when_sent = 0;
    ++*(model.messages[message].retracted ? &tally.retraction_notices : &tally.flushed_too_soon);
}

static void check_granted_time(const struct model_federate *f, int time)
{
    int low = f->requested, high = f->requested;
    if (f->constrained && (asks_for_next(f) || f->request == FLUSH))
        low = high = least(f->requested, f->first_time);
    if (f->constrained && f->request == FLUSH) {
        low = least(low, time_of(flush_bound[MAY_COME]));
        high = least(high, time_of(flush_bound[MUST_COME]));
    }
    REQUIRE(low <= time && time <= high, "%s was granted %d, not %d", f->name, time, high);
    tally.early_grants += asks_for_next(f) && time < f->requested;
}

/* All that is stamped before `instant` must have come. */
static void require_delivered_before(int federate, int instant)
{
    for (int m = 0; m < model.message_count; m++)
        if (at(model.messages[m].time) < instant && !model.messages[m].receipts[federate].on_arrival)
            require_delivered(federate, m);
}

/* An "available" grant at the time of an object's end passes that end, so subscribing then is too late for it. */
static void excuse_updates_of_ended_objects(int federate, int time)
{
    for (int m = 0; m < model.message_count; m++) {
        struct model_message *message = &model.messages[m];
        if (message->kind == UPDATE && message->time == time && model.objects[message->object].deletion >= 0)
            message->receipts[federate].optional = true;
    }
}

static void see_grant(int federate, int time)
{
    struct model_federate *f = &model.federates[federate];
    trace("    %s < grant %d\n", f->name, time);
    REQUIRE(is_advancing(federate), "%s was granted what it did not ask for", f->name);
    check_granted_time(f, time);
    require_delivered_before(federate, f->request == FLUSH ? at(FOREVER) : after(time));
    for (int m = 0; m < model.message_count; m++)
        if (model.messages[m].kind != DELETION || model.messages[m].time < time)
            if (model.messages[m].receipts[federate].on_arrival)
                require_delivered(federate, m);
    excuse_updates_of_ended_objects(federate, time);
    f->time = f->requested = time;
    f->promise = earliest_stamp(federate);
    f->reach = greatest(f->reach, asks_for_all(f) ? after(time) : at(time));
    f->request = IDLE;
}

static void see_regulation_enabled(int federate, int time)
{
    struct model_federate *f = &model.federates[federate];
    trace("    %s < timeRegulationEnabled %d\n", f->name, time);
    REQUIRE(f->request == TO_REGULATE && time >= f->time, "%s should not regulate from %d", f->name, time);
    require_delivered_before(federate, at(time));
    f->time = f->requested = time;
    f->reach = greatest(f->reach, at(time));
    /* With zero lookahead it may not send at its own time if someone has seen the end of that. */
    for (int other = 0; other < model.federate_count; other++)
        if (model.federates[other].joined && model.federates[other].constrained)
            f->promise = greatest(f->promise, least(model.federates[other].reach, after(time)));
    f->regulating = true;
    f->request = IDLE;
}

static void see_constraint_enabled(int federate, int time)
{
    struct model_federate *f = &model.federates[federate];
    trace("    %s < timeConstrainedEnabled %d\n", f->name, time);
    REQUIRE(f->request == TO_BE_CONSTRAINED && time == f->time, "%s should not be constrained from %d", f->name, time);
    /* What was sent before may or may not still be in the log. */
    for (int m = 0; m < model.message_count; m++) {
        if (model.messages[m].ordered) {
            model.messages[m].receipts[federate].on_arrival = false;
            model.messages[m].receipts[federate].optional = true;
        }
    }
    for (int other = 0; other < model.federate_count; other++)
        f->sees_from = greatest(f->sees_from, furthest_time(other));
    f->reach = at(time);
    f->constrained = true;
    f->request = IDLE;
}

static void see(int federate, const struct sighting *seen)
{
    switch (seen->kind) {
    case DISCOVERY:
        see_discovery(federate, seen);
        break;
    case DELIVERY:
        see_delivery(federate, seen);
        break;
    case INTO_SCOPE:
    case OUT_OF_SCOPE:
        see_advisory(federate, seen);
        break;
    case RETRACTION:
        see_retraction(federate, seen->message);
        break;
    case GRANT:
        see_grant(federate, seen->time);
        break;
    case REGULATION_ENABLED:
        see_regulation_enabled(federate, seen->time);
        break;
    case CONSTRAINT_ENABLED:
        see_constraint_enabled(federate, seen->time);
        break;
    }
}

static void check_scope(int federate, int object)
{
    const struct model_federate *f = &model.federates[federate];
    const struct model_object *o = &model.objects[object];
    const struct model_federate *owner = &model.federates[o->owner];
    if (f->saw_removal[object] ||
        (f->constrained ? f->time < greatest(f->sees_from, o->seen_from) : owner->request != IDLE))
        return;
    if (o->deletion >= 0 &&
        (!model.messages[o->deletion].ordered || !f->constrained ||
         model.messages[o->deletion].receipts[federate].optional || model.messages[o->deletion].time <= f->time))
        return;
    unsigned truth = scope(federate, object, f->time, f->constrained ? f->time : owner->time);
    REQUIRE(!truth || f->knows[object], "%s has not discovered o%d", f->name, object);
    REQUIRE(!f->advised || f->told_in_scope[object] == truth, "%s has {%s} of o%d in scope, but was told {%s}", f->name,
            topic_names(truth), object, topic_names(f->told_in_scope[object]));
}

static void check_nothing_is_overdue(int federate)
{
    const struct model_federate *f = &model.federates[federate];
    bool receives = !f->constrained || f->asynchronous || is_advancing(federate);
    for (int m = 0; m < model.message_count; m++) {
        const struct model_message *message = &model.messages[m];
        REQUIRE(!message->receipts[federate].retraction_owed, "%s was not asked to take back m%d", f->name, m);
        if (receives && message->receipts[federate].on_arrival && (message->kind != DELETION || !f->constrained))
            require_delivered(federate, m);
    }
    if (f->request == IDLE || f->request == TO_REGULATE)
        return;
    int safe = f->constrained || f->request == TO_BE_CONSTRAINED ? bound(federate, MAY_COME) : at(FOREVER);
    int goal = asks_for_next(f) ? least(f->requested, next_message_time(federate, MUST_COME)) : f->requested;
    REQUIRE(f->request != FLUSH && safe < (asks_for_all(f) ? after(goal) : at(goal)),
            "%s is kept waiting for %d, which is safe", f->name, goal);
    require_delivered_before(federate, safe);
}

static void check_state(int federate)
{
    struct model_federate *f = &model.federates[federate];
    int galt = f->constrained ? bound(federate, MUST_COME) : at(FOREVER);
    f->safe_so_far = greatest(f->safe_so_far, time_of(galt));
    /* In mid-advance, the messages of one time come together. */
    if (is_advancing(federate) && f->last_delivered >= 0)
        f->reach = greatest(f->reach, after(model.messages[f->last_delivered].time));
    REQUIRE(f->reach <= galt, "a message could still come in %s's past", f->name);
    check_nothing_is_overdue(federate);
    for (int o = 0; o < model.object_count && f->request == IDLE; o++)
        check_scope(federate, o);
}

void check_callbacks(void)
{
    for (int f = 0; f < model.federate_count; f++) {
        model.federates[f].earlier_time = model.federates[f].time;
        if (model.federates[f].request == FLUSH) {
            flush_bound[MAY_COME] = bound(f, MAY_COME);
            flush_bound[MUST_COME] = bound(f, MUST_COME);
        }
    }
    for (int f = 0; f < model.federate_count; f++)
        for (struct sighting seen; model.federates[f].joined && driver_next_sighting(f, &seen);)
            see(f, &seen);
    int joined = 0, waiting = 0;
    for (int f = 0; f < model.federate_count; f++) {
        if (model.federates[f].joined) {
            check_state(f);
            joined++;
            waiting += model.federates[f].request != IDLE;
        }
    }
    REQUIRE(joined == 0 || waiting < joined, "deadlock: every federate waits");
}

/* In integer time an open bound means the next tick, and one who is woken then may have to send later still. */
static int rounding_allowance(void)
{
    for (int f = 0; f < model.federate_count; f++)
        if (model.federates[f].regulating && asks_for_next(&model.federates[f]))
            return 1;
    return 0;
}

void check_galt(int federate)
{
    int galt = driver_query_galt(federate), high = time_of(bound(federate, MUST_COME) + 1) + rounding_allowance();
    REQUIRE(time_of(bound(federate, MAY_COME)) <= galt && galt <= high, "%s's GALT is %d, but queryGALT says %d",
            model.federates[federate].name, high, galt);
}

void check_end(void)
{
    for (int f = 0; f < model.federate_count; f++) {
        for (int m = 0; m < model.message_count && model.federates[f].joined; m++) {
            const struct model_message *message = &model.messages[m];
            require_delivered(f, m);
            REQUIRE(message->kind != DELETION || !wanted(f, m), "%s was never told of m%d", model.federates[f].name, m);
            if (message->receipts[f].when_sent && !message->receipts[f].delivered && message->kind != DELETION) {
                tally.retractions += message->retracted;
                tally.withdrawals += !message->retracted && !matching(f, m, message->time);
            }
        }
    }
}
