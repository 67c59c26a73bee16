#include "rtid/federation/filters.h"

#include "rtid/federation/filter_descriptions.h"

typedef VEC(const struct fom_class *) class_vec;

/* A federate that understands filters. */
struct publisher {
    struct federate *federate;
    struct map agents, objects; /* those that it has been given, by handle */
    class_vec changed_publications;
    VEC(Hla__Filter *) news; /* in scratch memory, while shipping */
};

struct watched_region {
    struct region *region; /* retained until its deletion has been shipped */
    bool changed, described;
    handle_set interaction_classes;
    handle_set met; /* the update regions whose owners may know of an intersection with this one */
};

struct sender_filters {
    struct federation *federation;
    enum sender_filter kind;
    VEC(struct publisher *) publishers;
    struct map regions; /* struct watched_region */

    bool changed;
    VEC(struct watched_region *) changed_regions;
    VEC(struct object *) changed_objects;
    class_vec changed_subscriptions;
};

struct sender_filters *filters_create(struct federation *federation)
{
    enum sender_filter kind = federation->ddm.options.scheme->sender_filter;
    if (kind == SENDER_FILTERS_NOTHING || federation->switches[SWITCH_ALLOW_RELAXED_DDM])
        return NULL;
    struct sender_filters *filters = allocate(sizeof *filters);
    *filters = (struct sender_filters){.federation = federation, .kind = kind};
    return filters;
}

static struct publisher *publisher_with_handle(const struct sender_filters *filters, uint32_t handle)
{
    vec_for_each (publisher, &filters->publishers)
        if ((*publisher)->federate->handle == handle)
            return *publisher;
    return NULL;
}

void filters_joined(struct sender_filters *filters, struct federate *federate)
{
    if (!federate->peer->has_extensions)
        return;
    struct publisher *publisher = allocate(sizeof *publisher);
    *publisher = (struct publisher){.federate = federate};
    vec_push(&filters->publishers, publisher);
}

void filters_resigned(struct sender_filters *filters, const struct federate *federate)
{
    struct publisher *publisher = publisher_with_handle(filters, federate->handle);
    if (!publisher)
        return;
    vec_remove(&filters->publishers, publisher);
    map_free(&publisher->agents);
    map_free(&publisher->objects);
    vec_free(&publisher->changed_publications);
    vec_free(&publisher->news);
    free(publisher);
}

void filters_publication_changed(struct sender_filters *filters, const struct federate *federate,
                                 const struct fom_class *class)
{
    struct publisher *publisher = publisher_with_handle(filters, federate->handle);
    if (publisher)
        vec_push(&publisher->changed_publications, class);
    filters->changed = true;
}

void filters_subscription_changed(struct sender_filters *filters, const struct fom_class *class)
{
    vec_push(&filters->changed_subscriptions, class);
    filters->changed = true;
}

void filters_object_changed(struct sender_filters *filters, struct object *object)
{
    vec_push(&filters->changed_objects, object_retain(object));
    filters->changed = true;
}

static void note_change(struct sender_filters *filters, struct watched_region *watched)
{
    if (!watched || watched->changed)
        return;
    vec_push(&filters->changed_regions, watched);
    watched->changed = filters->changed = true;
}

void filters_region_changed(struct sender_filters *filters, struct region *region)
{
    struct watched_region *watched = map_get(&filters->regions, region->handle);
    if (!watched && region->owner) {
        watched = allocate(sizeof *watched);
        *watched = (struct watched_region){.region = region_retain(region)};
        map_put(&filters->regions, region->handle, watched);
    }
    note_change(filters, watched);
}

void filters_region_used(struct sender_filters *filters, struct region *region, const struct fom_class *class)
{
    struct watched_region *watched = map_get(&filters->regions, region->handle);
    if (class->kind == OBJECT_CLASS || handle_set_add(&watched->interaction_classes, class->handle))
        note_change(filters, watched);
}

/* The caller fills in the part for its kind, unless it is withdrawn. */
static Hla__Filter *add_news(struct publisher *publisher, Hla__Filter__Kind kind, uint32_t handle)
{
    Hla__Filter *filter = scratch_alloc(publisher->federate->federation, sizeof *filter);
    hla__filter__init(filter);
    filter->kind = kind;
    filter->handle = handle;
    vec_push(&publisher->news, filter);
    return filter;
}

/* Returns whether the publisher had been given it before. */
static bool record_given(struct map *given, uint32_t handle, bool is_given)
{
    bool was_given = map_remove(given, handle);
    if (is_given)
        map_put(given, handle, given);
    return was_given;
}

static void ship_class(struct publisher *publisher, const struct fom_class *class)
{
    Hla__Filter__Kind kind =
        class->kind == OBJECT_CLASS ? HLA__FILTER__KIND__OBJECT_CLASS : HLA__FILTER__KIND__INTERACTION_CLASS;
    add_news(publisher, kind, class->handle)->published = describe_publication(publisher->federate, class);
}

static void ship_subclasses(struct publisher *publisher, const struct fom_class *class)
{
    map_for_each (publication, &publisher->federate->publications[class->kind], const struct publication)
        if (fom_class_is_a(publication->class, class))
            ship_class(publisher, publication->class);
}

static void ship_object(struct publisher *publisher, const struct object *object)
{
    Hla__ObjectFilter *description = describe_object(publisher->federate, object);
    if (record_given(&publisher->objects, object->handle, description) || description)
        add_news(publisher, HLA__FILTER__KIND__OBJECT, object->handle)->object = description;
}

