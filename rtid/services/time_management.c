/* Clause 8. */
#include "rtid/federation/routing.h"
#include "rtid/federation/timekeeping.h"
#include "rtid/services/arguments.h"

static byte_span time_argument(const struct call *call)
{
    return ((const Hla__Time *)call->arguments)->time;
}

static bool check_regulating(struct call *call)
{
    return call->federate->clock.regulating ||
           refuse(call, E_TIME_REGULATION_IS_NOT_ENABLED, "\"%s\" is not regulating", call->federate->name);
}

static bool enable_regulation(struct call *call)
{
    logical_time lookahead;
    if (call->federate->clock.regulating)
        return refuse(call, E_TIME_REGULATION_ALREADY_ENABLED, "\"%s\" is regulating already; see modifyLookahead",
                      call->federate->name);
    if (!read_lookahead(call, time_argument(call), &lookahead))
        return false;
    timekeeping_enable_regulation(call->federate, lookahead);
    return true;
}

static bool disable_regulation(struct call *call)
{
    if (!check_regulating(call))
        return false;
    clock_disable_regulation(&call->federate->clock);
    return true;
}

static bool enable_constraint(struct call *call)
{
    if (call->federate->clock.constrained)
        return refuse(call, E_TIME_CONSTRAINED_ALREADY_ENABLED, "\"%s\" is constrained already", call->federate->name);
    clock_enable_constraint(&call->federate->clock);
    return true;
}

static bool disable_constraint(struct call *call)
{
    if (!call->federate->clock.constrained)
        return refuse(call, E_TIME_CONSTRAINED_IS_NOT_ENABLED, "\"%s\" is not constrained", call->federate->name);
    timekeeping_disable_constraint(call->federate);
    return true;
}

static bool read_requested_time(struct call *call, logical_time *time)
{
    logical_time now = call->federate->clock.now;
    return read_time(call, time_argument(call), time) &&
           (*time >= now || refuse(call, E_LOGICAL_TIME_ALREADY_PASSED, "\"%s\" is at time %s, past %s",
                                   call->federate->name, TIME_TEXT(call, now), TIME_TEXT(call, *time)));
}

static enum advance advance_asked_by(enum call_number number)
{
    switch (number) {
    case CALL_TIME_ADVANCE_REQUEST:
        return ADVANCE_TO_TIME;
    case CALL_TIME_ADVANCE_REQUEST_AVAILABLE:
        return ADVANCE_TO_TIME_AVAILABLE;
    case CALL_NEXT_MESSAGE_REQUEST:
        return ADVANCE_TO_NEXT_MESSAGE;
    default:
        return ADVANCE_TO_NEXT_MESSAGE_AVAILABLE;
    }
}

static bool request_advance(struct call *call)
{
    logical_time time;
    if (!read_requested_time(call, &time))
        return false;
    timekeeping_request(call->federate, advance_asked_by(call->number), time);
    return true;
}

static bool flush_queue(struct call *call)
{
    logical_time time;
    if (!read_requested_time(call, &time))
        return false;
    timekeeping_flush(call->federate, time);
    return true;
}

static bool set_asynchronous_delivery(struct call *call)
{
    bool enabled = call->number == CALL_ENABLE_ASYNCHRONOUS_DELIVERY;
    if (call->federate->inbox.asynchronous == enabled)
        return refuse(call,
                      enabled ? E_ASYNCHRONOUS_DELIVERY_ALREADY_ENABLED : E_ASYNCHRONOUS_DELIVERY_ALREADY_DISABLED,
                      "asynchronous delivery is %s already", enabled ? "on" : "off");
    timekeeping_set_asynchronous(call->federate, enabled);
    return true;
}

static bool reply_time_query(struct call *call, logical_time time)
{
    Hla__TimeQueryResult outcome = HLA__TIME_QUERY_RESULT__INIT;
    outcome.valid = time != NEVER;
    outcome.time = BOXED_U64(outcome.valid ? time : 0);
    Hla__TimeQuery result = HLA__TIME_QUERY__INIT;
    result.result = &outcome;
    return reply(call, &result.base);
}

static bool query_galt(struct call *call)
{
    return reply_time_query(call, clock_galt(&call->federate->clock));
}

static bool query_lits(struct call *call)
{
    const struct clock *clock = &call->federate->clock;
    return reply_time_query(call, earlier_of(clock_galt(clock), clock->next_message));
}

static bool query_logical_time(struct call *call)
{
    return reply_time(call, call->federate->clock.now);
}

static bool modify_lookahead(struct call *call)
{
    logical_time lookahead;
    if (!check_regulating(call) || !read_lookahead(call, time_argument(call), &lookahead))
        return false;
    clock_set_lookahead(&call->federate->clock, lookahead);
    return true;
}

static bool query_lookahead(struct call *call)
{
    return check_regulating(call) && reply_time(call, clock_actual_lookahead(&call->federate->clock));
}

