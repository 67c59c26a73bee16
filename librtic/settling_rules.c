/* Which attributes settle, and after how long. */
#include <stdlib.h>

#include "librtic/settling_state.h"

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

struct timer_queue *settling_queue_for(const struct settling *settling, uint32_t object_class, uint32_t attribute)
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
