#include "rtid/federation/object.h"

#include "rtid/federation/names.h"
#include "rtid/federation/negotiation.h"
#include "rtid/federation/region.h"
#include "rtid/federation/scope.h"
#include "rtid/federation/settled.h"
#include "rtid/federation/transportation.h"

static struct association **link_to(struct object *object, const struct region *region)
{
    struct association **link = &object->associations;
    while (*link && (*link)->region != region)
        link = &(*link)->next;
    return link;
}

void object_add_update_region(struct object *object, struct region *region, const handle_set *attributes)
{
    struct association **link = link_to(object, region);
    if (!*link) {
        *link = allocate(sizeof **link);
        **link = (struct association){.object = object, .region = region_retain(region)};
        list_append(&region->associations, &(*link)->in_region);
    }
    handle_set_add_all(&(*link)->attributes, attributes);
    region_use_for_updates(region, object->class);
}

static void associate_pairs(struct object *object, const struct attributes_and_regions *pairs, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (pairs[i].attributes.count > 0)
            vec_for_each (region, &pairs[i].regions)
                object_add_update_region(object, *region, &pairs[i].attributes);
}

static void drop_empty_associations(struct object *object)
{
    for (struct association **link = &object->associations; *link;) {
        struct association *association = *link;
        if (association->attributes.count > 0) {
            link = &association->next;
            continue;
        }
        *link = association->next;
        list_remove(&association->in_region);
        region_release(association->region);
        vec_free(&association->attributes);
        free(association);
    }
}

static void give_defaults(struct object *object, uint32_t attribute, const struct federate *owner)
{
    struct instance_attribute *instance = object_attribute(object, attribute);
    bool timestamped = fom_member(owner->federation->fom, OBJECT_CLASS, attribute)->order == ORDER_TIMESTAMP;
    bool reordered = handle_set_has(&owner->reordered_attributes, attribute);
    instance->owner = owner->handle;
    instance->order = timestamped != reordered ? ORDER_TIMESTAMP : ORDER_RECEIVE;
    instance->transportation = (uint16_t)transportation_default(owner, object->class, attribute);
}

struct object *object_create(struct federation *federation, uint32_t handle, const struct fom_class *class,
                             struct producer *registrar)
{
    struct object *object = allocate(sizeof *object);
    *object = (struct object){
        .handle = handle,
        .references = 1,
        .class = class,
        .registrar = producer_retain(registrar),
        .stamps = {NEVER, 0},
        .end = UNBOUNDED,
        .attribute_count = class->members.count,
        .attributes = allocate_zeroed(class->members.count, sizeof *object->attributes),
    };
    list_append(&class_state(federation, class)->objects, &object->in_class);
    federation->object_count++;
    return object;
}

struct object *object_register(struct federate *registrar, const struct fom_class *class, struct object_name *name,
                               const struct attributes_and_regions *pairs, size_t count)
{
    struct federation *federation = registrar->federation;
    struct object *object = object_create(federation, ++federation->last_object, class, registrar->identity);
    object->name = name_use(registrar, name, object);
    count_for_class(&registrar->activity.objects[OBJECTS_REGISTERED], class, FOM_RELIABLE);
    vec_for_each (attribute, &publication_of(registrar, class)->attributes)
        give_defaults(object, *attribute, registrar);
    knowledge_add(registrar, object, class);
    object_associate(federation, object, pairs, count);
    return object;
}

void object_associate(struct federation *federation, struct object *object, const struct attributes_and_regions *pairs,
                      size_t count)
{
    TIME_AS_DDM_IF(federation, count > 0);
    associate_pairs(object, pairs, count);
    scope_review_object(federation, object);
}

void object_unassociate(struct federation *federation, struct object *object,
                        const struct attributes_and_regions *pairs, size_t count)
{
    TIME_AS_DDM(federation);
    for (size_t i = 0; i < count; i++) {
        vec_for_each (region, &pairs[i].regions) {
            struct association *association = *link_to(object, *region);
            if (association)
                vec_for_each (attribute, &pairs[i].attributes)
                    handle_set_remove(&association->attributes, *attribute);
        }
    }
    drop_empty_associations(object);
    scope_review_object(federation, object);
}