static bool retract(struct call *call)
{
    struct federate *federate = call->federate;
    uint64_t handle;
    if (!check_regulating(call))
        return false;
    if (!unbox_u64(((const Hla__Handle *)call->arguments)->handle, &handle) || (uint32_t)handle == 0 ||
        handle != retraction_handle(federate->handle, (uint32_t)handle))
        return refuse(call, E_INVALID_MESSAGE_RETRACTION_HANDLE, "that is not the handle of a message from \"%s\"",
                      federate->name);
    struct message *message = map_get(&federate->retractable, (uint32_t)handle);
    if (!message && (uint32_t)handle > federate->last_serial)
        return refuse(call, E_INVALID_MESSAGE_RETRACTION_HANDLE, "\"%s\" has sent no message with that handle",
                      federate->name);
    if (message && message->retracted)
        return refuse(call, E_MESSAGE_CAN_NO_LONGER_BE_RETRACTED, "that message has been retracted already");
    logical_time earliest = bound_time(clock_send_bound(&federate->clock));
    if (!message || message->time <= earliest)
        return refuse(call, E_MESSAGE_CAN_NO_LONGER_BE_RETRACTED,
                      "only a message in timestamp order, stamped after the sender's time plus lookahead (%s), can be "
                      "retracted",
                      TIME_TEXT(call, earliest));
    routing_retract(call->federation, message);
    return true;
}

static bool change_attribute_order(struct call *call)
{
    const Hla__AttributeOrder *arguments = call->arguments;
    const struct knowledge *knowledge = read_object(call, arguments->subject);
    handle_set attributes;
    enum order_type order;
    if (!knowledge || !read_attributes(call, knowledge->class, arguments->attributes, &attributes) ||
        !read_order(call, arguments->order, &order))
        return false;
    if (!check_all_owned(call, knowledge->object, &attributes))
        return false;
    vec_for_each (attribute, &attributes)
        object_attribute(knowledge->object, *attribute)->order = order;
    return true;
}

static bool change_default_attribute_order(struct call *call)
{
    const Hla__AttributeOrder *arguments = call->arguments;
    const struct fom_class *class = read_class(call, OBJECT_CLASS, arguments->subject);
    handle_set attributes;
    enum order_type order;
    if (!class || !read_attributes(call, class, arguments->attributes, &attributes) ||
        !read_order(call, arguments->order, &order))
        return false;
    vec_for_each (attribute, &attributes) {
        bool as_in_model = order == fom_member(call->federation->fom, OBJECT_CLASS, *attribute)->order;
        (as_in_model ? handle_set_remove : handle_set_add)(&call->federate->reordered_attributes, *attribute);
    }
    return true;
}

static bool change_interaction_order(struct call *call)
{
    const Hla__InteractionOrder *arguments = call->arguments;
    struct publication *publication = read_manner_of_sending(call, arguments->interaction_class);
    enum order_type order;
    if (!publication || !read_order(call, arguments->order, &order))
        return false;
    publication->order = order;
    return true;
}

const struct service time_services[] = {
    {CALL_ENABLE_TIME_REGULATION, NOT_IN_ADVANCE, enable_regulation},
    {CALL_DISABLE_TIME_REGULATION, JOINED, disable_regulation},
    {CALL_ENABLE_TIME_CONSTRAINED, NO_TIME_REQUEST, enable_constraint},
    {CALL_DISABLE_TIME_CONSTRAINED, JOINED, disable_constraint},
    {CALL_TIME_ADVANCE_REQUEST, NO_TIME_REQUEST, request_advance},
    {CALL_TIME_ADVANCE_REQUEST_AVAILABLE, NO_TIME_REQUEST, request_advance},
    {CALL_NEXT_MESSAGE_REQUEST, NO_TIME_REQUEST, request_advance},
    {CALL_NEXT_MESSAGE_REQUEST_AVAILABLE, NO_TIME_REQUEST, request_advance},
    {CALL_FLUSH_QUEUE_REQUEST, NO_TIME_REQUEST, flush_queue},
    {CALL_ENABLE_ASYNCHRONOUS_DELIVERY, JOINED, set_asynchronous_delivery},
    {CALL_DISABLE_ASYNCHRONOUS_DELIVERY, JOINED, set_asynchronous_delivery},
    {CALL_QUERY_GALT, JOINED, query_galt},
    {CALL_QUERY_LOGICAL_TIME, JOINED, query_logical_time},
    {CALL_QUERY_LITS, JOINED, query_lits},
    {CALL_MODIFY_LOOKAHEAD, NOT_IN_ADVANCE, modify_lookahead},
    {CALL_QUERY_LOOKAHEAD, JOINED, query_lookahead},
    {CALL_RETRACT, JOINED, retract},
    {CALL_CHANGE_ATTRIBUTE_ORDER_TYPE, JOINED, change_attribute_order},
    {CALL_CHANGE_DEFAULT_ATTRIBUTE_ORDER_TYPE, JOINED, change_default_attribute_order},
    {CALL_CHANGE_INTERACTION_ORDER_TYPE, JOINED, change_interaction_order},
    {0},
};
