/* Refusing a call that would pass one of rtid's limits. Private to this folder. */
#ifndef RTID_SERVICES_ROOM_H
#define RTID_SERVICES_ROOM_H

#include "rtid/federation/queued.h"
#include "rtid/services/call.h"

bool check_room_for_federation(struct call *call);
bool check_room_for_federate(struct call *call, const struct federation *federation);
/* A reserved name counts as an object. */
bool check_room_for_names(struct call *call, size_t count);
bool check_room_for_object(struct call *call, bool has_reserved_name);
bool check_room_for_region(struct call *call);

__attribute__((cold)) bool check_full_queue(struct call *call, const struct fom_class *class, bool waits_for_time);

/* For a call that sends a message of this class, or changes regions. Pausing its federate would not help, since the
 * one that lags may be waiting for it. */
static inline bool check_room_to_queue(struct call *call, const struct fom_class *class, bool waits_for_time)
{
    return queued_at_most(call->federation) + call->encoded.len <= call->client->executive->limits.queued_bytes ||
           check_full_queue(call, class, waits_for_time);
}

#endif
