/* One FOM module as it was read: the same for every dialect, and not yet checked against any other. */
#ifndef RTID_FOM_MODULE_H
#define RTID_FOM_MODULE_H

#include "rtid/fom/fom.h"

/* A name, and the line that it is on. The text is NULL where the module states none. */
struct mention {
    char *text;
    uint32_t line;
};

/* What a module states about a class or a member. */
struct traits {
    struct mention datatype, transportation;
    bool has_order;
    enum order_type order;
    VEC(struct mention) dimensions;
};

struct module_member {
    struct mention name;
    struct traits traits;
};

#define NO_SUPERCLASS UINT32_MAX

struct module_class {
    enum class_kind kind;
    struct mention name; /* its own, without the superclasses' */
    uint32_t superclass; /* an index into the module's classes, or NO_SUPERCLASS */
    struct traits traits;
    VEC(struct module_member) members;
    VEC(struct mention) directed_interactions;
};

struct module_dimension {
    struct mention name;
    uint32_t upper_bound;
    bool has_default;
    uint32_t default_lower, default_upper;
};

struct module_transportation {
    struct mention name;
    bool reliable;
};

struct module_update_rate {
    struct mention name;
    double rate;
};

/* What the modules of one merge may still take. */
struct allowance {
    size_t bytes;
    uint32_t items;
    struct fom_bounds bounds; /* what it began with */
};

struct module {
    char *designator, *file; /* the second is for messages */
    char *text;              /* decoded; NULL if the model has this module already */
    bool is_mim, is_before_2010, is_fed;
    struct allowance *allowance;
    size_t source;           /* its index in the merge */
    struct fom_error *error; /* where a fault in it is reported */

    VEC(struct module_class) classes; /* each after its superclass */
    VEC(struct module_dimension) dimensions;
    VEC(struct module_transportation) transportations;
    VEC(struct module_update_rate) update_rates;
    bool states_switch[SWITCH_COUNT], switches[SWITCH_COUNT];
    bool states_resign_action;
    enum resign_action automatic_resign_action;
};

/* The words of the XML forms. */
struct class_tags {
    const char *table, *class, *member;
};

extern const struct class_tags class_tags[CLASS_KINDS];
extern const char *const root_names[CLASS_KINDS];
extern const char *const order_names[ORDER_TIMESTAMP + 1];
extern const char *const switch_names[SWITCH_COUNT];
extern const char *const resign_action_names[RESIGN_ACTIONS];

/* Sets the designator, and the name for messages, which keeps only the end of a long path. */
void module_set_file(struct module *module, const char *path);
void module_free(struct module *module);

/* Fills in the module's error, and returns false. */
bool module_fail(const struct module *module, enum fom_fault fault, uint32_t line, const char *format, ...)
    __attribute__((format(printf, 4, 5)));
bool module_refuse_long_name(const struct module *module, uint32_t line, const char *name);
bool module_refuse_size(const struct module *module, uint32_t line);

/* Takes one item and `bytes` off the allowance, or fails. */
bool module_spend(const struct module *module, uint32_t line, size_t bytes);

/* HLA 1.3's names for the root classes and the privilege to delete, in any case. */
bool is_old_root_name(enum class_kind kind, const char *name, size_t length);
bool is_old_privilege_name(const char *name);

#endif
