/* From a module's bytes to a struct module. On failure these report through it, and it must still be freed. */
#ifndef RTID_FOM_READ_H
#define RTID_FOM_READ_H

#include "rtid/fom/module.h"
#include "rtid/fom/xml.h"

/* Sets the module's text. */
bool module_decode(struct module *module, const struct fom_source *source);
/* Fills in the module from its text. */
bool module_read(struct module *module);

typedef VEC(uint8_t) unzipped;

/* Names the module after the archive's entry. Stops once there are more bytes than are allowed. */
bool module_unzip(struct module *module, const struct fom_source *source, unzipped *content);

bool is_fed(const char *text);
/* Returns the module's text as a tree for module_upgrade, or NULL. */
struct xml_element *fed_parse(struct module *module);

/* Gives the tree of an older dialect what module_read_2010 looks for. */
bool module_upgrade(struct module *module, struct xml_element *root);
/* The same for a table of switches alone, whose older form turns up in every dialect. */
void upgrade_switches(struct xml_element *root);

/* Returns the element's <name>, which has text, or NULL. */
const struct xml_element *name_of(const struct module *module, const struct xml_element *owner);

/* Reads the 1516-2010 form, and that of 1516-2025, which extends it. */
bool module_read_2010(struct module *module, const struct xml_element *root);

#endif
