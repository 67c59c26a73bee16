/* Encoding a message as its recipients get it. */
#include "rtid/federation/message.h"

#include "proto/layouts.h"
#include "proto/values.h"
#include "rtid/base/pool.h"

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

static uint64_t retraction_of(const struct message *message)
{
    return retraction_handle(message->sender->handle, message->serial);
}

ALWAYS_INLINE size_t stamp_size(const struct message *message)
{
    if (message->time == NEVER)
        return 0;
    size_t size = U64_FIELD_SIZE + 2 * number_field_size(DELIVERY_SENT_ORDER, ORDER_TIMESTAMP);
    return size + (message->sent_order == ORDER_TIMESTAMP ? U64_FIELD_SIZE : 0);
}

/* The time, the two orders and the retraction handle, in fields numbered from `first`. */
ALWAYS_INLINE void write_stamp(uint8_t *at, uint32_t first, const struct message *message,
                               enum order_type received_order)
{
    if (message->time == NEVER)
        return;
    at = write_u64_field(at, first, message->time);
    at = write_number_field(at, first + 1, message->sent_order == ORDER_TIMESTAMP);
    at = write_number_field(at, first + 2, received_order == ORDER_TIMESTAMP);
    if (message->sent_order == ORDER_TIMESTAMP)
        write_u64_field(at, first + 3, retraction_of(message));
}

static size_t removal_size(const struct message *message)
{
    size_t size = (size_t)2 * HANDLE_FIELD_SIZE + field_size(REMOVAL_TAG, message->tag.len);
    return size + stamp_size(message);
}

/* This and the other writers return where the tag is. */
static uint8_t *write_removal(const struct message *message, const struct rendition *rendition)
{
    uint8_t *at = write_handle_field(rendition->encoded.data, DELIVERY_SUBJECT, message->object->handle);
    uint8_t *after_tag = write_bytes_field(at, REMOVAL_TAG, message->tag);
    at = write_handle_field(after_tag, REMOVAL_PRODUCER, message->sender->handle);
    write_stamp(at, REMOVAL_TIME, message, rendition->received_order);
    return after_tag - message->tag.len;
}

/* A Delivery with one more handle at the front, and no regions. */
static uint8_t *write_directed(const struct message *message, struct rendition *rendition)
{
    uint8_t *at = write_handle_field(rendition->encoded.data, DELIVERY_SUBJECT, rendition->class->handle);
    at = write_bytes_field(write_handle_field(at, DIRECTED_OBJECT, message->object->handle), DIRECTED_VALUES,
                           rendition->values);
    rendition->values.data = at - rendition->values.len;
    if (message->tag.len > 0)
        at = write_bytes_field(at, DIRECTED_TAG, message->tag);
    uint8_t *tag = at - message->tag.len;
    at = write_handle_field(at, DIRECTED_TRANSPORTATION, message->transportation);
    at = write_handle_field(at, DIRECTED_PRODUCER, message->sender->handle);
    write_stamp(at, DELIVERY_TIME, message, rendition->received_order);
    return tag;
}

ALWAYS_INLINE size_t delivery_size(const struct message *message, const struct rendition *wanted, byte_span regions)
{
    size_t handles = message->kind == MESSAGE_DIRECTED ? 4 : 3;
    size_t size = handles * HANDLE_FIELD_SIZE + field_size(DELIVERY_VALUES, wanted->values.len);
    if (message->tag.len > 0)
        size += field_size(DELIVERY_TAG, message->tag.len);
    if (wanted->conveys_regions)
        size += field_size(DELIVERY_REGIONS, regions.len);
    return size + stamp_size(message);
}

/* Afterwards the rendition's values are those within its encoding. */
ALWAYS_INLINE uint8_t *write_delivery(const struct message *message, struct rendition *rendition, byte_span regions)
{
    uint32_t subject = message->object ? message->object->handle : rendition->class->handle;
    uint8_t *at = write_handle_field(rendition->encoded.data, DELIVERY_SUBJECT, subject);
    at = write_bytes_field(at, DELIVERY_VALUES, rendition->values);
    rendition->values.data = at - rendition->values.len;
    if (message->tag.len > 0)
        at = write_bytes_field(at, DELIVERY_TAG, message->tag);
    uint8_t *tag = at - message->tag.len;
    at = write_handle_field(at, DELIVERY_TRANSPORTATION, message->transportation);
    at = write_handle_field(at, DELIVERY_PRODUCER, message->sender->handle);
    if (rendition->conveys_regions)
        at = write_bytes_field(at, DELIVERY_REGIONS, regions);
    write_stamp(at, DELIVERY_TIME, message, rendition->received_order);
    return tag;
}

