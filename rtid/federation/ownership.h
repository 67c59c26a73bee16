/* Who owns an attribute, and how it changes hands. The calls have been checked.
 *
 * A change takes effect within the call that causes it, so an attribute never has two owners. A pending acquisition
 * always has an owner who has been asked about it, and who is asked anew whenever its question changes. */
#ifndef RTID_FEDERATION_OWNERSHIP_H
#define RTID_FEDERATION_OWNERSHIP_H

#include "rtid/federation/object.h"

/* Those of the attributes that the federate owns go to their first bidder, or become unowned and are offered. */
void ownership_divest(struct federate *owner, struct object *object, const handle_set *attributes, byte_span tag);
void ownership_begin_divesting(struct federate *owner, struct object *object, const handle_set *attributes,
                               byte_span tag);
void ownership_cancel_divesting(struct federate *owner, struct object *object, const handle_set *attributes);
void ownership_deny_release(struct federate *owner, struct object *object, const handle_set *attributes, byte_span tag);

void ownership_acquire(struct federate *bidder, struct object *object, const handle_set *attributes, bool if_available,
                       byte_span tag);
void ownership_cancel_acquiring(struct federate *bidder, struct object *object, const handle_set *attributes);
/* For the management object model: neither the old nor the new owner is told. */
void ownership_assign(struct federate *owner, struct object *object, uint32_t attribute);
void ownership_report(struct federate *asker, const struct object *object, const handle_set *attributes);

/* Those of the attributes that someone is acquiring, in scratch memory. */
handle_set ownership_wanted(const struct federation *federation, const struct object *object,
                            const handle_set *attributes);
/* Given NULL, of any attribute. */
bool ownership_is_acquiring(const struct federate *federate, const struct object *object, const handle_set *attributes);

/* Offers the federate those of the attributes that seek an owner. Follows a discovery, and a new publication. */
void ownership_offer(struct federate *federate, const struct knowledge *knowledge, const handle_set *attributes);

/* The federate is about to forget the object. */
void ownership_withdraw(const struct federate *federate, struct object *object);
/* The object has been deleted, though it may linger. */
void ownership_end(struct federation *federation, struct object *object);
/* Its deletion has been retracted. Owners that have left or unpublished meanwhile lose their attributes now. */
void ownership_resume(struct federation *federation, struct object *object);

#endif
