/* Relevance advisories: telling a publisher whether anyone actively wants a class, or the attributes of an object.
 * Each function tells only those who have the switch on, and only of what has changed since they were last told. */
#ifndef RTID_FEDERATION_ADVISORIES_H
#define RTID_FEDERATION_ADVISORIES_H

#include "rtid/federation/declarations.h"
#include "rtid/federation/object.h"

void advise_publication(struct federate *federate, struct publication *publication);
/* After a change in the subscriptions to this class. */
void advise_publishers(struct federation *federation, const struct fom_class *class);
/* After a change in who has the object's attributes in scope. */
void advise_owners(struct federation *federation, struct object *object);
/* After the federate has turned a switch on. */
void advise_federate(struct federate *federate);

#endif
