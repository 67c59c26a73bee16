/* Who is holding up whom. */
#ifndef RTID_MONITOR_HOLDUPS_H
#define RTID_MONITOR_HOLDUPS_H

#include "rtid/session/session.h"

/* The standard's name of its pending time request, or NULL. */
const char *pending_request(const struct federate *federate);

/* The regulating federate whose bound keeps that request from being granted, or NULL. */
const struct federate *time_holder_for(const struct federate *federate);
/* Of a regulating federate: the earliest timestamp that it may yet send. */
logical_time bound_of(const struct federate *federate);

/* What it is doing, as far as rtid can tell. Completes a sentence that begins with its name. */
const char *condition_of(const struct federate *federate);

#endif
