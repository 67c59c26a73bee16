/* Object management, apart from the one-way services in sends.c. */
#include "librtic/settling.h"

static rtic_status call_with_names(rtic_connection *connection, enum call_number number, const char *const *names,
                                   size_t name_count)
{
    struct call call = call_begin(connection, number);
    call_require_array(&call, (const void *)names, name_count, "names");
    for (size_t i = 0; i < name_count && call_ok(&call); i++)
        call_require(&call, names[i], "a name");
    Hla__Names arguments = HLA__NAMES__INIT;
    arguments.n_names = name_count;
    arguments.names = (char **)names;
    return call_finish(&call, &arguments.base);
}

rtic_status rtic_reserve_object_names(rtic_connection *connection, const char *const *names, size_t name_count)
{
    return call_with_names(connection, CALL_RESERVE_MULTIPLE_OBJECT_INSTANCE_NAMES, names, name_count);
}

rtic_status rtic_release_object_names(rtic_connection *connection, const char *const *names, size_t name_count)
{
    return call_with_names(connection, CALL_RELEASE_MULTIPLE_OBJECT_INSTANCE_NAMES, names, name_count);
}

rtic_status rtic_reserve_object_name(rtic_connection *connection, const char *name)
{
    return call_with_name(connection, CALL_RESERVE_OBJECT_INSTANCE_NAME, name);
}

rtic_status rtic_release_object_name(rtic_connection *connection, const char *name)
{
    return call_with_name(connection, CALL_RELEASE_OBJECT_INSTANCE_NAME, name);
}

rtic_status rtic_register_object(rtic_connection *connection, rtic_object_class object_class, const char *name,
                                 rtic_object *object)
{
    struct call call =
        call_begin(connection, name ? CALL_REGISTER_OBJECT_INSTANCE_WITH_NAME : CALL_REGISTER_OBJECT_INSTANCE);
    rtic_status status = name ? call_for_member(connection, call.number, object_class.id, name, object)
                              : call_finish_for_handle(&call, HANDLE_ARGUMENT(object_class.id), object);
    return settling_note_registration(connection, status, object_class, object);
}

rtic_status rtic_local_delete_object(rtic_connection *connection, rtic_object object)
{
    LOCKED(connection);
    rtic_status status = call_with_handle(connection, CALL_LOCAL_DELETE_OBJECT_INSTANCE, object.id);
    if (status == RTIC_OK) /* it may come back as another class */
        settling_forget_object(connection, object.id);
    return status;
}

rtic_status rtic_request_object_update(rtic_connection *connection, rtic_object object,
                                       const rtic_attribute *attributes, size_t attribute_count, const rtic_bytes *tag)
{
    return call_with_members(connection, CALL_REQUEST_INSTANCE_ATTRIBUTE_VALUE_UPDATE, object.id, attributes,
                             attribute_count, tag);
}

rtic_status rtic_request_class_update(rtic_connection *connection, rtic_object_class object_class,
                                      const rtic_attribute *attributes, size_t attribute_count, const rtic_bytes *tag)
{
    return call_with_members(connection, CALL_REQUEST_CLASS_ATTRIBUTE_VALUE_UPDATE, object_class.id, attributes,
                             attribute_count, tag);
}
