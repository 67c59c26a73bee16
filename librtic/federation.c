#include "librtic/fom_module.h"
#include "librtic/logical_time.h"
#include "librtic/path.h"
#include "librtic/settling.h"
#include "librtic/threads/threads.h"

static char *time_type_name(struct call *call, rtic_time_type type)
{
    if (type != RTIC_NO_TIME && type != RTIC_FLOAT64_TIME && type != RTIC_INTEGER64_TIME)
        call_fail(call, RTIC_E_COULD_NOT_CREATE_LOGICAL_TIME_FACTORY, "%d is not an rtic_time_type", (int)type);
    return type == RTIC_INTEGER64_TIME ? INTEGER_TIME_NAME : FLOAT_TIME_NAME;
}

static Hla__Setting **call_settings(struct call *call, const rtic_setting *settings, size_t count)
{
    if (!call_require_array(call, settings, count, "settings"))
        return NULL;
    Hla__Setting *items = call_alloc(call, count, sizeof *items);
    Hla__Setting **pointers = call_alloc(call, count, sizeof(void *));
    for (size_t i = 0; i < count && call_ok(call); i++) {
        hla__setting__init(&items[i]);
        items[i].key = call_string(call, settings[i].key, "a setting's key");
        items[i].value = call_string(call, settings[i].value, "a setting's value");
        pointers[i] = &items[i];
    }
    return pointers;
}

rtic_status rtic_create_federation_sized(rtic_connection *connection, const char *federation,
                                         const rtic_fom_module *modules, size_t module_count,
                                         const rtic_create_options *options, size_t options_size)
{
    struct call call = call_begin(connection, CALL_CREATE_FEDERATION_EXECUTION_WITH_SETTINGS);
    rtic_create_options chosen = {0};
    call_options(&call, &chosen, sizeof chosen, options, options_size);
    Hla__CreateWithSettings arguments = HLA__CREATE_WITH_SETTINGS__INIT;
    arguments.federation = call_string(&call, federation, "federation");
    arguments.modules = call_modules(&call, modules, module_count);
    arguments.mim = chosen.mim ? call_module(&call, chosen.mim, RTIC_E_COULD_NOT_OPEN_MIM) : NULL;
    arguments.time_type = time_type_name(&call, chosen.time_type);
    arguments.settings = call_settings(&call, chosen.settings, chosen.setting_count);
    arguments.group_map = chosen.group_map ? call_group_map(&call, chosen.group_map) : NULL;
    arguments.n_settings = chosen.setting_count;
    return call_finish(&call, &arguments.base);
}

rtic_status rtic_destroy_federation(rtic_connection *connection, const char *federation)
{
    return call_with_name(connection, CALL_DESTROY_FEDERATION_EXECUTION, federation);
}

rtic_status rtic_list_federations(rtic_connection *connection)
{
    return call_with_nothing(connection, CALL_LIST_FEDERATION_EXECUTIONS);
}

rtic_status rtic_list_federation_members(rtic_connection *connection, const char *federation)
{
    return call_with_name(connection, CALL_LIST_FEDERATION_EXECUTION_MEMBERS, federation);
}

static void become_member(struct call *call, const Hla__JoinResult *result)
{
    uint32_t federate = result ? unbox_handle(result->federate) : 0;
    bool integer = federate != 0 && strcmp(result->time_type, INTEGER_TIME_NAME) == 0;
    if (federate == 0 || (!integer && strcmp(result->time_type, FLOAT_TIME_NAME) != 0))
        call_reject_result(call);
    else
        call->connection->member =
            (struct membership){.federate = {federate}, .time = integer ? rtic_integer_time(0) : rtic_float_time(0)};
}

