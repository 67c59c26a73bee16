/* The federation's object, and one for each federate. */
#include "rtid/federation/inbox.h"
#include "rtid/federation/scope.h"
#include "rtid/mom/mom.h"
#include "rtid/mom/report.h"

#define RTI_VERSION "rtid " PROJECT_VERSION

enum { NANOSECONDS_PER_MILLISECOND = 1000000, BITS_PER_CONDITION = 3 };
enum { ACTIVE_FEDERATE = 1, SAVE_IN_PROGRESS = 3, RESTORE_IN_PROGRESS = 5 };

/* Which attributes an update is to have. */
struct choice {
    struct report report;
    const handle_set *requested; /* those that were asked for, or else */
    bool first, periodic;
};

enum timing { STATIC, CONDITIONAL, PERIODIC };

/* Begins the attribute's value and returns the report, if it is to be sent. */
static struct report *choose(struct choice *choice, const char *name, enum timing timing, bool has_changed)
{
    const struct report *report = &choice->report;
    bool chosen = timing == PERIODIC ? choice->periodic : choice->first || has_changed;
    if (choice->requested)
        chosen =
            handle_set_has(choice->requested, fom_member_named(report->federation->fom, report->class, name)->handle);
    return chosen ? report_value(&choice->report, name) : NULL;
}

static void offer_text(struct choice *choice, const char *name, bool has_changed, const char *text)
{
    if (choose(choice, name, CONDITIONAL, has_changed))
        write_text(&choice->report, text ? text : "");
}

static void offer_number(struct choice *choice, const char *name, enum timing timing, bool has_changed, uint32_t number)
{
    if (choose(choice, name, timing, has_changed))
        write_int32(&choice->report, number);
}

static void offer_time(struct choice *choice, const char *name, enum timing timing, bool has_changed, logical_time time)
{
    if (choose(choice, name, timing, has_changed))
        write_time(&choice->report, time);
}

static void write_designators(struct report *report, uint32_t first, uint32_t end)
{
    const struct fom_module_text *modules = report->federation->fom->modules.items;
    uint32_t count = 0;
    for (uint32_t i = first; i < end; i++)
        count += !modules[i].is_mim;
    write_int32(report, count);
    for (uint32_t i = first; i < end; i++)
        if (!modules[i].is_mim)
            write_text(report, modules[i].name);
}

/* ---- A federate ---- */

static const char *const condition_names[] = {
    "HLAobjectClassRelevanceAdvisory",
    "HLAattributeRelevanceAdvisory",
    "HLAattributeScopeAdvisory",
    "HLAinteractionRelevanceAdvisory",
    "HLAconveyRegionDesignatorSets",
    "HLAserviceReporting",
    "HLAexceptionReporting",
    "HLAsendServiceReportsToFile", /* so far as in enum fom_switch */
    "HLAtimeConstrained",
    "HLAtimeRegulating",
    "HLAasynchronousDelivery",
    "HLAfederateState",
    "HLAtimeManagerState",
    "HLAautomaticResignAction",
};

static bool is_advancing(const struct federate *federate)
{
    return federate->clock.advance != NOT_ADVANCING;
}

/* The values of those attributes, the first in the lowest bits. */
static uint64_t conditions_of(const struct federate *federate)
{
    static const unsigned states[] = {[FEDERATION_RUNNING] = ACTIVE_FEDERATE,
                                      [FEDERATION_SAVING] = SAVE_IN_PROGRESS,
                                      [FEDERATION_RESTORING] = RESTORE_IN_PROGRESS};
    const unsigned others[] = {federate->clock.constrained,  federate->clock.regulating,
                               federate->inbox.asynchronous, states[federate->federation->saves.phase],
                               is_advancing(federate),       federate->automatic_resign_action};
    uint64_t conditions = 0;
    for (size_t i = COUNT_OF(others); i-- > 0;)
        conditions = conditions << BITS_PER_CONDITION | others[i];
    for (size_t i = COUNT_OF(condition_names) - COUNT_OF(others); i-- > 0;)
        conditions = conditions << BITS_PER_CONDITION | federate->switches[i];
    return conditions;
}

