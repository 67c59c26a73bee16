/* Getting a message to those who want it, and putting that right when their wishes change.
 *
 * A message in timestamp order stays in the log until no federate can receive or retract it any more. Until then, a
 * change in a constrained federate's subscription is applied to the logged messages that it bears on: they are
 * replayed to a late subscriber, and withdrawn from an early leaver. */
#ifndef RTID_FEDERATION_ROUTING_H
#define RTID_FEDERATION_ROUTING_H

#include "rtid/federation/message.h"

/* `message` is in scratch memory, and its `next_passel` is a logged passel of the same update, or NULL. Returns its
 * copy in the log, if it has one. */
struct message *route(struct federate *sender, struct message *message);

/* Reviews the logged messages that were sent with this version of an update region, and are stamped `during`. */
void routing_review_log(struct federate *subscriber, const struct version *version, struct period during);
/* Reviews those of a class and its subclasses; of every class, given NULL. Without `replay`, only withdraws. */
void routing_review_class(struct federate *subscriber, const struct fom_class *class, bool replay);

/* The sender regulates anew, perhaps with less lookahead, so any of its logged messages may have become retractable. */
void routing_index_messages(struct federate *sender);
/* Retracts every passel of the message. */
void routing_retract(struct federation *federation, struct message *message);

void routing_reclaim(struct federation *federation);

#endif
