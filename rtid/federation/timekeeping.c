#include "rtid/federation/timekeeping.h"

#include "rtid/federation/audience.h"
#include "rtid/federation/callbacks.h"
#include "rtid/federation/filters.h"
#include "rtid/federation/inbox.h"
#include "rtid/federation/management.h"
#include "rtid/federation/region.h"
#include "rtid/federation/routing.h"
#include "rtid/federation/scope.h"

NEVER_INLINE void serve(struct federate *federate)
{
    struct clock *clock = &federate->clock;
    audience_forget(federate->federation);
    management_note_change(federate);
    if (clock_try_constrain(clock)) {
        call_back_time(federate, CALLBACK_TIME_CONSTRAINED_ENABLED, clock->now);
        scope_review_federate(federate);
        routing_review_class(federate, NULL, federate->federation->settings.ddm_timing == DDM_SYNCHRONIZED);
        return;
    }
    if (clock->flush_to != NEVER && !clock_is_held(clock)) {
        timekeeping_flush(federate, clock->flush_to);
        return;
    }
    logical_time before = clock_position(clock);
    enum callback_number grant =
        clock->advance == ADVANCE_TO_REGULATION ? CALLBACK_TIME_REGULATION_ENABLED : CALLBACK_TIME_ADVANCE_GRANT;
    inbox_deliver_due(federate);
    bool granted = clock_try_grant(clock);
    regions_catch_up(federate, before);
    filters_ship(federate->federation);
    if (!granted)
        return;
    call_back_time(federate, grant, clock->now);
    if (coordinator_next_due(clock->coordinator))
        federate->peer->hasten(federate->peer);
}

void timekeeping_settle(struct federation *federation)
{
    filters_ship(federation);
    for (struct clock *clock; (clock = coordinator_next_due(&federation->coordinator));)
        serve(container_of(clock, struct federate, clock));
    if (heap_has_key_up_to(&federation->log.runs, coordinator_horizon(&federation->coordinator)))
        routing_reclaim(federation);
    if (federation->old_versions.slots.count > 0)
        regions_reclaim(federation);
}

void timekeeping_enable_regulation(struct federate *federate, logical_time lookahead)
{
    inbox_release_held(federate);
    clock_enable_regulation(&federate->clock, lookahead);
    routing_index_messages(federate);
}

void timekeeping_disable_constraint(struct federate *federate)
{
    inbox_release_held(federate);
    inbox_release_queue(federate);
    clock_disable_constraint(&federate->clock);
    inbox_run_checks(federate, UNBOUNDED);
    scope_review_federate(federate);
}

void timekeeping_request(struct federate *federate, enum advance advance, logical_time time)
{
    inbox_release_held(federate);
    clock_request(&federate->clock, advance, time);
}

void timekeeping_flush(struct federate *federate, logical_time time)
{
    struct clock *clock = &federate->clock;
    logical_time before = clock_position(clock);
    inbox_release_held(federate);
    logical_time safe = clock_begin_flush(clock, time);
    if (clock_defer_flush(clock, &safe))
        return;
    logical_time optimistic = earlier_of(time, inbox_flush(federate, safe));
    clock_end_flush(clock, earlier_of(safe, optimistic));
    regions_catch_up(federate, before);
    filters_ship(federate->federation);

    if (federate->peer->is_of_2010) { /* that edition has no flushQueueGrant */
        call_back_time(federate, CALLBACK_TIME_ADVANCE_GRANT, clock->now);
        return;
    }
    Hla__FlushGrant grant = HLA__FLUSH_GRANT__INIT;
    grant.time = BOXED_U64(clock->now);
    grant.optimistic_time = BOXED_U64(optimistic);
    call_back(federate->peer, CALLBACK_FLUSH_QUEUE_GRANT, &grant.base);
}

void timekeeping_set_asynchronous(struct federate *federate, bool enabled)
{
    federate->inbox.asynchronous = enabled;
    if (enabled)
        inbox_release_held(federate);
}