static bool needs_agent(const struct federate *federate, const struct region *region)
{
    if (region->owner == federate)
        return false;
    vec_for_each (use, &region->uses) {
        const struct fom_class *class = use->subscription->class;
        map_for_each (publication, &federate->publications[class->kind], const struct publication)
            if (fom_class_is_a(publication->class, class))
                return true;
    }
    return false;
}

static void ship_agent(struct publisher *publisher, const struct watched_region *watched)
{
    const struct region *region = watched->region;
    bool needed = needs_agent(publisher->federate, region);
    if (record_given(&publisher->agents, region->handle, needed) != needed || (needed && watched->changed))
        add_news(publisher, HLA__FILTER__KIND__AGENT, region->handle)->agent = needed ? describe_agent(region) : NULL;
}

static void ship_agents(const struct sender_filters *filters, struct publisher *publisher)
{
    if (publisher->changed_publications.count > 0) {
        map_for_each (watched, &filters->regions, const struct watched_region)
            ship_agent(publisher, watched);
        return;
    }
    vec_for_each (watched, &filters->changed_regions)
        ship_agent(publisher, *watched);
}

/* A subscription's change is a change for the update regions that it met before, and for those that it meets now. */
static void spread_change(struct sender_filters *filters, struct watched_region *watched)
{
    vec_for_each (handle, &watched->met)
        note_change(filters, map_get(&filters->regions, *handle));
    watched->met.count = 0;
    const struct region *region = watched->region;
    if (region->uses.count == 0)
        return;
    version_vec *overlaps = &filters->federation->overlaps;
    uint32_t base = overlaps->count;
    for (const struct version *version = first_open_version(region, ROLE_SUBSCRIPTION); version;
         version = version->later)
        ddm_overlaps(&filters->federation->ddm, version, ALWAYS, overlaps);
    for (uint32_t i = base; i < overlaps->count; i++) {
        const struct region *updates = overlaps->items[i]->history->region;
        if (updates && updates->owner != region->owner)
            note_change(filters, map_get(&filters->regions, updates->handle));
    }
    overlaps->count = base;
}

static void remember_meeting(void *filters, const struct region *updates, const struct region *subscription)
{
    struct watched_region *watched = map_get(&((struct sender_filters *)filters)->regions, subscription->handle);
    handle_set_add(&watched->met, updates->handle);
}

/* Even a region that is not used for updates is described once, so that librtic has somewhere to note its changes. */
static void ship_own_region(struct sender_filters *filters, struct watched_region *watched)
{
    const struct region *region = watched->region;
    struct publisher *publisher = publisher_with_handle(filters, region_history(region)->owner);
    if (!publisher || (watched->described && region->owner && !region->used_for_updates))
        return;
    watched->described = true;
    Hla__Filter *filter = add_news(publisher, HLA__FILTER__KIND__REGION, region->handle);
    if (!region->owner)
        return;
    filter->region = filters->kind == SENDER_RUNS_AGENTS ? describe_for_agents(region)
                                                         : describe_intersections(region, remember_meeting, filters);
    filter->region->n_interaction_classes = watched->interaction_classes.count;
    filter->region->interaction_classes = watched->interaction_classes.items;
}

static void ship_to(struct sender_filters *filters, struct publisher *publisher)
{
    vec_for_each (class, &publisher->changed_publications)
        ship_class(publisher, *class);
    vec_for_each (class, &filters->changed_subscriptions)
        ship_subclasses(publisher, *class);
    vec_for_each (object, &filters->changed_objects)
        ship_object(publisher, *object);
    if (filters->kind == SENDER_RUNS_AGENTS)
        ship_agents(filters, publisher);

    Hla__Filters arguments = HLA__FILTERS__INIT;
    arguments.n_filters = publisher->news.count;
    arguments.filters = publisher->news.items;
    if (arguments.n_filters > 0)
        call_back(publisher->federate->peer, CALLBACK_CHANGE_FILTERS, &arguments.base);
    filters->federation->meter.filter_messages += arguments.n_filters;
    publisher->news.count = publisher->changed_publications.count = 0;
}

static void free_watched(struct watched_region *watched)
{
    region_release(watched->region);
    vec_free(&watched->interaction_classes);
    vec_free(&watched->met);
    free(watched);
}

static void forget_changes(struct sender_filters *filters)
{
    vec_for_each (watched, &filters->changed_regions) {
        (*watched)->changed = false;
        if (!(*watched)->region->owner)
            free_watched(map_remove(&filters->regions, (*watched)->region->handle));
    }
    vec_for_each (object, &filters->changed_objects)
        object_release(filters->federation, *object);
    filters->changed_regions.count = filters->changed_objects.count = filters->changed_subscriptions.count = 0;
    filters->changed = false;
}

void filters_ship_changes(struct sender_filters *filters)
{
    if (!filters->changed)
        return;
    TIME_AS_DDM(filters->federation);
    if (filters->kind == SENDER_KNOWS_INTERSECTIONS)
        for (uint32_t i = 0, count = filters->changed_regions.count; i < count; i++)
            spread_change(filters, filters->changed_regions.items[i]);
    vec_for_each (watched, &filters->changed_regions)
        ship_own_region(filters, *watched);
    vec_for_each (publisher, &filters->publishers)
        ship_to(filters, *publisher);
    forget_changes(filters);
}

void filters_destroy(struct sender_filters *filters)
{
    if (!filters)
        return;
    forget_changes(filters);
    while (filters->publishers.count > 0)
        filters_resigned(filters, filters->publishers.items[0]->federate);
    map_for_each (watched, &filters->regions, struct watched_region)
        free_watched(watched);
    vec_free(&filters->publishers);
    map_free(&filters->regions);
    vec_free(&filters->changed_regions);
    vec_free(&filters->changed_objects);
    vec_free(&filters->changed_subscriptions);
    free(filters);
}
