#include "librtic/settling.h"

#include <math.h>
#include <stdlib.h>
#include <sys/queue.h>

#include "librtic/object_table.h"
#include "librtic/sends.h"

enum { BYTES_PER_WRITE = 16 << 10 };

/* It exists only from an update until its time-out, so an object at rest costs one entry in the table. */
struct unsettled_value {
    TAILQ_ENTRY(unsettled_value) in_queue;
    struct timer_queue *queue;
    struct unsettled_value *next; /* of its object */
    uint32_t object, attribute;
    uint64_t update; /* the values of one update lie side by side in a queue, and settle together */
    double due;
    size_t size, tag_size, capacity;
    uint8_t bytes[]; /* the value, then the update's tag */
};

struct timer_queue {
    struct timer_queue *next;
    double timeout;
    TAILQ_HEAD(, unsettled_value) values;
};

struct rule {
    struct rule *next;
    uint32_t object_class, attribute; /* 0 stands for every attribute */
    struct timer_queue *queue;
};

struct settling {
    struct rule *rules;
    struct timer_queue *queues;
    struct object_table objects;
    uint64_t updates;
    struct buffer batch; /* room for the rtic_attribute_values of the largest update */
};

/* Rules */

static struct timer_queue *queue_with(struct settling *settling, double timeout)
{
    for (struct timer_queue *queue = settling->queues; queue; queue = queue->next)
        if (queue->timeout == timeout)
            return queue;
    struct timer_queue *queue = malloc(sizeof *queue);
    if (!queue)
        return NULL;
    *queue = (struct timer_queue){.next = settling->queues, .timeout = timeout};
    TAILQ_INIT(&queue->values);
    settling->queues = queue;
    return queue;
}

/* NULL if the attribute does not settle. */
static struct timer_queue *queue_for(const struct settling *settling, uint32_t object_class, uint32_t attribute)
{
    struct timer_queue *of_class = NULL;
    for (const struct rule *rule = settling->rules; rule; rule = rule->next) {
        if (rule->object_class == object_class && rule->attribute == attribute)
            return rule->queue;
        if (rule->object_class == object_class && rule->attribute == 0)
            of_class = rule->queue;
    }
    return of_class;
}

static bool set_rule(rtic_connection *connection, uint32_t object_class, uint32_t attribute, double timeout)
{
    if (!connection->settling)
        connection->settling = calloc(1, sizeof *connection->settling);
    struct timer_queue *queue = connection->settling ? queue_with(connection->settling, timeout) : NULL;
    if (!queue)
        return false;
    struct rule **link = &connection->settling->rules;
    while (*link && ((*link)->object_class != object_class || (*link)->attribute != attribute))
        link = &(*link)->next;
    if (!*link)
        *link = calloc(1, sizeof **link);
    if (*link)
        **link = (struct rule){(*link)->next, object_class, attribute, queue};
    return *link;
}

/* Only rtid knows the object model. */
static rtic_status check_handles(rtic_connection *connection, rtic_object_class object_class,
                                 const rtic_attribute *attributes, size_t attribute_count)
{
    char *name = NULL;
    rtic_status status = rtic_get_object_class_name(connection, object_class, &name);
    for (size_t i = 0; i < attribute_count && status == RTIC_OK; i++) {
        free(name);
        status = rtic_get_attribute_name(connection, object_class, attributes[i], &name);
    }
    free(name);
    return status;
}

rtic_status rtic_enable_settling(rtic_connection *connection, rtic_object_class object_class,
                                 const rtic_attribute *attributes, size_t attribute_count, double timeout)
{
    static const char service[] = "enableSettling";
    LOCKED(connection);
    rtic_status status = require_session(connection, service);
    if (status != RTIC_OK)
        return status;
    if (!(timeout > 0))
        return fail(connection, service, RTIC_E_INVALID_ARGUMENT, "the time-out must be more than 0 seconds");
    if (attribute_count > 0 && !attributes)
        return fail(connection, service, RTIC_E_INVALID_ARGUMENT, "attributes must not be NULL");
    status = check_handles(connection, object_class, attributes, attribute_count);
    if (status != RTIC_OK)
        return status;
    bool kept = attribute_count > 0 || set_rule(connection, object_class.id, 0, timeout);
    for (size_t i = 0; i < attribute_count && kept; i++)
        kept = set_rule(connection, object_class.id, attributes[i].id, timeout);
    return kept ? RTIC_OK : fail(connection, service, RTIC_E_OUT_OF_MEMORY, "no room for the time-out");
}

rtic_status rtic_disable_settling(rtic_connection *connection, rtic_object_class object_class)
{
    LOCKED(connection);
    rtic_status status = require_session(connection, "disableSettling");
    if (status != RTIC_OK || !connection->settling)
        return status;
    for (struct rule **link = &connection->settling->rules, *rule; (rule = *link);) {
        if (rule->object_class == object_class.id) {
            *link = rule->next;
            free(rule);
        } else {
            link = &rule->next;
        }
    }
    return RTIC_OK;
}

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
        struct timer_queue *queue = queue_for(settling, entry->object_class, values[i].attribute.id);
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
    return connection->settling && connection->member.federate.id != 0 && connection->session.state == SESSION_OPEN;
}

void settling_note_deletion(rtic_connection *connection, uint32_t object, bool timed)
{
    struct object_entry *entry =
        timers_run(connection) ? object_table_find(&connection->settling->objects, object) : NULL;
    if (!entry)
        return;
    while (entry->values) {
        if (timed)
            settle(connection, entry->values);
        else
            discard(&entry->values);
    }
    object_table_remove(&connection->settling->objects, entry);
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

bool settling_write_all(rtic_connection *connection)
{
    LOCKED(connection);
    return connection && timers_run(connection) && write_due_by(connection, INFINITY);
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
    for (size_t i = 0; i < settling->objects.capacity; i++)
        while (settling->objects.slots[i].values)
            discard(&settling->objects.slots[i].values);
    for (struct rule *rule = settling->rules, *next; rule; rule = next) {
        next = rule->next;
        free(rule);
    }
    for (struct timer_queue *queue = settling->queues, *next; queue; queue = next) {
        next = queue->next;
        free(queue);
    }
    free(settling->objects.slots);
    buffer_free(&settling->batch);
    free(settling);
    connection->settling = NULL;
}
