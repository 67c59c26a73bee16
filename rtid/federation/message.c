#include "rtid/federation/message.h"

#include "proto/layouts.h"
#include "proto/values.h"
#include "rtid/base/pool.h"

struct message *message_keep(const struct message *message, uint32_t expected_recipients)
{
    size_t handles_size = message->value_count * sizeof *message->handles;
    size_t size = sizeof *message + expected_recipients * sizeof(struct recipient) +
                  message->region_count * sizeof *message->regions + handles_size + message->values.len +
                  message->tag.len;
    struct message *kept = pool_take(size);
    *kept = *message;
    kept->size = (uint32_t)size;
    kept->recipients.items = (struct recipient *)(kept + 1);
    kept->recipients.capacity = expected_recipients;
    kept->kept = true;
    kept->next_passel = kept;
    producer_retain(kept->sender);
    if (kept->object)
        object_retain(kept->object);

    kept->regions = (struct carried_region *)(kept->recipients.items + expected_recipients);
    for (uint32_t i = 0; i < kept->region_count; i++) {
        struct carried_region *carried = &kept->regions[i];
        *carried = (struct carried_region){.version = message->regions[i].version, .message = kept};
        if (!carried->version)
            continue;
        list_append(&carried->version->log, &carried->in_log);
        carried->version->logged_until = later_of(carried->version->logged_until, kept->time + 1);
    }
    uint32_t *handles = (uint32_t *)(kept->regions + kept->region_count);
    kept->handles = handles;
    kept->values.data = span_copy((uint8_t *)handles, span_of(message->handles, handles_size));
    kept->tag.data = span_copy(kept->values.data, message->values);
    span_copy(kept->tag.data, message->tag);
    return kept;
}

static bool has_recipients_within(const struct message *message)
{
    return message->recipients.items == (const struct recipient *)(message + 1);
}

struct recipient *message_add_recipient(struct message *message, uint32_t federate)
{
    uint32_t count = message->recipients.count;
    if (count == message->recipients.capacity && has_recipients_within(message)) {
        struct recipient *moved = allocate((count + 1) * sizeof *moved);
        message->recipients.items = memcpy(moved, message->recipients.items, count * sizeof *moved);
        message->recipients.capacity++;
    }
    vec_push(&message->recipients, (struct recipient){.federate = federate});
    return &message->recipients.items[count];
}

void message_free(struct federation *federation, struct message *message)
{
    for (uint32_t i = 0; i < message->region_count; i++)
        if (message->regions[i].version)
            version_unlog(message->regions[i].version, &message->regions[i].in_log);
    for (struct rendition *rendition = message->renditions, *next; rendition; rendition = next) {
        next = rendition->next;
        pool_give(rendition, sizeof *rendition + rendition->encoded.len);
    }
    if (message->object)
        object_release(federation, message->object);
    producer_release(federation, message->sender);
    if (!has_recipients_within(message))
        vec_free(&message->recipients);
    pool_give(message, message->size);
}

enum callback_number message_callback(const struct message *message)
{
    static const enum callback_number numbers[][2] = {
        [MESSAGE_UPDATE] = {CALLBACK_REFLECT_ATTRIBUTE_VALUES, CALLBACK_REFLECT_ATTRIBUTE_VALUES_WITH_TIME},
        [MESSAGE_INTERACTION] = {CALLBACK_RECEIVE_INTERACTION, CALLBACK_RECEIVE_INTERACTION_WITH_TIME},
        [MESSAGE_REMOVAL] = {CALLBACK_REMOVE_OBJECT_INSTANCE, CALLBACK_REMOVE_OBJECT_INSTANCE_WITH_TIME},
    };
    return numbers[message->kind][message->time != NEVER];
}

byte_span select_values(const struct federation *federation, byte_span values, const bool *selected)
{
    uint8_t *begin = scratch_alloc(federation, values.len), *end = begin;
    byte_span rest = values;
    for (uint32_t i = 0; rest.len > 0; i++) {
        const uint8_t *entry = rest.data;
        values_take(&rest, &(struct handle_value){0});
        if (selected[i])
            end = span_copy(end, span_of(entry, (size_t)(rest.data - entry)));
    }
    return span_of(begin, (size_t)(end - begin));
}

static Hla__ConveyedRegion *describe_region(const struct federation *federation, const struct version *version)
{
    struct described_range {
        Hla__DimensionRange message;
        Hla__Range range;
        uint8_t dimension[BOXED_HANDLE_SIZE];
    };
    const handle_set *dimensions = &version->history->dimensions;
    Hla__ConveyedRegion *region = scratch_alloc(federation, sizeof *region);
    hla__conveyed_region__init(region);
    region->n_ranges = dimensions->count;
    region->ranges = scratch_alloc(federation, dimensions->count * sizeof(Hla__DimensionRange *));
    for (uint32_t i = 0; i < dimensions->count; i++) {
        struct described_range *described = scratch_alloc(federation, sizeof *described);
        *described = (struct described_range){.message = HLA__DIMENSION_RANGE__INIT, .range = HLA__RANGE__INIT};
        described->range.lower = version->ranges[i].lower;
        described->range.upper = version->ranges[i].upper;
        described->message.range = &described->range;
        described->message.dimension = box_handle(described->dimension, dimensions->items[i]);
        region->ranges[i] = &described->message;
    }
    return region;
}

