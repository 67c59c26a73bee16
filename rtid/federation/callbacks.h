/* Callbacks of the shapes that several services share. */
#ifndef RTID_FEDERATION_CALLBACKS_H
#define RTID_FEDERATION_CALLBACKS_H

#include "rtid/federation/federate.h"

void call_back_name(struct peer *peer, enum callback_number number, const char *name);
void call_back_handle(struct federate *federate, enum callback_number number, uint32_t handle);
void call_back_time(struct federate *federate, enum callback_number number, logical_time time);
/* Does nothing if there are no attributes. */
void call_back_attributes(struct federate *federate, enum callback_number number, uint32_t object,
                          const handle_set *attributes, byte_span tag);
void call_back_attributes_and_handle(struct federate *federate, enum callback_number number, uint32_t object,
                                     const handle_set *attributes, uint32_t handle);

#endif
