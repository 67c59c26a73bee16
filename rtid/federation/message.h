/* An update, an interaction or a removal on its way. An update is one message for each passel: each group of its
 * attributes that agree in order, transportation and update regions. */
#ifndef RTID_FEDERATION_MESSAGE_H
#define RTID_FEDERATION_MESSAGE_H

#include "rtid/federation/object.h"

/* One of the regions that a message is sent with, in the version that was known then. */
struct carried_region {
    struct version *version; /* NULL if the region had no extent at the message's time */
    struct message *message;
    struct list in_log;
};

/* The message as some recipients get it. It is encoded once, and shared by all of them. */
struct rendition {
    struct rendition *next;
    const struct fom_class *class; /* the message's, or the superclass at which an interaction is received */
    byte_span values;
    bool conveys_regions;
    enum order_type received_order;
    byte_span envelope, encoded; /* the callback, and the arguments at its end */
    struct shared_bytes *shared; /* holds a large envelope; a small one follows this struct */
};

enum delivery_state {
    DELIVERY_QUEUED,
    DELIVERY_WITHDRAWN,
    DELIVERY_FLUSHED, /* delivered ahead of the recipient's time, so a change of region can still take it back */
    DELIVERY_DONE,
};

struct recipient {
    uint32_t federate;
    uint8_t state;     /* enum delivery_state */
    bool in_queue;     /* a withdrawn message stays there until it comes to the front */
    bool owned_target; /* of a directed interaction, when that was sent */
    const struct rendition *rendition;
};

struct message {
    enum message_kind kind;
    enum order_type sent_order;
    struct producer *sender;
    uint64_t arrival;
    const struct fom_class *class;
    struct object *object; /* unless it is a plain interaction */
    logical_time time;     /* or NEVER */
    uint32_t transportation;
    uint32_t serial; /* of its retraction handle */
    byte_span values, tag;
    uint32_t value_count, region_count;
    const uint32_t *handles; /* of the values, in their order */
    struct carried_region *regions;
    struct rendition *renditions;
    const struct rendition *whole; /* the latest of them that has every value and conveys no regions */

    /* A message lives in scratch memory unless it is kept. Only those that are kept have recipients. */
    bool kept, retracted;
    bool causal;   /* as its class is */
    bool settles;  /* the last values of an object at rest: never a datagram, although they are best-effort */
    uint32_t size; /* of its allocation, which begins with room for the recipients that it had when it was sent */
    VEC(struct recipient) recipients;
    struct log_entry in_log;
    struct message *next_passel; /* a ring */
};

/* Copies the message out of scratch memory. It enters the logs of its regions' versions. */
struct message *message_keep(struct federation *federation, const struct message *message,
                             uint32_t expected_recipients);
void message_free(struct federation *federation, struct message *message);

void message_make_room_for_recipient(struct message *message);

/* May move the other recipients. */
static inline struct recipient *message_add_recipient(struct message *message, uint32_t federate)
{
    if (message->recipients.count == message->recipients.capacity)
        message_make_room_for_recipient(message);
    struct recipient *recipient = &message->recipients.items[message->recipients.count++];
    *recipient = (struct recipient){.federate = federate};
    return recipient;
}

static inline bool is_interaction(enum message_kind kind)
{
    return kind == MESSAGE_INTERACTION || kind == MESSAGE_DIRECTED;
}

static inline enum callback_number message_callback(const struct message *message)
{
    static const enum callback_number numbers[][2] = {
        [MESSAGE_UPDATE] = {CALLBACK_REFLECT_ATTRIBUTE_VALUES, CALLBACK_REFLECT_ATTRIBUTE_VALUES_WITH_TIME},
        [MESSAGE_INTERACTION] = {CALLBACK_RECEIVE_INTERACTION, CALLBACK_RECEIVE_INTERACTION_WITH_TIME},
        [MESSAGE_REMOVAL] = {CALLBACK_REMOVE_OBJECT_INSTANCE, CALLBACK_REMOVE_OBJECT_INSTANCE_WITH_TIME},
        [MESSAGE_DIRECTED] = {CALLBACK_RECEIVE_DIRECTED_INTERACTION, CALLBACK_RECEIVE_DIRECTED_INTERACTION_WITH_TIME},
    };
    return numbers[message->kind][message->time != NEVER];
}

/* Finds or makes the rendition that agrees with `wanted`, whose `next` and encoding are ignored. */
const struct rendition *message_render(struct federation *federation, struct message *message,
                                       const struct rendition *wanted);

/* The same, for one with every value, at the message's own class, that conveys no regions. */
const struct rendition *message_render_whole(struct federation *federation, struct message *message,
                                             enum order_type received_order);

/* For message_keep(). A kept message's values and tag are those within its first rendition, which needs this room. */
size_t message_room(const struct message *message);
void message_move_in(struct federation *federation, struct message *kept, void *room);

/* The values whose flag in `selected` is set, in scratch memory. */
byte_span select_values(const struct federation *federation, byte_span values, const bool *selected);

static inline struct recipient *message_recipient(const struct message *message, uint32_t federate)
{
    vec_for_each (recipient, &message->recipients)
        if (recipient->federate == federate)
            return recipient;
    return NULL;
}

#endif
