#include "tests/model/trace.h"

#include <stdarg.h>
#include <stdio.h>

#include "tests/support/world.h"

static run_function *current_run;
static unsigned current_seed;
static bool tracing;

void trace_run(run_function *run, unsigned seed, bool traced)
{
    /* When a test crashes, Check names the last point that was marked: "seed:123". */
    _mark_point("seed", (int)seed);
    current_run = run;
    current_seed = seed;
    tracing = traced;
    run(seed);
}

void trace(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    if (tracing)
        vfprintf(stderr, format, arguments);
    va_end(arguments);
}

void fail_run(const char *format, ...)
{
    char reason[512];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(reason, sizeof reason, format, arguments);
    va_end(arguments);
    if (!tracing)
        trace_run(current_run, current_seed, true);
    ck_abort_msg("MODEL_SEED=%u: %s", current_seed, reason);
    abort();
}

const char *topic_names(unsigned topics)
{
    static const char *const names[TOPICS] = {"Position", "Heading", "Fuel", "Ping", "Echo"};
    char *list = world_alloc(sizeof "Position Heading Fuel Ping Echo"), *end = list;
    for (int topic = 0; topic < TOPICS; topic++)
        if (has(topics, topic))
            end = stpcpy(stpcpy(end, end == list ? "" : " "), names[topic]);
    return list;
}

static const char *verb_name(const struct action *action)
{
    static const char *const verbs[] = {
        [JOIN] = "join",
        [RESIGN] = "resign",
        [REGULATE] = "enableTimeRegulation",
        [STOP_REGULATING] = "disableTimeRegulation",
        [CONSTRAIN] = "enableTimeConstrained",
        [STOP_BEING_CONSTRAINED] = "disableTimeConstrained",
        [MODIFY_LOOKAHEAD] = "modifyLookahead",
        [ADVISE] = "turn scope advisories on",
        [DELIVER_ASYNCHRONOUSLY] = "enableAsynchronousDelivery",
        [CREATE_REGION] = "create",
        [MOVE] = "move",
        [SUBSCRIBE] = "subscribe",
        [UNSUBSCRIBE] = "unsubscribe",
        [REGISTER] = "register",
        [ASSOCIATE] = "associate",
        [UNASSOCIATE] = "unassociate",
        [RETRACT] = "retract",
    };
    static const char *const requests[] = {
        [TO_TIME] = "timeAdvanceRequest", [TO_TIME_AVAILABLE] = "timeAdvanceRequestAvailable",
        [NEXT] = "nextMessageRequest",    [NEXT_AVAILABLE] = "nextMessageRequestAvailable",
        [FLUSH] = "flushQueueRequest",
    };
    static const char *const sends[] = {[UPDATE] = "update", [INTERACTION] = "interact", [DELETION] = "delete"};
    if (action->verb == ADVANCE)
        return requests[action->request];
    return action->verb == SEND ? sends[action->kind] : verbs[action->verb];
}

void trace_action(const struct action *action)
{
    enum verb verb = action->verb;
    if (!tracing)
        return;
    trace("%c: %s", verb == JOIN ? action->name : model.federates[action->federate].name[0], verb_name(action));
    if (verb == SEND || verb == RETRACT)
        trace(" m%d", verb == SEND ? model.message_count : action->message);
    if (verb == REGISTER || verb == ASSOCIATE || verb == UNASSOCIATE || (verb == SEND && action->kind != INTERACTION))
        trace(" o%d", action->object);
    if (verb == JOIN || verb == REGISTER)
        trace(action->tanks ? " (tanks)" : " (vehicles)");
    if (verb == RESIGN)
        trace(action->deletes ? ", deleting" : ", divesting");
    if (verb == CREATE_REGION || verb == MOVE)
        trace(" r%d [%d,%d)[%d,%d)", action->region, action->area.lower[0], action->area.upper[0],
              action->area.lower[1], action->area.upper[1]);
    if (action->topics)
        trace(" %s", topic_names(action->topics));
    for (int r = 0; r < REGIONS_EACH; r++)
        if (has(action->regions, r))
            trace(" r%d", r);
    if (action->time != NO_TIME)
        trace(" @%d", action->time);
    trace("\n");
}
