#include "rtid/federation/settled.h"

#include "rtid/federation/audience.h"
#include "rtid/federation/inbox.h"

/* One passel. Its values and its tag follow the handles. */
struct settled_update {
    struct settled_update *next;
    struct producer *sender;
    uint64_t arrival;
    logical_time time;
    uint32_t transportation, values_size, tag_size;
    uint32_t value_count, current_count;
    uint32_t handles[]; /* 0 where the value is no longer current */
};

static struct settled_update *copy_of(const struct message *message)
{
    size_t handles_size = message->value_count * sizeof *message->handles;
    struct settled_update *update = allocate(sizeof *update + handles_size + message->values.len + message->tag.len);
    *update = (struct settled_update){
        .sender = producer_retain(message->sender),
        .arrival = message->arrival,
        .time = message->time,
        .transportation = message->transportation,
        .values_size = (uint32_t)message->values.len,
        .tag_size = (uint32_t)message->tag.len,
        .value_count = message->value_count,
        .current_count = message->value_count,
    };
    uint8_t *values = span_copy((uint8_t *)update->handles, span_of(message->handles, handles_size));
    span_copy(span_copy(values, message->values), message->tag);
    return update;
}

static struct message message_of(const struct federation *federation, const struct settled_update *update,
                                 struct object *object)
{
    const uint8_t *values = (const uint8_t *)(update->handles + update->value_count);
    return (struct message){
        .kind = MESSAGE_UPDATE,
        .sent_order = ORDER_RECEIVE,
        .sender = update->sender,
        .arrival = update->arrival,
        .class = object->class,
        .object = object,
        .time = update->time,
        .transportation = update->transportation,
        .values = span_of(values, update->values_size),
        .tag = span_of(values + update->values_size, update->tag_size),
        .value_count = update->value_count,
        .handles = update->handles,
        .causal = class_state(federation, object->class)->causal,
        .settles = true,
    };
}

bool settled_next(const struct federation *federation, struct object *object, const struct settled_update **cursor,
                  struct message *message)
{
    *cursor = *cursor ? (*cursor)->next : object->settled;
    if (*cursor)
        *message = message_of(federation, *cursor, object);
    return *cursor;
}

void settled_keep(struct federation *federation, const struct message *message)
{
    struct object *object = message->object;
    federation->settled_objects += !object->settled;
    struct settled_update **end = &object->settled;
    while (*end)
        end = &(*end)->next;
    *end = copy_of(message);
    vec_for_each (listener, &federation->audience) {
        struct knowledge *knowledge = knowledge_of(listener->federate, object->handle);
        for (uint32_t i = 0; knowledge && i < message->value_count; i++)
            if (listener->wanted[i])
                knowledge_record(knowledge, message->handles[i])->settled_by = message->arrival;
    }
}

static void strike_out(struct settled_update *update, const handle_set *attributes)
{
    for (uint32_t i = 0; i < update->value_count; i++) {
        if (handle_set_has(attributes, update->handles[i])) {
            update->handles[i] = 0;
            update->current_count--;
        }
    }
}

void settled_drop(struct federation *federation, struct object *object, const uint32_t *attributes, uint32_t count)
{
    if (!object->settled)
        return;
    handle_set outdated = scratch_set(federation, count);
    for (uint32_t i = 0; i < count; i++)
        handle_set_add(&outdated, attributes[i]);
    for (struct settled_update **link = &object->settled, *update; (update = *link);) {
        strike_out(update, &outdated);
        if (update->current_count > 0) {
            link = &update->next;
            continue;
        }
        *link = update->next;
        producer_release(federation, update->sender);
        free(update);
    }
    federation->settled_objects -= !object->settled;
}

/* Returns whether the value must be posted, and counts it as had if it is in scope. */
static bool is_owed(struct knowledge *knowledge, const struct settled_update *update, uint32_t attribute,
                    const handle_set *in_scope)
{
    bool wanted = handle_set_has(in_scope, attribute);
    if (attribute == 0 || (!wanted && !knowledge->records))
        return false;
    struct attribute_record *record = knowledge_record(knowledge, attribute);
    bool had = record->settled_by == update->arrival;
    record->settled_by = wanted ? update->arrival : 0;
    return wanted && !had;
}

void settled_post(struct federate *federate, struct knowledge *knowledge, const handle_set *in_scope)
{
    for (const struct settled_update *update = knowledge->object->settled; update; update = update->next) {
        if (update->sender == federate->identity) /* it has handed the attribute over since */
            continue;
        struct listener listener = {.federate = federate,
                                    .wanted = scratch_alloc(federate->federation, update->value_count)};
        for (uint32_t i = 0; i < update->value_count; i++) {
            listener.wanted[i] = is_owed(knowledge, update, update->handles[i], in_scope);
            listener.wanted_count += listener.wanted[i];
        }
        if (listener.wanted_count == 0)
            continue;
        struct message message = message_of(federate->federation, update, knowledge->object);
        inbox_post(federate, &message, listener_rendition(&listener, &message, ORDER_RECEIVE));
    }
}
