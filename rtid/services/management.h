/* The management interactions that federates send to the RTI. Private to this folder. */
#ifndef RTID_SERVICES_MANAGEMENT_H
#define RTID_SERVICES_MANAGEMENT_H

#include "rtid/services/call.h"

/* Acts on an interaction under HLAmanager. A fault is reported with HLAreportMOMexception. The sender may have been
 * resigned afterwards. */
void management_serve(struct federate *sender, const struct fom_class *class, byte_span values);
/* Whether such an interaction is served during a save or a restore. */
bool management_passes_interruption(const struct fom_class *class);

#endif
