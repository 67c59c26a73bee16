#include "rtid/save/saving.h"

#include "rtid/base/log.h"
#include "rtid/federation/callbacks.h"
#include "rtid/federation/management.h"
#include "rtid/federation/postponed.h"
#include "rtid/federation/timekeeping.h"
#include "rtid/save/stand_in.h"
#include "rtid/save/store.h"
#include "rtid/save/succession.h"

/* The standard's reasons. They are numbered alike for a save and for a restore, but for an abort. */
enum { RTI_UNABLE, FEDERATE_REPORTED_FAILURE, FEDERATE_RESIGNED, RESTORE_ABORTED = 4, SAVE_ABORTED };
/* Of its RestoreStatus. */
enum { NO_RESTORE_IN_PROGRESS, FEDERATE_RESTORING = 4, FEDERATE_WAITING_FOR_FEDERATION_TO_RESTORE };

/* Takes over `label`, which is NULL if no save is to come. */
static void set_next(struct federation *federation, char *label, logical_time time)
{
    free(federation->saves.next.label);
    federation->saves.next = (struct save_name){label, time};
    federation->saves.changes++;
    federation->coordinator.halts = label != NULL;
    federation->coordinator.halt = time == NEVER ? closed_at(0) : open_at(time);
    vec_for_each (federate, &federation->federates)
        clock_review(&(*federate)->clock);
}

void saving_request(struct federation *federation, const char *label, logical_time time)
{
    set_next(federation, copy_text(label), time);
}

static bool all_have_halted(const struct federation *federation)
{
    vec_for_each (federate, &federation->federates)
        if ((*federate)->clock.constrained && !clock_has_halted(&(*federate)->clock))
            return false;
    return true;
}

static bool all_have_completed(const struct federation *federation)
{
    vec_for_each (federate, &federation->federates)
        if ((*federate)->progress != PROGRESS_COMPLETE && !(*federate)->is_lost)
            return false;
    return true;
}

static void set_progress(struct federate *federate, enum progress progress)
{
    federate->progress = progress;
    management_note_change(federate);
}

static void begin_save(struct federation *federation)
{
    const struct save_name *name = &federation->saves.next;
    Hla__Save timed = HLA__SAVE__INIT;
    timed.label = name->label;
    timed.time = BOXED_U64(name->time);
    federation->saves.phase = FEDERATION_SAVING;
    vec_for_each (federate, &federation->federates) {
        set_progress(*federate, PROGRESS_INSTRUCTED);
        if (name->time == NEVER)
            call_back_name((*federate)->peer, CALLBACK_INITIATE_FEDERATE_SAVE, name->label);
        else
            call_back((*federate)->peer, CALLBACK_INITIATE_FEDERATE_SAVE_WITH_TIME, &timed.base);
    }
}

/* Tells all but `leaver`, which may be NULL. A reason of 0 and no arguments at all are the same on the wire. */
static void go_on(struct federation *federation, enum callback_number outcome, uint32_t reason,
                  const struct federate *leaver)
{
    Hla__Number arguments = HLA__NUMBER__INIT;
    arguments.value = reason;
    federation->saves.phase = FEDERATION_RUNNING;
    federation->saves.has_failed = false;
    vec_for_each (federate, &federation->federates) {
        set_progress(*federate, PROGRESS_NONE);
        if (*federate != leaver)
            call_back((*federate)->peer, outcome, &arguments.base);
    }
    postponed_carry_out(federation);
    stand_ins_resign(federation);
}

static void fail(struct federation *federation, uint32_t reason, const struct federate *leaver)
{
    if (federation->saves.phase == FEDERATION_SAVING) {
        set_next(federation, NULL, NEVER);
        go_on(federation, CALLBACK_FEDERATION_NOT_SAVED, reason, leaver);
        return;
    }
    federation_dismantle(federation->saves.restored);
    federation->saves.restored = NULL;
    go_on(federation, CALLBACK_FEDERATION_NOT_RESTORED, reason, leaver);
}

