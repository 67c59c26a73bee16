/* Causal order for the classes that ask for it: tells the engine who gets each message, and the lanes what must go
 * first. Without lanes nothing can overtake, so the engine is left idle and deliveries are only marked. */
#ifndef RTID_FEDERATION_CAUSALITY_H
#define RTID_FEDERATION_CAUSALITY_H

#include "rtid/causal/causal.h"
#include "rtid/federation/passage.h"

struct causality {
    struct causal_order engine;
    /* Takes each removal, and passes it on to those who must first reach its logical time. */
    struct causal_member *relay;
    uint64_t addressed;                /* the arrival number of the message that is being handed out, */
    VEC(struct federate *) addressees; /* and who may get it */
    VEC(lane_ticket) prerequisites;    /* working space */
};

struct causality *causality_create(void);
void causality_destroy(struct causality *causality);
/* Follows the federation's creation, and each merge of more modules. */
void causality_adopt_model(struct federation *federation);

void causality_welcome(struct federate *federate);
/* Its lanes must be empty. */
void causality_drop(struct federate *federate);

/* These two enclose the handing out of a causal message to the federation's `audience`. It is void for whoever has not
 * been consigned it by the end. */
void causality_begin_sending(struct federate *sender, const struct message *message);
void causality_end_sending(struct federation *federation);

/* For a causal message that the federate gets in receive order. One of the next three follows, unless it resigns. */
void causality_consign(struct federate *federate, const struct message *message, struct consignment *consignment);
lane_ticket causality_queue(struct federate *federate, const struct consignment *consignment, byte_span arguments,
                            struct passage *passage);
void causality_send_without_lanes(struct federate *federate, const struct consignment *consignment,
                                  byte_span arguments);
void causality_discard(const struct consignment *consignment);

#endif
