#include "librtic/events/handlers.h"

const void *read_handles(rtic_connection *connection, const Hla__HandleSet *set, size_t *count)
{
    *count = set ? set->n_handles : 0;
    uint32_t *handles = arena_alloc(&caller_of(connection)->event_arena, *count * sizeof *handles);
    for (size_t i = 0; handles && i < *count; i++) {
        handles[i] = unbox_handle(set->handles[i]);
        if (handles[i] == 0)
            return NULL;
    }
    return handles;
}

static event_handler *handler_of(enum callback_number number)
{
    static event_handler *const *const tables[] = {object_handlers, time_handlers, ownership_handlers,
                                                   federation_handlers, save_restore_handlers};
    for (size_t i = 0; (size_t)number < STANDARD_CALLBACKS_END && i < sizeof tables / sizeof *tables; i++)
        if (tables[i][number])
            return tables[i][number];
    return NULL;
}

bool deliver_event(rtic_connection *connection, enum callback_number number, byte_span arguments)
{
    /* One from a newer rtid is passed over, like one whose slot is empty. */
    event_handler *handler = handler_of(number);
    if (!handler)
        return true;
    arena_reset(&caller_of(connection)->event_arena);
    const void *decoded =
        arena_unpack(&caller_of(connection)->event_arena, callback_type(number)->arguments, arguments);
    return decoded && handler((struct callback){connection, number, decoded});
}
