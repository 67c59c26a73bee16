/* Clause 4: save and restore, and what may be called meanwhile. */
#include "proto/excerpt.h"
#include "rtid/federation/postponed.h"
#include "rtid/save/saving.h"
#include "rtid/services/arguments.h"
#include "rtid/services/management.h"

enum { IN_SAVE = 1 << FEDERATION_SAVING, IN_RESTORE = 1 << FEDERATION_RESTORING };

/* The calls of a joined federate for which the standard lacks SaveInProgress or RestoreInProgress. */
static const struct {
    enum call_number first, last;
    unsigned phases;
} allowed[] = {
    {CALL_RESIGN_FEDERATION_EXECUTION, CALL_RESIGN_FEDERATION_EXECUTION, IN_SAVE | IN_RESTORE},
    {CALL_FEDERATE_SAVE_BEGUN, CALL_QUERY_FEDERATION_SAVE_STATUS, IN_SAVE},
    {CALL_ABORT_FEDERATION_SAVE, CALL_ABORT_FEDERATION_SAVE, IN_RESTORE},
    {CALL_FEDERATE_RESTORE_COMPLETE, CALL_QUERY_FEDERATION_RESTORE_STATUS, IN_RESTORE},
    {CALL_ABORT_FEDERATION_RESTORE, CALL_ABORT_FEDERATION_RESTORE, IN_SAVE},
    {CALL_GET_FEDERATE_HANDLE, CALL_GET_DIMENSION_UPPER_BOUND, IN_SAVE | IN_RESTORE},
    {CALL_NORMALIZE_SERVICE_GROUP, CALL_NORMALIZE_OBJECT_INSTANCE_HANDLE, IN_SAVE | IN_RESTORE},
};

static bool sends_interaction(enum call_number number)
{
    return number == CALL_SEND_INTERACTION || number == CALL_SEND_INTERACTION_WITH_TIME ||
           number == CALL_SEND_INTERACTION_WITH_REGIONS || number == CALL_SEND_INTERACTION_WITH_REGIONS_AND_TIME;
}

static bool may_be_postponed(const struct call *call, const struct federation *federation)
{
    bool interacts = sends_interaction(call->number);
    bool sends = interacts || (call->number >= CALL_UPDATE_ATTRIBUTE_VALUES &&
                               call->number <= CALL_SEND_DIRECTED_INTERACTION_WITH_TIME);
    if (!sends || federation->saves.postponed_bytes >= MOST_POSTPONED_BYTES)
        return false;
    const struct fom_class *class =
        interacts ? fom_class(federation->fom, INTERACTION_CLASS, subject_of(call->encoded)) : NULL;
    if (class && fom_class_is_a(class, federation->management.interactions))
        return management_passes_interruption(class);
    return call->federate->progress == PROGRESS_INSTRUCTED;
}

bool check_interruption(struct call *call, const struct federation *federation)
{
    const struct save_record *saves = &federation->saves;
    for (size_t i = 0; i < COUNT_OF(allowed); i++)
        if (call->number >= allowed[i].first && call->number <= allowed[i].last &&
            allowed[i].phases & 1U << saves->phase)
            return true;
    if (may_be_postponed(call, federation))
        return true;
    if (saves->phase == FEDERATION_SAVING)
        return refuse(call, E_SAVE_IN_PROGRESS, "%s must wait until \"%s\" has been saved as \"%s\"",
                      call_type(call->number)->name, federation->name, saves->next.label);
    return refuse(call, E_RESTORE_IN_PROGRESS, "%s must wait until \"%s\" has been restored from \"%s\"",
                  call_type(call->number)->name, federation->name, saves->restored->saves.last.label);
}

static const char *label_of(const struct call *call)
{
    return ((const Hla__Name *)call->arguments)->name;
}

static bool request_save(struct call *call)
{
    saving_request(call->federation, label_of(call), NEVER);
    return true;
}

