#include "rtid/base/log.h"

#include <stdarg.h>
#include <stdio.h>
#include <strings.h>
#include <time.h>

#include "rtid/base/memory.h"
#include "rtid/base/text.h"

enum { LONGEST_MESSAGE = 1024 };

static const char *const level_names[] = {"error", "warning", "info", "debug", "trace"};
static enum log_level most_verbose = LOG_ERROR;

void log_set_level(enum log_level level)
{
    most_verbose = level;
}

bool log_level_named(const char *name, enum log_level *level)
{
    for (size_t i = 0; i < LOG_TRACE; i++) {
        if (strcasecmp(name, level_names[i]) == 0) {
            *level = (enum log_level)i;
            return true;
        }
    }
    return false;
}

void log_message(enum log_level level, const char *format, ...)
{
    if (level > most_verbose && level != LOG_TRACE)
        return;
    char message[LONGEST_MESSAGE], escaped[LONGEST_MESSAGE * TEXT_ESCAPE_SIZE], when[sizeof "2000-01-01T00:00:00Z"];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    text_escape(escaped, message);
    time_t now = time(NULL);
    strftime(when, sizeof when, "%FT%TZ", gmtime_r(&now, &(struct tm){0}));
    fprintf(stderr, "%s %s: %s\n", when, level_names[level], escaped);
}
