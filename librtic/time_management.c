#include "librtic/logical_time.h"
#include "librtic/threads/threads.h"

enum { TIME_FIELD = 1 };

/* rtid may have granted already, but for the federate a request is pending until it has had the callback. */
static void require_not_advancing(struct call *call)
{
    if (call_ok(call) && call->connection->member.advance_call != 0)
        call_fail(call, RTIC_E_IN_TIME_ADVANCING_STATE,
                  "the request for time %s has not been granted yet; call rtic_tick()",
                  TIME_TEXT(call->connection->member.requested_time));
}

static void require_regulation_settled(struct call *call)
{
    if (call_ok(call) && call->connection->member.regulation_pending)
        call_fail(call, RTIC_E_REQUEST_FOR_TIME_REGULATION_PENDING,
                  "call rtic_tick() until time regulation is enabled");
}

static void require_constraint_settled(struct call *call)
{
    if (call_ok(call) && call->connection->member.constrained_pending)
        call_fail(call, RTIC_E_REQUEST_FOR_TIME_CONSTRAINED_PENDING,
                  "call rtic_tick() until the federate is time constrained");
}

static rtic_status finish_with_lookahead(struct call *call, rtic_time lookahead)
{
    Hla__Time arguments = HLA__TIME__INIT;
    arguments.time = BOXED_TIME(call_time(call, lookahead, RTIC_E_INVALID_LOOKAHEAD));
    return call_finish(call, &arguments.base);
}

/* A request is pending from before it leaves, since a thread of the pool may have the callback ahead of the answer. */
static rtic_status take_back_unless_accepted(const struct call *call, bool *pending)
{
    if (!call_ok(call)) {
        *pending = false;
        threads_end_wait(call->connection);
    }
    return call->status;
}

rtic_status rtic_enable_time_regulation(rtic_connection *connection, rtic_time lookahead)
{
    LOCKED(connection);
    struct call call = call_begin(connection, CALL_ENABLE_TIME_REGULATION);
    require_not_advancing(&call);
    require_regulation_settled(&call);
    if (!call_ok(&call))
        return call.status;
    connection->member.regulation_pending = true;
    finish_with_lookahead(&call, lookahead);
    return take_back_unless_accepted(&call, &connection->member.regulation_pending);
}

rtic_status rtic_disable_time_regulation(rtic_connection *connection)
{
    return call_with_nothing(connection, CALL_DISABLE_TIME_REGULATION);
}

rtic_status rtic_enable_time_constrained(rtic_connection *connection)
{
    LOCKED(connection);
    struct call call = call_begin(connection, CALL_ENABLE_TIME_CONSTRAINED);
    require_not_advancing(&call);
    require_constraint_settled(&call);
    if (!call_ok(&call))
        return call.status;
    connection->member.constrained_pending = true;
    call_finish(&call, NULL);
    return take_back_unless_accepted(&call, &connection->member.constrained_pending);
}

rtic_status rtic_disable_time_constrained(rtic_connection *connection)
{
    return call_with_nothing(connection, CALL_DISABLE_TIME_CONSTRAINED);
}

static rtic_status request_advance(rtic_connection *connection, enum call_number number, rtic_time time)
{
    LOCKED(connection);
    struct call call = call_begin(connection, number);
    rtic_time target = call_time(&call, time, RTIC_E_INVALID_LOGICAL_TIME);
    require_not_advancing(&call);
    require_regulation_settled(&call);
    require_constraint_settled(&call);
    if (call_ok(&call) && rtic_time_compare(target, connection->member.time) < 0)
        call_fail(&call, RTIC_E_LOGICAL_TIME_ALREADY_PASSED, "%s is before the federate's time, %s", TIME_TEXT(target),
                  TIME_TEXT(connection->member.time));
    uint8_t *at = call_write_one_way(&call, field_size(TIME_FIELD, BOXED_U64_SIZE));
    if (!at)
        return call.status;
    write_time_field(at, TIME_FIELD, target);
    connection->member.advance_call = call.caller->last_call_id;
    connection->member.requested_time = target;
    return call_send(&call);
}

rtic_status rtic_time_advance_request(rtic_connection *connection, rtic_time time)
{
    return request_advance(connection, CALL_TIME_ADVANCE_REQUEST, time);
}

rtic_status rtic_time_advance_request_available(rtic_connection *connection, rtic_time time)
{
    return request_advance(connection, CALL_TIME_ADVANCE_REQUEST_AVAILABLE, time);
}

rtic_status rtic_next_message_request(rtic_connection *connection, rtic_time time)
{
    return request_advance(connection, CALL_NEXT_MESSAGE_REQUEST, time);
}

rtic_status rtic_next_message_request_available(rtic_connection *connection, rtic_time time)
{
    return request_advance(connection, CALL_NEXT_MESSAGE_REQUEST_AVAILABLE, time);
}

rtic_status rtic_flush_queue_request(rtic_connection *connection, rtic_time time)
{
    return request_advance(connection, CALL_FLUSH_QUEUE_REQUEST, time);
}

