/* The callbacks that carry data. This is the hot path, so they are read in place and their values are not copied. */
#include "librtic/events.h"
#include "librtic/logical_time.h"
#include "librtic/settling.h"
#include "librtic/urgency.h"
#include "proto/values.h"

/* The two have one layout, so one array serves as either. */
union any_value {
    rtic_attribute_value of_attribute;
    rtic_parameter_value of_parameter;
};

ALWAYS_INLINE bool read_values(struct buffer *array, byte_span rest, rtic_reflection *event)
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

/* The fields that most deliveries lack. */
NEVER_INLINE bool read_rare_fields(rtic_connection *connection, struct field_reader *reader, rtic_reflection *event,
                                   struct urgency *urgency)
{
    byte_span regions;
    if (bytes_field_take(reader, DELIVERY_REGIONS, &regions) &&
        !read_regions(&caller_of(connection)->event_arena, regions, event))
        return false;
    urgency_take(urgency, reader);
    event->priority = urgency->priority;
    return field_pass_ends(reader);
}

ALWAYS_INLINE bool read_delivery(rtic_connection *connection, byte_span arguments, rtic_reflection *event,
                                 struct urgency *urgency)
{
    *event = (rtic_reflection){0};
    for (struct field_reader reader = field_reader_of(arguments); field_pass_begins(&reader);) {
        byte_span content;
        uint32_t order;
        handle_field_take(&reader, DELIVERY_SUBJECT, &event->object.id);
        if (bytes_field_take(&reader, DELIVERY_VALUES, &content) &&
            !read_values(&caller_of(connection)->event_values, content, event))
            return false;
        if (bytes_field_take(&reader, DELIVERY_TAG, &content))
            event->tag = (rtic_bytes){content.data, content.len};
        handle_field_take(&reader, DELIVERY_TRANSPORTATION, &event->transportation.id);
        handle_field_take(&reader, DELIVERY_PRODUCER, &event->producer.id);
        if (reader.at == reader.end)
            break;
        if (bytes_field_take(&reader, DELIVERY_TIME, &content) && !unbox_time(connection, content, &event->time))
            return false;
        if (number_field_take(&reader, DELIVERY_SENT_ORDER, &order))
            event->sent_order = order_of(order != 0);
        if (number_field_take(&reader, DELIVERY_RECEIVED_ORDER, &order))
            event->received_order = order_of(order != 0);
        if (bytes_field_take(&reader, DELIVERY_RETRACTION, &content) && !unbox_u64(content, &event->retraction.id))
            return false;
        if (reader.at == reader.end)
            break;
        struct field_reader rest = reader; /* a copy, so that `reader` can stay in registers */
        if (!read_rare_fields(connection, &rest, event, urgency))
            return false;
        reader = rest;
    }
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

bool deliver_directed_interaction(rtic_connection *connection, byte_span arguments)
{
    struct caller *caller = caller_of(connection);
    arena_reset(&caller->event_arena);
    const Hla__DirectedDelivery *delivery =
        arena_unpack(&caller->event_arena, &hla__directed_delivery__descriptor, arguments);
    rtic_reflection read;
    if (!delivery || !read_values(&caller->event_values, delivery->values, &read))
        return false;
    rtic_directed_interaction event = {
        .interaction_class = {unbox_handle(delivery->interaction_class)},
        .object = {unbox_handle(delivery->object)},
        .values = (const void *)read.values,
        .value_count = read.value_count,
        .tag = {delivery->tag.data, delivery->tag.len},
        .producer = {unbox_handle(delivery->producer)},
        .sent_order = order_of(delivery->sent_order == HLA__ORDER_TYPE__TIMESTAMP),
        .received_order = order_of(delivery->received_order == HLA__ORDER_TYPE__TIMESTAMP),
        .transportation = {unbox_handle(delivery->transportation)},
        .priority = delivery->priority,
    };
    if (event.interaction_class.id == 0 || event.object.id == 0 ||
        !read_stamp(connection, delivery->time, delivery->retraction, &event.time, &event.retraction))
        return false;
    struct urgency urgency = {delivery->priority, delivery->deadline, delivery->waited, delivery->has_priority,
                              delivery->causal_order};
    if (urgency.prioritized)
        urgency_begin(connection);
    NOTIFY(connection, receive_directed_interaction, &event);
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
    settling_forget_object(connection, event.object.id);
    if (urgency.prioritized)
        urgency_begin(connection);
    NOTIFY(connection, remove_object, &event);
    if (urgency.prioritized)
        urgency_end(connection, &urgency);
    return true;
}
