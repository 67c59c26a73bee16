/* A federate that is lost during a save stays joined until the save has ended, since its resignation would change what
 * the others have saved already. Meanwhile a stand-in is its peer, and discards its callbacks. */
#ifndef RTID_SAVE_STAND_IN_H
#define RTID_SAVE_STAND_IN_H

#include "rtid/federation/federate.h"

/* Marks the federate as lost. Its peer, if it has one, is let go. */
void stand_in_for(struct federate *federate);
/* Every lost federate takes its automatic resign action. */
void stand_ins_resign(struct federation *federation);

#endif
