/* The steps of a merge. Each changes the model as it goes, and on failure reports through the module. */
#ifndef RTID_FOM_MERGE_H
#define RTID_FOM_MERGE_H

#include "rtid/fom/model.h"

/* Dimensions, transportations, update rates and switches. */
bool merge_tables(struct fom *fom, const struct module *module);
/* Gives handles to classes and members. */
bool merge_names(struct fom *fom, const struct module *module);
/* What is stated about them. Every module's tables and names come first. */
bool merge_classes(struct fom *fom, const struct module *module);

/* Both return a handle, or 0 on failure. */
uint32_t resolve_dimension(const struct fom *fom, const struct module *module, struct mention name);
uint32_t resolve_transportation(const struct fom *fom, const struct module *module, struct mention name);

/* Whether the model, which has `count` of `what`, can take one more. */
bool merge_has_room(const struct module *module, struct mention name, uint32_t count, uint32_t limit, const char *what);

/* A thing that a module states again, and where it was defined. */
struct restatement {
    const struct module *module;
    const char *what; /* as "the dimension" */
    struct mention name;
    struct place first;
};

/* Reports that it has another `trait` here than there, and returns false. */
bool merge_conflict(const struct restatement *again, const char *trait, const char *here, const char *there);

#endif
