/* What waits for a federate, and handing it over. */
#ifndef RTID_FEDERATION_INBOX_H
#define RTID_FEDERATION_INBOX_H

#include "rtid/federation/passage.h"

/* In an inbox's `held` buffer, each callback's arguments follow one of these. */
struct held_callback {
    struct consignment consignment;
    uint32_t object, size;
};

void inbox_hold(struct federate *federate, struct held_callback callback, const uint8_t *arguments);
/* Takes the first off `rest`, a copy of the buffer. Fails at the end. */
bool held_take(struct buffer *rest, struct held_callback *callback, byte_span *arguments);

/* Does what must go before the message: a discovery, or the record of a removal. Returns false if the message has
 * become void, because the federate cannot know its object at `at`. */
bool inbox_admit(struct federate *federate, const struct message *message, time_bound at);

/* Delivers in receive order: at once, or when the federate next advances. */
void inbox_post(struct federate *federate, const struct message *message, const struct rendition *rendition);
void inbox_release_held(struct federate *federate);
void inbox_drop_held(struct federate *federate, uint32_t object);

void inbox_queue_message(struct federate *federate, struct message *message, struct recipient *recipient);
void inbox_queue_check(struct federate *federate, struct object *object, time_bound at);
/* Tells the clock what now comes first. Follows every withdrawal. */
void inbox_refresh(struct federate *federate);

/* Delivers all that the federate's pending advance has made safe. */
void inbox_deliver_due(struct federate *federate);
/* Delivers every queued message, and runs the checks up to `safe` or the first message, whichever is earlier.
 * Returns the earliest timestamp delivered, or NEVER. */
logical_time inbox_flush(struct federate *federate, logical_time safe);
/* Delivers every queued message in receive order. */
void inbox_release_queue(struct federate *federate);
void inbox_run_checks(struct federate *federate, time_bound up_to);

/* The messages that wait in receive order, and in timestamp order. These take linear time. */
uint32_t inbox_count_held(const struct federate *federate);
uint32_t inbox_count_queued(const struct federate *federate);

void inbox_free(struct federate *federate);

#endif
