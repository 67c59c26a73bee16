/* The HLArequest interactions, and the reports that answer them. */
#include "rtid/federation/directed.h"
#include "rtid/federation/synchronization.h"
#include "rtid/mom/mom.h"
#include "rtid/mom/report.h"

enum { MOVING_TO_POINT = 2, WAITING_FOR_THE_REST = 3 };

/* A federate's declarations at one class, or some of them. */
struct listing {
    const struct fom_class *class;
    handle_set members;
    const struct interest *manner; /* of subscribed attributes */
};

typedef VEC(struct listing) listings;

static void add_listing(listings *all, struct listing listing)
{
    if (listing.members.count > 0)
        vec_push(all, listing);
}

/* One report for each, or one with a count of 0. Frees them. */
static void send_listings(const struct federate *federate, const char *class_name, const char *list_name, listings *all)
{
    uint32_t classes = 0;
    for (uint32_t i = 0; i < all->count; i++)
        classes += i == 0 || all->items[i].class != all->items[i - 1].class;
    for (uint32_t i = 0; i == 0 || i < all->count; i++) {
        struct report report = report_about_federate(federate, class_name);
        write_int32(report_value(&report, "HLAnumberOfClasses"), classes);
        const struct listing *listing = i < all->count ? &all->items[i] : NULL;
        if (listing) {
            write_handle(report_value(&report, "HLAobjectClass"), listing->class->handle);
            write_handles(report_value(&report, list_name), &listing->members);
        }
        if (listing && listing->manner) {
            write_int32(report_value(&report, "HLAactive"), !listing->manner->passive);
            write_text(report_value(&report, "HLAmaxUpdateRate"),
                       listing->manner->rate ? listing->manner->rate->name : "HLAdefault");
        }
        report_send(&report);
    }
    vec_free(all);
}

static bool publishes_directed(const struct federate *federate, const struct fom_class *class, uint32_t interaction)
{
    const struct directed_publication *publication = map_get(&federate->directed_publications, interaction);
    return publication && handle_set_has(&publication->object_classes, class->handle);
}

static bool subscribes_directed(const struct federate *federate, const struct fom_class *class, uint32_t interaction)
{
    vec_for_each (interest,
                  &federate->federation->classes[INTERACTION_CLASS].items[interaction - 1]->directed_interests)
        if (interest->federate == federate && interest->object_class == class)
            return true;
    return false;
}

static void report_directed(const struct federate *federate, const char *class_name,
                            bool (*declares)(const struct federate *, const struct fom_class *, uint32_t))
{
    listings all = {0};
    vec_for_each (class, &federate->federation->fom->classes[OBJECT_CLASS]) {
        struct listing listing = {*class, scratch_set(federate->federation, (*class)->directed_interactions.count),
                                  NULL};
        vec_for_each (interaction, &(*class)->directed_interactions)
            if (declares(federate, *class, *interaction))
                vec_push(&listing.members, *interaction);
        add_listing(&all, listing);
    }
    send_listings(federate, class_name, "HLAinteractionClassList", &all);
}

static handle_set interactions_in(const struct federate *federate, const struct map *declarations)
{
    handle_set handles = scratch_set(federate->federation, declarations->count);
    vec_for_each (class, &federate->federation->fom->classes[INTERACTION_CLASS])
        if (map_get(declarations, (*class)->handle))
            vec_push(&handles, (*class)->handle);
    return handles;
}

static void report_publications(struct request *request)
{
    const struct federate *federate = request->subject;
    listings all = {0};
    vec_for_each (class, &request->federation->fom->classes[OBJECT_CLASS])
        if (publication_of(federate, *class))
            add_listing(&all, (struct listing){*class, publication_of(federate, *class)->attributes, NULL});
    send_listings(federate, "HLAreportObjectClassPublication", "HLAattributeList", &all);

    struct report report = report_about_federate(federate, "HLAreportInteractionPublication");
    handle_set interactions = interactions_in(federate, &federate->publications[INTERACTION_CLASS]);
    write_handles(report_value(&report, "HLAinteractionClassList"), &interactions);
    report_send(&report);
    report_directed(federate, "HLAreportDirectedInteractionPublication", publishes_directed);
}

/* Attributes share a listing if they agree in activity and rate. */
static void list_subscription(listings *all, const struct subscription *subscription)
{
    const struct fom_class *class = subscription->class;
    uint32_t first = all->count;
    vec_for_each (attribute, &class->members) {
        const struct interest *interest = interest_in(subscription, *attribute);
        if (!interest)
            continue;
        uint32_t at = first;
        while (at < all->count &&
               (all->items[at].manner->passive != interest->passive || all->items[at].manner->rate != interest->rate))
            at++;
        if (at == all->count)
            vec_push(all, (struct listing){class, scratch_set(subscription->federate->federation, class->members.count),
                                           interest});
        vec_push(&all->items[at].members, *attribute);
    }
}

