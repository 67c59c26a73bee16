/* Reading a call's handles and times. Each function refuses the call when it returns NULL or false. What it returns
 * lasts for the call. */
#ifndef RTID_SERVICES_ARGUMENTS_H
#define RTID_SERVICES_ARGUMENTS_H

#include "rtid/services/call.h"

/* The support services have exceptions of their own for a bad class handle. */
const struct fom_class *read_class(struct call *call, enum class_kind kind, byte_span boxed);
const struct fom_class *read_class_for_support(struct call *call, enum class_kind kind, byte_span boxed);

/* Every update passes the next three checks, so only their refusals are out of line. */
void refuse_member(struct call *call, const struct fom_class *class, uint32_t member);
void refuse_unowned(struct call *call, const struct object *object, uint32_t attribute);
void refuse_object(struct call *call, uint32_t object);

/* Refuses an attribute or parameter that the class does not have. */
static inline bool check_member(struct call *call, const struct fom_class *class, uint32_t member)
{
    if (handle_set_has(&class->members, member))
        return true;
    refuse_member(call, class, member);
    return false;
}

static inline struct instance_attribute *read_owned(struct call *call, const struct object *object, uint32_t attribute)
{
    struct instance_attribute *instance = object_attribute(object, attribute);
    if (instance && instance->owner == call->federate->handle)
        return instance;
    refuse_unowned(call, object, attribute);
    return NULL;
}

bool check_all_owned(struct call *call, struct object *object, const handle_set *attributes);

static inline struct knowledge *read_object(struct call *call, byte_span boxed)
{
    struct knowledge *knowledge = knowledge_of(call->federate, unbox_handle(boxed));
    if (knowledge && !knowledge->removed)
        return knowledge;
    refuse_object(call, unbox_handle(boxed));
    return NULL;
}

/* A missing set is an empty one. Never refuses. */
handle_set read_handles(struct call *call, const Hla__HandleSet *set);
bool read_attributes(struct call *call, const struct fom_class *class, const Hla__HandleSet *set,
                     handle_set *attributes);

struct publication *read_publication(struct call *call, enum class_kind kind, byte_span boxed);
/* Of an interaction class that is published plainly or as directed. */
struct publication *read_manner_of_sending(struct call *call, byte_span boxed);
const struct fom_dimension *read_dimension(struct call *call, byte_span boxed);

struct region *read_any_region(struct call *call, byte_span boxed);
struct region *read_own_region(struct call *call, byte_span boxed);

/* Accepts the handle of a federate that has since resigned. */
bool check_federate_handle(struct call *call, uint32_t handle);
/* From a call whose only argument it is. */
bool read_resign_action(struct call *call, enum resign_action *action);

bool read_time(struct call *call, byte_span boxed, logical_time *time);
bool read_lookahead(struct call *call, byte_span boxed, logical_time *lookahead);
bool read_order(struct call *call, Hla__OrderType sent, enum order_type *order);

const struct fom_transportation *read_transportation(struct call *call, byte_span boxed);
/* A rate that reduces nothing becomes NULL. */
bool read_update_rate(struct call *call, const char *designator, const struct fom_update_rate **rate);

/* Refuses a subscription to the reports of services while the federate's own are being reported. */
bool check_subscribable(struct call *call, const struct fom_class *class);
/* In the bounded mode, refuses a change of subscription that would need a log, were it to take effect at `from`. */
bool check_subscription_bound(struct call *call, time_bound from, enum exception exception);

#endif
