/* The records of static_objects.xml and their encodings; see docs/static-objects.md. */
#ifndef SCENARIOS_OBJECT_MANAGER_RECORDS_H
#define SCENARIOS_OBJECT_MANAGER_RECORDS_H

#include <rtic/rtic.h>

enum { LONGEST_LABEL = 64, MOST_OBJECTS_IN_ANSWER = 256, MOST_MANAGERS = 64 };

struct static_object {
    rtic_point position;
    double strength;
    int64_t version; /* rises by one with each change */
    char name[LONGEST_LABEL + 1], kind[LONGEST_LABEL + 1];
};

struct damage {
    rtic_circle reach;
    double amount;
    char target[LONGEST_LABEL + 1]; /* empty for all within reach */
};

struct cell_request {
    rtic_cell cell;
    uint32_t number; /* the asker's own */
};

/* Such as the first of two: {1, 2}. */
struct share {
    uint32_t number, count;
};

struct cell_answer {
    struct cell_request request;
    struct share share;
    uint32_t total;        /* objects in this share of the cell */
    uint32_t object_count; /* those that follow in this message */
};

/* Reading leaves the reader failed if a value is one that the exchange does not allow. */
void write_object(rtic_writer *writer, const struct static_object *object);
void read_object(rtic_reader *reader, struct static_object *object);
void write_damage(rtic_writer *writer, const struct damage *damage);
void read_damage(rtic_reader *reader, struct damage *damage);
void write_request(rtic_writer *writer, const struct cell_request *request);
void read_request(rtic_reader *reader, struct cell_request *request);
void write_share(rtic_writer *writer, struct share share);
void read_share(rtic_reader *reader, struct share *share);

/* Up to the objects, which the caller then writes or reads one by one. */
void write_answer(rtic_writer *writer, const struct cell_answer *answer);
void read_answer(rtic_reader *reader, struct cell_answer *answer);

#endif
