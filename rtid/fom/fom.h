/* A federation's object model: the FOM modules that it was given, merged.
 *
 * The model only grows. Handles count from 1 within each kind, in order of arrival, and from the first merge on neither
 * they nor the addresses of the structs below ever change. Everything here is read-only outside this folder. */
#ifndef RTID_FOM_FOM_H
#define RTID_FOM_FOM_H

#include "rtid/base/handle_set.h"
#include "rtid/base/map.h"
#include "rtid/fom/bounds.h"

enum class_kind { OBJECT_CLASS, INTERACTION_CLASS, CLASS_KINDS };

/* As numbered on the wire. */
enum order_type { ORDER_RECEIVE, ORDER_TIMESTAMP };

/* Handles that every model has. */
enum { FOM_ROOT_CLASS = 1, FOM_PRIVILEGE_TO_DELETE = 1, FOM_RELIABLE = 1, FOM_BEST_EFFORT = 2 };

/* An attribute or a parameter. Only attributes have an order, a transportation and dimensions. */
struct fom_member {
    uint32_t handle;
    char *name;
    enum order_type order;
    uint32_t transportation;
    handle_set dimensions; /* declared on the attribute, as 1516-2010 does */
};

struct fom_class {
    enum class_kind kind;
    uint32_t handle;
    char *name; /* in full, from the root */
    struct fom_class *parent;
    VEC(struct fom_class *) children;
    /* Own and inherited. A later module can only append, so a member's position here, its slot, never changes. */
    handle_set members;
    handle_set dimensions;            /* declared on this class or a superclass */
    handle_set available_dimensions;  /* those, and the dimensions of every attribute in `members` */
    handle_set directed_interactions; /* of an object class: interaction classes, own and inherited */
    enum order_type order;            /* of an interaction class */
    uint32_t transportation;          /* of an interaction class */
};

struct fom_dimension {
    uint32_t handle;
    char *name;
    uint32_t upper_bound; /* UINT32_MAX if the module gives none */
    /* The range of a region that leaves the dimension out. Without one, the dimension is then not compared. */
    bool has_default;
    uint32_t default_lower, default_upper;
};

struct fom_transportation {
    uint32_t handle;
    char *name;
    bool reliable;
};

struct fom_update_rate {
    char *name;
    double rate;
};

enum fom_switch {
    SWITCH_OBJECT_CLASS_RELEVANCE_ADVISORY,
    SWITCH_ATTRIBUTE_RELEVANCE_ADVISORY,
    SWITCH_ATTRIBUTE_SCOPE_ADVISORY,
    SWITCH_INTERACTION_RELEVANCE_ADVISORY,
    SWITCH_CONVEY_REGION_DESIGNATOR_SETS,
    SWITCH_SERVICE_REPORTING,
    SWITCH_EXCEPTION_REPORTING,
    SWITCH_SEND_SERVICE_REPORTS_TO_FILE,
    SWITCH_AUTO_PROVIDE,
    SWITCH_DELAY_SUBSCRIPTION_EVALUATION,
    SWITCH_ADVISORIES_USE_KNOWN_CLASS,
    SWITCH_ALLOW_RELAXED_DDM,
    SWITCH_NON_REGULATED_GRANT,
    SWITCH_COUNT
};

/* As numbered on the wire. */
enum resign_action {
    RESIGN_DIVEST,
    RESIGN_DELETE,
    RESIGN_CANCEL,
    RESIGN_DELETE_THEN_DIVEST,
    RESIGN_CANCEL_THEN_DELETE_THEN_DIVEST,
    RESIGN_NO_ACTION,
    RESIGN_ACTIONS
};

/* A module that the model has accepted. */
struct fom_module_text {
    char *name; /* the designator that it first came with, or its name inside a zip archive */
    char *text; /* UTF-8, with "\n" ending each line */
    bool is_mim;
    /* Counts from 0. Merging the modules again, those with one number together, gives the same handles. */
    uint32_t merge;
};

