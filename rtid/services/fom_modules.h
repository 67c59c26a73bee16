/* The FOM modules of a create or join call. */
#ifndef RTID_SERVICES_FOM_MODULES_H
#define RTID_SERVICES_FOM_MODULES_H

#include "rtid/services/call.h"

/* Merges them all, or refuses the call and merges none. `mim` and `modules` may be NULL. */
bool merge_modules(struct call *call, struct fom *fom, const Hla__FomModule *mim, const Hla__FomModuleSet *modules);

#endif
