/* Object instances, and what each federate knows of them. */
#ifndef RTID_FEDERATION_OBJECT_H
#define RTID_FEDERATION_OBJECT_H

#include "rtid/federation/declarations.h"

/* In place of a federate's handle: the owner and producer of the management object model. */
#define RTI_ITSELF UINT32_MAX

struct instance_attribute {
    uint32_t owner;    /* a federate's handle, RTI_ITSELF, or 0 */
    uint32_t watchers; /* the active subscribers that have it in scope, if scope is tracked */
    enum order_type order;
    uint16_t transportation;
    bool turned_on; /* as its owner was last advised */
    bool abandoned; /* it has lost its owner, and is offered to whoever could take it */
};

/* One update region of an object, and the attributes that it applies to. */
struct association {
    struct object *object;
    struct region *region;
    handle_set attributes;
    struct association *next; /* of the object */
    struct list in_region;
};

/* A deleted object lingers while constrained federates have yet to reach its end. Then it is finished, and only
 * references keep its memory. */
struct object {
    uint32_t handle, references;
    const struct fom_class *class;
    struct producer *registrar;
    struct object_name *name; /* NULL once others may take it */
    char *last_name;          /* what it was called then */
    struct association *associations;
    struct list in_class; /* until it is finished */

    struct period stamps;    /* spans the timestamps of its updates and directed interactions */
    struct message *removal; /* while it lingers */
    time_bound end;          /* UNBOUNDED until it is deleted */

    uint32_t attribute_count;              /* attributes that a later module added to the class are unowned */
    bool has_been_offered;                 /* one of them has been abandoned or divested by negotiation */
    struct instance_attribute *attributes; /* by slot */
    struct negotiations *negotiations;     /* see negotiation.h */
    struct settled_update *settled;        /* see settled.h */
};

/* What one federate has had of one attribute. */
struct attribute_record {
    uint64_t settled_by; /* the arrival of the settled value that it has had, until the attribute leaves its scope */
    uint64_t turn_began; /* for update rate reduction, in nanoseconds */
    bool has_had_turn;
    const struct fom_update_rate *advised_rate; /* for its owner */
};

struct knowledge {
    struct object *object;
    const struct fom_class *class;
    bool removed;                     /* the object lingers for others, and must not be discovered again */
    bool updated, reflected;          /* it has been counted as such */
    handle_set in_scope, watched;     /* if scope is tracked; `watched` is the actively subscribed part */
    struct attribute_record *records; /* by slot; NULL until one is needed */
};

/* It has no name and no owners yet. */
struct object *object_create(struct federation *federation, uint32_t handle, const struct fom_class *class,
                             struct producer *registrar);
/* `name` is one that the federate has reserved, or NULL. */
struct object *object_register(struct federate *registrar, const struct fom_class *class, struct object_name *name,
                               const struct attributes_and_regions *pairs, size_t count);
void object_associate(struct federation *federation, struct object *object, const struct attributes_and_regions *pairs,
                      size_t count);
void object_unassociate(struct federation *federation, struct object *object,
                        const struct attributes_and_regions *pairs, size_t count);

/* These three leave the review of its scope to their caller. */
void object_add_update_region(struct object *object, struct region *region, const handle_set *attributes);
/* The attribute loses its update regions, and takes on the new owner's defaults. `owner` may be NULL. */
void object_set_owner(struct federation *federation, struct object *object, uint32_t attribute,
                      const struct federate *owner);
/* Makes room for the attributes that later modules have added to its class. */
void object_take_in_new_attributes(const struct federation *federation, struct object *object);

void object_give_up_name(struct federation *federation, struct object *object);
/* No federate may know the object any more. */
void object_finish(struct federation *federation, struct object *object);
void object_release(struct federation *federation, struct object *object);

static inline struct object *object_retain(struct object *object)
{
    object->references++;
    return object;
}

const char *object_name(const struct object *object);
bool object_has_owner(const struct object *object, uint32_t federate);
/* Both are in scratch memory. The owners may include 0. */
handle_set object_owners(const struct federation *federation, const struct object *object,
                         const handle_set *attributes);
handle_set object_owned_by(const struct federation *federation, const struct object *object,
                           const handle_set *attributes, uint32_t owner);
bool object_has_region_for(const struct object *object, uint32_t attribute);

/* NULL if the object does not have the attribute. */
static inline struct instance_attribute *object_attribute(const struct object *object, uint32_t attribute)
{
    uint32_t slot = declared_slot(object->class, attribute);
    return slot < object->attribute_count ? &object->attributes[slot] : NULL;
}

static inline uint32_t object_owner(const struct object *object, uint32_t attribute)
{
    const struct instance_attribute *instance = object_attribute(object, attribute);
    return instance ? instance->owner : 0;
}

/* Includes what is `removed`. */
static inline struct knowledge *knowledge_of(const struct federate *federate, uint32_t object)
{
    return map_get(&federate->known, object);
}

struct knowledge *knowledge_add(struct federate *federate, struct object *object, const struct fom_class *class);

/* `counted` is the knowledge's flag for that count. */
static inline void knowledge_count_once(struct federate *federate, const struct knowledge *knowledge, bool *counted,
                                        enum object_count which)
{
    if (!*counted)
        count_for_class(&federate->activity.objects[which], knowledge->object->class, FOM_RELIABLE);
    *counted = true;
}

/* The object must have the attribute. */
struct attribute_record *knowledge_record(struct knowledge *knowledge, uint32_t attribute);
/* Does not take it out of the federate's map. */
void knowledge_free(struct federate *federate, struct knowledge *knowledge);

#endif
