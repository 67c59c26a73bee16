/* What a federation keeps until its federates have advanced: the log, held callbacks, and regions' old versions. */
#ifndef RTID_FEDERATION_QUEUED_H
#define RTID_FEDERATION_QUEUED_H

#include "rtid/federation/federate.h"

/* About what one takes, with its place in the matching scheme. */
enum { OLD_VERSION_SIZE = 192 };

/* In bytes. Quick, but it may count held callbacks that have gone. */
static inline size_t queued_at_most(const struct federation *federation)
{
    return federation->logged_bytes + federation->held_bytes +
           (size_t)federation->old_versions.slots.count * OLD_VERSION_SIZE;
}

size_t queued_exactly(struct federation *federation);

/* The federate that is most to blame if a message of this class is queued as well; NULL if it would not be.
 * `waits_for_time` is for timestamp order and changes of region. A NULL class stands for any. */
const struct federate *queued_for(const struct federation *federation, const struct fom_class *class,
                                  bool waits_for_time);

#endif
