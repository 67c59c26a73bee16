#include "rtid/federation/message.h"

#include "rtid/base/pool.h"

/* As queued.h counts it, with one recipient. */
static size_t size_without_encoding(const struct message *message)
{
    return sizeof *message + sizeof(struct rendition) + sizeof(struct recipient) + sizeof(struct event) +
           message->region_count * sizeof *message->regions + message->value_count * sizeof *message->handles;
}

struct message *message_keep(struct federation *federation, const struct message *message, uint32_t expected_recipients)
{
    size_t room_at = sizeof *message + expected_recipients * sizeof(struct recipient) +
                     message->region_count * sizeof *message->regions;
    size_t handles_size = message->value_count * sizeof *message->handles, room = message_room(message);
    size_t size = room_at + room + handles_size;
    struct message *kept = pool_take(size);
    *kept = *message;
    kept->size = (uint32_t)size;
    federation->logged_bytes += size_without_encoding(kept);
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
    uint32_t *handles = (uint32_t *)((uint8_t *)kept + room_at + room);
    for (uint32_t i = 0; i < kept->value_count; i++)
        handles[i] = message->handles[i];
    kept->handles = handles;
    message_move_in(federation, kept, (uint8_t *)kept + room_at);
    return kept;
}

static bool has_recipients_within(const struct message *message)
{
    return message->recipients.items == (const struct recipient *)(message + 1);
}

void message_make_room_for_recipient(struct message *message)
{
    uint32_t count = message->recipients.count;
    if (has_recipients_within(message)) {
        struct recipient *moved = allocate((count + 1) * sizeof *moved);
        message->recipients.items = memcpy(moved, message->recipients.items, count * sizeof *moved);
        message->recipients.capacity++;
    }
    vec_reserve(&message->recipients, (size_t)count + 1);
}

/* The oldest, which is the last in the list, lies within the message. */
static void free_renditions(struct federation *federation, struct message *message)
{
    for (struct rendition *rendition = message->renditions, *next; rendition; rendition = next) {
        struct shared_bytes *shared = rendition->shared;
        next = rendition->next;
        federation->logged_bytes -= rendition->envelope.len;
        if (next)
            pool_give(rendition, sizeof *rendition + (shared ? 0 : rendition->envelope.len));
        if (shared)
            shared_bytes_release(shared);
    }
}

void message_free(struct federation *federation, struct message *message)
{
    for (uint32_t i = 0; i < message->region_count; i++)
        if (message->regions[i].version)
            version_unlog(message->regions[i].version, &message->regions[i].in_log);
    free_renditions(federation, message);
    federation->logged_bytes -= size_without_encoding(message);
    if (message->object)
        object_release(federation, message->object);
    producer_release(federation, message->sender);
    if (!has_recipients_within(message))
        vec_free(&message->recipients);
    pool_give(message, message->size);
}