static void log_failure(const struct federate *culprit, const char *deed)
{
    const struct federation *federation = culprit->federation;
    const struct save_record *saves = &federation->saves;
    bool saving = saves->phase == FEDERATION_SAVING;
    log_message(LOG_WARNING, "\"%s\" is not %s \"%s\": \"%s\" %s", federation->name,
                saving ? "saved as" : "restored from", saving ? saves->next.label : saves->restored->saves.last.label,
                culprit->name, deed);
}

static void end_save(struct federation *federation)
{
    struct save_record *saves = &federation->saves;
    struct save_problem problem;
    byte_span content = snapshot_write(federation, saves->next.label, saves->next.time);
    if (!store_put(federation, saves->next.label, content, &problem)) {
        log_message(LOG_ERROR, "cannot save \"%s\" as \"%.100s\": %s", federation->name, saves->next.label,
                    problem.message);
        fail(federation, RTI_UNABLE, NULL);
        return;
    }
    log_message(LOG_INFO, "\"%s\" is saved as \"%s\", in %zu bytes", federation->name, saves->next.label, content.len);
    free(saves->last.label);
    saves->last = saves->next;
    saves->next.label = NULL;
    set_next(federation, NULL, NEVER);
    go_on(federation, CALLBACK_FEDERATION_SAVED, 0, NULL);
}

static struct federation *prepare_restore(struct federation *present, const char *label, struct save_problem *problem)
{
    struct stored stored;
    if (!store_get(present, label, &stored, problem))
        return NULL;
    struct federation *restored = snapshot_read(present, label, stored.content, problem);
    free(stored.allocation);
    if (!restored || succession_match(present, restored, problem))
        return restored;
    federation_dismantle(restored);
    return NULL;
}

static void initiate_restore(struct federate *federate, const char *label)
{
    Hla__InitiateRestore arguments = HLA__INITIATE_RESTORE__INIT;
    arguments.label = (char *)label;
    arguments.federate_name = (char *)federate->heir->name;
    arguments.federate = BOXED_HANDLE(federate->heir->handle);
    set_progress(federate, PROGRESS_BEGUN);
    call_back(federate->peer, CALLBACK_FEDERATION_RESTORE_BEGUN, &((Hla__Empty)HLA__EMPTY__INIT).base);
    call_back(federate->peer, CALLBACK_INITIATE_FEDERATE_RESTORE, &arguments.base);
}

/* All that can go wrong in rtid does so here, before any federate gives up its state. */
void saving_request_restore(struct federate *requester, const char *label)
{
    struct federation *federation = requester->federation;
    struct save_problem problem;
    federation->saves.restored = prepare_restore(federation, label, &problem);
    if (!federation->saves.restored) {
        log_message(LOG_WARNING, "cannot restore \"%s\" from \"%.100s\": %s", federation->name, label, problem.message);
        call_back_name(requester->peer, CALLBACK_REQUEST_FEDERATION_RESTORE_FAILED, label);
        return;
    }
    federation->saves.phase = FEDERATION_RESTORING;
    call_back_name(requester->peer, CALLBACK_REQUEST_FEDERATION_RESTORE_SUCCEEDED, label);
    vec_for_each (federate, &federation->federates)
        initiate_restore(*federate, label);
}

static struct federation *end_restore(struct federation *present)
{
    struct federation *restored = present->saves.restored;
    succession_install(present, restored);
    restored->saves.changes++;
    log_message(LOG_INFO, "\"%s\" is restored from \"%s\"", restored->name, restored->saves.last.label);
    go_on(restored, CALLBACK_FEDERATION_RESTORED, 0, NULL);
    return restored;
}

/* After a failure the others still finish, since they would be refused in the middle of their work. */
void saving_complete(struct federate *federate, bool successfully)
{
    federate->progress = PROGRESS_COMPLETE;
    federate->federation->saves.has_failed |= !successfully;
    if (!successfully)
        log_failure(federate, "has reported a failure");
}

void saving_abort(struct federate *federate)
{
    struct federation *federation = federate->federation;
    log_failure(federate, "has aborted it");
    fail(federation, federation->saves.phase == FEDERATION_SAVING ? SAVE_ABORTED : RESTORE_ABORTED, NULL);
}

