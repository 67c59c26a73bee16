#include "proto/publication.h"

#include <inttypes.h>
#include <stdio.h>

static const char plain[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_";

struct escaped {
    char text[3 * LONGEST_SUBJECT_NAME + 1];
};

/* One token, whatever the name holds. A token cannot be empty. */
static struct escaped escape(const char *name)
{
    struct escaped escaped = {"%"};
    char *at = escaped.text;
    for (size_t i = 0; name[i] && i < LONGEST_SUBJECT_NAME; i++)
        at += snprintf(at, sizeof "%FF", strchr(plain, name[i]) ? "%c" : "%%%02X", (unsigned char)name[i]);
    return escaped;
}

struct subject subject_prefix(const char *federation, uint64_t run)
{
    struct subject subject;
    snprintf(subject.text, sizeof subject.text, "rtid.%s.%016" PRIx64, escape(federation).text, run);
    return subject;
}

struct subject subject_of_group(const char *prefix, const char *group)
{
    struct subject subject;
    snprintf(subject.text, sizeof subject.text, "%s.group.%s", prefix, group ? escape(group).text : "*");
    return subject;
}

struct subject subject_of_probe(const char *prefix, uint64_t listener, uint64_t edition)
{
    struct subject subject;
    snprintf(subject.text, sizeof subject.text, "%s.probe.%" PRIu64 ".%" PRIu64, prefix, listener, edition);
    return subject;
}
