#include "rtid/services/call.h"

#include <stdarg.h>
#include <stdio.h>

#include "rtid/base/log.h"
#include "rtid/base/text.h"

enum { LONGEST_DETAILS = 768 };

bool reply(struct call *call, const ProtobufCMessage *result)
{
    uint8_t *packed = call_alloc(call, protobuf_c_message_get_packed_size(result), 1);
    call->response.content = span_of(packed, protobuf_c_message_pack(result, packed));
    return true;
}

/* The stock Evolved adapters turn the names that their edition lacks into RTIinternalError. They disagree on
 * CouldNotOpenFOM and ErrorReadingFOM, which Java's translates and C++'s does not, so those stay. */
static const char *name_in_2010(enum exception exception)
{
    switch (exception) {
    case E_INCONSISTENT_FOM:
        return "InconsistentFDD";
    case E_INVALID_TRANSPORTATION_TYPE_HANDLE:
        return "InvalidTransportationType";
    case E_INVALID_FOM:
        return exception_name(E_ERROR_READING_FOM);
    case E_INVALID_MIM:
        return exception_name(E_ERROR_READING_MIM);
    default:
        return exception_name(exception);
    }
}

void set_refusal(struct call *call, enum exception exception, const char *format, ...)
{
    char *details = call_alloc(call, LONGEST_DETAILS, 1);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(details, LONGEST_DETAILS, format, arguments);
    va_end(arguments);
    text_mend_utf8(details); /* it may have been cut in the middle of a character */

    call->refusal = (struct refusal){exception, details};
    Hla__Exception refusal = HLA__EXCEPTION__INIT;
    refusal.name = (char *)(call->client->peer->is_of_2010 ? name_in_2010(exception) : exception_name(exception));
    refusal.details = details;
    refusal.call = call->one_way ? call->number : 0;
    call->response.number = RESPONSE_EXCEPTION;
    reply(call, &refusal.base);
    log_message(LOG_DEBUG, "refused a call by \"%s\": %s: %s", call->federate ? call->federate->name : "", refusal.name,
                details);
}

bool reply_handle(struct call *call, uint32_t handle)
{
    Hla__Handle result = HLA__HANDLE__INIT;
    result.handle = BOXED_HANDLE(handle);
    return reply(call, &result.base);
}

bool reply_handles(struct call *call, const handle_set *handles)
{
    Hla__Handles result = HLA__HANDLES__INIT;
    result.set = allocated(box_handle_set(call->scratch, handles->items, handles->count));
    return reply(call, &result.base);
}

bool reply_name(struct call *call, const char *name)
{
    Hla__Name result = HLA__NAME__INIT;
    result.name = (char *)name;
    return reply(call, &result.base);
}

/* A flag or an enumeration is the same on the wire. */
bool reply_number(struct call *call, uint32_t number)
{
    Hla__Number result = HLA__NUMBER__INIT;
    result.value = number;
    return reply(call, &result.base);
}

bool reply_time(struct call *call, logical_time time)
{
    Hla__Time result = HLA__TIME__INIT;
    result.time = BOXED_U64(time);
    return reply(call, &result.base);
}