struct fom {
    VEC(struct fom_module_text) modules; /* in order of arrival; no two have the same text */
    /* Each item is at its handle less one. */
    VEC(struct fom_class *) classes[CLASS_KINDS];
    VEC(struct fom_member *) members[CLASS_KINDS];
    VEC(struct fom_dimension *) dimensions;
    VEC(struct fom_transportation *) transportations;
    VEC(struct fom_update_rate *) update_rates;
    /* The first module that states a switch decides. Unstated, all are off but SWITCH_NON_REGULATED_GRANT. */
    bool switches[SWITCH_COUNT];
    enum resign_action automatic_resign_action; /* unstated, RESIGN_CANCEL_THEN_DELETE_THEN_DIVEST */
    struct fom_index *index;                    /* private: look-up by name, and where each thing was declared */
};

/* A module as a federate sent it. */
struct fom_source {
    const char *name; /* for messages; a zip archive is named after its entry instead */
    const uint8_t *data;
    size_t size;
    bool zipped;
    bool is_mim; /* given as the MIM of a create call */
};

enum fom_fault {
    FOM_UNREADABLE,   /* not XML, a FED file or a zip archive: ErrorReadingFOM */
    FOM_INVALID,      /* not a valid object model: InvalidFOM */
    FOM_INCONSISTENT, /* at odds with another module: InconsistentFOM */
};

struct fom_error {
    enum fom_fault fault;
    size_t source;     /* the index of the module at fault */
    char message[512]; /* "FILE:LINE: what is wrong" */
};

/* The bounds of a merge that can be configured. */
struct fom_bounds {
    size_t bytes; /* of its modules together, unzipped */
    uint32_t depth;
};

#define DEFAULT_FOM_BOUNDS ((struct fom_bounds){(size_t)FOM_MOST_MEBIBYTES << 20, FOM_MOST_XML_DEPTH})

/* The new model holds the two root classes, the privilege to delete and the two standard transportations.
 * The rest of the standard MIM comes with the first merge, and takes its handles after those modules. */
struct fom *fom_create(void);
void fom_destroy(struct fom *fom);

/* Adds all the modules or, on failure, none. They may refer to each other in any order. */
bool fom_merge(struct fom_bounds bounds, struct fom *fom, const struct fom_source *sources, size_t count,
               struct fom_error *error);

/* The model, or the built-in MIM, as one XML module that the caller frees. Reading it back may give other handles. */
char *fom_write_fdd(const struct fom *fom);
char *fom_write_mim(void);

/* Every look-up returns NULL for what the model does not have. With a FED file among the modules, they take
 * HLA 1.3's names for the standard parts too. */

/* The name may leave out the root's prefix. */
const struct fom_class *fom_class_named(const struct fom *fom, enum class_kind kind, const char *name);
/* Finds inherited members too. */
const struct fom_member *fom_member_named(const struct fom *fom, const struct fom_class *class, const char *name);
/* The name may leave out its routing space's prefix, if that is not ambiguous. */
const struct fom_dimension *fom_dimension_named(const struct fom *fom, const char *name);
const struct fom_transportation *fom_transportation_named(const struct fom *fom, const char *name);
const struct fom_update_rate *fom_update_rate_named(const struct fom *fom, const char *name);

static inline const struct fom_class *fom_class(const struct fom *fom, enum class_kind kind, uint32_t handle)
{
    return handle - 1 < fom->classes[kind].count ? fom->classes[kind].items[handle - 1] : NULL;
}

static inline const struct fom_member *fom_member(const struct fom *fom, enum class_kind kind, uint32_t handle)
{
    return handle - 1 < fom->members[kind].count ? fom->members[kind].items[handle - 1] : NULL;
}

static inline const struct fom_dimension *fom_dimension(const struct fom *fom, uint32_t handle)
{
    return handle - 1 < fom->dimensions.count ? fom->dimensions.items[handle - 1] : NULL;
}

static inline const struct fom_transportation *fom_transportation(const struct fom *fom, uint32_t handle)
{
    return handle - 1 < fom->transportations.count ? fom->transportations.items[handle - 1] : NULL;
}

/* Whether `class` is `ancestor` or one of its subclasses. */
static inline bool fom_class_is_a(const struct fom_class *class, const struct fom_class *ancestor)
{
    while (class && class != ancestor)
        class = class->parent;
    return class != NULL;
}

#endif
