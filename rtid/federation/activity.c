#include "rtid/federation/activity.h"

void class_counts_lengthen(class_counts *counts, uint32_t count)
{
    while (counts->count < count)
        vec_push(counts, 0);
}

void activity_free(struct activity *activity)
{
    for (int kind = 0; kind < MESSAGE_KINDS; kind++) {
        vec_free(&activity->sent[kind]);
        vec_free(&activity->received[kind]);
    }
    for (int which = 0; which < OBJECT_COUNTS; which++)
        vec_free(&activity->objects[which]);
}