static void report_subscriptions(struct request *request)
{
    const struct federate *federate = request->subject;
    listings all = {0};
    vec_for_each (class, &request->federation->fom->classes[OBJECT_CLASS])
        if (subscription_of(federate, *class))
            list_subscription(&all, subscription_of(federate, *class));
    send_listings(federate, "HLAreportObjectClassSubscription", "HLAattributeList", &all);

    struct report report = report_about_federate(federate, "HLAreportInteractionSubscription");
    const struct map *subscriptions = &federate->subscriptions[INTERACTION_CLASS];
    handle_set interactions = interactions_in(federate, subscriptions);
    write_int32(report_value(&report, "HLAinteractionClassList"), interactions.count);
    vec_for_each (handle, &interactions) {
        write_handle(&report, *handle);
        write_int32(&report, !interest_in(map_get(subscriptions, *handle), WHOLE_INTERACTION)->passive);
    }
    report_send(&report);
    report_directed(federate, "HLAreportDirectedInteractionSubscription", subscribes_directed);
}

static void write_counts(struct report *report, const class_counts *counts, bool best_effort)
{
    uint32_t classes = 0;
    for (uint32_t at = best_effort; at < counts->count; at += 2)
        classes += counts->items[at] != 0;
    write_int32(report, classes);
    for (uint32_t at = best_effort; at < counts->count; at += 2) {
        if (counts->items[at] == 0)
            continue;
        write_handle(report, at / 2);
        write_int32(report, counts->items[at]);
    }
}

static void report_objects(const struct federate *federate, const char *class_name, const class_counts *counts)
{
    struct report report = report_about_federate(federate, class_name);
    write_counts(report_value(&report, "HLAobjectInstanceCounts"), counts, false);
    report_send(&report);
}

static void report_deletable(struct request *request)
{
    class_counts counts = federate_deletable_objects(request->subject);
    report_objects(request->subject, "HLAreportObjectInstancesThatCanBeDeleted", &counts);
    vec_free(&counts);
}

static void report_updated(struct request *request)
{
    report_objects(request->subject, "HLAreportObjectInstancesUpdated",
                   &request->subject->activity.objects[OBJECTS_UPDATED]);
}

static void report_reflected(struct request *request)
{
    report_objects(request->subject, "HLAreportObjectInstancesReflected",
                   &request->subject->activity.objects[OBJECTS_REFLECTED]);
}

static const struct traffic_report {
    const char *request, *report, *parameter;
    enum message_kind kind;
    bool sent;
} traffic_reports[] = {
    {"HLArequestUpdatesSent", "HLAreportUpdatesSent", "HLAupdateCounts", MESSAGE_UPDATE, true},
    {"HLArequestReflectionsReceived", "HLAreportReflectionsReceived", "HLAreflectCounts", MESSAGE_UPDATE, false},
    {"HLArequestInteractionsSent", "HLAreportInteractionsSent", "HLAinteractionCounts", MESSAGE_INTERACTION, true},
    {"HLArequestInteractionsReceived", "HLAreportInteractionsReceived", "HLAinteractionCounts", MESSAGE_INTERACTION,
     false},
    {"HLArequestDirectedInteractionsSent", "HLAreportDirectedInteractionsSent", "HLAinteractionCounts",
     MESSAGE_DIRECTED, true},
    {"HLArequestDirectedInteractionsReceived", "HLAreportDirectedInteractionsReceived", "HLAinteractionCounts",
     MESSAGE_DIRECTED, false},
};

/* 1516-2010 gives a transportation by its name. */
static void report_traffic(const struct federate *federate, const struct traffic_report *which, uint32_t transportation,
                           bool for_2010)
{
    const struct activity *activity = &federate->activity;
    struct report report = report_about_federate(federate, which->report);
    report.addressing.edition = for_2010 ? EDITION_2010 : EDITION_2025;
    report_value(&report, "HLAtransportation");
    if (for_2010)
        write_text(&report, fom_transportation(federate->federation->fom, transportation)->name);
    else
        write_handle(&report, transportation);
    write_counts(report_value(&report, which->parameter),
                 &(which->sent ? activity->sent : activity->received)[which->kind], transportation == FOM_BEST_EFFORT);
    report_send(&report);
}

