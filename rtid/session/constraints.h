/* Which earlier callbacks each callback must not overtake. docs/realtime.md has the table. */
#ifndef RTID_SESSION_CONSTRAINTS_H
#define RTID_SESSION_CONSTRAINTS_H

#include "rtid/session/lanes.h"

/* Both overwrite `constraints`, and reuse its memory. */
void constrain_delivery(struct constraints *constraints, const struct parcel *parcel, const struct passage *passage);
void constrain_notice(struct constraints *constraints, const struct parcel *parcel, bool time_constrained);

#endif
