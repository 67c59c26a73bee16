/* The far end of a connection, as far as a federation needs it: somewhere to put callbacks. */
#ifndef RTID_FEDERATION_PEER_H
#define RTID_FEDERATION_PEER_H

#include "proto/boxed.h"

struct peer {
    /* Returns room for the callback's `size` bytes of arguments, which the caller fills at once. */
    uint8_t *(*begin_callback)(struct peer *peer, enum callback_number number, size_t size);
    bool has_extensions;
};

static inline void call_back_encoded(struct peer *peer, enum callback_number number, byte_span arguments)
{
    span_copy(peer->begin_callback(peer, number, arguments.len), arguments);
}

static inline void call_back(struct peer *peer, enum callback_number number, const ProtobufCMessage *arguments)
{
    protobuf_c_message_pack(arguments,
                            peer->begin_callback(peer, number, protobuf_c_message_get_packed_size(arguments)));
}

#endif
