/* What rtid publishes through NATS, and under which subjects. docs/sites.md has the layout. */
#ifndef PROTO_PUBLICATION_H
#define PROTO_PUBLICATION_H

#include "proto/field.h"

enum { PUBLICATION_REFLECTION = 1, PUBLICATION_ADDRESSEE, PUBLICATION_PROBE };

enum { LONGEST_SUBJECT_NAME = 256, SUBJECT_ROOM = 2048 };

struct subject {
    char text[SUBJECT_ROOM];
};

/* What all of one federation's subjects begin with. `run` tells daemons apart. */
struct subject subject_prefix(const char *federation, uint64_t run);
/* With NULL, the wildcard for all groups. */
struct subject subject_of_group(const char *prefix, const char *group);
/* It sorts after those of the groups. */
struct subject subject_of_probe(const char *prefix, uint64_t listener, uint64_t edition);

#endif
