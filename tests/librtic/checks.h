/* Assertions on statuses, which show librtic's own explanation when they fail. */
#ifndef TESTS_LIBRTIC_CHECKS_H
#define TESTS_LIBRTIC_CHECKS_H

#include <string.h>

#include <rtic/rtic.h>

#include "tests/support/suite.h"

/* Calls function(connection, ...), and checks what it returns. */
#define GIVES(expected, function, ...) \
    check_status(__FILE__, __LINE__, expected, (function)(__VA_ARGS__), FIRST(__VA_ARGS__, 0))
#define OK(...) GIVES(RTIC_OK, __VA_ARGS__)
#define FIRST(first, ...) first

#define ERROR_MENTIONS(connection, part) \
    ck_assert_msg(strstr(rtic_error_text(connection), part), "\"%s\" lacks \"%s\"", rtic_error_text(connection), part)

#define BYTES(literal) ((rtic_bytes){literal, sizeof(literal) - 1})

/* Silent on success, because Check logs every assertion that passes and some of these run by the million. */
static inline void check_status(const char *file, int line, rtic_status expected, rtic_status status,
                                const rtic_connection *connection)
{
    if (status != expected)
        ck_abort_msg("%s:%d: %s, not %s; %s", file, line, rtic_status_name(status), rtic_status_name(expected),
                     rtic_error_text(connection));
}

#endif
