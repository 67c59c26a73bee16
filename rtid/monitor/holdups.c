#include "rtid/monitor/holdups.h"

const char *pending_request(const struct federate *federate)
{
    static const char *const names[] = {
        [ADVANCE_TO_TIME] = "timeAdvanceRequest",
        [ADVANCE_TO_TIME_AVAILABLE] = "timeAdvanceRequestAvailable",
        [ADVANCE_TO_NEXT_MESSAGE] = "nextMessageRequest",
        [ADVANCE_TO_NEXT_MESSAGE_AVAILABLE] = "nextMessageRequestAvailable",
        [ADVANCE_TO_REGULATION] = "enableTimeRegulation",
    };
    const struct clock *clock = &federate->clock;
    if (clock->flush_to != NEVER)
        return "flushQueueRequest";
    return clock->becoming_constrained ? "enableTimeConstrained" : names[clock->advance];
}

const struct federate *time_holder_for(const struct federate *federate)
{
    const struct heap *promises = &federate->federation->coordinator.promises;
    if (!pending_request(federate) || promises->slots.count == 0 || clock_has_halted(&federate->clock))
        return NULL;
    const struct federate *holder = container_of(promises->slots.items[0].item, struct federate, clock.promise_node);
    return holder == federate ? NULL : holder;
}

logical_time bound_of(const struct federate *federate)
{
    return bound_time(clock_promise(&federate->clock));
}

const char *condition_of(const struct federate *federate)
{
    const struct session *session = session_of_federate(federate);
    if (!session)
        return "is lost, and resigns when the save has ended";
    if (federate->peer->resumable_until != 0)
        return "has lost its connection, and may resume";
    if (session->paused_for && session->paused_for != session)
        return "is paused for a slow reader";
    if (timer_is_running(&session->timers[WAIT_FOR_READER]) && !list_is_empty(&session->paused))
        return "reads more slowly than others send";
    if (federate->federation->saves.phase != FEDERATION_RUNNING)
        return federate->progress == PROGRESS_COMPLETE ? "has done its part of a save or restore"
                                                       : "has yet to do its part of a save or restore";
    if (pending_request(federate))
        return "waits for a grant";
    return federate->clock.regulating || federate->clock.constrained ? "has not asked to advance" : "is running";
}
