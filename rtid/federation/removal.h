/* The end of an object, which each federate reaches at its own logical time.
 *
 * A removal in timestamp order is queued like any other message. One in receive order would overtake the
 * timestamped updates that a lagging federate has yet to get, and which of them were lost would differ from run to
 * run. So it waits behind those that are stamped up to the deleter's own time. */
#ifndef RTID_FEDERATION_REMOVAL_H
#define RTID_FEDERATION_REMOVAL_H

#include "rtid/federation/message.h"

void removal_begin(struct federate *deleter, struct message *message);

/* The federate has come to the end of an object. A removal in receive order is delivered now. */
void removal_reached(struct federate *federate, struct object *object);
/* Records that the federate is past the removal. Returns whether it knew the object, and so must be told. */
bool removal_take_effect(struct federate *federate, struct object *object);

/* The removal has been retracted. */
void removal_undo(struct federation *federation, struct object *object);
/* Every federate is past the removal, which is about to be freed. */
void removal_finish(struct federation *federation, struct object *object);

/* The federate forgets the object, and discovers it anew if it is in scope. */
void removal_local(struct federate *federate, struct object *object);

#endif