/* No constrained federate can be past a time at which a message may still be sent. */
static bool request_timed_save(struct call *call)
{
    const Hla__Save *save = call->arguments;
    const struct clock *clock = &call->federate->clock;
    logical_time time;
    if (!read_time(call, save->time, &time))
        return false;
    if (!clock->regulating && clock_galt(clock) == NEVER)
        return refuse(call, E_FEDERATE_UNABLE_TO_USE_TIME, "a save can have a time only while some federate regulates");
    time_bound bound = clock->regulating ? clock_send_bound(clock) : closed_at(clock_galt(clock));
    if (closed_at(time) < bound)
        return refuse(call, E_LOGICAL_TIME_ALREADY_PASSED, "\"%s\" can only ask for a save %s %s, not at %s",
                      call->federate->name, bound & 1 ? "after" : "from", TIME_TEXT(call, bound_time(bound)),
                      TIME_TEXT(call, time));
    saving_request(call->federation, save->label, time);
    return true;
}

static bool begin_save(struct call *call)
{
    if (call->federate->progress != PROGRESS_INSTRUCTED)
        return refuse(call, E_SAVE_NOT_INITIATED, "\"%s\" has not been told to save, or has begun already",
                      call->federate->name);
    call->federate->progress = PROGRESS_BEGUN;
    return true;
}

static bool complete_save(struct call *call)
{
    if (call->federate->progress != PROGRESS_BEGUN)
        return refuse(call, E_FEDERATE_HAS_NOT_BEGUN_SAVE, "\"%s\" has not begun a save, or has completed it already",
                      call->federate->name);
    saving_complete(call->federate, call->number == CALL_FEDERATE_SAVE_COMPLETE);
    return true;
}

static bool abort_save(struct call *call)
{
    if (call->federation->saves.phase != FEDERATION_SAVING)
        return refuse(call, E_SAVE_NOT_IN_PROGRESS, "no federate of \"%s\" has been told to save",
                      call->federation->name);
    saving_abort(call->federate);
    return true;
}

static bool query_save_status(struct call *call)
{
    saving_report_save_status(call->federate);
    return true;
}

static bool request_restore(struct call *call)
{
    saving_request_restore(call->federate, label_of(call));
    return true;
}

static bool complete_restore(struct call *call)
{
    if (call->federate->progress != PROGRESS_BEGUN)
        return refuse(call, E_RESTORE_NOT_REQUESTED, "\"%s\" has not been told to restore, or has completed it already",
                      call->federate->name);
    saving_complete(call->federate, call->number == CALL_FEDERATE_RESTORE_COMPLETE);
    return true;
}

static bool abort_restore(struct call *call)
{
    if (call->federation->saves.phase != FEDERATION_RESTORING)
        return refuse(call, E_RESTORE_NOT_IN_PROGRESS, "\"%s\" is not being restored", call->federation->name);
    saving_abort(call->federate);
    return true;
}

static bool query_restore_status(struct call *call)
{
    saving_report_restore_status(call->federate);
    return true;
}

const struct service save_services[] = {
    {CALL_REQUEST_FEDERATION_SAVE, JOINED, request_save},
    {CALL_REQUEST_FEDERATION_SAVE_WITH_TIME, JOINED, request_timed_save},
    {CALL_FEDERATE_SAVE_BEGUN, JOINED, begin_save},
    {CALL_FEDERATE_SAVE_COMPLETE, JOINED, complete_save},
    {CALL_FEDERATE_SAVE_NOT_COMPLETE, JOINED, complete_save},
    {CALL_ABORT_FEDERATION_SAVE, JOINED, abort_save},
    {CALL_QUERY_FEDERATION_SAVE_STATUS, JOINED, query_save_status},
    {CALL_REQUEST_FEDERATION_RESTORE, JOINED, request_restore},
    {CALL_FEDERATE_RESTORE_COMPLETE, JOINED, complete_restore},
    {CALL_FEDERATE_RESTORE_NOT_COMPLETE, JOINED, complete_restore},
    {CALL_ABORT_FEDERATION_RESTORE, JOINED, abort_restore},
    {CALL_QUERY_FEDERATION_RESTORE_STATUS, JOINED, query_restore_status},
    {0},
};
