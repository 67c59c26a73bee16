/* A federation's whole state, to and from the messages of saved.proto. */
#ifndef RTID_SAVE_SNAPSHOT_H
#define RTID_SAVE_SNAPSHOT_H

#include "rtid/federation/message.h"

struct save_problem {
    char message[512];
};

/* Fills in `problem`, and returns false. */
bool save_fail(struct save_problem *problem, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* The caller frees the result. */
byte_span snapshot_write(const struct federation *federation, const char *label, logical_time time);
/* Builds the saved federation aside, in the handles of the model of `present`, which stays as it is. Its federates
 * have no peers. Takes any bytes, and returns NULL unless they make a federation that is safe to run. */
struct federation *snapshot_read(const struct federation *present, const char *label, byte_span content,
                                 struct save_problem *problem);

#endif
