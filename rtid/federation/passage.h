/* Handing a reflection, an interaction or a removal to a federate that has lanes, and a best-effort one to any. */
#ifndef RTID_FEDERATION_PASSAGE_H
#define RTID_FEDERATION_PASSAGE_H

#include "rtid/federation/message.h"

/* What the lanes need to know of a message. It outlasts the message. */
struct consignment {
    enum message_kind kind;
    enum callback_number number;
    const struct fom_class *class;
    uint64_t removed_name;
    bool timestamp_order, causal_order;
    bool best_effort;               /* and in plain receive order */
    bool suits_datagram;            /* if so */
    struct causal_delivery *causal; /* NULL if the engine was idle */
};

/* Without regard to causal order. */
struct consignment plain_consignment_of(const struct message *message, const struct rendition *rendition);
struct consignment consignment_of(struct federate *federate, const struct message *message,
                                  const struct rendition *rendition);
lane_ticket pass_through_lanes(struct federate *federate, const struct consignment *consignment, byte_span arguments);

#endif
