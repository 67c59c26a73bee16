#include "librtic/status.h"

#include <stdio.h>

#include "librtic/connection.h"

static const rtic_status exception_statuses[EXCEPTION_END] = {
#define EXCEPTION(constant, name) [E_##constant] = RTIC_E_##constant,
#include "proto/exceptions.def"
#undef EXCEPTION
};

static const char *const status_names[] = {
    [RTIC_OK] = "OK",
    [RTIC_E_OUT_OF_MEMORY] = "OutOfMemory",
    [RTIC_E_CONNECTION_LOST] = "ConnectionLost",
    [RTIC_E_COULD_NOT_ENCODE] = "CouldNotEncode",
    [RTIC_E_COULD_NOT_DECODE] = "CouldNotDecode",
    [RTIC_E_TIMED_OUT] = "TimedOut",
#define EXCEPTION(constant, name) [RTIC_E_##constant] = #name,
#include "proto/exceptions.def"
#undef EXCEPTION
};

const char *rtic_status_name(rtic_status status)
{
    size_t index = (size_t)status;
    return index < sizeof status_names / sizeof *status_names && status_names[index] ? status_names[index] : "Unknown";
}

rtic_status status_of_exception(const char *name)
{
    return exception_statuses[exception_named(name)];
}

void text_set_list(struct text *text, const char *format, va_list arguments)
{
    vsnprintf(text->chars, sizeof text->chars, format, arguments);
}

void text_set(struct text *text, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    text_set_list(text, format, arguments);
    va_end(arguments);
}

rtic_status fail(rtic_connection *connection, const char *service, rtic_status status, const char *reason)
{
    if (!connection)
        return RTIC_E_OUT_OF_MEMORY;
    text_set(&caller_of(connection)->error, "%s: %s%s%s", service, rtic_status_name(status), *reason ? ": " : "",
             reason);
    return status;
}

const char *rtic_error_text(const rtic_connection *connection)
{
    return connection ? caller_of(connection)->error.chars : "out of memory";
}
