/* From a module's bytes to a struct module. On failure these report through it, and it must still be freed. */
#ifndef RTID_FOM_READ_H
#define RTID_FOM_READ_H

#include "rtid/fom/module.h"
#include "rtid/fom/xml.h"

/* Sets the module's text, and takes its unzipped size off `*room`. */
bool module_decode(struct module *module, const struct fom_source *source, size_t *room);
/* Fills in the module from its text. */
bool module_read(struct module *module);

typedef VEC(uint8_t) unzipped;

/* Names the module after the archive's entry. Stops once there are more than `room` bytes. */
bool module_unzip(struct module *module, const struct fom_source *source, size_t room, unzipped *content);

/* Reads the 1516-2010 form, and that of 1516-2025, which extends it. */
bool module_read_2010(struct module *module, const struct xml_element *root);

#endif
