#include "rtid/federation/filter_descriptions.h"

/* Beyond these, a description would cost more than it could save, and the publisher is left to send. */
enum { MOST_VERSIONS = 8, MOST_INTERSECTIONS = 64 };

static void *new_message(const struct federation *federation, const ProtobufCMessageDescriptor *type)
{
    void *message = scratch_alloc(federation, type->sizeof_message);
    protobuf_c_message_init(type, message);
    return message;
}

const struct version *first_open_version(const struct region *region, enum role role)
{
    const struct history *history = region->histories[role];
    const struct version *present = history_at(history, clock_position(&region->owner->clock));
    return present ? present : history->first;
}

static bool has_long_plan(const struct version *version)
{
    for (int count = 0; version && count < MOST_VERSIONS; count++)
        version = version->later;
    return version;
}

static void add_plain_interests(handle_set *wanted, const struct subscription *subscription)
{
    for (uint32_t slot = 0; slot < subscription->interests.count; slot++)
        if (subscription->interests.items[slot].plain)
            handle_set_add(wanted, subscription->class->kind == OBJECT_CLASS ? subscription->class->members.items[slot]
                                                                             : WHOLE_INTERACTION);
}

Hla__ClassFilter *describe_publication(const struct federate *publisher, const struct fom_class *class)
{
    if (!publication_of(publisher, class))
        return NULL;
    const struct federation *federation = publisher->federation;
    Hla__ClassFilter *filter = new_message(federation, &hla__class_filter__descriptor);
    size_t depth = 0;
    for (const struct fom_class *ancestor = class; ancestor; ancestor = ancestor->parent)
        depth++;
    filter->lineage = scratch_alloc(federation, depth * sizeof *filter->lineage);
    handle_set wanted = scratch_set(federation, class->members.count + 1);
    if (publication_of(publisher, class)->concerns_rti)
        handle_set_add(&wanted, WHOLE_INTERACTION);
    for (const struct fom_class *ancestor = class; ancestor; ancestor = ancestor->parent) {
        filter->lineage[filter->n_lineage++] = ancestor->handle;
        vec_for_each (subscription, &class_state(federation, ancestor)->plain_subscriptions)
            if ((*subscription)->federate != publisher)
                add_plain_interests(&wanted, *subscription);
    }
    filter->n_wanted_everywhere = wanted.count;
    filter->wanted_everywhere = wanted.items;
    filter->n_parameters = class->kind == INTERACTION_CLASS ? class->members.count : 0;
    filter->parameters = class->members.items;
    return filter;
}

static Hla__UpdateRegion *describe_association(const struct federate *publisher, const struct association *association)
{
    Hla__UpdateRegion *region = new_message(publisher->federation, &hla__update_region__descriptor);
    region->region = association->region->handle;
    region->attributes = scratch_alloc(publisher->federation, association->attributes.count * sizeof(uint32_t));
    vec_for_each (attribute, &association->attributes)
        if (object_owner(association->object, *attribute) == publisher->handle)
            region->attributes[region->n_attributes++] = *attribute;
    return region;
}

Hla__ObjectFilter *describe_object(const struct federate *publisher, const struct object *object)
{
    size_t count = 0;
    for (const struct association *association = object->associations; association; association = association->next)
        count += association->region->owner == publisher;
    /* One that has acquired it at a superclass has no filter for the class that subscribers may want it at. */
    if (count == 0 || object->end != UNBOUNDED || knowledge_of(publisher, object->handle)->class != object->class)
        return NULL;
    Hla__ObjectFilter *filter = new_message(publisher->federation, &hla__object_filter__descriptor);
    filter->object_class = object->class->handle;
    filter->regions = scratch_alloc(publisher->federation, count * sizeof(Hla__UpdateRegion *));
    for (const struct association *association = object->associations; association; association = association->next)
        if (association->region->owner == publisher)
            filter->regions[filter->n_regions++] = describe_association(publisher, association);
    return filter;
}

/* With room for that many boxes. */
static Hla__Extents *new_extents(const struct region *region, size_t boxes)
{
    const handle_set *dimensions = region_dimensions(region);
    Hla__Extents *extents = new_message(region->federation, &hla__extents__descriptor);
    extents->n_dimensions = dimensions->count;
    extents->dimensions = dimensions->items;
    extents->bounds = scratch_alloc(region->federation, boxes * dimensions->count * sizeof(struct range));
    return extents;
}

static void add_range(Hla__Extents *extents, struct range range)
{
    extents->bounds[extents->n_bounds++] = range.lower;
    extents->bounds[extents->n_bounds++] = range.upper;
}

