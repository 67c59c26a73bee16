/* The standard MIM, which every federation has. What a module restates of it changes nothing. */
#ifndef RTID_FOM_MIM_H
#define RTID_FOM_MIM_H

#include "rtid/fom/model.h"

/* Adds it, once, to a model whose classes and members have names but no definitions yet. */
void mim_add(struct fom *fom);

/* Returns 0 unless the dimension is one of the MIM's. */
uint32_t mim_upper_bound(const char *dimension);

#endif
