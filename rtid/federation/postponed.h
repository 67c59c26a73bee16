/* Sends that arrive during a save. A federate may have made them before it heard of the save, while their receivers
 * may have saved already. So they are accepted, saved with the federation, and carried out when it goes on. */
#ifndef RTID_FEDERATION_POSTPONED_H
#define RTID_FEDERATION_POSTPONED_H

#include "rtid/federation/sending.h"

enum { MOST_POSTPONED_BYTES = 64 << 20 };

struct postponed_send {
    struct federate *sender;
    enum message_kind kind; /* never a removal */
    const struct fom_class *class;
    struct object *object;
    struct dispatch dispatch;
    struct region *const *regions;
    uint32_t region_count;
};

static inline bool sends_are_postponed(const struct federation *federation)
{
    return federation->saves.phase != FEDERATION_RUNNING;
}

/* Copies it. */
__attribute__((cold)) void postpone(const struct postponed_send *send);
/* The federation is running again, and is otherwise as it was. */
void postponed_carry_out(struct federation *federation);
void postponed_drop(struct federation *federation);

#endif
