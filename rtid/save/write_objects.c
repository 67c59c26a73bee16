/* Saving objects and regions. */
#include "rtid/federation/negotiation.h"
#include "rtid/federation/settled.h"
#include "rtid/save/writer.h"

_Static_assert(sizeof(struct range) == 2 * sizeof(uint32_t), "ranges are saved as they lie");

static Saved__Version *write_version(struct writer *writer, const struct version *version)
{
    Saved__Version *saved = NEW(writer, version);
    saved->start = version->from;
    saved->bounds = (uint32_t *)version->ranges;
    saved->n_bounds = 2 * (size_t)version->history->dimensions.count;
    if (!list_is_empty(&version->log)) {
        saved->number = ++writer->last_version;
        map_put(&writer->versions, (uintptr_t)version, saved);
    }
    return saved;
}

static Saved__History *write_history(struct writer *writer, const struct history *history)
{
    if (!history)
        return NULL;
    Saved__History *saved = NEW(writer, history);
    saved->born = history->first ? history->born : NEVER;
    for (const struct version *version = history->first; version; version = version->later)
        APPEND(writer, saved, versions, write_version(writer, version));
    for (const struct version *version = history->retired; version; version = version->later)
        APPEND(writer, saved, retired, write_version(writer, version));
    return saved;
}

static Saved__Region *begin_region(struct writer *writer, const struct history *history)
{
    Saved__Region *saved = ADD(writer, writer->root, regions, region);
    saved->owner = history->owner;
    BORROW(saved, dimensions, &history->dimensions);
    return saved;
}

void write_region(struct writer *writer, const struct region *region)
{
    Saved__Region *saved = begin_region(writer, region_history(region));
    saved->handle = region->handle;
    saved->deleted = !region->owner;
    saved->updates = write_history(writer, region->histories[ROLE_UPDATE]);
    saved->subscriptions = write_history(writer, region->histories[ROLE_SUBSCRIPTION]);
    saved->used_for_updates = region->used_for_updates;
    saved->matched_until = region->matched_until;
    saved->uncommitted = (uint32_t *)region->uncommitted;
    saved->n_uncommitted = region->uncommitted ? 2 * saved->n_dimensions : 0;
    vec_for_each (use, &region->uses) {
        Saved__Use *part = ADD(writer, saved, uses, use);
        part->of_interactions = use->subscription->class->kind == INTERACTION_CLASS;
        part->class_handle = use->subscription->class->handle;
        BORROW(part, attributes, &use->attributes);
    }
}

uint32_t name_region(struct writer *writer, const struct region *region)
{
    if (!region->owner && !map_get(&writer->deleted_regions, region->handle)) {
        map_put(&writer->deleted_regions, region->handle, writer);
        write_region(writer, region);
    }
    return region->handle;
}

uint32_t name_version(struct writer *writer, const struct version *version)
{
    if (!version)
        return 0;
    const struct history *history = version->history;
    if (history->region) {
        name_region(writer, history->region);
    } else if (!map_get(&writer->versions, (uintptr_t)version)) {
        Saved__Region *remains = begin_region(writer, history);
        remains->deleted = remains->used_for_updates = true;
        remains->updates = write_history(writer, history);
    }
    const Saved__Version *saved = map_get(&writer->versions, (uintptr_t)version);
    return saved ? saved->number : 0;
}

static void write_attributes(struct writer *writer, Saved__Object *saved, const struct object *object)
{
    for (uint32_t slot = 0; slot < object->attribute_count; slot++) {
        const struct instance_attribute *attribute = &object->attributes[slot];
        if (attribute->transportation == 0) /* it has never been owned */
            continue;
        Saved__Attribute *part = ADD(writer, saved, attributes, attribute);
        part->handle = object->class->members.items[slot];
        part->owner = attribute->owner;
        part->timestamp_order = attribute->order == ORDER_TIMESTAMP;
        part->transportation = attribute->transportation;
        part->turned_on = attribute->turned_on;
        part->abandoned = attribute->abandoned;
    }
}

static Saved__Negotiation *write_negotiation(struct writer *writer, const struct negotiation *negotiation)
{
    Saved__Negotiation *saved = NEW(writer, negotiation);
    saved->attribute = negotiation->attribute;
    saved->divesting = negotiation->divesting;
    saved->tag = negotiation->tag;
    vec_for_each (bid, &negotiation->bids) {
        Saved__Bid *part = ADD(writer, saved, bids, bid);
        part->federate = bid->federate;
        part->if_available = bid->if_available;
        part->tag = bid->tag;
    }
    vec_for_each (plan, &negotiation->plans) {
        Saved__Plan *part = ADD(writer, saved, plans, plan);
        part->federate = plan->federate;
        part->region = plan->region;
    }
    return saved;
}

void write_object(struct writer *writer, struct object *object)
{
    Saved__Object *saved = ADD(writer, writer->root, objects, object);
    saved->handle = object->handle;
    saved->class_handle = object->class->handle;
    saved->registrar = object->registrar->handle;
    saved->name = (char *)object_name(object);
    saved->name_given_up = !object->name;
    saved->finished = list_is_empty(&object->in_class);
    saved->stamps_from = object->stamps.from;
    saved->stamps_until = object->stamps.until;
    saved->has_been_offered = object->has_been_offered;
    write_attributes(writer, saved, object);
    for (const struct association *association = object->associations; association; association = association->next) {
        Saved__Association *part = ADD(writer, saved, associations, association);
        part->region = name_region(writer, association->region);
        BORROW(part, attributes, &association->attributes);
    }
    negotiations_for_each (negotiation, object)
        APPEND(writer, saved, negotiations, write_negotiation(writer, *negotiation));
    struct message message;
    for (const struct settled_update *cursor = NULL; settled_next(writer->federation, object, &cursor, &message);)
        APPEND(writer, saved, settled, write_message(writer, &message));
}

uint32_t name_object(struct writer *writer, struct object *object)
{
    if (list_is_empty(&object->in_class) && !map_get(&writer->finished_objects, object->handle)) {
        map_put(&writer->finished_objects, object->handle, object);
        write_object(writer, object);
    }
    return object->handle;
}
