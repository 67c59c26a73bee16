/* Carrying out what the time coordinator decides: deliveries, grants, and reclaiming what all have left behind. */
#ifndef RTID_FEDERATION_TIMEKEEPING_H
#define RTID_FEDERATION_TIMEKEEPING_H

#include "rtid/federation/federate.h"

/* Serves everyone who is due. Follows every call. */
void timekeeping_settle(struct federation *federation);

void timekeeping_enable_regulation(struct federate *federate, logical_time lookahead);
void timekeeping_disable_constraint(struct federate *federate);
void timekeeping_request(struct federate *federate, enum advance advance, logical_time time);
void timekeeping_flush(struct federate *federate, logical_time time);
void timekeeping_set_asynchronous(struct federate *federate, bool enabled);

#endif
