/* Restoring what belongs to the federation as a whole. */
#include <stdarg.h>
#include <stdio.h>

#include "rtid/base/text.h"
#include "rtid/federation/management.h"
#include "rtid/federation/priorities.h"
#include "rtid/federation/synchronization.h"
#include "rtid/save/reader.h"

/* Leaves room for more below the handles of the management object model. */
#define HIGHEST_HANDLE (FEDERATION_OBJECT - (UINT32_C(1) << 24))

void reject(struct reader *reader, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(reader->problem->message, sizeof reader->problem->message, format, arguments);
    va_end(arguments);
    longjmp(reader->escape, 1);
}

const char *take_text(struct reader *reader, const char *text)
{
    DEMAND(reader, text_is_utf8(text), "a name is not UTF-8");
    return text;
}

logical_time take_time(struct reader *reader, uint64_t bits)
{
    DEMAND(reader, bits <= time_final(reader->federation->coordinator.type), "a time is out of range");
    return bits;
}

logical_time take_time_or_never(struct reader *reader, uint64_t bits)
{
    return bits == NEVER ? NEVER : take_time(reader, bits);
}

time_bound take_bound(struct reader *reader, uint64_t bits)
{
    take_time(reader, bound_time(bits));
    return bits;
}

static void check_term(struct reader *reader, const struct terms *present, const Saved__Term *saved)
{
    for (const struct term *term = present->items; term < present->items + present->count; term++) {
        if (strcmp(term->key, saved->key) != 0)
            continue;
        if (strcmp(term->value, saved->value) != 0)
            reject(reader, "its %s is %.64s, but the federation's is %s", term->key, saved->value, term->value);
        return;
    }
    reject(reader, "it depends on \"%.64s\", which this rtid does not know", saved->key);
}

static void read_own_state(struct reader *reader, const Saved__Federation *root)
{
    struct federation *federation = reader->federation;
    DEMAND(reader,
           root->last_federate <= HIGHEST_HANDLE && root->last_object <= HIGHEST_HANDLE &&
               root->last_region <= HIGHEST_HANDLE && root->arrivals <= INT64_MAX,
           "a counter is out of range");
    federation->saves.last.time = take_time_or_never(reader, root->time);
    federation->saves.last.label = copy_text(root->label);
    federation->last_federate = root->last_federate;
    federation->last_object = root->last_object;
    federation->last_region = root->last_region;
    federation->arrivals = root->arrivals;
    federation->routed_until = take_bound(reader, root->routed_until);
    federation->switches[SWITCH_AUTO_PROVIDE] = root->auto_provide;
    federation->tracks_scope = root->tracks_scope;
    federation->reduces_rates = root->reduces_rates;
}

static void read_producer(struct reader *reader, const Saved__Producer *saved)
{
    struct federation *federation = reader->federation;
    DEMAND(reader, saved->handle - 1 < federation->last_federate || saved->handle == RTI_ITSELF,
           "a federate's handle was never given out");
    DEMAND(reader, !map_get(&reader->producers, saved->handle), "two federates have one handle");
    struct producer *producer = producer_create(federation, saved->handle, take_text(reader, saved->name));
    map_put(&reader->producers, saved->handle, producer);
    if (saved->handle == RTI_ITSELF)
        federation->management.producer = producer_retain(producer);
}

/* With `among`, they must be in that set. */
static void add_federates(struct reader *reader, handle_set *set, const handle_set *among, const uint32_t *handles,
                          size_t count)
{
    for (size_t i = 0; i < count; i++) {
        DEMAND(reader, !among || handle_set_has(among, handles[i]), "a synchronization point counts an outsider");
        handle_set_add(set, take_federate(reader, handles[i])->handle);
    }
}

static void read_point(struct reader *reader, const Saved__Point *saved)
{
    DEMAND(reader, saved->n_awaited > 0 && !synchronization_point_labelled(reader->federation, saved->label),
           "a synchronization point is repeated, or awaits nobody");
    struct synchronization_point *point =
        synchronization_point_add(reader->federation, take_text(reader, saved->label), saved->tag);
    point->includes_joiners = saved->includes_joiners;
    add_federates(reader, &point->members, NULL, ALL_OF(saved, members));
    add_federates(reader, &point->awaited, &point->members, ALL_OF(saved, awaited));
    add_federates(reader, &point->failed, &point->members, ALL_OF(saved, failed));
}

