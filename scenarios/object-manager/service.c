/* A manager at work: what it receives, and when it acts. */
#include <float.h>
#include <math.h>

#include "scenarios/object-manager/duties.h"
#include "scenarios/object-manager/holdings.h"
#include "scenarios/object-manager/listening.h"

/* A regulator that is advancing cannot stamp a message, so one in timestamp order waits for the grant that follows. */
static void on_interaction(const rtic_interaction *event, void *context)
{
    struct manager *manager = context;
    rtic_reader content;
    struct task task = {.message = exchange_identify(&manager->exchange, event, &content), .sender = event->producer};
    manager->tally.received++;
    if (task.message == STATIC_DAMAGE)
        read_damage(&content, &task.damage);
    else if (task.message == STATIC_ADDITION)
        read_object(&content, &task.addition);
    else
        read_request(&content, &task.request);

    if (content.status != RTIC_OK) {
        task_ignore(manager, &task, "its content is cut short, or has a value that is not allowed");
    } else if (event->received_order == RTIC_RECEIVE_ORDER) {
        task_perform(manager, &task, rtic_no_time());
    } else {
        manager->tasks = make_room(manager->tasks, manager->task_count, &manager->task_room, sizeof task);
        manager->tasks[manager->task_count++] = task;
    }
}

static rtic_time final_time(const struct manager *manager)
{
    return rtic_joined_time_type(manager->rti) == RTIC_INTEGER64_TIME ? rtic_integer_time(INT64_MAX)
                                                                      : rtic_float_time(DBL_MAX);
}

static bool time_has_ended(const struct manager *manager)
{
    rtic_time next = rtic_time_add(rtic_granted_time(manager->rti), manager->charter.lookahead);
    return rtic_time_compare(next, final_time(manager)) >= 0;
}

static void on_grant(const rtic_grant *event, void *context)
{
    struct manager *manager = context;
    if (time_has_ended(manager))
        return;
    rtic_time time = rtic_time_add(event->time, manager->charter.lookahead);
    if (rtic_time_compare(time, event->time) == 0) /* The lookahead was lost in rounding. */
        time = rtic_float_time(nextafter(time.float64, INFINITY));
    for (size_t i = 0; i < manager->task_count; i++)
        task_perform(manager, &manager->tasks[i], time);
    manager->task_count = 0;
    manager_must(manager, rtic_next_message_request(manager->rti, final_time(manager)));
}

static void on_update_request(const rtic_update_request *event, void *context)
{
    struct manager *manager = context;
    uint8_t buffer[sizeof(struct share)];
    rtic_writer writer = rtic_writer_into(buffer, sizeof buffer);
    write_share(&writer, manager->charter.share);
    rtic_attribute_value value = {manager->exchange.manager_share, rtic_written(&writer)};
    manager_must(manager, rtic_update_attribute_values(manager->rti, event->object, &value, 1, NULL));
}

/* Its object tells the others that it listens, and so comes last. */
static void open_for_business(struct manager *manager)
{
    const struct exchange *exchange = &manager->exchange;
    uint32_t groups = listen_to_own_groups(manager);
    for (size_t i = STATIC_CHANGE; i < MESSAGE_COUNT; i++)
        manager_must(manager, rtic_publish_interaction_class(manager->rti, exchange->classes[i]));
    manager_must(manager, rtic_publish_attributes(manager->rti, exchange->manager_class, &exchange->manager_share, 1));
    manager_must(manager, rtic_set_automatic_resign_directive(manager->rti, RTIC_RESIGN_DELETE_OBJECTS));
    rtic_object object;
    manager_must(manager, rtic_register_object(manager->rti, exchange->manager_class, NULL, &object));

    size_t objects = 0, shared_cells = 0;
    for (size_t i = 0; i < (size_t)manager->map->columns * manager->map->rows; i++) {
        objects += manager->holdings[i].count;
        shared_cells += manager->holdings[i].dense;
    }
    printf("%s is ready: objects %zu, shared cells %zu, groups %u of %u\n", manager->name, objects, shared_cells,
           groups, manager->map->group_count);
}

void manager_serve(struct manager *manager)
{
    holdings_load(manager);
    manager_set_callbacks(manager, (rtic_callbacks){.receive_interaction = on_interaction,
                                                    .provide_attribute_value_update = on_update_request,
                                                    .time_advance_grant = on_grant});
    open_for_business(manager);
    if (manager->charter.lookahead.type != RTIC_NO_TIME)
        manager_must(manager, rtic_next_message_request(manager->rti, final_time(manager)));
    while (manager_tick(manager) && !time_has_ended(manager))
        ;
    const struct tally *tally = &manager->tally;
    printf("%s resigns%s: received %zu, ignored %zu, changes %zu, answers %zu\n", manager->name,
           time_has_ended(manager) ? ", as logical time has ended" : "", tally->received, tally->ignored,
           tally->changes, tally->answers);
}