static void offer_identity(struct choice *choice, const struct federate *federate)
{
    if (choose(choice, "HLAfederateHandle", STATIC, false))
        write_handle(&choice->report, federate->handle);
    offer_text(choice, "HLAfederateName", false, federate->name);
    offer_text(choice, "HLAfederateType", false, federate->type);
    offer_text(choice, "HLAfederateHost", false, federate->peer->host);
    offer_text(choice, "HLARTIversion", false, RTI_VERSION);
    if (choose(choice, "HLAFOMmoduleDesignatorList", STATIC, false))
        write_designators(&choice->report, federate->managed.first_module, federate->managed.modules_end);
    offer_text(choice, "HLAreportServiceFile", false, "rtid's log");
    offer_number(choice, "HLAconveyProducingFederate", STATIC, false, true);
}

static void offer_conditions(struct choice *choice, const struct federate *federate)
{
    const uint64_t mask = (1 << BITS_PER_CONDITION) - 1;
    uint64_t conditions = conditions_of(federate), changes = conditions ^ federate->managed.conditions;
    for (size_t i = 0; i < COUNT_OF(condition_names);
         i++, conditions >>= BITS_PER_CONDITION, changes >>= BITS_PER_CONDITION)
        offer_number(choice, condition_names[i], CONDITIONAL, changes & mask, (uint32_t)(conditions & mask));
}

static void offer_total(struct choice *choice, const char *name, const class_counts *counts)
{
    uint32_t total = 0;
    vec_for_each (count, counts)
        total += *count;
    offer_number(choice, name, PERIODIC, false, total);
}

static void offer_counts(struct choice *choice, const struct federate *federate)
{
    const struct activity *activity = &federate->activity;
    offer_total(choice, "HLAreflectionsReceived", &activity->received[MESSAGE_UPDATE]);
    offer_total(choice, "HLAupdatesSent", &activity->sent[MESSAGE_UPDATE]);
    offer_total(choice, "HLAinteractionsReceived", &activity->received[MESSAGE_INTERACTION]);
    offer_total(choice, "HLAinteractionsSent", &activity->sent[MESSAGE_INTERACTION]);
    offer_total(choice, "HLAdirectedInteractionsReceived", &activity->received[MESSAGE_DIRECTED]);
    offer_total(choice, "HLAdirectedInteractionsSent", &activity->sent[MESSAGE_DIRECTED]);
    offer_total(choice, "HLAobjectInstancesUpdated", &activity->objects[OBJECTS_UPDATED]);
    offer_total(choice, "HLAobjectInstancesReflected", &activity->objects[OBJECTS_REFLECTED]);
    offer_total(choice, "HLAobjectInstancesDeleted", &activity->sent[MESSAGE_REMOVAL]);
    offer_total(choice, "HLAobjectInstancesRemoved", &activity->received[MESSAGE_REMOVAL]);
    offer_total(choice, "HLAobjectInstancesRegistered", &activity->objects[OBJECTS_REGISTERED]);
    offer_total(choice, "HLAobjectInstancesDiscovered", &activity->objects[OBJECTS_DISCOVERED]);
    class_counts deletable = federate_deletable_objects(federate);
    offer_total(choice, "HLAobjectInstancesThatCanBeDeleted", &deletable);
    vec_free(&deletable);
}

static void account_for_wall_time(struct federate *federate)
{
    struct managed *managed = &federate->managed;
    uint64_t now = executive_now(federate->federation->executive);
    managed->wall_time[managed->was_advancing] += now - managed->accounted_until;
    managed->accounted_until = now;
    managed->was_advancing = is_advancing(federate);
}

/* Each counts from its last update. */
static void offer_wall_times(struct choice *choice, struct federate *federate)
{
    static const char *const names[] = {"HLAtimeGrantedTime", "HLAtimeAdvancingTime"};
    account_for_wall_time(federate);
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        if (!choose(choice, names[i], PERIODIC, false))
            continue;
        write_int32(&choice->report, (uint32_t)(federate->managed.wall_time[i] / NANOSECONDS_PER_MILLISECOND));
        federate->managed.wall_time[i] = 0;
    }
}

static void offer_measures(struct choice *choice, struct federate *federate)
{
    const struct clock *clock = &federate->clock;
    logical_time galt = clock_galt(clock);
    offer_time(choice, "HLAlogicalTime", PERIODIC, false, clock->now);
    offer_time(choice, "HLAlookahead", PERIODIC, false, clock->regulating ? clock_actual_lookahead(clock) : NEVER);
    offer_time(choice, "HLAGALT", PERIODIC, false, galt);
    offer_time(choice, "HLALITS", PERIODIC, false, earlier_of(galt, clock->next_message));
    offer_number(choice, "HLAROlength", PERIODIC, false, inbox_count_held(federate));
    offer_number(choice, "HLATSOlength", PERIODIC, false, inbox_count_queued(federate));
    offer_counts(choice, federate);
    offer_wall_times(choice, federate);
}

