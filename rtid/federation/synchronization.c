#include "rtid/federation/synchronization.h"

#include <string.h>

#include "rtid/federation/callbacks.h"

struct synchronization_point *synchronization_point_labelled(const struct federation *federation, const char *label)
{
    vec_for_each (point, &federation->synchronization_points)
        if (strcmp((*point)->label, label) == 0)
            return *point;
    return NULL;
}

struct synchronization_point *synchronization_point_add(struct federation *federation, const char *label, byte_span tag)
{
    struct synchronization_point *point = allocate(sizeof *point);
    *point = (struct synchronization_point){.label = copy_text(label), .tag = span_of(allocate(tag.len), tag.len)};
    span_copy(point->tag.data, tag);
    vec_push(&federation->synchronization_points, point);
    return point;
}

void synchronization_point_free(struct synchronization_point *point)
{
    vec_free(&point->members);
    vec_free(&point->awaited);
    vec_free(&point->failed);
    free(point->tag.data);
    free(point->label);
    free(point);
}

static void announce(struct synchronization_point *point, struct federate *federate)
{
    handle_set_add(&point->members, federate->handle);
    handle_set_add(&point->awaited, federate->handle);
    Hla__SynchronizationPoint arguments = HLA__SYNCHRONIZATION_POINT__INIT;
    arguments.label = point->label;
    arguments.tag = point->tag;
    call_back(federate->peer, CALLBACK_ANNOUNCE_SYNCHRONIZATION_POINT, &arguments.base);
}

static void refuse_registration(struct federate *federate, const char *label, Hla__SynchronizationFailure reason)
{
    Hla__SynchronizationRefused arguments = HLA__SYNCHRONIZATION_REFUSED__INIT;
    arguments.label = (char *)label;
    arguments.reason = reason;
    call_back(federate->peer, CALLBACK_SYNCHRONIZATION_POINT_REGISTRATION_FAILED, &arguments.base);
}

void synchronization_register(struct federate *federate, const char *label, byte_span tag, const handle_set *members)
{
    struct federation *federation = federate->federation;
    if (synchronization_point_labelled(federation, label)) {
        refuse_registration(federate, label, HLA__SYNCHRONIZATION_FAILURE__LABEL_NOT_UNIQUE);
        return;
    }
    vec_for_each (handle, members) {
        if (!federate_with_handle(federation, *handle)) {
            refuse_registration(federate, label, HLA__SYNCHRONIZATION_FAILURE__MEMBER_NOT_JOINED);
            return;
        }
    }
    struct synchronization_point *point = synchronization_point_add(federation, label, tag);
    point->includes_joiners = members->count == 0;
    call_back_name(federate->peer, CALLBACK_SYNCHRONIZATION_POINT_REGISTRATION_SUCCEEDED, label);
    vec_for_each (member, &federation->federates)
        if (point->includes_joiners || handle_set_has(members, (*member)->handle))
            announce(point, *member);
}

static void finish_if_reached(struct federation *federation, struct synchronization_point *point)
{
    if (point->awaited.count > 0)
        return;
    Hla__Synchronized arguments = HLA__SYNCHRONIZED__INIT;
    arguments.label = point->label;
    arguments.failed = allocated(box_handle_set(federation->scratch, point->failed.items, point->failed.count));
    vec_for_each (handle, &point->members)
        call_back(federate_with_handle(federation, *handle)->peer, CALLBACK_FEDERATION_SYNCHRONIZED, &arguments.base);
    vec_remove(&federation->synchronization_points, point);
    synchronization_point_free(point);
}

bool synchronization_achieve(struct federate *federate, const char *label, bool successfully)
{
    struct synchronization_point *point = synchronization_point_labelled(federate->federation, label);
    if (!point || !handle_set_remove(&point->awaited, federate->handle))
        return false;
    if (!successfully)
        handle_set_add(&point->failed, federate->handle);
    finish_if_reached(federate->federation, point);
    return true;
}

void synchronization_welcome(struct federate *joiner)
{
    vec_for_each (point, &joiner->federation->synchronization_points)
        if ((*point)->includes_joiners)
            announce(*point, joiner);
}

void synchronization_drop(struct federate *resigner)
{
    struct federation *federation = resigner->federation;
    for (uint32_t i = federation->synchronization_points.count; i-- > 0;) {
        struct synchronization_point *point = federation->synchronization_points.items[i];
        handle_set_remove(&point->members, resigner->handle);
        handle_set_remove(&point->awaited, resigner->handle);
        handle_set_remove(&point->failed, resigner->handle);
        finish_if_reached(federation, point);
    }
}
