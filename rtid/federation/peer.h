/* The far end of a connection, as far as a federation needs it: somewhere to put callbacks. */
#ifndef RTID_FEDERATION_PEER_H
#define RTID_FEDERATION_PEER_H

#include "proto/boxed.h"
#include "rtid/base/rope.h"

/* Names a callback while it waits in a peer's lanes. Never reused on one peer, and 0 is none. */
typedef uint64_t lane_ticket;

struct urgency {
    uint8_t priority;
    uint32_t deadline; /* in microseconds, or 0 */
};

/* Is told when a delivery enters the federate's stream. It must not call back. */
struct departure_watch {
    void (*departed)(void *context, lane_ticket ticket);
    void *context;
};

/* How a reflection, an interaction or a removal goes through the lanes. */
struct passage {
    struct urgency urgency;
    bool timestamp_order, causal_order; /* as it is received */
    bool suits_datagram;                /* if it is best-effort */
    uint32_t interaction_class;         /* as it was sent */
    uint64_t removed_name;              /* the name_hash() of an object that it removes */

    /* Earlier callbacks that must go first, and so inherit its priority. Those that have gone are passed over. */
    const lane_ticket *prerequisites;
    uint32_t prerequisite_count;
    struct departure_watch watch; /* may be zeroed */
};

struct federate;

struct peer {
    /* Without lanes. Returns room for the callback's `size` bytes of arguments, which the caller fills at once. */
    uint8_t *(*begin_callback)(struct peer *peer, enum callback_number number, size_t size);
    /* Likewise, for a delivery in its envelope. `shared` holds exactly that, or is NULL. */
    void (*send_delivery)(struct peer *peer, byte_span envelope, struct shared_bytes *shared);
    /* The federate could go on with what it has been sent, and others are yet to be served. */
    void (*hasten)(struct peer *peer);

    /* With lanes. queue_delivery() returns 0 if the delivery has gone at once, and then its watch is not told. */
    void (*queue_notice)(struct peer *peer, enum callback_number number, const ProtobufCMessage *arguments);
    lane_ticket (*queue_delivery)(struct peer *peer, enum callback_number number, byte_span arguments,
                                  const struct passage *passage);
    /* Giving them up sends all that waits in them. */
    void (*use_lanes)(struct peer *peer, bool wanted);

    /* For a best-effort delivery in plain receive order, with or without lanes. It may be replaced or lost. */
    void (*deliver_best_effort)(struct peer *peer, enum callback_number number, byte_span arguments,
                                const struct passage *passage);
    /* Begins to negotiate a datagram path, once. Returns false if there can be none. */
    bool (*offer_datagrams)(struct peer *peer);
    /* A restore has made it this federate. Its datagrams from before are dropped, and it leaves its site. */
    void (*become)(struct peer *peer, struct federate *federate);

    struct client *client; /* for the services, which may act on its behalf */
    const char *host;      /* may be NULL */
    bool is_of_2010;       /* it uses the API and the MIM of 1516-2010 */

    /* For service reporting: the standard's callbacks since they were last reported, as envelopes. */
    bool notes_callbacks;
    struct buffer noted_callbacks;

    uint64_t resumable_until; /* while its connection is cut, else 0 */
    bool has_lanes, has_extensions, wants_datagrams, wants_receipts;
    bool queues; /* it has lanes, or queues in the same way while best-effort deliveries are backed up */
};

/* These tell a client how to send. They go ahead of everything that waits, even of a response, so that it never sends
 * by those that its own call has outdated. */
static inline bool callback_goes_ahead(enum callback_number number)
{
    return number == CALLBACK_CHANGE_FILTERS || number == CALLBACK_ROUTE_DATAGRAMS || number == CALLBACK_RESUME_STATE;
}

/* Returns room for its arguments. */
static inline uint8_t *note_callback(struct peer *peer, enum callback_number number, size_t size)
{
    return field_begin(buffer_extend(&peer->noted_callbacks, field_size(number, size)), number, size);
}

/* For any callback but a delivery. */
static inline void call_back(struct peer *peer, enum callback_number number, const ProtobufCMessage *arguments)
{
    if (peer->notes_callbacks && (int)number < FIRST_EXTENSION)
        protobuf_c_message_pack(arguments, note_callback(peer, number, protobuf_c_message_get_packed_size(arguments)));
    if (peer->queues && !callback_goes_ahead(number))
        peer->queue_notice(peer, number, arguments);
    else
        protobuf_c_message_pack(arguments,
                                peer->begin_callback(peer, number, protobuf_c_message_get_packed_size(arguments)));
}

/* For a delivery, without lanes. */
static inline void call_back_encoded(struct peer *peer, enum callback_number number, byte_span arguments)
{
    static const struct passage plain;
    if (peer->queues)
        peer->queue_delivery(peer, number, arguments, &plain);
    else
        span_copy(peer->begin_callback(peer, number, arguments.len), arguments);
}

#endif