struct sizes {
    size_t arguments, envelope, rendition;
};

ALWAYS_INLINE struct sizes sizes_of(const struct message *message, const struct rendition *wanted, byte_span regions)
{
    size_t arguments =
        message->kind == MESSAGE_REMOVAL ? removal_size(message) : delivery_size(message, wanted, regions);
    size_t envelope = field_size(message_callback(message), arguments);
    return (struct sizes){arguments, envelope, sizeof *wanted + (envelope < WORTH_SHARING ? envelope : 0)};
}

NEVER_INLINE void make_shared(const struct federation *federation, const struct message *message,
                              struct rendition *rendition)
{
    rendition->shared = shared_bytes_create(rendition->envelope.len);
    rendition->envelope.data = rendition->shared->data;
    if (!message->kept)
        vec_push(&federation->executive->scratch_shares, rendition->shared);
}

/* Makes the message's newest rendition, in `room` unless that is NULL. Returns where its tag is. */
ALWAYS_INLINE uint8_t *add_rendition(struct federation *federation, struct message *message,
                                     const struct rendition *wanted, struct rendition *room)
{
    byte_span regions = wanted->conveys_regions ? encode_regions(federation, message) : (byte_span){0};
    struct sizes sizes = sizes_of(message, wanted, regions);
    struct rendition *rendition = room            ? room
                                  : message->kept ? pool_take(sizes.rendition)
                                                  : scratch_alloc(federation, sizes.rendition);
    if (message->kept)
        federation->logged_bytes += sizes.envelope;
    rendition->next = message->renditions;
    rendition->class = wanted->class;
    rendition->values = wanted->values;
    rendition->conveys_regions = wanted->conveys_regions;
    rendition->received_order = wanted->received_order;
    rendition->envelope = span_of(rendition + 1, sizes.envelope);
    rendition->shared = NULL;
    if (sizes.envelope >= WORTH_SHARING)
        make_shared(federation, message, rendition);
    rendition->encoded =
        span_of(field_begin(rendition->envelope.data, message_callback(message), sizes.arguments), sizes.arguments);
    message->renditions = rendition;
    if (message->kind == MESSAGE_UPDATE || message->kind == MESSAGE_INTERACTION)
        return write_delivery(message, rendition, regions);
    return message->kind == MESSAGE_REMOVAL ? write_removal(message, rendition) : write_directed(message, rendition);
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
    add_rendition(federation, message, wanted, NULL);
    return message->renditions;
}

ALWAYS_INLINE struct rendition whole_of(const struct message *message, enum order_type received_order)
{
    return (struct rendition){.class = message->class, .values = message->values, .received_order = received_order};
}

NEVER_INLINE const struct rendition *render_whole_again(struct federation *federation, struct message *message,
                                                        enum order_type received_order)
{
    struct rendition wanted = whole_of(message, received_order);
    return message->whole = message_render(federation, message, &wanted);
}

const struct rendition *message_render_whole(struct federation *federation, struct message *message,
                                             enum order_type received_order)
{
    if (message->renditions)
        return render_whole_again(federation, message, received_order);
    struct rendition wanted = whole_of(message, received_order);
    add_rendition(federation, message, &wanted, NULL);
    return message->whole = message->renditions;
}

size_t message_room(const struct message *message)
{
    struct rendition wanted = whole_of(message, message->sent_order);
    size_t size = sizes_of(message, &wanted, (byte_span){0}).rendition;
    return (size + alignof(uint32_t) - 1) & ~(alignof(uint32_t) - 1);
}

void message_move_in(struct federation *federation, struct message *kept, void *room)
{
    struct rendition wanted = whole_of(kept, kept->sent_order);
    kept->tag.data = add_rendition(federation, kept, &wanted, room);
    kept->values = kept->renditions->values;
    kept->whole = kept->renditions;
}