static Hla__Extents *describe_extents(const struct region *region, enum role role)
{
    const struct version *version = first_open_version(region, role);
    if (has_long_plan(version))
        return NULL;
    Hla__Extents *extents = new_extents(region, MOST_VERSIONS);
    for (; version; version = version->later)
        for (size_t i = 0; i < extents->n_dimensions; i++)
            add_range(extents, version->ranges[i]);
    return extents;
}

static Hla__Interest *describe_interest(const struct region *region, Hla__Extents *extents)
{
    Hla__Interest *interest = new_message(region->federation, &hla__interest__descriptor);
    interest->extents = extents;
    interest->classes = scratch_alloc(region->federation, region->uses.count * sizeof(Hla__ClassInterest *));
    vec_for_each (use, &region->uses) {
        Hla__ClassInterest *class = new_message(region->federation, &hla__class_interest__descriptor);
        class->of_interactions = use->subscription->class->kind == INTERACTION_CLASS;
        class->subscribed_class = use->subscription->class->handle;
        class->n_attributes = use->attributes.count;
        class->attributes = use->attributes.items;
        interest->classes[interest->n_classes++] = class;
    }
    return interest;
}

Hla__Interest *describe_agent(const struct region *region)
{
    return describe_interest(region, describe_extents(region, ROLE_SUBSCRIPTION));
}

Hla__RegionFilter *describe_for_agents(const struct region *region)
{
    Hla__RegionFilter *filter = new_message(region->federation, &hla__region_filter__descriptor);
    if (region->used_for_updates) {
        filter->test = HLA__REGION_FILTER__TEST__RUN_AGENTS;
        filter->extents = describe_extents(region, ROLE_UPDATE);
    }
    return filter;
}

/* Along the update region's dimensions. */
static Hla__Interest *describe_intersection(const struct version *update, const struct version *subscription)
{
    Hla__Extents *extents = new_extents(update->history->region, 1);
    const handle_set *others = &subscription->history->dimensions;
    for (size_t i = 0; i < extents->n_dimensions; i++) {
        struct range range = update->ranges[i];
        if (handle_set_has(others, extents->dimensions[i])) {
            struct range other = subscription->ranges[handle_set_position(others, extents->dimensions[i])];
            range.lower = other.lower > range.lower ? other.lower : range.lower;
            range.upper = other.upper < range.upper ? other.upper : range.upper;
        }
        add_range(extents, range);
    }
    return describe_interest(subscription->history->region, extents);
}

/* Leaves only the subscription versions that another federate may still receive with. */
static void find_subscriptions(const struct region *region, const struct version *version, version_vec *overlaps)
{
    uint32_t kept = overlaps->count;
    ddm_overlaps(&region->federation->ddm, version, ALWAYS, overlaps);
    for (uint32_t i = kept; i < overlaps->count; i++) {
        const struct federate *subscriber = ((const struct region *)overlaps->items[i]->history->region)->owner;
        if (subscriber != region->owner && overlaps->items[i]->period.until > clock_position(&subscriber->clock))
            overlaps->items[kept++] = overlaps->items[i];
    }
    overlaps->count = kept;
}

Hla__RegionFilter *describe_intersections(const struct region *region, meeting_handler *on_meeting, void *context)
{
    Hla__RegionFilter *filter = new_message(region->federation, &hla__region_filter__descriptor);
    if (!region->used_for_updates || has_long_plan(first_open_version(region, ROLE_UPDATE)))
        return filter;
    Hla__Interest *found[MOST_INTERSECTIONS];
    size_t count = 0;
    version_vec *overlaps = &region->federation->overlaps;
    uint32_t base = overlaps->count;
    for (const struct version *version = first_open_version(region, ROLE_UPDATE); version; version = version->later) {
        find_subscriptions(region, version, overlaps);
        for (uint32_t i = base; i < overlaps->count; i++, count++) {
            on_meeting(context, region, overlaps->items[i]->history->region);
            if (count < MOST_INTERSECTIONS)
                found[count] = describe_intersection(version, overlaps->items[i]);
        }
        overlaps->count = base;
    }
    if (count > MOST_INTERSECTIONS)
        return filter;
    filter->test = HLA__REGION_FILTER__TEST__INTERSECTIONS;
    filter->intersections = scratch_alloc(region->federation, count * sizeof(Hla__Interest *));
    for (; filter->n_intersections < count; filter->n_intersections++)
        filter->intersections[filter->n_intersections] = found[filter->n_intersections];
    return filter;
}