static void update_federate(struct federate *federate, struct choice choice)
{
    choice.report = report_of_update(federate->federation, federate->managed.object);
    if (choice.first || choice.requested)
        offer_identity(&choice, federate);
    offer_conditions(&choice, federate);
    if (choice.periodic || choice.requested)
        offer_measures(&choice, federate);
    if (!choice.requested)
        federate->managed.conditions = conditions_of(federate);
    report_send(&choice.report);
}

/* ---- The federation ---- */

static const char *mim_designator(const struct fom *fom)
{
    vec_for_each (module, &fom->modules)
        if (module->is_mim)
            return module->name;
    return "HLAstandardMIM";
}

static struct federation_conditions federation_conditions_of(const struct federation *federation)
{
    return (struct federation_conditions){federation->last_federate, federation->federates.count,
                                          federation->fom->modules.count, federation->saves.changes,
                                          federation->switches[SWITCH_AUTO_PROVIDE]};
}

static void offer_members(struct choice *choice, const struct federation *federation, bool has_changed)
{
    if (!choose(choice, "HLAfederatesInFederation", CONDITIONAL, has_changed))
        return;
    handle_set members = scratch_set(federation, federation->federates.count);
    vec_for_each (federate, &federation->federates)
        vec_push(&members, (*federate)->handle);
    handle_set_sort(&members);
    write_handles(&choice->report, &members);
}

static void offer_model(struct choice *choice, const struct fom *fom, bool has_changed)
{
    if (choose(choice, "HLAFOMmoduleDesignatorList", CONDITIONAL, has_changed))
        write_designators(&choice->report, 0, fom->modules.count);
    if (!choose(choice, "HLAcurrentFDD", CONDITIONAL, has_changed))
        return;
    char *fdd = fom_write_fdd(fom);
    write_text(&choice->report, fdd);
    free(fdd);
}

static void update_federation(struct federation *federation, struct choice choice)
{
    struct federation_conditions now = federation_conditions_of(federation), was = federation->management.conditions;
    const struct save_record *saves = &federation->saves;
    const bool *switches = federation->switches;
    choice.report = report_of_update(federation, federation->management.object);
    offer_text(&choice, "HLAfederationName", false, federation->name);
    offer_members(&choice, federation, now.joins != was.joins || now.members != was.members);
    offer_text(&choice, "HLARTIversion", false, RTI_VERSION);
    offer_text(&choice, "HLAMIMdesignator", false, mim_designator(federation->fom));
    offer_model(&choice, federation->fom, now.modules != was.modules);
    offer_text(&choice, "HLAtimeImplementationName", false, time_type_name(federation->coordinator.type));
    offer_text(&choice, "HLAlastSaveName", now.saves != was.saves, saves->last.label);
    offer_time(&choice, "HLAlastSaveTime", CONDITIONAL, now.saves != was.saves,
               saves->last.label ? saves->last.time : NEVER);
    offer_text(&choice, "HLAnextSaveName", now.saves != was.saves, saves->next.label);
    offer_time(&choice, "HLAnextSaveTime", CONDITIONAL, now.saves != was.saves,
               saves->next.label ? saves->next.time : NEVER);
    offer_number(&choice, "HLAautoProvide", CONDITIONAL, now.auto_provide != was.auto_provide, now.auto_provide);
    offer_number(&choice, "HLAadvisoriesUseKnownClass", STATIC, false, switches[SWITCH_ADVISORIES_USE_KNOWN_CLASS]);
    offer_number(&choice, "HLAdelaySubscriptionEvaluation", STATIC, false,
                 switches[SWITCH_DELAY_SUBSCRIPTION_EVALUATION]);
    offer_number(&choice, "HLAnonRegulatedGrant", STATIC, false, switches[SWITCH_NON_REGULATED_GRANT]);
    offer_number(&choice, "HLAallowRelaxedDDM", STATIC, false, switches[SWITCH_ALLOW_RELAXED_DDM]);
    if (!choice.requested)
        federation->management.conditions = now;
    report_send(&choice.report);
}

/* ---- Keeping them up ---- */