static byte_span encode_regions(const struct federation *federation, const struct message *message)
{
    Hla__ConveyedRegionSet set = HLA__CONVEYED_REGION_SET__INIT;
    set.regions = scratch_alloc(federation, message->region_count * sizeof(Hla__ConveyedRegion *));
    for (uint32_t i = 0; i < message->region_count; i++)
        if (message->regions[i].version)
            set.regions[set.n_regions++] = describe_region(federation, message->regions[i].version);
    uint8_t *encoded = scratch_alloc(federation, hla__conveyed_region_set__get_packed_size(&set));
    return span_of(encoded, hla__conveyed_region_set__pack(&set, encoded));
}

static struct rendition *add_rendition(const struct federation *federation, struct message *message,
                                       const struct rendition *wanted, size_t encoded_size)
{
    size_t size = sizeof *wanted + encoded_size;
    struct rendition *rendition = message->kept ? pool_take(size) : scratch_alloc(federation, size);
    *rendition = *wanted;
    rendition->encoded = span_of(rendition + 1, encoded_size);
    rendition->next = message->renditions;
    message->renditions = rendition;
    return rendition;
}

static uint64_t retraction_of(const struct message *message)
{
    return retraction_handle(message->sender->handle, message->serial);
}

static struct rendition *render_removal(const struct federation *federation, struct message *message,
                                        const struct rendition *wanted)
{
    Hla__Removal arguments = HLA__REMOVAL__INIT;
    arguments.object = BOXED_HANDLE(message->object->handle);
    arguments.has_tag = true;
    arguments.tag = message->tag;
    arguments.producer = BOXED_HANDLE(message->sender->handle);
    arguments.has_time = arguments.has_sent_order = arguments.has_received_order = message->time != NEVER;
    arguments.time = BOXED_U64(message->time);
    arguments.sent_order = (Hla__OrderType)message->sent_order;
    arguments.received_order = (Hla__OrderType)wanted->received_order;
    arguments.has_retraction = message->sent_order == ORDER_TIMESTAMP;
    arguments.retraction = BOXED_U64(retraction_of(message));
    struct rendition *rendition = add_rendition(federation, message, wanted, hla__removal__get_packed_size(&arguments));
    hla__removal__pack(&arguments, rendition->encoded.data);
    return rendition;
}

static size_t delivery_size(const struct message *message, const struct rendition *wanted, byte_span regions)
{
    size_t size = (size_t)3 * HANDLE_FIELD_SIZE + field_size(DELIVERY_VALUES, wanted->values.len);
    if (message->tag.len > 0)
        size += field_size(DELIVERY_TAG, message->tag.len);
    if (wanted->conveys_regions)
        size += field_size(DELIVERY_REGIONS, regions.len);
    if (message->time != NEVER)
        size += U64_FIELD_SIZE + 2 * number_field_size(DELIVERY_SENT_ORDER, ORDER_TIMESTAMP);
    return size + (message->sent_order == ORDER_TIMESTAMP ? U64_FIELD_SIZE : 0);
}

/* Afterwards the rendition's values are those within its encoding. */
static void write_delivery(const struct message *message, struct rendition *rendition, byte_span regions)
{
    uint32_t subject = message->object ? message->object->handle : rendition->class->handle;
    uint8_t *at = write_handle_field(rendition->encoded.data, DELIVERY_SUBJECT, subject);
    at = write_bytes_field(at, DELIVERY_VALUES, rendition->values);
    rendition->values.data = at - rendition->values.len;
    if (message->tag.len > 0)
        at = write_bytes_field(at, DELIVERY_TAG, message->tag);
    at = write_handle_field(at, DELIVERY_TRANSPORTATION, message->transportation);
    at = write_handle_field(at, DELIVERY_PRODUCER, message->sender->handle);
    if (rendition->conveys_regions)
        at = write_bytes_field(at, DELIVERY_REGIONS, regions);
    if (message->time == NEVER)
        return;
    at = write_u64_field(at, DELIVERY_TIME, message->time);
    at = write_number_field(at, DELIVERY_SENT_ORDER, message->sent_order);
    at = write_number_field(at, DELIVERY_RECEIVED_ORDER, rendition->received_order);
    if (message->sent_order == ORDER_TIMESTAMP)
        write_u64_field(at, DELIVERY_RETRACTION, retraction_of(message));
}

static struct rendition *render_values(const struct federation *federation, struct message *message,
                                       const struct rendition *wanted)
{
    byte_span regions = wanted->conveys_regions ? encode_regions(federation, message) : (byte_span){0};
    struct rendition *rendition = add_rendition(federation, message, wanted, delivery_size(message, wanted, regions));
    write_delivery(message, rendition, regions);
    return rendition;
}

/* A rendition's values are some of the message's, so if there are as many they are the same. */
static bool agrees(const struct message *message, const struct rendition *a, const struct rendition *b)
{
    return a->class == b->class && a->conveys_regions == b->conveys_regions && a->received_order == b->received_order &&
           a->values.len == b->values.len &&
           (a->values.len == message->values.len || a->values.len == 0 ||
            memcmp(a->values.data, b->values.data, a->values.len) == 0);
}

const struct rendition *message_render(struct federation *federation, struct message *message,
                                       const struct rendition *wanted)
{
    for (const struct rendition *rendition = message->renditions; rendition; rendition = rendition->next)
        if (agrees(message, rendition, wanted))
            return rendition;
    return message->kind == MESSAGE_REMOVAL ? render_removal(federation, message, wanted)
                                            : render_values(federation, message, wanted);
}
