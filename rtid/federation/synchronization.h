/* Synchronization points. */
#ifndef RTID_FEDERATION_SYNCHRONIZATION_H
#define RTID_FEDERATION_SYNCHRONIZATION_H

#include "rtid/federation/federate.h"

struct synchronization_point {
    char *label;
    byte_span tag;
    bool includes_joiners;
    handle_set members, awaited, failed;
    struct stall stall;
};

/* NULL if there is none. */
struct synchronization_point *synchronization_point_labelled(const struct federation *federation, const char *label);

/* It has no members yet. */
struct synchronization_point *synchronization_point_add(struct federation *federation, const char *label,
                                                        byte_span tag);
/* Does not take it off the federation's list. */
void synchronization_point_free(struct synchronization_point *point);
/* An empty set means every federate, including those that join before the point is reached. */
void synchronization_register(struct federate *federate, const char *label, byte_span tag, const handle_set *members);
/* Fails if the federate is not awaited at such a point. */
bool synchronization_achieve(struct federate *federate, const char *label, bool successfully);

void synchronization_welcome(struct federate *joiner);
void synchronization_drop(struct federate *resigner);

#endif