void object_set_owner(struct federation *federation, struct object *object, uint32_t attribute,
                      const struct federate *owner)
{
    struct instance_attribute *instance = object_attribute(object, attribute);
    instance->owner = 0;
    instance->turned_on = false;
    instance->abandoned = !owner;
    for (struct association *association = object->associations; association; association = association->next)
        handle_set_remove(&association->attributes, attribute);
    drop_empty_associations(object);
    if (owner)
        give_defaults(object, attribute, owner);
    else
        settled_drop(federation, object, &attribute, 1);
}

/* Takes over `items`. */
static void *lengthened(void *items, uint32_t count, uint32_t new_count, size_t size)
{
    uint8_t *longer = reallocate(items, new_count, size);
    memset(longer + count * size, 0, (new_count - count) * size);
    return longer;
}

void object_take_in_new_attributes(const struct federation *federation, struct object *object)
{
    uint32_t count = object->attribute_count, new_count = object->class->members.count;
    if (count == new_count)
        return;
    object->attributes = lengthened(object->attributes, count, new_count, sizeof *object->attributes);
    object->attribute_count = new_count;
    vec_for_each (federate, &federation->federates) {
        struct knowledge *knowledge = knowledge_of(*federate, object->handle);
        if (knowledge && knowledge->records)
            knowledge->records = lengthened(knowledge->records, count, new_count, sizeof *knowledge->records);
    }
}

void object_give_up_name(struct federation *federation, struct object *object)
{
    if (!object->name)
        return;
    object->last_name = copy_text(object->name->text);
    name_stop_using(federation, object->name);
    object->name = NULL;
}

void object_finish(struct federation *federation, struct object *object)
{
    object_give_up_name(federation, object);
    settled_drop(federation, object, object->class->members.items, object->attribute_count);
    for (struct association *association = object->associations; association; association = association->next)
        association->attributes.count = 0;
    drop_empty_associations(object);
    negotiations_free(object);
    federation->object_count -= !list_is_empty(&object->in_class);
    list_remove(&object->in_class);
    object->removal = NULL;
    object->end = closed_at(0);
    object_release(federation, object);
}

void object_release(struct federation *federation, struct object *object)
{
    if (--object->references > 0)
        return;
    producer_release(federation, object->registrar);
    free(object->attributes);
    free(object->last_name);
    free(object);
}

const char *object_name(const struct object *object)
{
    return object->name ? object->name->text : object->last_name;
}

bool object_has_owner(const struct object *object, uint32_t federate)
{
    for (uint32_t slot = 0; slot < object->attribute_count; slot++)
        if (object->attributes[slot].owner == federate)
            return true;
    return false;
}

handle_set object_owners(const struct federation *federation, const struct object *object, const handle_set *attributes)
{
    handle_set owners = scratch_set(federation, attributes->count);
    vec_for_each (attribute, attributes)
        handle_set_add(&owners, object_owner(object, *attribute));
    return owners;
}

handle_set object_owned_by(const struct federation *federation, const struct object *object,
                           const handle_set *attributes, uint32_t owner)
{
    handle_set owned = scratch_set(federation, attributes->count);
    vec_for_each (attribute, attributes)
        if (object_owner(object, *attribute) == owner)
            vec_push(&owned, *attribute);
    return owned;
}

bool object_has_region_for(const struct object *object, uint32_t attribute)
{
    for (const struct association *association = object->associations; association; association = association->next)
        if (handle_set_has(&association->attributes, attribute))
            return true;
    return false;
}

struct knowledge *knowledge_add(struct federate *federate, struct object *object, const struct fom_class *class)
{
    struct knowledge *knowledge = allocate(sizeof *knowledge);
    *knowledge = (struct knowledge){.object = object, .class = class};
    map_put(&federate->known, object->handle, knowledge);
    return knowledge;
}

struct attribute_record *knowledge_record(struct knowledge *knowledge, uint32_t attribute)
{
    if (!knowledge->records)
        knowledge->records = allocate_zeroed(knowledge->object->attribute_count, sizeof *knowledge->records);
    return &knowledge->records[declared_slot(knowledge->object->class, attribute)];
}

void knowledge_free(struct federate *federate, struct knowledge *knowledge)
{
    scope_clear(federate, knowledge);
    vec_free(&knowledge->in_scope);
    vec_free(&knowledge->watched);
    free(knowledge->records);
    free(knowledge);
}
