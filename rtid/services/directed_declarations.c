/* Clause 5: publishing and subscribing to directed interactions. */
#include "rtid/federation/directed.h"
#include "rtid/services/arguments.h"

static bool read_interactions(struct call *call, const struct fom_class *object_class, const Hla__HandleSet *set,
                              handle_set *interactions)
{
    *interactions = read_handles(call, set);
    vec_for_each (handle, interactions) {
        const struct fom_class *class = read_class(call, INTERACTION_CLASS, BOXED_HANDLE(*handle));
        if (!class)
            return false;
        if (!handle_set_has(&object_class->directed_interactions, *handle))
            return refuse(call, E_INTERACTION_CLASS_NOT_DEFINED, "the FOM does not give %s the directed interaction %s",
                          object_class->name, class->name);
    }
    return true;
}

static bool declare_some(struct call *call)
{
    const Hla__Members *arguments = call->arguments;
    const struct fom_class *class = read_class(call, OBJECT_CLASS, arguments->subject);
    handle_set interactions;
    if (!class || !read_interactions(call, class, arguments->members, &interactions))
        return false;
    if (call->number == CALL_PUBLISH_OBJECT_CLASS_DIRECTED_INTERACTIONS)
        directed_publish(call->federate, class, &interactions);
    else if (call->number == CALL_UNPUBLISH_OBJECT_CLASS_DIRECTED_INTERACTIONS_WITH_SET)
        directed_unpublish(call->federate, class, &interactions);
    else if (call->number == CALL_UNSUBSCRIBE_OBJECT_CLASS_DIRECTED_INTERACTIONS_WITH_SET)
        directed_unsubscribe(call->federate, class, &interactions);
    else
        directed_subscribe(call->federate, class, &interactions,
                           call->number == CALL_SUBSCRIBE_OBJECT_CLASS_DIRECTED_INTERACTIONS_UNIVERSALLY);
    return true;
}

static bool withdraw_all(struct call *call)
{
    const struct fom_class *class = read_class(call, OBJECT_CLASS, ((const Hla__Handle *)call->arguments)->handle);
    if (class)
        (call->number == CALL_UNPUBLISH_OBJECT_CLASS_DIRECTED_INTERACTIONS ? directed_unpublish : directed_unsubscribe)(
            call->federate, class, &class->directed_interactions);
    return class;
}

const struct service directed_services[] = {
    {CALL_PUBLISH_OBJECT_CLASS_DIRECTED_INTERACTIONS, JOINED, declare_some},
    {CALL_UNPUBLISH_OBJECT_CLASS_DIRECTED_INTERACTIONS, JOINED, withdraw_all},
    {CALL_UNPUBLISH_OBJECT_CLASS_DIRECTED_INTERACTIONS_WITH_SET, JOINED, declare_some},
    {CALL_SUBSCRIBE_OBJECT_CLASS_DIRECTED_INTERACTIONS, JOINED, declare_some},
    {CALL_SUBSCRIBE_OBJECT_CLASS_DIRECTED_INTERACTIONS_UNIVERSALLY, JOINED, declare_some},
    {CALL_UNSUBSCRIBE_OBJECT_CLASS_DIRECTED_INTERACTIONS, JOINED, withdraw_all},
    {CALL_UNSUBSCRIBE_OBJECT_CLASS_DIRECTED_INTERACTIONS_WITH_SET, JOINED, declare_some},
    {0},
};
