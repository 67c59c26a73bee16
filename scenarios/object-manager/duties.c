#include "scenarios/object-manager/duties.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "scenarios/object-manager/holdings.h"

enum { MOST_REPORTED = 20 };

void task_ignore(struct manager *manager, const struct task *task, const char *reason)
{
    if (++manager->tally.ignored > MOST_REPORTED)
        return;
    char *sender;
    rtic_get_federate_name(manager->rti, task->sender, &sender);
    fprintf(stderr, "%s ignores a %s from %s: %s%s\n", manager->name, message_names[task->message],
            sender ? sender : "a federate that has left", reason,
            manager->tally.ignored == MOST_REPORTED ? ". Any more are only counted" : "");
    free(sender);
}

static void publish(struct manager *manager, const struct static_object *object, rtic_time time)
{
    manager_must(manager, exchange_send_object(&manager->exchange, STATIC_CHANGE, object, time));
    manager->tally.changes++;
}

static bool is_hit(const struct static_object *object, const struct damage *damage)
{
    double east = object->position.x - damage->reach.center.x, north = object->position.y - damage->reach.center.y;
    return east * east + north * north <= damage->reach.radius * damage->reach.radius &&
           (!*damage->target || strcmp(damage->target, object->name) == 0);
}

static void damage_holding(struct manager *manager, struct holding *holding, const struct damage *damage,
                           rtic_time time)
{
    for (size_t i = 0; i < holding->count; i++) {
        struct static_object *object = &holding->objects[i];
        double left = object->strength > damage->amount ? object->strength - damage->amount : 0;
        if (left != object->strength && is_hit(object, damage)) {
            object->strength = left;
            object->version++;
            publish(manager, object, time);
        }
    }
}

/* The point is kept on the map, so that it is finite. */
static rtic_cell cell_beside(struct manager *manager, rtic_point point, double offset)
{
    rtic_point least = manager->charter.south_west, most = manager->charter.north_east;
    return cell_at(manager, (rtic_point){fmin(fmax(point.x + offset, least.x), most.x),
                                         fmin(fmax(point.y + offset, least.y), most.y)});
}

static void apply_damage(struct manager *manager, const struct damage *damage, rtic_time time)
{
    rtic_cell first = cell_beside(manager, damage->reach.center, -damage->reach.radius);
    rtic_cell last = cell_beside(manager, damage->reach.center, damage->reach.radius);
    for (uint32_t row = first.row; row <= last.row; row++)
        for (uint32_t column = first.column; column <= last.column; column++)
            damage_holding(manager, holding_of(manager, (rtic_cell){column, row}), damage, time);
}

static void add_object(struct manager *manager, const struct task *task, rtic_time time)
{
    rtic_cell cell = cell_at(manager, task->addition.position);
    if (!manages_object(manager, cell, task->addition.name))
        return;
    struct holding *holding = holding_of(manager, cell);
    for (size_t i = 0; i < holding->count; i++) {
        if (strcmp(holding->objects[i].name, task->addition.name) == 0) {
            task_ignore(manager, task, "its cell already has an object of that name");
            return;
        }
    }
    struct static_object *object = holding_add(holding, &task->addition);
    object->version = 1;
    publish(manager, object, time);
}

static rtic_region address_of(struct manager *manager, rtic_federate federate)
{
    for (size_t i = 0; i < manager->asker_count; i++)
        if (manager->askers[i].federate.id == federate.id)
            return manager->askers[i].address;
    struct asker asker = {.federate = federate};
    manager_must(manager, exchange_create_address(&manager->exchange, federate, &asker.address));
    manager->askers = make_room(manager->askers, manager->asker_count, &manager->asker_room, sizeof asker);
    manager->askers[manager->asker_count++] = asker;
    return asker.address;
}

static void answer_request(struct manager *manager, const struct task *task, rtic_time time)
{
    rtic_cell cell = task->request.cell;
    if (cell.column >= manager->map->columns || cell.row >= manager->map->rows) {
        task_ignore(manager, task, "the map has no such cell");
        return;
    }
    if (!manages_cell(manager, cell))
        return;
    rtic_region address = address_of(manager, task->sender);
    const struct holding *holding = holding_of(manager, cell);
    struct cell_answer answer = {.request = task->request,
                                 .share = holding->dense ? manager->charter.share : (struct share){1, 1},
                                 .total = (uint32_t)holding->count};
    uint32_t sent = 0;
    do {
        uint32_t left = answer.total - sent;
        answer.object_count = left < MOST_OBJECTS_IN_ANSWER ? left : MOST_OBJECTS_IN_ANSWER;
        manager_must(manager, exchange_send_answer(&manager->exchange, &answer, left ? &holding->objects[sent] : NULL,
                                                   address, time));
        sent += answer.object_count;
    } while (sent < answer.total);
    manager->tally.answers++;
}

void task_perform(struct manager *manager, const struct task *task, rtic_time time)
{
    if (task->message == STATIC_DAMAGE)
        apply_damage(manager, &task->damage, time);
    else if (task->message == STATIC_ADDITION)
        add_object(manager, task, time);
    else
        answer_request(manager, task, time);
}
