/* Statuses, and the texts that explain them. */
#ifndef LIBRTIC_STATUS_H
#define LIBRTIC_STATUS_H

#include <stdarg.h>
#include <string.h>

#include <rtic/status.h>

enum { TEXT_SIZE = 1024, ERROR_TEXT_SIZE = 128 };

/* Of a fixed size, so that running out of memory can be explained too. */
struct text {
    char chars[TEXT_SIZE];
};

/* strerror(), safe with threads. The text lasts until the end of the enclosing block. */
#define ERROR_TEXT(error) strerror_r(error, (char[ERROR_TEXT_SIZE]){0}, ERROR_TEXT_SIZE)

__attribute__((format(printf, 2, 3))) void text_set(struct text *text, const char *format, ...);
__attribute__((format(printf, 2, 0))) void text_set_list(struct text *text, const char *format, va_list arguments);

rtic_status status_of_exception(const char *name);

/* Records a failure for rtic_error_text(), and returns `status`. */
rtic_status fail(rtic_connection *connection, const char *service, rtic_status status, const char *reason);

#endif
