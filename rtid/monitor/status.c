#include "rtid/monitor/status.h"

#include "rtid/federation/counters.h"
#include "rtid/federation/queued.h"
#include "rtid/federation/region.h"
#include "rtid/federation/synchronization.h"
#include "rtid/monitor/holdups.h"
#include "rtid/monitor/watch.h"

enum { MOST_REGIONS_SHOWN = 2000, MOST_REGIONS_EXAMINED = 10 * MOST_REGIONS_SHOWN, MOST_MISSING_NAMED = 100 };

/* A name from a FOM or a host is UTF-8 too, but one that is not must not hide the rest. */
static json_t *text_or_null(const char *text)
{
    json_t *string = text ? json_string(text) : NULL;
    return string ? string : json_null();
}

/* As text, because JSON's numbers do not hold every time exactly. */
static json_t *time_if(bool applies, const struct federate *federate, logical_time time)
{
    return text_or_null(applies ? time_text(federate->federation->coordinator.type, time).text : NULL);
}

static json_t *name_of(const struct federate *federate)
{
    return text_or_null(federate ? federate->name : NULL);
}

static void put(json_t *object, const char *key, json_t *value)
{
    json_object_set_new(object, key, value);
}

static void put_count(json_t *object, const char *key, uint64_t count)
{
    put(object, key, json_integer((json_int_t)count));
}

static json_t *describe_federate(const struct federate *federate)
{
    const struct clock *clock = &federate->clock;
    const struct session *session = session_of_federate(federate);
    const struct session *reader = federate->is_lost ? NULL : session->paused_for;
    const struct event_queue *queue = &federate->inbox.messages;
    logical_time requested = clock->flush_to != NEVER ? clock->flush_to : clock->requested;
    json_t *entry = json_object();
    put(entry, "name", name_of(federate));
    put_count(entry, "handle", federate->handle);
    put(entry, "type", text_or_null(federate->type));
    put(entry, "host", text_or_null(federate->peer->host));
    put(entry, "connected", json_boolean(!federate->is_lost && federate->peer->resumable_until == 0));
    put(entry, "condition", json_string(condition_of(federate)));
    put(entry, "regulating", json_boolean(clock->regulating));
    put(entry, "constrained", json_boolean(clock->constrained));
    put(entry, "time", time_if(true, federate, clock->now));
    put(entry, "lookahead", time_if(clock->regulating, federate, clock->lookahead));
    put(entry, "bound", time_if(clock->regulating, federate, clock->regulating ? bound_of(federate) : 0));
    put(entry, "request", text_or_null(pending_request(federate)));
    put(entry, "requested_time", time_if(clock->advance != NOT_ADVANCING, federate, requested));
    put(entry, "waits_for", name_of(time_holder_for(federate)));
    put(entry, "paused_for", name_of(reader ? reader->client.federate : NULL));
    put_count(entry, "queued_messages", queue->run.count - queue->run_taken + queue->heap.count);
    put_count(entry, "held_bytes", buffer_size(&federate->inbox.held));
    put_count(entry, "unread_bytes", federate->is_lost ? 0 : session_unread(session));
    return entry;
}

static json_t *describe_point(const struct federation *federation, const struct synchronization_point *point)
{
    json_t *entry = json_object(), *missing = json_array();
    for (uint32_t i = 0; i < point->awaited.count && i < MOST_MISSING_NAMED; i++)
        json_array_append_new(missing, name_of(federate_with_handle(federation, point->awaited.items[i])));
    put(entry, "label", text_or_null(point->label));
    put_count(entry, "members", point->members.count);
    put_count(entry, "missing_count", point->awaited.count);
    put(entry, "missing", missing);
    return entry;
}

static json_t *describe_counters(const struct federation *federation)
{
    json_t *entry = json_object();
    struct counters counters = counters_of(federation);
    for (size_t i = 0; i < COUNTERS; i++)
        put_count(entry, counters.items[i].name, counters.items[i].value);
    return entry;
}

