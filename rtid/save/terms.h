/* What the writer and the reader of saves share. Private to this folder. */
#ifndef RTID_SAVE_TERMS_H
#define RTID_SAVE_TERMS_H

#include "rtid/save/snapshot.h"

#include "saved.pb-c.h"

_Static_assert(SWITCH_SERVICE_REPORTING == 5 && SWITCH_NON_REGULATED_GRANT == 12 && ADVANCE_TO_REGULATION == 5 &&
                   MESSAGE_KINDS == 4 && MESSAGE_REMOVAL == 2 && OBJECTS_REFLECTED == 3 && DELIVERY_DONE == 3,
               "saved.proto has these numbers for good");

enum { MOST_TERMS = 12, TERM_SIZE = 32, MEASURES = 2 * MESSAGE_KINDS + OBJECT_COUNTS };

/* The settings and switches that give a saved state its meaning. Any other may differ at a restore. */
struct terms {
    struct term {
        const char *key;
        char value[TERM_SIZE];
    } items[MOST_TERMS];
    uint32_t count;
};

struct terms terms_of(const struct federation *federation);

/* The counts of a Tally's `measure`, and the kind of their classes. */
class_counts *counts_of_measure(struct activity *activity, uint32_t measure, enum class_kind *kind);

#endif
