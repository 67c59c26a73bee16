/* The daemon's log: one line per event, on standard error. */
#ifndef RTID_BASE_LOG_H
#define RTID_BASE_LOG_H

#include <stdbool.h>

enum log_level {
    LOG_ERROR,
    LOG_WARNING,
    LOG_INFO,
    LOG_DEBUG,
    LOG_TRACE /* always written, and not a level to choose */
};

/* Until this is called, only errors are logged. */
void log_set_level(enum log_level level);
/* Reads "error", "warning", "info" or "debug", in any case. */
bool log_level_named(const char *name, enum log_level *level);

/* Control characters are escaped, so a name from a federate cannot forge a line. */
void log_message(enum log_level level, const char *format, ...) __attribute__((format(printf, 2, 3)));

#endif
