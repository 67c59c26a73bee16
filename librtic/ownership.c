/* Ownership management: the calls. */
#include "librtic/settling.h"

/* Sends ahead what only the owner can send. Returns the call's arguments. */
static const ProtobufCMessage *prepare_to_divest(struct call *call, rtic_object object,
                                                 const rtic_attribute *attributes, size_t attribute_count,
                                                 const rtic_bytes *tag)
{
    call_require_array(call, attributes, attribute_count, "attributes");
    call_follow_datagrams(call);
    if (!call_ok(call))
        return NULL;
    call->connection->member.has_transferred = true;
    settling_write_attributes(call->connection, object.id, attributes, attribute_count);
    return call_members(call, object.id, attributes, attribute_count, tag);
}

rtic_status rtic_divest_unconditionally(rtic_connection *connection, rtic_object object,
                                        const rtic_attribute *attributes, size_t attribute_count, const rtic_bytes *tag)
{
    LOCKED(connection);
    struct call call = call_begin(connection, CALL_UNCONDITIONAL_ATTRIBUTE_OWNERSHIP_DIVESTITURE);
    return call_finish(&call, prepare_to_divest(&call, object, attributes, attribute_count, tag));
}

rtic_status rtic_negotiate_divestiture(rtic_connection *connection, rtic_object object,
                                       const rtic_attribute *attributes, size_t attribute_count, const rtic_bytes *tag)
{
    return call_with_members(connection, CALL_NEGOTIATED_ATTRIBUTE_OWNERSHIP_DIVESTITURE, object.id, attributes,
                             attribute_count, tag);
}

rtic_status rtic_confirm_divestiture(rtic_connection *connection, rtic_object object, const rtic_attribute *attributes,
                                     size_t attribute_count, const rtic_bytes *tag)
{
    LOCKED(connection);
    struct call call = call_begin(connection, CALL_CONFIRM_DIVESTITURE);
    return call_finish(&call, prepare_to_divest(&call, object, attributes, attribute_count, tag));
}

rtic_status rtic_cancel_divestiture(rtic_connection *connection, rtic_object object, const rtic_attribute *attributes,
                                    size_t attribute_count)
{
    return call_with_members(connection, CALL_CANCEL_NEGOTIATED_ATTRIBUTE_OWNERSHIP_DIVESTITURE, object.id, attributes,
                             attribute_count, NULL);
}

rtic_status rtic_divest_if_wanted(rtic_connection *connection, rtic_object object, const rtic_attribute *attributes,
                                  size_t attribute_count, const rtic_bytes *tag, rtic_attribute **divested,
                                  size_t *divested_count)
{
    LOCKED(connection);
    struct call call = call_begin(connection, CALL_ATTRIBUTE_OWNERSHIP_DIVESTITURE_IF_WANTED);
    call_require(&call, (const void *)divested, "divested");
    call_require(&call, divested_count, "divested_count");
    if (divested && divested_count)
        *divested = call_result_handles(&call, prepare_to_divest(&call, object, attributes, attribute_count, tag),
                                        divested_count);
    return call.status;
}

rtic_status rtic_deny_release(rtic_connection *connection, rtic_object object, const rtic_attribute *attributes,
                              size_t attribute_count, const rtic_bytes *tag)
{
    return call_with_members(connection, CALL_ATTRIBUTE_OWNERSHIP_RELEASE_DENIED, object.id, attributes,
                             attribute_count, tag);
}

rtic_status rtic_acquire_ownership(rtic_connection *connection, rtic_object object, const rtic_attribute *attributes,
                                   size_t attribute_count, const rtic_bytes *tag)
{
    return call_with_members(connection, CALL_ATTRIBUTE_OWNERSHIP_ACQUISITION, object.id, attributes, attribute_count,
                             tag);
}

rtic_status rtic_acquire_ownership_if_available(rtic_connection *connection, rtic_object object,
                                                const rtic_attribute *attributes, size_t attribute_count,
                                                const rtic_bytes *tag)
{
    return call_with_members(connection, CALL_ATTRIBUTE_OWNERSHIP_ACQUISITION_IF_AVAILABLE, object.id, attributes,
                             attribute_count, tag);
}

rtic_status rtic_cancel_acquisition(rtic_connection *connection, rtic_object object, const rtic_attribute *attributes,
                                    size_t attribute_count)
{
    return call_with_members(connection, CALL_CANCEL_ATTRIBUTE_OWNERSHIP_ACQUISITION, object.id, attributes,
                             attribute_count, NULL);
}

rtic_status rtic_query_ownership(rtic_connection *connection, rtic_object object, const rtic_attribute *attributes,
                                 size_t attribute_count)
{
    return call_with_members(connection, CALL_QUERY_ATTRIBUTE_OWNERSHIP, object.id, attributes, attribute_count, NULL);
}

rtic_status rtic_is_attribute_owned(rtic_connection *connection, rtic_object object, rtic_attribute attribute,
                                    bool *owned)
{
    struct call call = call_begin(connection, CALL_IS_ATTRIBUTE_OWNED_BY_FEDERATE);
    if (!call_require(&call, owned, "owned"))
        return call.status;
    const Hla__Flag *result = call_result(&call, MEMBER_ARGUMENTS(object.id, attribute.id));
    *owned = result && result->value;
    return call.status;
}
