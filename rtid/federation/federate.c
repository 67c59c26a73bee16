#include "rtid/federation/federate.h"

#include <string.h>

#include "rtid/base/log.h"
#include "rtid/federation/advisories.h"
#include "rtid/federation/audience.h"
#include "rtid/federation/causality.h"
#include "rtid/federation/declarations.h"
#include "rtid/federation/directed.h"
#include "rtid/federation/filters.h"
#include "rtid/federation/inbox.h"
#include "rtid/federation/management.h"
#include "rtid/federation/names.h"
#include "rtid/federation/ownership.h"
#include "rtid/federation/priorities.h"
#include "rtid/federation/region.h"
#include "rtid/federation/scope.h"
#include "rtid/federation/sending.h"
#include "rtid/federation/synchronization.h"
#include "rtid/federation/timekeeping.h"

struct federate *federate_named(const struct federation *federation, const char *name)
{
    vec_for_each (federate, &federation->federates)
        if (strcmp((*federate)->name, name) == 0)
            return *federate;
    return NULL;
}

static char *unused_name(const struct federation *federation, uint32_t number)
{
    for (;; number++) {
        char *name = format_text("HLAfederate%u", number);
        if (!federate_named(federation, name))
            return name;
        free(name);
    }
}

struct federate *federate_create(struct federation *federation, struct peer *peer, struct producer *identity,
                                 const char *type)
{
    struct federate *federate = allocate(sizeof *federate);
    *federate = (struct federate){
        .federation = federation,
        .peer = peer,
        .identity = identity,
        .handle = identity->handle,
        .name = identity->name,
        .type = copy_text(type),
        .automatic_resign_action = federation->fom->automatic_resign_action,
    };
    list_init(&federate->reserved_names);
    list_init(&federate->regions);
    clock_start(&federate->clock, &federation->coordinator);
    vec_push(&federation->federates, federate);
    map_put(&federation->federates_by_handle, federate->handle, federate);
    causality_welcome(federate);
    return federate;
}

struct federate *federate_join(struct federation *federation, struct peer *peer, const char *name, const char *type)
{
    uint32_t handle = ++federation->last_federate;
    char *given_name = *name ? NULL : unused_name(federation, handle);
    struct federate *federate =
        federate_create(federation, peer, producer_create(federation, handle, given_name ? given_name : name), type);
    free(given_name);
    priorities_welcome(federate);
    for (int which = 0; which < SWITCH_COUNT; which++)
        federate_set_switch(federate, (enum fom_switch)which, federation->fom->switches[which]);
    TELL_FILTERS(federation, joined, federate);
    synchronization_welcome(federate);
    log_message(LOG_INFO, "\"%s\" joined \"%s\"", federate->name, federation->name);
    return federate;
}

void federate_set_switch(struct federate *federate, enum fom_switch which, bool enabled)
{
    if (federate->switches[which] == enabled)
        return;
    if (enabled && (which == SWITCH_ATTRIBUTE_SCOPE_ADVISORY || which == SWITCH_ATTRIBUTE_RELEVANCE_ADVISORY))
        scope_start_tracking(federate->federation);
    federate->switches[which] = enabled;
    if (which == SWITCH_SERVICE_REPORTING) {
        federate->federation->management.reported_federates += enabled ? 1 : -1U;
        federate->peer->notes_callbacks = enabled;
        buffer_free(&federate->peer->noted_callbacks);
    }
    if (enabled && which == SWITCH_ATTRIBUTE_SCOPE_ADVISORY)
        scope_announce(federate);
    if (enabled)
        advise_federate(federate);
}

static bool may_delete(const struct federate *federate, const struct object *object)
{
    return !object->removal && object_owner(object, FOM_PRIVILEGE_TO_DELETE) == federate->handle;
}

class_counts federate_deletable_objects(const struct federate *federate)
{
    class_counts counts = {0};
    map_for_each (knowledge, &federate->known, const struct knowledge)
        if (may_delete(federate, knowledge->object))
            count_for_class(&counts, knowledge->object->class, FOM_RELIABLE);
    return counts;
}

