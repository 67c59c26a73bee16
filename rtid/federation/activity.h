/* What a federate has sent and received, by class, for the management object model. */
#ifndef RTID_FEDERATION_ACTIVITY_H
#define RTID_FEDERATION_ACTIVITY_H

#include "rtid/fom/fom.h"

enum message_kind { MESSAGE_UPDATE, MESSAGE_INTERACTION, MESSAGE_REMOVAL, MESSAGE_DIRECTED };
enum { MESSAGE_KINDS = MESSAGE_DIRECTED + 1 };

/* Two for each class, at twice its handle: what was not best-effort, and what was. They wrap, as an HLAcount does. */
typedef VEC(uint32_t) class_counts;

enum object_count { OBJECTS_REGISTERED, OBJECTS_DISCOVERED, OBJECTS_UPDATED, OBJECTS_REFLECTED, OBJECT_COUNTS };

/* Starts zeroed. */
struct activity {
    class_counts sent[MESSAGE_KINDS], received[MESSAGE_KINDS], objects[OBJECT_COUNTS];
};

void class_counts_lengthen(class_counts *counts, uint32_t count);

static inline void count_for_class(class_counts *counts, const struct fom_class *class, uint32_t transportation)
{
    uint32_t at = 2 * class->handle + (transportation == FOM_BEST_EFFORT);
    if (at >= counts->count)
        class_counts_lengthen(counts, at + 1);
    counts->items[at]++;
}

void activity_free(struct activity *activity);

#endif
