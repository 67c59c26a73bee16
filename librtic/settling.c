#include "librtic/settling.h"

#include <math.h>
#include <stdlib.h>

#include "librtic/sends.h"
#include "librtic/settling_state.h"

enum { BYTES_PER_WRITE = 16 << 10 };

/* Objects and their values */

static bool note_class(rtic_connection *connection, uint32_t object, rtic_object_class object_class)
{
    struct object_entry *entry =
        connection->settling ? object_table_open(&connection->settling->objects, object) : NULL;
    if (entry)
        entry->object_class = object_class.id;
    return entry;
}

/* Without the memory, the object's first update asks for its class. */
rtic_status settling_note_registration(rtic_connection *connection, rtic_status status, rtic_object_class object_class,
                                       const rtic_object *object)
{
    LOCKED(connection);
    if (status == RTIC_OK)
        note_class(connection, object->id, object_class);
    return status;
}

void settling_identify(struct call *call, uint32_t object)
{
    rtic_connection *connection = call->connection;
    if (!connection->settling->rules || object_table_find(&connection->settling->objects, object))
        return;
    rtic_object_class object_class;
    call->status = rtic_get_known_object_class(connection, (rtic_object){object}, &object_class);
    if (call_ok(call) && !note_class(connection, object, object_class) && connection->settling)
        call_fail(call, RTIC_E_OUT_OF_MEMORY, "no room for the object's timers");
}

static struct unsettled_value **link_to(struct object_entry *entry, uint32_t attribute)
{
    struct unsettled_value **link = &entry->values;
    while (*link && (*link)->attribute != attribute)
        link = &(*link)->next;
    return link;
}

static void discard(struct unsettled_value **link)
{
    struct unsettled_value *value = *link;
    if (!value)
        return;
    TAILQ_REMOVE(&value->queue->values, value, in_queue);
    *link = value->next;
    free(value);
}

/* Returns the value at `link`, in no queue and with room for `size` bytes, or NULL. */
static struct unsettled_value *make_room(struct unsettled_value **link, size_t size)
{
    if (*link && (*link)->capacity >= size) {
        TAILQ_REMOVE(&(*link)->queue->values, *link, in_queue);
        return *link;
    }
    struct unsettled_value *value = malloc(sizeof *value + size);
    if (!value)
        return NULL;
    discard(link);
    *value = (struct unsettled_value){.next = *link, .capacity = size};
    *link = value;
    return value;
}

static bool restart_timer(rtic_connection *connection, struct object_entry *entry, struct timer_queue *queue,
                          const rtic_attribute_value *given, rtic_bytes tag, double now)
{
    struct unsettled_value *value = make_room(link_to(entry, given->attribute.id), given->value.size + tag.size);
    if (!value)
        return false;
    value->queue = queue;
    value->object = entry->object;
    value->attribute = given->attribute.id;
    value->update = connection->settling->updates;
    value->due = now + queue->timeout;
    value->size = given->value.size;
    value->tag_size = tag.size;
    span_copy(span_copy(value->bytes, span_of(given->value.data, given->value.size)), span_of(tag.data, tag.size));
    /* The down-call thread may be asleep until later than this. */
    if (TAILQ_EMPTY(&queue->values) && connection->session.monitor)
        monitor_ask_to_write(connection->session.monitor);
    TAILQ_INSERT_TAIL(&queue->values, value, in_queue);
    return true;
}

bool settling_note_update(struct call *call, uint32_t object, const rtic_attribute_value *values, size_t value_count,
                          const rtic_send_options *options)
{
    struct settling *settling = call_ok(call) ? call->connection->settling : NULL;
    struct object_entry *entry = settling ? object_table_find(&settling->objects, object) : NULL;
    if (!entry)
        return false;
    bool timed = options->time.type != RTIC_NO_TIME, covered = false;
    bool kept = buffer_reserve(&settling->batch, value_count * sizeof *values);
    double now = NO_WAIT;
    settling->updates++;
    for (size_t i = 0; i < value_count && kept; i++) {
        struct timer_queue *queue = settling_queue_for(settling, entry->object_class, values[i].attribute.id);
        covered |= queue != NULL;
        if (!queue || timed) {
            discard(link_to(entry, values[i].attribute.id));
            continue;
        }
        if (now == NO_WAIT)
            now = monotonic_seconds();
        kept = restart_timer(call->connection, entry, queue, &values[i], options->tag, now);
    }
    if (!kept)
        call_fail(call, RTIC_E_OUT_OF_MEMORY, "no room to keep the values until they settle");
    return timed && covered;
}

/* Timers */

