#include "rtid/federation/removal.h"

#include "rtid/federation/audience.h"
#include "rtid/federation/causality.h"
#include "rtid/federation/filters.h"
#include "rtid/federation/inbox.h"
#include "rtid/federation/ownership.h"
#include "rtid/federation/routing.h"
#include "rtid/federation/scope.h"

static void forget(struct federate *federate, const struct object *object)
{
    struct knowledge *knowledge = map_remove(&federate->known, object->handle);
    if (knowledge)
        knowledge_free(federate, knowledge);
}

bool removal_take_effect(struct federate *federate, struct object *object)
{
    struct knowledge *knowledge = knowledge_of(federate, object->handle);
    bool knew = knowledge && !knowledge->removed;
    if (!knowledge)
        knowledge = knowledge_add(federate, object, object->class);
    scope_clear(federate, knowledge);
    knowledge->removed = true;
    return knew;
}

static void tell(struct federate *federate, struct object *object)
{
    if (!removal_take_effect(federate, object))
        return;
    struct rendition wanted = {
        .class = object->class, .values = object->removal->values, .received_order = ORDER_RECEIVE};
    inbox_post(federate, object->removal, message_render(federate->federation, object->removal, &wanted));
}

void removal_reached(struct federate *federate, struct object *object)
{
    if (object->removal && object->removal->sent_order == ORDER_RECEIVE)
        tell(federate, object);
}

static time_bound end_after_updates(const struct federate *deleter, const struct object *object)
{
    if (object->stamps.from > deleter->clock.now)
        return closed_at(0);
    return open_at(earlier_of(object->stamps.until - 1, deleter->clock.now));
}

static void begin_in_receive_order(struct federate *deleter, struct message *message)
{
    struct federation *federation = deleter->federation;
    struct object *object = message->object;
    object->end = end_after_updates(deleter, object);
    if (heap_least_key(&federation->coordinator.frontiers) >= object->end) {
        object->removal = message;
        removal_finish(federation, object);
        return;
    }
    object->removal = message_keep(federation, message, 0);
    message_log_add(&federation->log, &object->removal->in_log, object->end);
    object_give_up_name(federation, object);
    vec_for_each (member, &federation->federates) {
        struct federate *federate = *member;
        if (federate != deleter && federate->clock.constrained && federate->clock.frontier < object->end)
            inbox_queue_check(federate, object, object->end);
        else if (knowledge_of(federate, object->handle))
            tell(federate, object);
    }
}

void removal_begin(struct federate *deleter, struct message *message)
{
    struct object *object = message->object;
    TELL_FILTERS(deleter->federation, object_changed, object);
    ownership_end(deleter->federation, object);
    removal_take_effect(deleter, object);
    if (message->sent_order == ORDER_RECEIVE) {
        if (message->causal) {
            audience_find(deleter->federation, message, NULL);
            causality_begin_sending(deleter, message);
        }
        begin_in_receive_order(deleter, message);
        causality_end_sending(deleter->federation);
        return;
    }
    object->end = open_at(message->time);
    route(deleter, message);
}

void removal_undo(struct federation *federation, struct object *object)
{
    const struct producer *deleter = object->removal->sender;
    object->removal = NULL;
    object->end = UNBOUNDED;
    vec_for_each (federate, &federation->federates) {
        struct knowledge *knowledge = knowledge_of(*federate, object->handle);
        if (knowledge && (*federate)->identity == deleter)
            knowledge->removed = false;
        else if (knowledge && knowledge->removed)
            forget(*federate, object);
    }
    ownership_resume(federation, object);
    scope_review_object(federation, object);
    /* A flush has dropped the updates that came after the removal. */
    vec_for_each (federate, &federation->federates)
        routing_review_class(*federate, object->class, federation->settings.ddm_timing == DDM_SYNCHRONIZED);
}

void removal_finish(struct federation *federation, struct object *object)
{
    vec_for_each (federate, &federation->federates) {
        if (!knowledge_of(*federate, object->handle))
            continue;
        tell(*federate, object);
        forget(*federate, object);
    }
    object_finish(federation, object);
}

void removal_local(struct federate *federate, struct object *object)
{
    ownership_withdraw(federate, object);
    forget(federate, object);
    inbox_drop_held(federate, object->handle);
    scope_review_object(federate->federation, object);
    routing_review_class(federate, object->class, false);
}
