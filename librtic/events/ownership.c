/* Transfers of ownership, and reports of it. */
#include "librtic/events/handlers.h"

static bool read_transfer(struct callback callback, rtic_ownership_event *event)
{
    const Hla__Members *transfer = callback.arguments;
    event->object.id = unbox_handle(transfer->subject);
    event->attributes = read_handles(callback.connection, transfer->members, &event->attribute_count);
    event->tag = (rtic_bytes){transfer->tag.data, transfer->tag.len};
    return event->object.id != 0 && event->attributes;
}

/* Defines a handler with the name of its slot. */
#define TRANSFER_HANDLER(slot)                     \
    static bool slot(struct callback callback)     \
    {                                              \
        rtic_ownership_event event;                \
        if (!read_transfer(callback, &event))      \
            return false;                          \
        NOTIFY(callback.connection, slot, &event); \
        return true;                               \
    }

TRANSFER_HANDLER(request_ownership_assumption)
TRANSFER_HANDLER(request_divestiture_confirmation)
TRANSFER_HANDLER(ownership_acquired)
TRANSFER_HANDLER(ownership_unavailable)
TRANSFER_HANDLER(request_ownership_release)
TRANSFER_HANDLER(acquisition_cancelled)

static bool acquire(struct callback callback)
{
    callback.connection->member.has_transferred = true;
    return ownership_acquired(callback);
}

static bool report(rtic_connection *connection, byte_span object, const Hla__HandleSet *attributes,
                   rtic_ownership ownership, uint32_t owner)
{
    rtic_ownership_report event = {.object = {unbox_handle(object)}, .ownership = ownership, .owner = {owner}};
    event.attributes = read_handles(connection, attributes, &event.attribute_count);
    if (event.object.id == 0 || !event.attributes)
        return false;
    NOTIFY(connection, report_ownership, &event);
    return true;
}

static bool report_owner(struct callback callback)
{
    const Hla__MembersAndHandle *owned = callback.arguments;
    uint32_t owner = unbox_handle(owned->handle);
    return owner != 0 && report(callback.connection, owned->subject, owned->members, RTIC_OWNED_BY_FEDERATE, owner);
}

static bool report_no_federate(struct callback callback)
{
    const Hla__Members *asked = callback.arguments;
    return report(callback.connection, asked->subject, asked->members,
                  callback.number == CALLBACK_ATTRIBUTE_IS_NOT_OWNED ? RTIC_UNOWNED : RTIC_OWNED_BY_RTI, 0);
}

event_handler *const ownership_handlers[STANDARD_CALLBACKS_END] = {
    [CALLBACK_REQUEST_ATTRIBUTE_OWNERSHIP_ASSUMPTION] = request_ownership_assumption,
    [CALLBACK_REQUEST_DIVESTITURE_CONFIRMATION] = request_divestiture_confirmation,
    [CALLBACK_ATTRIBUTE_OWNERSHIP_ACQUISITION_NOTIFICATION] = acquire,
    [CALLBACK_ATTRIBUTE_OWNERSHIP_UNAVAILABLE] = ownership_unavailable,
    [CALLBACK_REQUEST_ATTRIBUTE_OWNERSHIP_RELEASE] = request_ownership_release,
    [CALLBACK_CONFIRM_ATTRIBUTE_OWNERSHIP_ACQUISITION_CANCELLATION] = acquisition_cancelled,
    [CALLBACK_INFORM_ATTRIBUTE_OWNERSHIP] = report_owner,
    [CALLBACK_ATTRIBUTE_IS_NOT_OWNED] = report_no_federate,
    [CALLBACK_ATTRIBUTE_IS_OWNED_BY_RTI] = report_no_federate,
};