/* Writes `first`, and the values of the same update that follow it in its queue. */
static void settle(rtic_connection *connection, const struct unsettled_value *first)
{
    struct settling *settling = connection->settling;
    rtic_attribute_value *values = (rtic_attribute_value *)(void *)settling->batch.data;
    size_t count = 0;
    for (const struct unsettled_value *value = first; value && value->update == first->update;
         value = TAILQ_NEXT(value, in_queue))
        values[count++] = (rtic_attribute_value){{value->attribute}, {value->bytes, value->size}};
    rtic_send_options options = {.tag = {first->bytes + first->size, first->tag_size}};
    struct caller *caller = caller_of(connection);
    uint64_t users_call = caller->last_call_id;
    /* No one is there to be told of a failure, and the receivers must not be left wrong for good. */
    if (write_settling_update(connection, (rtic_object){first->object}, values, count, &options) != RTIC_OK)
        session_lose(&connection->session, "%s", caller->error.chars);
    caller->last_call_id = users_call;
    connection->member.settling_updates++;
    struct object_entry *entry = object_table_find(&settling->objects, first->object);
    for (size_t i = 0; i < count; i++)
        discard(link_to(entry, values[i].attribute.id));
}

static bool timers_run(const rtic_connection *connection)
{
    const struct session *session = &connection->session;
    return connection->settling && connection->member.federate.id != 0 && session->state == SESSION_OPEN &&
           !session->interruption.in_progress && !session->interruption.resumed;
}

void settling_forget_object(rtic_connection *connection, uint32_t object)
{
    struct object_entry *entry =
        connection->settling ? object_table_find(&connection->settling->objects, object) : NULL;
    if (!entry)
        return;
    while (entry->values)
        discard(&entry->values);
    object_table_remove(&connection->settling->objects, entry);
}

void settling_forget_objects(rtic_connection *connection)
{
    if (!connection->settling)
        return;
    struct object_table *objects = &connection->settling->objects;
    for (size_t i = 0; i < objects->capacity; i++)
        while (objects->slots[i].values)
            discard(&objects->slots[i].values);
    free(objects->slots);
    *objects = (struct object_table){0};
}

/* The values of one update lie side by side in a queue, and go together. */
static void settle_with_its_update(rtic_connection *connection, const struct unsettled_value *value)
{
    const struct unsettled_value *earlier;
    while ((earlier = TAILQ_PREV(value, value_list, in_queue)) && earlier->update == value->update)
        value = earlier;
    settle(connection, value);
}

static struct object_entry *entry_with_timers(const rtic_connection *connection, uint32_t object)
{
    return timers_run(connection) ? object_table_find(&connection->settling->objects, object) : NULL;
}

void settling_write_attributes(rtic_connection *connection, uint32_t object, const rtic_attribute *attributes,
                               size_t attribute_count)
{
    struct object_entry *entry = entry_with_timers(connection, object);
    for (size_t i = 0; entry && i < attribute_count; i++) {
        const struct unsettled_value *value = *link_to(entry, attributes[i].id);
        if (value)
            settle_with_its_update(connection, value);
    }
}

/* After a transfer the deletion may be refused, which must not lose the values. */
void settling_note_deletion(rtic_connection *connection, uint32_t object, bool timed)
{
    const struct object_entry *entry = entry_with_timers(connection, object);
    if (!entry)
        return;
    while (entry->values && (timed || connection->member.has_transferred))
        settle(connection, entry->values);
    settling_forget_object(connection, object);
}

double settling_next_due(const rtic_connection *connection)
{
    double due = NO_DEADLINE;
    if (!timers_run(connection) || connection->session.is_blocked)
        return due;
    for (const struct timer_queue *queue = connection->settling->queues; queue; queue = queue->next)
        if (!TAILQ_EMPTY(&queue->values) && TAILQ_FIRST(&queue->values)->due < due)
            due = TAILQ_FIRST(&queue->values)->due;
    return due;
}

/* While the stream is backed up, values stay with their timers, where a newer one can still take their place. */
static bool has_room(struct session *session)
{
    return (!session->is_blocked && session->output.size < BYTES_PER_WRITE) ||
           (session_send_some(session) && session->state == SESSION_OPEN);
}

static bool write_due_by(rtic_connection *connection, double moment)
{
    for (const struct timer_queue *queue = connection->settling->queues; queue; queue = queue->next)
        while (!TAILQ_EMPTY(&queue->values) && TAILQ_FIRST(&queue->values)->due <= moment &&
               (moment == INFINITY || has_room(&connection->session)))
            settle(connection, TAILQ_FIRST(&queue->values));
    return connection->session.output.size > 0;
}

bool settling_write_due(rtic_connection *connection)
{
    return timers_run(connection) && write_due_by(connection, monotonic_seconds());
}

void settling_write_all(rtic_connection *connection)
{
    if (timers_run(connection))
        write_due_by(connection, INFINITY);
}

double rtic_sleep_limit(const rtic_connection *connection)
{
    LOCKED(connection);
    double due = connection && !connection->threads ? settling_next_due(connection) : NO_DEADLINE;
    if (due >= NO_DEADLINE)
        return RTIC_FOREVER;
    double left = seconds_until(due);
    return left > 0 ? left : 0;
}

void settling_free(rtic_connection *connection)
{
    struct settling *settling = connection->settling;
    if (!settling)
        return;
    settling_forget_objects(connection);
    for (struct rule *rule = settling->rules, *next; rule; rule = next) {
        next = rule->next;
        free(rule);
    }
    for (struct timer_queue *queue = settling->queues, *next; queue; queue = next) {
        next = queue->next;
        free(queue);
    }
    buffer_free(&settling->batch);
    free(settling);
    connection->settling = NULL;
}