void saving_interrupt(struct federate *resigner)
{
    if (resigner->federation->saves.phase == FEDERATION_RUNNING)
        return;
    log_failure(resigner, "has left");
    fail(resigner->federation, FEDERATE_RESIGNED, resigner);
}

static bool has_other_survivor(const struct federate *lost)
{
    vec_for_each (federate, &lost->federation->federates)
        if (*federate != lost && !(*federate)->is_lost)
            return true;
    return false;
}

/* A save of nobody, or one that rtid's own end has thinned out, must not replace an earlier one. */
bool saving_outlasts(struct federate *lost)
{
    const struct federation *federation = lost->federation;
    if (federation->saves.phase != FEDERATION_SAVING || federation->executive->is_stopping || !has_other_survivor(lost))
        return false;
    if (lost->progress != PROGRESS_COMPLETE)
        log_message(LOG_WARNING, "\"%s\" goes on being saved as \"%.100s\", without \"%s\"", federation->name,
                    federation->saves.next.label, lost->name);
    stand_in_for(lost);
    return true;
}

struct federation *saving_follow(struct federation *federation)
{
    const struct save_record *saves = &federation->saves;
    if (saves->phase != FEDERATION_RUNNING && all_have_completed(federation)) {
        if (saves->has_failed)
            fail(federation, FEDERATE_REPORTED_FAILURE, NULL);
        else if (saves->phase == FEDERATION_SAVING)
            end_save(federation);
        else
            federation = end_restore(federation);
        timekeeping_settle(federation);
        saves = &federation->saves;
    }
    if (saves->phase != FEDERATION_RUNNING || !saves->next.label)
        return federation;
    if (federation->federates.count == 0)
        set_next(federation, NULL, NEVER);
    else if (all_have_halted(federation))
        begin_save(federation);
    return federation;
}

static byte_span scratch_handle(const struct federation *federation, uint32_t handle)
{
    return box_handle(scratch_alloc(federation, BOXED_HANDLE_SIZE), handle);
}

void saving_report_save_status(struct federate *asker)
{
    const struct federation *federation = asker->federation;
    Hla__SaveStatusSet set = HLA__SAVE_STATUS_SET__INIT;
    set.statuses = scratch_alloc(federation, federation->federates.count * sizeof *set.statuses);
    vec_for_each (federate, &federation->federates) {
        Hla__SaveStatus *status = set.statuses[set.n_statuses++] = scratch_alloc(federation, sizeof *status);
        hla__save_status__init(status);
        status->federate = scratch_handle(federation, (*federate)->handle);
        status->status = (*federate)->progress;
    }
    Hla__SaveStatusReport report = HLA__SAVE_STATUS_REPORT__INIT;
    report.report = &set;
    call_back(asker->peer, CALLBACK_FEDERATION_SAVE_STATUS_RESPONSE, &report.base);
}

void saving_report_restore_status(struct federate *asker)
{
    static const uint32_t statuses[] = {[PROGRESS_NONE] = NO_RESTORE_IN_PROGRESS,
                                        [PROGRESS_BEGUN] = FEDERATE_RESTORING,
                                        [PROGRESS_COMPLETE] = FEDERATE_WAITING_FOR_FEDERATION_TO_RESTORE};
    const struct federation *federation = asker->federation;
    Hla__RestoreStatusSet set = HLA__RESTORE_STATUS_SET__INIT;
    set.statuses = scratch_alloc(federation, federation->federates.count * sizeof *set.statuses);
    vec_for_each (each, &federation->federates) {
        const struct federate *federate = *each, *heir = federation->saves.restored ? federate->heir : federate;
        Hla__RestoreStatus *status = set.statuses[set.n_statuses++] = scratch_alloc(federation, sizeof *status);
        hla__restore_status__init(status);
        status->before = scratch_handle(federation, federate->handle);
        status->after = scratch_handle(federation, heir->handle);
        status->status = statuses[federate->progress];
    }
    Hla__RestoreStatusReport report = HLA__RESTORE_STATUS_REPORT__INIT;
    report.report = &set;
    call_back(asker->peer, CALLBACK_FEDERATION_RESTORE_STATUS_RESPONSE, &report.base);
}