static void read_description(struct reader *reader, const Saved__Description *saved)
{
    description_vec *all = &reader->federation->priorities->descriptions;
    DEMAND(reader,
           all->count < MOST_DESCRIPTIONS && saved->period > 0 && saved->deadline > 0 && saved->cost > 0 &&
               (!saved->of_interactions || saved->n_attributes == 0),
           "a description of traffic is out of range");
    struct description description = {
        .traffic.class = take_class(reader, kind_of(saved->of_interactions), saved->class_handle),
        .federate = take_federate(reader, saved->federate)->handle,
        .task = {.period = saved->period,
                 .deadline = saved->deadline,
                 .cost = saved->cost,
                 .importance = saved->importance},
    };
    handle_set attributes = take_attributes(reader, description.traffic.class, ALL_OF(saved, attributes));
    handle_set_add_all(&description.traffic.attributes, &attributes);
    vec_push(all, description);
}

static void read_federation(struct reader *reader, const Saved__Federation *root, const char *label)
{
    if (strcmp(root->name, reader->federation->name) != 0 || strcmp(root->label, label) != 0)
        reject(reader, "it holds the save \"%.64s\" of \"%.64s\"", root->label, root->name);
    struct terms terms = terms_of(reader->federation);
    saved_for_each (term, root, terms)
        check_term(reader, &terms, term);
    DEMAND(reader, root->model, "it has no object model");
    read_model(reader, root->model);
    read_own_state(reader, root);
    saved_for_each (producer, root, producers)
        read_producer(reader, producer);
    saved_for_each (federate, root, federates)
        read_federate(reader, federate);
    read_regions(reader, root);
    close_subscriptions(reader);
    saved_for_each (object, root, objects)
        read_object(reader, object);
    read_log(reader, root);
    saved_for_each (federate, root, federates)
        read_view(reader, federate);
    saved_for_each (object, root, objects)
        read_ownership(reader, object);
    check_clocks(reader);
    saved_for_each (point, root, points)
        read_point(reader, point);
    saved_for_each (description, root, descriptions)
        read_description(reader, description);
    saved_for_each (send, root, postponed)
        read_postponed(reader, send);
}

static bool try_to_read(struct reader *reader, const char *label, byte_span content)
{
    if (setjmp(reader->escape) != 0)
        return false;
    const Saved__Federation *root = arena_unpack(&reader->memory, &saved__federation__descriptor, content);
    if (!root)
        reject(reader, "its content cannot be decoded");
    read_federation(reader, root, label);
    return true;
}

static void reader_free(struct reader *reader)
{
    vec_for_each (placeholder, &reader->placeholders)
        version_unlog((*placeholder)->version, &(*placeholder)->in_log);
    vec_for_each (region, &reader->regions)
        region_release(*region);
    map_for_each (object, &reader->objects, struct object)
        object_release(reader->federation, object);
    map_for_each (producer, &reader->producers, struct producer)
        producer_release(reader->federation, producer);
    for (int kind = 0; kind < CLASS_KINDS; kind++) {
        map_free(&reader->classes[kind]);
        map_free(&reader->members[kind]);
    }
    struct map *maps[] = {&reader->dimensions, &reader->transportations,   &reader->rates,   &reader->producers,
                          &reader->objects,    &reader->regions_by_handle, &reader->versions};
    for (size_t i = 0; i < COUNT_OF(maps); i++)
        map_free(maps[i]);
    vec_free(&reader->regions);
    vec_free(&reader->placeholders);
    heap_free(&reader->by_place);
    heap_free(&reader->by_plain_place);
    arena_free(&reader->memory);
}

struct federation *snapshot_read(const struct federation *present, const char *label, byte_span content,
                                 struct save_problem *problem)
{
    struct federation *federation = federation_create_aside(present);
    struct reader reader = {.federation = federation, .problem = problem};
    bool is_whole = try_to_read(&reader, label, content);
    reader_free(&reader);
    if (is_whole)
        return federation;
    federation_dismantle(federation);
    return NULL;
}
