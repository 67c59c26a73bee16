/* Saving messages: logged, held and postponed. They are taken apart, since their handles may differ at a restore. */
#include "proto/layouts.h"
#include "proto/values.h"
#include "rtid/federation/inbox.h"
#include "rtid/federation/postponed.h"
#include "rtid/save/writer.h"

/* `handles` may be NULL. */
static void write_values(struct writer *writer, Saved__Message *saved, byte_span values, const uint32_t *handles)
{
    struct handle_value entry;
    for (uint32_t i = 0; values.len > 0 && values_take(&values, &entry); i++) {
        if (handles && handles[i] == 0)
            continue;
        Saved__Value *value = ADD(writer, saved, values, value);
        value->member = entry.handle;
        value->content = entry.value;
    }
}

Saved__Message *write_message(struct writer *writer, const struct message *message)
{
    Saved__Message *saved = NEW(writer, message);
    saved->kind = message->kind;
    saved->sender = message->sender->handle;
    saved->class_handle = message->class->handle;
    saved->object = message->object ? name_object(writer, message->object) : 0;
    saved->time = message->time;
    saved->arrival = message->arrival;
    saved->transportation = message->transportation;
    saved->serial = message->serial;
    saved->settles = message->settles;
    saved->tag = message->tag;
    write_values(writer, saved, message->values, message->handles);
    return saved;
}

static void write_recipient(struct writer *writer, Saved__Logged *logged, const struct message *message,
                            const struct recipient *recipient)
{
    Saved__Recipient *saved = ADD(writer, logged, recipients, recipient);
    saved->federate = recipient->federate;
    saved->state = recipient->state;
    saved->owned_target = recipient->owned_target;
    if (recipient->state != DELIVERY_QUEUED && recipient->state != DELIVERY_FLUSHED)
        return;
    const struct rendition *rendition = recipient->rendition;
    saved->received_class = is_interaction(message->kind) ? rendition->class->handle : 0;
    saved->conveys_regions = rendition->conveys_regions;
    saved->partial = rendition->values.len != message->values.len;
    struct handle_value entry;
    for (byte_span rest = rendition->values; saved->partial && rest.len > 0 && values_take(&rest, &entry);)
        APPEND(writer, saved, members, entry.handle);
}

static void write_logged(struct writer *writer, const struct message *message, const struct message *previous)
{
    const struct federate *sender = federate_with_handle(writer->federation, message->sender->handle);
    Saved__Logged *saved = ADD(writer, writer->root, log, logged);
    saved->message = write_message(writer, message);
    saved->timestamp_order = message->sent_order == ORDER_TIMESTAMP;
    saved->end = saved->timestamp_order ? 0 : message->in_log.expiry;
    saved->retracted = message->retracted;
    saved->retractable = sender && map_get(&sender->retractable, message->serial) == message;
    saved->continues = previous && previous->next_passel == message;
    for (uint32_t i = 0; i < message->region_count; i++)
        APPEND(writer, saved, versions, name_version(writer, message->regions[i].version));
    vec_for_each (recipient, &message->recipients)
        if (federate_with_handle(writer->federation, recipient->federate))
            write_recipient(writer, saved, message, recipient);
}

void write_log(struct writer *writer)
{
    struct heap by_arrival = {0};
    message_log_for_each(entry, &writer->federation->log)
    {
        struct message *message = container_of(entry, struct message, in_log);
        heap_push(&by_arrival, message->arrival, message);
    }
    for (const struct message *previous = NULL, *message; by_arrival.slots.count > 0; previous = message) {
        message = heap_pop(&by_arrival).item;
        write_logged(writer, message, previous);
    }
    heap_free(&by_arrival);
}

static void write_conveyed_regions(struct writer *writer, Saved__Held *held, byte_span encoded)
{
    const Hla__ConveyedRegionSet *set =
        allocated(arena_unpack(&writer->memory, &hla__conveyed_region_set__descriptor, encoded));
    held->conveys_regions = true;
    for (size_t i = 0; i < set->n_regions; i++) {
        Saved__Extent *extent = ADD(writer, held, regions, extent);
        for (size_t j = 0; j < set->regions[i]->n_ranges; j++) {
            const Hla__DimensionRange *along = set->regions[i]->ranges[j];
            APPEND(writer, extent, dimensions, unbox_handle(along->dimension));
            APPEND(writer, extent, bounds, along->range->lower);
            APPEND(writer, extent, bounds, along->range->upper);
        }
    }
}

static Saved__Held *write_held_callback(struct writer *writer, const struct held_callback *callback,
                                        byte_span arguments)
{
    /* Where each kind of callback has its parts. No field is numbered 0. */
    static const struct layout {
        uint32_t values, tag, transportation, producer, regions, time;
    } plain = {DELIVERY_VALUES,   DELIVERY_TAG,     DELIVERY_TRANSPORTATION,
               DELIVERY_PRODUCER, DELIVERY_REGIONS, DELIVERY_TIME},
      directed = {DIRECTED_VALUES, DIRECTED_TAG, DIRECTED_TRANSPORTATION, DIRECTED_PRODUCER, 0, DELIVERY_TIME},
      removal = {0, REMOVAL_TAG, 0, REMOVAL_PRODUCER, 0, REMOVAL_TIME};
    enum message_kind kind = callback->consignment.kind;
    const struct layout *layout = kind == MESSAGE_REMOVAL ? &removal : kind == MESSAGE_DIRECTED ? &directed : &plain;

    Saved__Held *held = NEW(writer, held);
    Saved__Message *saved = held->message = NEW(writer, message);
    saved->kind = kind;
    saved->sender = unbox_handle(field_find(arguments, layout->producer));
    saved->class_handle = callback->consignment.class->handle;
    saved->object = callback->object;
    if (!unbox_u64(field_find(arguments, layout->time), &saved->time))
        saved->time = NEVER;
    saved->transportation = unbox_handle(field_find(arguments, layout->transportation));
    saved->settles = saved->time == NEVER && !callback->consignment.suits_datagram;
    saved->tag = field_find(arguments, layout->tag);
    write_values(writer, saved, field_find(arguments, layout->values), NULL);

    held->received_class = is_interaction(kind) ? unbox_handle(field_find(arguments, DELIVERY_SUBJECT)) : 0;
    held->name_key = callback->consignment.removed_name;
    byte_span regions = field_find(arguments, layout->regions);
    if (regions.data)
        write_conveyed_regions(writer, held, regions);
    return held;
}

void write_held(struct writer *writer, Saved__Federate *saved, const struct federate *federate)
{
    struct held_callback callback;
    byte_span arguments;
    for (struct buffer rest = federate->inbox.held; held_take(&rest, &callback, &arguments);)
        APPEND(writer, saved, held, write_held_callback(writer, &callback, arguments));
}

void write_postponed(struct writer *writer)
{
    vec_for_each (each, &writer->federation->saves.postponed) {
        const struct postponed_send *send = *each;
        const struct dispatch *dispatch = &send->dispatch;
        Saved__Postponed *saved = ADD(writer, writer->root, postponed, postponed);
        saved->message = write_message(writer, &(struct message){.kind = send->kind,
                                                                 .sender = send->sender->identity,
                                                                 .class = send->class,
                                                                 .object = send->object,
                                                                 .time = dispatch->timed ? dispatch->time : NEVER,
                                                                 .serial = dispatch->serial,
                                                                 .settles = dispatch->settles,
                                                                 .values = dispatch->values,
                                                                 .tag = dispatch->tag});
        for (uint32_t i = 0; i < send->region_count; i++)
            APPEND(writer, saved, regions, send->regions[i]->handle);
    }
}
