#include "rtid/federation/postponed.h"

#include "rtid/federation/audience.h"
#include "rtid/federation/directed.h"

static void *copy_to(uint8_t **at, byte_span content)
{
    uint8_t *copy = *at;
    *at = span_copy(copy, content);
    return copy;
}

void postpone(const struct postponed_send *send)
{
    const struct dispatch *dispatch = &send->dispatch;
    byte_span regions = span_of(send->regions, send->region_count * sizeof(struct region *));
    byte_span handles = span_of(dispatch->handles, dispatch->value_count * sizeof *dispatch->handles);
    size_t size = sizeof *send + regions.len + handles.len + dispatch->values.len + dispatch->tag.len;
    struct postponed_send *copy = allocate(size);
    uint8_t *at = (uint8_t *)(copy + 1);
    *copy = *send;
    copy->regions = copy_to(&at, regions);
    copy->dispatch.handles = copy_to(&at, handles);
    copy->dispatch.values.data = copy_to(&at, dispatch->values);
    copy->dispatch.tag.data = copy_to(&at, dispatch->tag);

    struct save_record *saves = &send->sender->federation->saves;
    vec_push(&saves->postponed, copy);
    saves->postponed_bytes += size;
}

static void carry_out(const struct postponed_send *send)
{
    if (send->kind == MESSAGE_UPDATE)
        send_update(send->sender, send->object, &send->dispatch);
    else if (send->kind == MESSAGE_DIRECTED)
        send_directed(send->sender, manner_of_sending(send->sender, send->class), send->object, &send->dispatch);
    else
        send_interaction(send->sender, publication_of(send->sender, send->class), send->regions, send->region_count,
                         &send->dispatch);
}

void postponed_carry_out(struct federation *federation)
{
    audience_forget(federation);
    vec_for_each (send, &federation->saves.postponed)
        carry_out(*send);
    postponed_drop(federation);
}

void postponed_drop(struct federation *federation)
{
    vec_for_each (send, &federation->saves.postponed)
        free(*send);
    vec_free(&federation->saves.postponed);
    federation->saves.postponed_bytes = 0;
}
