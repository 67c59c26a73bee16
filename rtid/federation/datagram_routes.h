/* What a federate may send in datagrams. librtic does not read the FOM, so it is told. */
#ifndef RTID_FEDERATION_DATAGRAM_ROUTES_H
#define RTID_FEDERATION_DATAGRAM_ROUTES_H

#include "rtid/federation/object.h"

/* Follows each successful call of a federate that wants datagrams, ahead of the response. */
void datagram_routes_follow_call(struct federate *federate, enum call_number number, byte_span arguments,
                                 byte_span result);

/* The federate has gained attributes of the object, or `lost` some that were best-effort. */
void datagram_routes_follow_ownership(struct federate *federate, const struct object *object, bool lost);

/* Tells a federate that has forgotten its routes all of them. */
void datagram_routes_renew(struct federate *federate);
/* False if the send holds something that must keep its place in the stream. One that is merely wrong passes, and is
 * refused as any other. */
bool datagram_routes_allow(const struct federate *federate, enum call_number number, byte_span arguments);

#endif
