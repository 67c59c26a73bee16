/* FOM modules and group maps as arguments of a call. These return NULL on failure. */
#ifndef LIBRTIC_FOM_MODULE_H
#define LIBRTIC_FOM_MODULE_H

#include "librtic/call.h"

/* A file that cannot be read fails the call with `refusal`. */
Hla__FomModule *call_module(struct call *call, const rtic_fom_module *module, rtic_status refusal);
Hla__FomModuleSet *call_modules(struct call *call, const rtic_fom_module *modules, size_t count);
Hla__FomFile *call_group_map(struct call *call, const rtic_group_map_file *map);

#endif
