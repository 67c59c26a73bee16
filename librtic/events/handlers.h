/* The callbacks that carry no attribute or parameter values. Each service group has a table of handlers. */
#ifndef LIBRTIC_EVENTS_HANDLERS_H
#define LIBRTIC_EVENTS_HANDLERS_H

#include "librtic/events.h"

/* A callback as protobuf-c has decoded it. One function serves those that differ only in their number. */
struct callback {
    rtic_connection *connection;
    enum callback_number number;
    const void *arguments;
};

/* Fails, before it notifies, if the arguments are malformed or memory runs out. */
typedef bool event_handler(struct callback callback);

enum { STANDARD_CALLBACKS_END = CALLBACK_REQUEST_RETRACTION + 1 };

extern event_handler *const federation_handlers[STANDARD_CALLBACKS_END];
extern event_handler *const save_restore_handlers[STANDARD_CALLBACKS_END];
extern event_handler *const object_handlers[STANDARD_CALLBACKS_END];
extern event_handler *const ownership_handlers[STANDARD_CALLBACKS_END];
extern event_handler *const time_handlers[STANDARD_CALLBACKS_END];

/* Returns an array that serves for any kind of handle, or NULL on failure. */
const void *read_handles(rtic_connection *connection, const Hla__HandleSet *set, size_t *count);

static inline const char *name_in(struct callback callback)
{
    return ((const Hla__Name *)callback.arguments)->name;
}

static inline uint32_t handle_in(struct callback callback)
{
    return unbox_handle(((const Hla__Handle *)callback.arguments)->handle);
}

#endif