bool rtic_awaiting_grant(const rtic_connection *connection)
{
    LOCKED(connection);
    const struct membership *member = connection ? &connection->member : NULL;
    return member && (member->advance_call != 0 || member->regulation_pending || member->constrained_pending ||
                      threads_are_granting(connection));
}

rtic_time rtic_granted_time(const rtic_connection *connection)
{
    LOCKED(connection);
    return connection ? connection->member.time : rtic_no_time();
}

rtic_status rtic_enable_asynchronous_delivery(rtic_connection *connection)
{
    return call_with_nothing(connection, CALL_ENABLE_ASYNCHRONOUS_DELIVERY);
}

rtic_status rtic_disable_asynchronous_delivery(rtic_connection *connection)
{
    return call_with_nothing(connection, CALL_DISABLE_ASYNCHRONOUS_DELIVERY);
}

static rtic_status query_time(rtic_connection *connection, enum call_number number, rtic_time *time)
{
    LOCKED(connection);
    struct call call = call_begin(connection, number);
    const Hla__Time *result = call_require(&call, time, "the place for the time") ? call_result(&call, NULL) : NULL;
    if (result && !unbox_time(connection, result->time, time))
        call_reject_result(&call);
    return call.status;
}

static rtic_status query_bound(rtic_connection *connection, enum call_number number, rtic_time *time)
{
    LOCKED(connection);
    struct call call = call_begin(connection, number);
    const Hla__TimeQuery *query = call_require(&call, time, "the place for the time") ? call_result(&call, NULL) : NULL;
    if (!query)
        return call.status;
    *time = rtic_no_time();
    if (query->result && query->result->valid && !unbox_time(connection, query->result->time, time))
        call_reject_result(&call);
    return call.status;
}

rtic_status rtic_query_logical_time(rtic_connection *connection, rtic_time *time)
{
    return query_time(connection, CALL_QUERY_LOGICAL_TIME, time);
}

rtic_status rtic_query_galt(rtic_connection *connection, rtic_time *time)
{
    return query_bound(connection, CALL_QUERY_GALT, time);
}

rtic_status rtic_query_lits(rtic_connection *connection, rtic_time *time)
{
    return query_bound(connection, CALL_QUERY_LITS, time);
}

rtic_status rtic_modify_lookahead(rtic_connection *connection, rtic_time lookahead)
{
    LOCKED(connection);
    struct call call = call_begin(connection, CALL_MODIFY_LOOKAHEAD);
    require_not_advancing(&call);
    return finish_with_lookahead(&call, lookahead);
}

rtic_status rtic_query_lookahead(rtic_connection *connection, rtic_time *lookahead)
{
    return query_time(connection, CALL_QUERY_LOOKAHEAD, lookahead);
}

rtic_status rtic_retract(rtic_connection *connection, rtic_retraction retraction)
{
    struct call call = call_begin(connection, CALL_RETRACT);
    Hla__Handle arguments = HLA__HANDLE__INIT;
    arguments.handle = BOXED_U64(retraction.id);
    return call_finish(&call, &arguments.base);
}

static Hla__OrderType call_order(struct call *call, rtic_order order)
{
    if (order != RTIC_RECEIVE_ORDER && order != RTIC_TIMESTAMP_ORDER)
        call_fail(call, RTIC_E_INVALID_ORDER_TYPE, "%d is not an rtic_order", (int)order);
    return order == RTIC_TIMESTAMP_ORDER ? HLA__ORDER_TYPE__TIMESTAMP : HLA__ORDER_TYPE__RECEIVE;
}

static rtic_status change_order(rtic_connection *connection, enum call_number number, uint32_t subject,
                                const rtic_attribute *attributes, size_t attribute_count, rtic_order order)
{
    struct call call = call_begin(connection, number);
    Hla__AttributeOrder arguments = HLA__ATTRIBUTE_ORDER__INIT;
    arguments.subject = BOXED_HANDLE(subject);
    arguments.attributes = call_handles(&call, attributes, attribute_count, "attributes");
    arguments.order = call_order(&call, order);
    return call_finish(&call, &arguments.base);
}

rtic_status rtic_change_attribute_order(rtic_connection *connection, rtic_object object,
                                        const rtic_attribute *attributes, size_t attribute_count, rtic_order order)
{
    return change_order(connection, CALL_CHANGE_ATTRIBUTE_ORDER_TYPE, object.id, attributes, attribute_count, order);
}

rtic_status rtic_change_default_attribute_order(rtic_connection *connection, rtic_object_class object_class,
                                                const rtic_attribute *attributes, size_t attribute_count,
                                                rtic_order order)
{
    return change_order(connection, CALL_CHANGE_DEFAULT_ATTRIBUTE_ORDER_TYPE, object_class.id, attributes,
                        attribute_count, order);
}

rtic_status rtic_change_interaction_order(rtic_connection *connection, rtic_interaction_class interaction_class,
                                          rtic_order order)
{
    struct call call = call_begin(connection, CALL_CHANGE_INTERACTION_ORDER_TYPE);
    Hla__InteractionOrder arguments = HLA__INTERACTION_ORDER__INIT;
    arguments.interaction_class = BOXED_HANDLE(interaction_class.id);
    arguments.order = call_order(&call, order);
    return call_finish(&call, &arguments.base);
}
