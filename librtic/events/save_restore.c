/* Saves and restores, and what a restore makes of librtic's own view. */
#include "librtic/events/handlers.h"
#include "librtic/groups/site.h"
#include "librtic/logical_time.h"
#include "librtic/settling.h"

static uint32_t reason_in(struct callback callback)
{
    return ((const Hla__Number *)callback.arguments)->value;
}

static bool initiate_save(struct callback callback)
{
    rtic_save_initiation event = {.label = name_in(callback)};
    NOTIFY(callback.connection, initiate_save, &event);
    return true;
}

static bool initiate_save_with_time(struct callback callback)
{
    const Hla__Save *save = callback.arguments;
    rtic_save_initiation event = {.label = save->label};
    if (!unbox_time(callback.connection, save->time, &event.time))
        return false;
    NOTIFY(callback.connection, initiate_save, &event);
    return true;
}

static bool end_save(struct callback callback)
{
    rtic_save_outcome event = {.succeeded = callback.number == CALLBACK_FEDERATION_SAVED};
    if (!event.succeeded)
        event.reason = (rtic_save_failure)reason_in(callback);
    NOTIFY(callback.connection, federation_saved, &event);
    return true;
}

static bool report_save_status(struct callback callback)
{
    const Hla__SaveStatusSet *set = ((const Hla__SaveStatusReport *)callback.arguments)->report;
    size_t count = set ? set->n_statuses : 0;
    rtic_federate_save_status *federates =
        arena_alloc(&caller_of(callback.connection)->event_arena, count * sizeof *federates);
    if (!federates)
        return false;
    for (size_t i = 0; i < count; i++) {
        const Hla__SaveStatus *given = set->statuses[i];
        federates[i] = (rtic_federate_save_status){{unbox_handle(given->federate)}, (rtic_save_status)given->status};
    }
    rtic_save_report event = {federates, count};
    NOTIFY(callback.connection, report_save_status, &event);
    return true;
}

static bool answer_restore_request(struct callback callback)
{
    rtic_restore_answer event = {name_in(callback), callback.number == CALLBACK_REQUEST_FEDERATION_RESTORE_SUCCEEDED};
    NOTIFY(callback.connection, restore_request_answered, &event);
    return true;
}

static bool begin_restore(struct callback callback)
{
    rtic_restore_beginning event = {callback.connection->member.federate};
    NOTIFY(callback.connection, federation_restore_begun, &event);
    return true;
}

static bool initiate_restore(struct callback callback)
{
    const Hla__InitiateRestore *restore = callback.arguments;
    rtic_restore_initiation event = {restore->label, restore->federate_name, {unbox_handle(restore->federate)}};
    if (event.federate.id == 0)
        return false;
    NOTIFY(callback.connection, initiate_restore, &event);
    return true;
}

/* The counters go on. What the federate had transferred by the time of the save is not known. */
static bool resume_membership(rtic_connection *connection, const Hla__ResumeState *state)
{
    struct membership member = connection->member;
    bool advancing = state->requested_time.len > 0;
    member.federate.id = unbox_handle(state->federate);
    if (member.federate.id == 0 || !unbox_time(connection, state->time, &member.time) ||
        (advancing && !unbox_time(connection, state->requested_time, &member.requested_time)))
        return false;
    member.advance_call = advancing ? RESTORED_CALL : 0;
    member.regulation_pending = state->regulation_pending;
    member.constrained_pending = state->constrained_pending;
    member.last_retraction_serial = state->last_retraction_serial;
    member.groups_ended |= member.has_groups;
    member.has_groups = false;
    member.has_transferred = true;
    connection->member = member;
    return true;
}

static bool federation_restored(struct callback callback)
{
    rtic_connection *connection = callback.connection;
    struct session *session = &connection->session;
    Hla__ResumeState *state = session->interruption.resumed;
    if (!state)
        session_lose(session, "rtid has restored the federation without saying what became of this federate");
    if (!state || !resume_membership(connection, state))
        return false;
    hla__resume_state__free_unpacked(state, NULL);
    session->interruption.resumed = NULL;
    settling_forget_objects(connection);
    site_abandon(session);
    NOTIFY(connection, federation_restored, &(rtic_restore_outcome){.succeeded = true});
    return true;
}

static bool federation_not_restored(struct callback callback)
{
    rtic_restore_outcome event = {false, (rtic_restore_failure)reason_in(callback)};
    NOTIFY(callback.connection, federation_restored, &event);
    return true;
}

static bool report_restore_status(struct callback callback)
{
    const Hla__RestoreStatusSet *set = ((const Hla__RestoreStatusReport *)callback.arguments)->report;
    size_t count = set ? set->n_statuses : 0;
    rtic_federate_restore_status *federates =
        arena_alloc(&caller_of(callback.connection)->event_arena, count * sizeof *federates);
    if (!federates)
        return false;
    for (size_t i = 0; i < count; i++) {
        const Hla__RestoreStatus *given = set->statuses[i];
        federates[i] = (rtic_federate_restore_status){
            {unbox_handle(given->before)}, {unbox_handle(given->after)}, (rtic_restore_status)given->status};
    }
    rtic_restore_report event = {federates, count};
    NOTIFY(callback.connection, report_restore_status, &event);
    return true;
}

event_handler *const save_restore_handlers[STANDARD_CALLBACKS_END] = {
    [CALLBACK_INITIATE_FEDERATE_SAVE] = initiate_save,
    [CALLBACK_INITIATE_FEDERATE_SAVE_WITH_TIME] = initiate_save_with_time,
    [CALLBACK_FEDERATION_SAVED] = end_save,
    [CALLBACK_FEDERATION_NOT_SAVED] = end_save,
    [CALLBACK_FEDERATION_SAVE_STATUS_RESPONSE] = report_save_status,
    [CALLBACK_REQUEST_FEDERATION_RESTORE_SUCCEEDED] = answer_restore_request,
    [CALLBACK_REQUEST_FEDERATION_RESTORE_FAILED] = answer_restore_request,
    [CALLBACK_FEDERATION_RESTORE_BEGUN] = begin_restore,
    [CALLBACK_INITIATE_FEDERATE_RESTORE] = initiate_restore,
    [CALLBACK_FEDERATION_RESTORED] = federation_restored,
    [CALLBACK_FEDERATION_NOT_RESTORED] = federation_not_restored,
    [CALLBACK_FEDERATION_RESTORE_STATUS_RESPONSE] = report_restore_status,
};