static json_t *describe_federation(struct federation *federation)
{
    static const char *const phases[] = {
        [FEDERATION_RUNNING] = "running", [FEDERATION_SAVING] = "saving", [FEDERATION_RESTORING] = "restoring"};
    json_t *entry = json_object(), *federates = json_array(), *points = json_array(), *dimensions = json_array();
    vec_for_each (federate, &federation->federates)
        json_array_append_new(federates, describe_federate(*federate));
    vec_for_each (point, &federation->synchronization_points)
        json_array_append_new(points, describe_point(federation, *point));
    vec_for_each (dimension, &federation->fom->dimensions)
        json_array_append_new(dimensions,
                              json_pack("{s:o, s:I, s:b}", "name", text_or_null((*dimension)->name), "upper_bound",
                                        (json_int_t)(*dimension)->upper_bound, "in_use",
                                        federation->ddm.dimensions.items[(*dimension)->handle - 1].space != NULL));
    struct rates rates = rates_of(federation);
    put(entry, "name", text_or_null(federation->name));
    put(entry, "phase", json_string(phases[federation->saves.phase]));
    put(entry, "time_type", json_string(time_type_name(federation->coordinator.type)));
    put(entry, "ddm_scheme", json_string(federation->ddm.options.scheme->name));
    put_count(entry, "objects", federation->object_count);
    put_count(entry, "regions", federation->regions.count);
    put_count(entry, "queued_bytes", queued_exactly(federation));
    put(entry, "sent_per_second", json_real(rates.sent));
    put(entry, "delivered_per_second", json_real(rates.delivered));
    put(entry, "federates", federates);
    put(entry, "synchronization_points", points);
    put(entry, "dimensions", dimensions);
    put(entry, "counters", describe_counters(federation));
    return entry;
}

json_t *status_of(const struct sessions *all)
{
    json_t *status = allocated(json_object()), *federations = json_array();
    vec_for_each (federation, &all->executive.federations)
        json_array_append_new(federations, describe_federation(*federation));
    put(status, "version", json_string(PROJECT_VERSION));
    put_count(status, "sessions", all->by_id.count);
    put(status, "federations", federations);
    return status;
}

/* Returns whether the region names the dimension. */
static bool range_along(const struct version *version, const struct fom_dimension *dimension, struct range *range)
{
    uint32_t axis = handle_set_find(&version->history->dimensions, dimension->handle);
    if (axis != UINT32_MAX)
        *range = version->ranges[axis];
    else if (dimension->has_default)
        *range = (struct range){dimension->default_lower, dimension->default_upper};
    else
        *range = (struct range){0, dimension->upper_bound};
    return axis != UINT32_MAX;
}

/* As it is at its owner's time. NULL if it has no extent there, or neither dimension. */
static json_t *describe_region(const struct region *region, const struct fom_dimension *x,
                               const struct fom_dimension *y)
{
    const struct version *version = history_at(region_history(region), clock_position(&region->owner->clock));
    struct range along_x, along_y;
    if (!version)
        return NULL;
    bool has_x = range_along(version, x, &along_x), has_y = range_along(version, y, &along_y);
    if (!has_x && !has_y)
        return NULL;
    return json_pack("{s:i, s:b, s:[I,I], s:[I,I]}", "owner", (int)region->owner->handle, "subscribes",
                     region->uses.count > 0, "x", (json_int_t)along_x.lower, (json_int_t)along_x.upper, "y",
                     (json_int_t)along_y.lower, (json_int_t)along_y.upper);
}

/* The map's order is that of a hash, so its first entries are a fair sample, and the same one each time. */
json_t *status_of_regions(const struct federation *federation, const struct fom_dimension *x,
                          const struct fom_dimension *y)
{
    json_t *result = allocated(json_object()), *shown = json_array();
    uint32_t examined = 0;
    map_for_each (region, &federation->regions, struct region) {
        if (examined == MOST_REGIONS_EXAMINED || json_array_size(shown) == MOST_REGIONS_SHOWN)
            break;
        examined++;
        json_t *entry = describe_region(region, x, y);
        if (entry)
            json_array_append_new(shown, entry);
    }
    put_count(result, "total", federation->regions.count);
    put_count(result, "examined", examined);
    put(result, "regions", shown);
    return result;
}