rtic_status rtic_join_sized(rtic_connection *connection, const char *federation, const char *federate_name,
                            const rtic_join_options *options, size_t options_size)
{
    LOCKED(connection);
    struct call call =
        call_begin_outside_callback(connection, federate_name ? CALL_JOIN_FEDERATION_EXECUTION_WITH_NAME_AND_MODULES
                                                              : CALL_JOIN_FEDERATION_EXECUTION_WITH_MODULES);
    if (rtic_joined_federate(connection).id != 0)
        call_fail(&call, RTIC_E_FEDERATE_ALREADY_EXECUTION_MEMBER, "call rtic_resign() first");
    rtic_join_options chosen = {0};
    call_options(&call, &chosen, sizeof chosen, options, options_size);
    Hla__Join unnamed = HLA__JOIN__INIT;
    Hla__JoinWithName named = HLA__JOIN_WITH_NAME__INIT;
    named.federate = (char *)federate_name;
    named.federate_type = unnamed.federate_type = (char *)(chosen.federate_type ? chosen.federate_type : "federate");
    named.federation = unnamed.federation = call_string(&call, federation, "federation");
    named.modules = unnamed.modules = call_modules(&call, chosen.modules, chosen.module_count);
    if (!call_ok(&call))
        return call.status;
    threads_pause(connection);
    session_forget_membership(&connection->session);
    settling_free(connection);
    const Hla__Joined *joined = call_result(&call, federate_name ? &named.base : &unnamed.base);
    if (joined)
        become_member(&call, joined->result);
    threads_resume(connection);
    return call.status;
}

rtic_federate rtic_joined_federate(const rtic_connection *connection)
{
    LOCKED(connection);
    return connection ? connection->member.federate : (rtic_federate){0};
}

rtic_time_type rtic_joined_time_type(const rtic_connection *connection)
{
    return rtic_granted_time(connection).type;
}

static bool outlives_membership(const struct frame *frame)
{
    uint32_t number;
    byte_span content;
    return frame->header.type != FRAME_CALLBACK || !envelope_open(frame->body, &number, &content) ||
           number <= CALLBACK_REPORT_FEDERATION_EXECUTION_DOES_NOT_EXIST;
}

/* Without a transfer, a federate that deletes first has nothing left to divest. */
static bool may_divest(const struct membership *member, rtic_resign_action action)
{
    return action == RTIC_RESIGN_UNCONDITIONALLY_DIVEST_ATTRIBUTES ||
           (member->has_transferred &&
            (action == RTIC_RESIGN_DELETE_OBJECTS_THEN_DIVEST || action == RTIC_RESIGN_CANCEL_THEN_DELETE_THEN_DIVEST));
}

rtic_status rtic_resign(rtic_connection *connection, rtic_resign_action action)
{
    LOCKED(connection);
    struct call call = call_begin_outside_callback(connection, CALL_RESIGN_FEDERATION_EXECUTION);
    if (!call_ok(&call))
        return call.status;
    threads_pause(connection);
    if (may_divest(&connection->member, action)) {
        call_follow_datagrams(&call);
        settling_write_all(connection);
    }
    if (call_finish(&call, NUMBER_ARGUMENT(action)) == RTIC_OK) {
        connection->member = (struct membership){0};
        session_forget_membership(&connection->session);
        settling_free(connection);
        if (connection->session.path)
            path_end_membership(&connection->session);
        inbox_keep_only(&connection->session.inbox, outlives_membership);
        threads_keep_only(connection, outlives_membership);
    }
    threads_resume(connection);
    return call.status;
}

rtic_status rtic_register_synchronization_point(rtic_connection *connection, const char *label,
                                                const rtic_federate *federates, size_t federate_count,
                                                const rtic_bytes *tag)
{
    struct call call = call_begin(connection, federate_count ? CALL_REGISTER_FEDERATION_SYNCHRONIZATION_POINT_WITH_SET
                                                             : CALL_REGISTER_FEDERATION_SYNCHRONIZATION_POINT);
    Hla__SynchronizationPoint arguments = HLA__SYNCHRONIZATION_POINT__INIT;
    arguments.label = call_string(&call, label, "label");
    arguments.tag = call_tag(&call, tag);
    arguments.federates = federate_count ? call_handles(&call, federates, federate_count, "federates") : NULL;
    return call_finish(&call, &arguments.base);
}

rtic_status rtic_synchronization_point_achieved(rtic_connection *connection, const char *label, bool successfully)
{
    struct call call = call_begin(connection, CALL_SYNCHRONIZATION_POINT_ACHIEVED);
    Hla__SynchronizationAchieved arguments = HLA__SYNCHRONIZATION_ACHIEVED__INIT;
    arguments.label = call_string(&call, label, "label");
    arguments.successfully = successfully;
    return call_finish(&call, &arguments.base);
}
