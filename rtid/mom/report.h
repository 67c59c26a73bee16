/* Putting together an update or an interaction of the RTI, in the encodings of the standard MIM. */
#ifndef RTID_MOM_REPORT_H
#define RTID_MOM_REPORT_H

#include "rtid/federation/management.h"

struct report {
    struct federation *federation;
    const struct fom_class *class;
    struct object *object; /* if it is an update */
    struct addressing addressing;
    struct buffer values, value; /* the finished ones as a map, and the one that is being written */
    handle_set handles;          /* in the order of the values */
};

/* Interactions under HLAfederate.HLAreport, whose HLAfederate this fills in, and under HLAfederation.HLAreport. */
struct report report_about_federate(const struct federate *federate, const char *class_name);
struct report report_about_federation(struct federation *federation, const char *class_name);
struct report report_of_update(struct federation *federation, struct object *object);

/* Begins the next attribute or parameter. Returns `report`, for the writers below. */
struct report *report_value(struct report *report, const char *name);
/* Also frees it. An update without values is not sent. */
void report_send(struct report *report);

void write_int16(struct report *report, uint16_t number);
/* Also counts, Booleans and the enumerations. */
void write_int32(struct report *report, uint32_t number);
void write_text(struct report *report, const char *utf8);
void write_handle(struct report *report, uint32_t handle);
void write_handles(struct report *report, const handle_set *handles);
/* NEVER gives no bytes. */
void write_time(struct report *report, logical_time time);

#endif
