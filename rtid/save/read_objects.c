/* Restoring objects: first each by itself, and then, once it is known who knows them, their ownership. */
#include "rtid/federation/management.h"
#include "rtid/federation/names.h"
#include "rtid/federation/negotiation.h"
#include "rtid/federation/settled.h"
#include "rtid/save/reader.h"

#define FEDERATE_PREFIX "HLAfederate."

struct object *take_object(struct reader *reader, uint32_t handle)
{
    struct object *object = map_get(&reader->objects, handle);
    DEMAND(reader, object, "it names an object that it does not have");
    return object;
}

static bool begins_with(const char *text, const char *prefix)
{
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

static void read_name(struct reader *reader, struct object *object, const Saved__Object *saved)
{
    const char *text = take_text(reader, saved->name);
    if (saved->name_given_up || saved->finished) {
        object->last_name = copy_text(text);
        return;
    }
    struct object_name *reserved = name_find(reader->federation, text);
    DEMAND(reader, !reserved || !reserved->object, "two objects have one name");
    DEMAND(reader, object->handle >= FEDERATION_OBJECT || !begins_with(text, "HLA") || begins_with(text, "HLAobject."),
           "an object has a name that is the RTI's");
    object->name =
        reserved ? name_use(reserved->reserver, reserved, object) : name_use_for_rti(reader->federation, text, object);
}

static void read_attribute(struct reader *reader, struct object *object, const Saved__Attribute *saved)
{
    uint32_t slot = declared_slot(object->class, take_member(reader, object->class, saved->handle));
    DEMAND(reader,
           saved->owner == RTI_ITSELF ? object->handle >= FEDERATION_OBJECT
                                      : saved->owner <= reader->federation->last_federate,
           "an attribute has an owner that cannot be");
    object->attributes[slot] =
        (struct instance_attribute){.owner = saved->owner,
                                    .order = order_of(saved->timestamp_order),
                                    .transportation = (uint16_t)take_transportation(reader, saved->transportation),
                                    .turned_on = saved->turned_on,
                                    .abandoned = saved->abandoned};
}

/* Attributes that the MIM has gained since the save are the RTI's too. */
static void link_management_object(struct reader *reader, struct object *object)
{
    struct management *management = &reader->federation->management;
    struct federate *federate =
        object->handle == FEDERATION_OBJECT ? NULL : take_federate(reader, object->handle - FEDERATION_OBJECT);
    const char *name = object->name ? object->name->text : "";
    bool is_named_right =
        federate ? begins_with(name, FEDERATE_PREFIX) && strcmp(name + strlen(FEDERATE_PREFIX), federate->name) == 0
                 : strcmp(name, "HLAfederation") == 0;
    DEMAND(reader,
           is_named_right && object->class == (federate ? management->federate_class : management->federation_class) &&
               object_owner(object, FOM_PRIVILEGE_TO_DELETE) == RTI_ITSELF,
           "a management object is not as the RTI makes it");
    *(federate ? &federate->managed.object : &management->object) = object;
    for (uint32_t slot = 0; slot < object->attribute_count; slot++) {
        const char *member =
            fom_member(reader->federation->fom, OBJECT_CLASS, object->class->members.items[slot])->name;
        if (object->attributes[slot].transportation == 0 && begins_with(member, "HLA"))
            object->attributes[slot] =
                (struct instance_attribute){.owner = RTI_ITSELF, .transportation = TRANSPORTATION_RELIABLE};
    }
}

void read_object(struct reader *reader, const Saved__Object *saved)
{
    struct federation *federation = reader->federation;
    DEMAND(reader,
           (saved->handle - 1 < federation->last_object || saved->handle >= FEDERATION_OBJECT) &&
               !map_get(&reader->objects, saved->handle),
           "an object's handle is repeated, or was never given out");
    const struct fom_class *class = take_class(reader, OBJECT_CLASS, saved->class_handle);
    struct object *object = object_create(federation, saved->handle, class, take_producer(reader, saved->registrar));
    map_put(&reader->objects, saved->handle, object_retain(object));
    object->stamps = (struct period){saved->stamps_from, saved->stamps_until};
    object->has_been_offered = saved->has_been_offered;
    read_name(reader, object, saved);
    saved_for_each (attribute, saved, attributes)
        read_attribute(reader, object, attribute);
    if (saved->finished)
        object_finish(federation, object);
    else if (object->handle >= FEDERATION_OBJECT)
        link_management_object(reader, object);
}

static void read_association(struct reader *reader, struct object *object, const Saved__Association *saved)
{
    struct region *region = take_region(reader, saved->region);
    handle_set attributes = take_attributes(reader, object->class, ALL_OF(saved, attributes));
    DEMAND(reader, region->used_for_updates && attributes.count > 0, "an update region is not one");
    vec_for_each (attribute, &attributes)
        DEMAND(reader, object_owner(object, *attribute) == region_history(region)->owner,
               "an update region is not its attribute's owner's");
    DEMAND(reader, region_history(region)->owner - 1 < reader->federation->last_federate,
           "an update region has no owner");
    demand_available(reader, region, object->class);
    object_add_update_region(object, region, &attributes);
}

/* The region may have been deleted since. */
static struct planned_region take_plan(struct reader *reader, const struct object *object, const Saved__Plan *saved)
{
    const struct region *region = map_get(&reader->federation->regions, saved->region);
    DEMAND(reader,
           saved->region <= reader->federation->last_region && (!region || region->owner->handle == saved->federate),
           "a federate plans with another's region");
    if (region)
        demand_available(reader, region, object->class);
    return (struct planned_region){saved->federate, saved->region};
}

static void read_negotiation(struct reader *reader, struct object *object, const Saved__Negotiation *saved)
{
    uint32_t attribute = take_member(reader, object->class, saved->attribute), owner = object_owner(object, attribute);
    struct negotiation *negotiation = negotiation_open(object, attribute);
    negotiation_set_divesting(negotiation, saved->divesting, saved->tag);
    saved_for_each (bid, saved, bids) {
        DEMAND(reader,
               knowledge_of(take_federate(reader, bid->federate), object->handle) && !object->removal && owner != 0 &&
                   owner != RTI_ITSELF && owner != bid->federate,
               "a federate is acquiring what it cannot");
        negotiation_place_bid(negotiation, (struct bid){bid->federate, bid->if_available, bid->tag});
    }
    saved_for_each (part, saved, plans) {
        struct planned_region plan = take_plan(reader, object, part);
        vec_push(&negotiation->plans, plan);
    }
}

/* A deleted object keeps the owners that it had, even those that have left. */
static void check_owners(struct reader *reader, const struct object *object)
{
    DEMAND(reader, object->name || object->removal, "an object has no name");
    for (uint32_t slot = 0; slot < object->attribute_count && !object->removal; slot++) {
        uint32_t owner = object->attributes[slot].owner;
        DEMAND(reader, owner == 0 || owner == RTI_ITSELF || knowledge_of(take_federate(reader, owner), object->handle),
               "an owner does not know its object");
    }
}

void read_ownership(struct reader *reader, const Saved__Object *saved)
{
    if (saved->finished)
        return;
    struct object *object = take_object(reader, saved->handle);
    check_owners(reader, object);
    saved_for_each (association, saved, associations)
        read_association(reader, object, association);
    saved_for_each (negotiation, saved, negotiations)
        read_negotiation(reader, object, negotiation);
    saved_for_each (settled, saved, settled) {
        struct message message = take_message(reader, settled);
        DEMAND(reader, message.kind == MESSAGE_UPDATE && message.object == object && message.value_count > 0,
               "settled values are not an update of their object");
        settled_keep(reader->federation, &message);
    }
}