static void report_object_information(struct request *request)
{
    uint32_t handle;
    if (!parameter_handle(request, "HLAobjectInstance", &handle))
        return;
    const struct knowledge *knowledge = knowledge_of(request->subject, handle);
    struct report report = report_about_federate(request->subject, "HLAreportObjectInstanceInformation");
    write_handle(report_value(&report, "HLAobjectInstance"), handle);
    handle_set owned = {0};
    if (knowledge && !knowledge->removed) {
        const struct object *object = knowledge->object;
        owned = object_owned_by(request->federation, object, &object->class->members, request->subject->handle);
        write_handle(report_value(&report, "HLAregisteredClass"), object->class->handle);
        write_handle(report_value(&report, "HLAknownClass"), knowledge->class->handle);
    }
    write_handles(report_value(&report, "HLAownedInstanceAttributeList"), &owned);
    report_send(&report);
}

/* The indicator is an index into the HLAFOMmoduleDesignatorList of the federate, or of the federation. */
static void report_module(struct request *request)
{
    const struct federate *federate = request->subject;
    const struct fom *fom = request->federation->fom;
    uint32_t indicator, end = federate ? federate->managed.modules_end : fom->modules.count;
    if (!parameter_number(request, "HLAFOMmoduleIndicator", &indicator))
        return;
    for (uint32_t at = federate ? federate->managed.first_module : 0, index = 0; at < end; at++) {
        if (fom->modules.items[at].is_mim || index++ != indicator)
            continue;
        struct report report = federate ? report_about_federate(federate, "HLAreportFOMmoduleData")
                                        : report_about_federation(request->federation, "HLAreportFOMmoduleData");
        write_int32(report_value(&report, "HLAFOMmoduleIndicator"), indicator);
        write_text(report_value(&report, "HLAFOMmoduleData"), fom->modules.items[at].text);
        report_send(&report);
        return;
    }
    request_reject_parameter(request, "HLAFOMmoduleIndicator", "the index of a module");
}

static void report_mim(struct request *request)
{
    const char *text = NULL;
    vec_for_each (module, &request->federation->fom->modules)
        text = module->is_mim ? module->text : text;
    char *built_in = text ? NULL : fom_write_mim();
    struct report report = report_about_federation(request->federation, "HLAreportMIMdata");
    write_text(report_value(&report, "HLAMIMdata"), text ? text : built_in);
    report_send(&report);
    free(built_in);
}

static void report_points(struct request *request)
{
    struct report report = report_about_federation(request->federation, "HLAreportSynchronizationPoints");
    write_int32(report_value(&report, "HLAsyncPoints"), request->federation->synchronization_points.count);
    vec_for_each (point, &request->federation->synchronization_points)
        write_text(&report, (*point)->label);
    report_send(&report);
}

static void report_point_status(struct request *request)
{
    const char *label;
    if (!parameter_text(request, "HLAsyncPointName", &label))
        return;
    const struct synchronization_point *point = synchronization_point_labelled(request->federation, label);
    struct report report = report_about_federation(request->federation, "HLAreportSynchronizationPointStatus");
    write_text(report_value(&report, "HLAsyncPointName"), label);
    write_int32(report_value(&report, "HLAsyncPointFederates"), point ? point->members.count : 0);
    for (uint32_t i = 0; point && i < point->members.count; i++) {
        write_handle(&report, point->members.items[i]);
        write_int32(&report,
                    handle_set_has(&point->awaited, point->members.items[i]) ? MOVING_TO_POINT : WAITING_FOR_THE_REST);
    }
    report_send(&report);
}

static const struct {
    const char *name;
    bool needs_subject;
    void (*answer)(struct request *request);
} answers[] = {
    {"HLArequestPublications", true, report_publications},
    {"HLArequestSubscriptions", true, report_subscriptions},
    {"HLArequestObjectInstancesThatCanBeDeleted", true, report_deletable},
    {"HLArequestObjectInstancesUpdated", true, report_updated},
    {"HLArequestObjectInstancesReflected", true, report_reflected},
    {"HLArequestObjectInstanceInformation", true, report_object_information},
    {"HLArequestFOMmoduleData", false, report_module},
    {"HLArequestMIMdata", false, report_mim},
    {"HLArequestSynchronizationPoints", false, report_points},
    {"HLArequestSynchronizationPointStatus", false, report_point_status},
};

bool mom_answer_request(struct request *request, const char *class_name)
{
    for (size_t i = 0; i < COUNT_OF(answers); i++) {
        if (strcmp(answers[i].name, class_name) == 0 && (request->subject || !answers[i].needs_subject)) {
            answers[i].answer(request);
            return true;
        }
    }
    for (size_t i = 0; i < COUNT_OF(traffic_reports) && request->subject; i++) {
        if (strcmp(traffic_reports[i].request, class_name) != 0)
            continue;
        for (uint32_t transportation = FOM_RELIABLE; transportation <= FOM_BEST_EFFORT; transportation++) {
            report_traffic(request->subject, &traffic_reports[i], transportation, false);
            report_traffic(request->subject, &traffic_reports[i], transportation, true);
        }
        return true;
    }
    return false;
}
