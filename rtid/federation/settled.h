/* The last values of objects at rest. rtid keeps them, so that a federate that comes upon such an object later gets its
 * state without a word from the owner. */
#ifndef RTID_FEDERATION_SETTLED_H
#define RTID_FEDERATION_SETTLED_H

#include "rtid/federation/message.h"

/* For a settling update in receive order, which has just gone to the federation's `audience`. */
void settled_keep(struct federation *federation, const struct message *message);

/* Gives each of the object's in turn, with a handle of 0 for a value that is outdated. `*cursor` starts as NULL. */
bool settled_next(const struct federation *federation, struct object *object, const struct settled_update **cursor,
                  struct message *message);
void settled_drop(struct federation *federation, struct object *object, const uint32_t *attributes, uint32_t count);

/* Posts the values that the federate has not had since their attributes came into its scope. */
void settled_post(struct federate *federate, struct knowledge *knowledge, const handle_set *in_scope);

#endif
