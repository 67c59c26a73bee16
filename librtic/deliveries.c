/* The callbacks that carry data. This is the hot path, so they are read in place and their values are not copied. */
#include "librtic/events.h"
#include "librtic/logical_time.h"
#include "librtic/urgency.h"
#include "proto/values.h"

/* The two have one layout, so one array serves as either. */
union any_value {
    rtic_attribute_value of_attribute;
    rtic_parameter_value of_parameter;
};

static bool read_values(struct buffer *array, byte_span rest, rtic_reflection *event)
{
    array->size = 0;
    while (rest.len > 0) {
        struct handle_value entry;
        if (!values_take(&rest, &entry) || entry.handle == 0 || !buffer_reserve(array, sizeof(union any_value)))
            return false;
        union any_value *value = (void *)(array->data + array->size);
        value->of_attribute = (rtic_attribute_value){{entry.handle}, {entry.value.data, entry.value.len}};
        array->size += sizeof *value;
    }
    event->values = (const void *)array->data;
    event->value_count = array->size / sizeof(union any_value);
    return true;
}

static bool read_region(struct arena *arena, const Hla__ConveyedRegion *conveyed, rtic_conveyed_region *region)
{
    rtic_range *ranges = arena_alloc(arena, conveyed->n_ranges * sizeof *ranges);
    if (!ranges)
        return false;
    for (size_t i = 0; i < conveyed->n_ranges; i++) {
        const Hla__DimensionRange *range = conveyed->ranges[i];
        if (!range->range)
            return false;
        ranges[i] = (rtic_range){{unbox_handle(range->dimension)}, range->range->lower, range->range->upper};
    }
    *region = (rtic_conveyed_region){ranges, conveyed->n_ranges};
    return true;
}

static bool read_regions(struct arena *arena, byte_span encoded, rtic_reflection *event)
{
    arena_reset(arena);
    const Hla__ConveyedRegionSet *set = arena_unpack(arena, &hla__conveyed_region_set__descriptor, encoded);
    rtic_conveyed_region *regions = set ? arena_alloc(arena, set->n_regions * sizeof *regions) : NULL;
    if (!regions)
        return false;
    for (size_t i = 0; i < set->n_regions; i++)
        if (!read_region(arena, set->regions[i], &regions[i]))
            return false;
    event->regions = regions;
    event->region_count = set->n_regions;
    return true;
}

/* Both may be absent. */
static bool read_stamp(const rtic_connection *connection, byte_span boxed_time, byte_span boxed_retraction,
                       rtic_time *time, rtic_retraction *retraction)
{
    return (boxed_time.len == 0 || unbox_time(connection, boxed_time, time)) &&
           (boxed_retraction.len == 0 || unbox_u64(boxed_retraction, &retraction->id));
}

static rtic_order order_of(bool timestamp)
{
    return timestamp ? RTIC_TIMESTAMP_ORDER : RTIC_RECEIVE_ORDER;
}

static bool read_field(rtic_connection *connection, struct field field, rtic_reflection *event, struct urgency *urgency)
{
    switch (field.number) {
    case DELIVERY_SUBJECT:
        event->object.id = unbox_handle(field.content);
        return true;
    case DELIVERY_VALUES:
        return read_values(&caller_of(connection)->event_values, field.content, event);
    case DELIVERY_TAG:
        event->tag = (rtic_bytes){field.content.data, field.content.len};
        return true;
    case DELIVERY_TRANSPORTATION:
        event->transportation.id = unbox_handle(field.content);
        return true;
    case DELIVERY_PRODUCER:
        event->producer.id = unbox_handle(field.content);
        return true;
    case DELIVERY_REGIONS:
        return read_regions(&caller_of(connection)->event_arena, field.content, event);
    case DELIVERY_TIME:
        return unbox_time(connection, field.content, &event->time);
    case DELIVERY_SENT_ORDER:
        event->sent_order = order_of(field.value != 0);
        return true;
    case DELIVERY_RECEIVED_ORDER:
        event->received_order = order_of(field.value != 0);
        return true;
    case DELIVERY_RETRACTION:
        return unbox_u64(field.content, &event->retraction.id);
    default:
        urgency_take(urgency, field);
        return true;
    }
}

static bool read_delivery(rtic_connection *connection, byte_span rest, rtic_reflection *event, struct urgency *urgency)
{
    *event = (rtic_reflection){0};
    for (struct field field; rest.len > 0;)
        if (!any_field_take(&rest, &field) || !read_field(connection, field, event, urgency))
            return false;
    event->priority = urgency->priority;
    return event->object.id != 0;
}

bool deliver_reflection(rtic_connection *connection, byte_span arguments)
{
    rtic_reflection event;
    struct urgency urgency = {0};
    if (!read_delivery(connection, arguments, &event, &urgency))
        return false;
    if (urgency.prioritized)
        urgency_begin(connection);
    /* Newer ones may have overtaken all its values. */
    if (event.value_count > 0 || event.transportation.id != TRANSPORTATION_BEST_EFFORT)
        NOTIFY(connection, reflect_attribute_values, &event);
    if (urgency.prioritized)
        urgency_end(connection, &urgency);
    return true;
}

bool deliver_interaction(rtic_connection *connection, byte_span arguments)
{
    rtic_reflection read;
    struct urgency urgency = {0};
    if (!read_delivery(connection, arguments, &read, &urgency))
        return false;
    rtic_interaction event = {
        .interaction_class = {read.object.id},
        .values = (const void *)read.values,
        .value_count = read.value_count,
        .tag = read.tag,
        .producer = read.producer,
        .time = read.time,
        .sent_order = read.sent_order,
        .received_order = read.received_order,
        .retraction = read.retraction,
        .transportation = read.transportation,
        .regions = read.regions,
        .region_count = read.region_count,
        .priority = read.priority,
    };
    if (urgency.prioritized)
        urgency_begin(connection);
    NOTIFY(connection, receive_interaction, &event);
    if (urgency.prioritized)
        urgency_end(connection, &urgency);
    return true;
}

bool deliver_removal(rtic_connection *connection, byte_span arguments)
{
    arena_reset(&caller_of(connection)->event_arena);
    const Hla__Removal *removal =
        arena_unpack(&caller_of(connection)->event_arena, &hla__removal__descriptor, arguments);
    if (!removal)
        return false;
    rtic_removal event = {
        .object = {unbox_handle(removal->object)},
        .tag = {removal->tag.data, removal->tag.len},
        .producer = {unbox_handle(removal->producer)},
        .sent_order = order_of(removal->sent_order == HLA__ORDER_TYPE__TIMESTAMP),
        .received_order = order_of(removal->received_order == HLA__ORDER_TYPE__TIMESTAMP),
        .priority = removal->priority,
    };
    if (event.object.id == 0 ||
        !read_stamp(connection, removal->time, removal->retraction, &event.time, &event.retraction))
        return false;
    struct urgency urgency = {removal->priority, removal->deadline, removal->waited, removal->has_priority,
                              removal->causal_order};
    if (urgency.prioritized)
        urgency_begin(connection);
    NOTIFY(connection, remove_object, &event);
    if (urgency.prioritized)
        urgency_end(connection, &urgency);
    return true;
}