/* Those that a FOM has added to the class are the federates' to own. */
static struct object *register_object(struct federation *federation, uint32_t handle, const struct fom_class *class,
                                      const char *name)
{
    handle_set standard = scratch_set(federation, class->members.count);
    vec_for_each (attribute, &class->members)
        if (strncmp(fom_member(federation->fom, OBJECT_CLASS, *attribute)->name, "HLA", strlen("HLA")) == 0)
            vec_push(&standard, *attribute);
    struct object *object = management_register(federation, handle, class, name, &standard);
    scope_review_object(federation, object);
    return object;
}

static void follow_federate(struct federate *federate)
{
    struct managed *managed = &federate->managed;
    bool first = !managed->object;
    if (first) {
        char *name = format_text("HLAfederate.%s", federate->name);
        managed->object = register_object(federate->federation, FEDERATION_OBJECT + federate->handle,
                                          federate->federation->management.federate_class, name);
        managed->accounted_until = executive_now(federate->federation->executive);
        free(name);
    }
    if (!first && managed->conditions == conditions_of(federate))
        return;
    account_for_wall_time(federate);
    update_federate(federate, (struct choice){.first = first});
}

static void follow_objects(struct federation *federation)
{
    struct management *management = &federation->management;
    bool first = !management->object;
    if (first && !management_is_wanted(federation, management->federate_class) &&
        !management_is_wanted(federation, management->federation_class))
        return;
    if (first) {
        management->object =
            register_object(federation, FEDERATION_OBJECT, management->federation_class, "HLAfederation");
        vec_for_each (federate, &federation->federates)
            management_note_change(*federate);
    }
    vec_for_each (handle, &management->changed_federates) {
        struct federate *federate = federate_with_handle(federation, *handle);
        if (federate)
            follow_federate(federate);
    }
    management->changed_federates.count = 0;
    struct federation_conditions now = federation_conditions_of(federation);
    if (first || memcmp(&now, &management->conditions, sizeof now) != 0)
        update_federation(federation, (struct choice){.first = first});
}

/* An answer may cause a discovery, and so another request. */
static void answer_value_requests(struct federation *federation)
{
    struct management *management = &federation->management;
    for (uint32_t i = 0; i < management->requests.count; i++) {
        struct value_request request = management->requests.items[i];
        struct federate *federate = federate_with_handle(federation, request.object - FEDERATION_OBJECT);
        if (request.object == FEDERATION_OBJECT)
            update_federation(federation, (struct choice){.requested = &request.attributes});
        else if (federate)
            update_federate(federate, (struct choice){.requested = &request.attributes});
        vec_free(&request.attributes);
    }
    management->requests.count = 0;
}

void mom_follow(struct federation *federation)
{
    follow_objects(federation);
    answer_value_requests(federation);
    if (federation->management.reported_federates > 0)
        vec_for_each (federate, &federation->federates)
            mom_report_callbacks(*federate);
}

static void schedule(struct federate *federate)
{
    struct executive *executive = federate->federation->executive;
    if (federate->managed.report_period != 0 &&
        (executive->next_report == 0 || federate->managed.next_report < executive->next_report))
        executive->next_report = federate->managed.next_report;
}

void mom_set_report_period(struct federate *federate, uint32_t seconds)
{
    federate->managed.report_period = seconds;
    federate->managed.next_report = executive_now(federate->federation->executive) + seconds * NANOSECONDS_PER_SECOND;
    schedule(federate);
}

void mom_resume(struct federation *federation)
{
    uint32_t modules = federation->management.conditions.modules;
    federation->management.conditions = federation_conditions_of(federation);
    federation->management.conditions.modules = modules;
    vec_for_each (federate, &federation->federates) {
        struct managed *managed = &(*federate)->managed;
        managed->conditions = conditions_of(*federate);
        managed->accounted_until = executive_now(federation->executive);
        managed->was_advancing = is_advancing(*federate);
        mom_set_report_period(*federate, managed->report_period);
    }
}

static void report_if_due(struct federate *federate, uint64_t now)
{
    struct managed *managed = &federate->managed;
    if (managed->report_period != 0 && managed->next_report <= now) {
        managed->next_report = now + managed->report_period * NANOSECONDS_PER_SECOND;
        if (managed->object && federate->federation->saves.phase == FEDERATION_RUNNING)
            update_federate(federate, (struct choice){.periodic = true});
    }
    schedule(federate);
}

void mom_send_periodic_reports(struct executive *executive)
{
    uint64_t now = executive_now(executive);
    executive_reset_scratch(executive);
    executive->next_report = 0;
    vec_for_each (federation, &executive->federations)
        vec_for_each (federate, &(*federation)->federates)
            report_if_due(*federate, now);
}
