/* Save and restore: the calls. */
#include "librtic/logical_time.h"

/* Without a time, the arguments are just those of a name. */
rtic_status rtic_request_save(rtic_connection *connection, const char *label, rtic_time time)
{
    LOCKED(connection);
    bool timed = time.type != RTIC_NO_TIME;
    struct call call =
        call_begin(connection, timed ? CALL_REQUEST_FEDERATION_SAVE_WITH_TIME : CALL_REQUEST_FEDERATION_SAVE);
    Hla__Save arguments = HLA__SAVE__INIT;
    arguments.label = call_string(&call, label, "label");
    arguments.time = timed ? BOXED_TIME(call_time(&call, time, RTIC_E_INVALID_LOGICAL_TIME)) : span_of(NULL, 0);
    call_follow_datagrams(&call);
    return call_finish(&call, &arguments.base);
}

rtic_status rtic_save_begun(rtic_connection *connection)
{
    struct call call = call_begin(connection, CALL_FEDERATE_SAVE_BEGUN);
    call_follow_datagrams(&call);
    return call_finish(&call, NULL);
}

rtic_status rtic_save_complete(rtic_connection *connection, bool successfully)
{
    return call_with_nothing(connection, successfully ? CALL_FEDERATE_SAVE_COMPLETE : CALL_FEDERATE_SAVE_NOT_COMPLETE);
}

rtic_status rtic_abort_save(rtic_connection *connection)
{
    return call_with_nothing(connection, CALL_ABORT_FEDERATION_SAVE);
}

rtic_status rtic_query_save_status(rtic_connection *connection)
{
    return call_with_nothing(connection, CALL_QUERY_FEDERATION_SAVE_STATUS);
}

rtic_status rtic_request_restore(rtic_connection *connection, const char *label)
{
    struct call call = call_begin(connection, CALL_REQUEST_FEDERATION_RESTORE);
    return call_finish(&call, NAME_ARGUMENT(call_string(&call, label, "label")));
}

rtic_status rtic_restore_complete(rtic_connection *connection, bool successfully)
{
    return call_with_nothing(connection,
                             successfully ? CALL_FEDERATE_RESTORE_COMPLETE : CALL_FEDERATE_RESTORE_NOT_COMPLETE);
}

rtic_status rtic_abort_restore(rtic_connection *connection)
{
    return call_with_nothing(connection, CALL_ABORT_FEDERATION_RESTORE);
}

rtic_status rtic_query_restore_status(rtic_connection *connection)
{
    return call_with_nothing(connection, CALL_QUERY_FEDERATION_RESTORE_STATUS);
}