static bool deletes(enum resign_action action)
{
    return action == RESIGN_DELETE || action == RESIGN_DELETE_THEN_DIVEST ||
           action == RESIGN_CANCEL_THEN_DELETE_THEN_DIVEST;
}

static bool divests(enum resign_action action)
{
    return action == RESIGN_DIVEST || action == RESIGN_DELETE_THEN_DIVEST ||
           action == RESIGN_CANCEL_THEN_DELETE_THEN_DIVEST;
}

static bool cancels(enum resign_action action)
{
    return action == RESIGN_CANCEL || action == RESIGN_CANCEL_THEN_DELETE_THEN_DIVEST;
}

struct resign_obstacle federate_resign_obstacle(const struct federate *federate, enum resign_action action)
{
    struct resign_obstacle obstacle = {0};
    map_for_each (knowledge, &federate->known, const struct knowledge) {
        const struct object *object = knowledge->object;
        if (object->removal || (deletes(action) && may_delete(federate, object)))
            continue;
        if (!cancels(action) && ownership_is_acquiring(federate, object, NULL))
            obstacle.being_acquired = object;
        if (!divests(action) && object_has_owner(object, federate->handle))
            obstacle.owned = object;
    }
    return obstacle;
}

/* In order of registration, so that the others see the same removals in every run. */
static void delete_objects(struct federate *federate)
{
    handle_set handles = scratch_set(federate->federation, federate->known.count);
    map_for_each (knowledge, &federate->known, const struct knowledge)
        if (may_delete(federate, knowledge->object))
            vec_push(&handles, knowledge->object->handle);
    handle_set_sort(&handles);
    vec_for_each (handle, &handles)
        send_removal(federate, knowledge_of(federate, *handle)->object, &(struct dispatch){0});
}

/* Likewise, for those who acquire them or are offered them. */
static void drop_objects(struct federate *federate)
{
    handle_set handles = scratch_set(federate->federation, federate->known.count);
    map_for_each (knowledge, &federate->known, const struct knowledge)
        vec_push(&handles, knowledge->object->handle);
    handle_set_sort(&handles);
    vec_for_each (handle, &handles) {
        struct knowledge *knowledge = knowledge_of(federate, *handle);
        struct object *object = knowledge->object;
        ownership_withdraw(federate, object);
        knowledge_free(federate, knowledge);
        if (!object->removal)
            ownership_divest(federate, object, &object->class->members, (byte_span){0});
    }
    map_free(&federate->known);
}

static void free_the_rest(struct federate *federate)
{
    regions_drop(federate);
    names_drop(federate);
    inbox_free(federate);
    activity_free(&federate->activity);
    map_free(&federate->retractable);
    vec_free(&federate->reordered_attributes);
    map_free(&federate->default_transportations);
    producer_release(federate->federation, federate->identity);
    free(federate->type);
    free(federate);
}

void federate_discard(struct federate *federate)
{
    causality_drop(federate);
    clock_stop(&federate->clock);
    declarations_drop(federate);
    directed_drop(federate);
    map_for_each (knowledge, &federate->known, struct knowledge)
        knowledge_free(federate, knowledge);
    map_free(&federate->known);
    free_the_rest(federate);
}

void federate_resign(struct federate *federate, enum resign_action action)
{
    struct federation *federation = federate->federation;
    log_message(LOG_INFO, "\"%s\" resigned from \"%s\"", federate->name, federation->name);
    if (deletes(action))
        delete_objects(federate);
    audience_forget(federation);

    federate_set_switch(federate, SWITCH_SERVICE_REPORTING, false);

    /* Once out of these, it is told nothing more. */
    vec_remove(&federation->federates, federate);
    map_remove(&federation->federates_by_handle, federate->handle);
    priorities_drop(federate);
    causality_drop(federate);
    TELL_FILTERS(federation, resigned, federate);
    clock_stop(&federate->clock);
    declarations_drop(federate);
    directed_drop(federate);

    drop_objects(federate);
    if (federate->managed.object)
        management_remove(federation, federate->managed.object);
    synchronization_drop(federate);
    free_the_rest(federate);
    timekeeping_settle(federation);
}
