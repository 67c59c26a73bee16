/* What rtid notes about its federations once a second: their rates, and the stalls that it logs. */
#ifndef RTID_MONITOR_WATCH_H
#define RTID_MONITOR_WATCH_H

#include "rtid/session/session.h"

#define WATCH_PERIOD NANOSECONDS_PER_SECOND

/* Returns whether it must be called again even if nothing happens, for a stall that is yet to be logged. */
bool watch_federations(struct sessions *all);

/* Messages a second, over the last second or two. */
struct rates {
    double sent, delivered;
};

struct rates rates_of(const struct federation *federation);

#endif
