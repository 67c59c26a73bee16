/* The private side of a model: what merging must remember, and the ways to add to it. Nothing here checks or fails. */
#ifndef RTID_FOM_MODEL_H
#define RTID_FOM_MODEL_H

#include "rtid/fom/module.h"

struct place {
    const char *file;
    uint32_t line;
    size_t source; /* the module's index in the merge that brought it */
};

#define STANDARD_PLACE ((struct place){.file = "HLAstandardMIM", .line = 1})

/* Each entry starts with the public struct, and has the place of its definition or else of its first mention. */

struct class_entry {
    struct fom_class class;
    struct place place;
    bool is_standard;              /* of the MIM */
    bool defined;                  /* an interaction class has been given its order or transportation */
    handle_set defined_dimensions; /* those that came with them */
    const char *own_name;          /* the end of its full name */
    handle_set own_dimensions, own_directed;
    struct name_map own_members, subclasses; /* to entries, by their own names */
};

struct member_entry {
    struct fom_member member;
    struct place place;
    struct class_entry *owner;
    bool is_standard; /* of the MIM */
    bool defined;     /* by more than its name */
    const char *datatype;
};

struct dimension_entry {
    struct fom_dimension dimension;
    struct place place;
    bool is_declared; /* by a module, and not only by the MIM */
};

struct transportation_entry {
    struct fom_transportation transportation;
    struct place place;
};

struct update_rate_entry {
    struct fom_update_rate update_rate;
    struct place place;
};

struct fom_index {
    struct name_map dimensions, transportations, update_rates; /* to entries */
    bool switch_is_stated[SWITCH_COUNT], resign_action_is_stated;
    bool has_mim;
    bool has_fed; /* HLA 1.3's names for the standard parts then resolve too */
    struct name_map module_texts;
    size_t module_bytes;
    /* The model's strings, each held once. */
    struct name_map text_index;
    VEC(char *) texts;
};

static inline struct class_entry *class_entry(struct fom_class *class)
{
    return (struct class_entry *)class;
}

static inline struct member_entry *member_entry(struct fom_member *member)
{
    return (struct member_entry *)member;
}

static inline struct class_entry *model_root(const struct fom *fom, enum class_kind kind)
{
    return class_entry(fom->classes[kind].items[FOM_ROOT_CLASS - 1]);
}

/* By its exact name, own or inherited. The class may be NULL. */
const struct fom_member *model_member_named(const struct fom_class *class, const char *name);
/* Whether the class is the root's subclass of that name, or is below it. */
bool model_is_within(const struct fom_class *class, const char *name);

/* Returns a copy that lasts as long as the model. */
char *model_keep(struct fom *fom, const char *text);
struct place model_place(struct fom *fom, const struct module *module, uint32_t line);

/* These give the next handle. Their names and places must last as long as the model. */
struct class_entry *model_add_class(struct fom *fom, enum class_kind kind, struct fom_class *parent, char *name,
                                    struct place place);
struct member_entry *model_add_member(struct fom *fom, struct class_entry *owner, char *name, struct place place);
void model_add_dimension(struct fom *fom, struct dimension_entry dimension);
void model_add_transportation(struct fom *fom, struct transportation_entry transportation);
void model_add_update_rate(struct fom *fom, struct update_rate_entry update_rate);

/* A copy to try a merge on. It borrows the original's strings, and lacks what classes inherit. */
struct fom *model_copy(const struct fom *original);

#endif
