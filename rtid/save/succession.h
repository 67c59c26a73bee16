/* Putting a restored federation in the place of the present one. */
#ifndef RTID_SAVE_SUCCESSION_H
#define RTID_SAVE_SUCCESSION_H

#include "rtid/save/snapshot.h"

/* Gives each joined federate its `heir`: a saved federate of its type, and of its name if there is one. */
bool succession_match(struct federation *present, const struct federation *restored, struct save_problem *problem);
/* Hands each peer to its heir, tells those with extensions how to go on, and frees `present`. The restored
 * federation takes on its phase. */
void succession_install(struct federation *present, struct federation *restored);

#endif
