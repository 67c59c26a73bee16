/* At time t a patrol moves its sensors as of t + 1, and stamps its requests and deeds t + 1. The managers' answers and
 * changes are stamped t + 2. So a view at one time shows the deeds up to the time before, and a sensor must listen one
 * step's travel beyond its range. */
#include "scenarios/terrain/patrol.h"

#include <stdlib.h>

#include "scenarios/object-manager/exchange.h"
#include "scenarios/terrain/check.h"
#include "scenarios/terrain/managers.h"

struct patrol {
    struct federate *self;
    const struct story *story;
    struct truth truth;
    struct exchange exchange;
    size_t managers_found;
    rtic_group_map *map;
    struct cell_view *cells;
    rtic_sensor sensors[MOST_SENSORS];
    struct walker walkers[MOST_SENSORS];
    struct findings findings;
    struct {
        int64_t shells, wrecks, requests, groups_joined;
        int64_t changes, changes_used, answers, shared_answers, answer_objects, repeated, stray;
    } counts;
};

static struct cell_view *view_of(struct patrol *patrol, rtic_cell cell)
{
    if (cell.column >= patrol->map->columns || cell.row >= patrol->map->rows)
        federate_fail(patrol->self, "the map has no cell %u,%u", cell.column, cell.row);
    return &patrol->cells[cell.row * patrol->map->columns + cell.column];
}

static void take_change(struct patrol *patrol, rtic_reader *content)
{
    struct static_object object;
    rtic_cell cell;
    read_object(content, &object);
    must(patrol->self, rtic_get_cell(patrol->self->rti, object.position, &cell));
    patrol->counts.changes++;
    patrol->counts.changes_used += cell_view_take_change(view_of(patrol, cell), &object);
}

static void take_answer(struct patrol *patrol, rtic_reader *content)
{
    struct cell_answer answer;
    read_answer(content, &answer);
    if (content->status != RTIC_OK)
        return;
    patrol->counts.answers++;
    patrol->counts.shared_answers += answer.share.count > 1;
    patrol->counts.answer_objects += answer.object_count;
    patrol->counts.stray += answer.request.number % MOST_PATROLS != patrol->self->index;
    patrol->counts.repeated += (int64_t)cell_view_take_answer(view_of(patrol, answer.request.cell), &answer, content);
}

static void on_interaction(const rtic_interaction *event, void *context)
{
    struct patrol *patrol = ((struct federate *)context)->state;
    rtic_reader content;
    if (exchange_identify(&patrol->exchange, event, &content) == STATIC_CHANGE)
        take_change(patrol, &content);
    else
        take_answer(patrol, &content);
    if (content.status != RTIC_OK)
        federate_fail(patrol->self, "a manager's message cannot be decoded");
}

static void on_discovery(const rtic_discovery *event, void *context)
{
    struct patrol *patrol = ((struct federate *)context)->state;
    patrol->managers_found += event->object_class.id == patrol->exchange.manager_class.id;
}

/* The classes are there once a manager has joined. */
static void find_managers(struct patrol *patrol)
{
    struct federate *self = patrol->self;
    while (exchange_open(&patrol->exchange, self->rti) != RTIC_OK) {
        managers_check(self);
        federate_sleep(self, 0.005);
        must(self, rtic_tick(self->rti, 0));
    }
    must(self, exchange_become_user(&patrol->exchange));
    while (patrol->managers_found < MANAGER_COUNT) {
        managers_check(self);
        federate_tick(self, "the object managers");
    }
}

static void deploy_sensors(struct patrol *patrol, enum flaw flaw)
{
    struct federate *self = patrol->self;
    must(self, rtic_query_group_map(self->rti, &patrol->map));
    must(self, rtic_set_map_corners(self->rti, (rtic_point){0, 0}, (rtic_point){ISLAND_WIDTH, ISLAND_HEIGHT}));
    patrol->cells = allocate((size_t)patrol->map->columns * patrol->map->rows, sizeof *patrol->cells);
    rtic_area_options options = {.interaction_classes = &patrol->exchange.classes[STATIC_CHANGE],
                                 .interaction_class_count = flaw == NO_CHANGES ? 0 : 1,
                                 .max_sensor_speed = flaw == NO_MARGIN ? 0 : (double)patrol->story->speed,
                                 .check_interval = 1};
    rtic_area area;
    must(self, rtic_create_area(self->rti, &options, &area));
    for (int64_t i = 0; i < patrol->story->sensors; i++) {
        must(self, rtic_create_sensor(self->rti, area, &patrol->sensors[i]));
        patrol->walkers[i] = walker_start(patrol->story, (int64_t)self->index, i);
    }
}

/* A request's number also shows whose it is, so that an answer which goes astray is noticed. */
static void ask_for(struct patrol *patrol, rtic_cell cell, rtic_time time)
{
    struct cell_request request = {cell, (uint32_t)(++patrol->counts.requests * MOST_PATROLS + patrol->self->index)};
    rtic_point middle = {(cell.column + 0.5) * CELL_SIDE, (cell.row + 0.5) * CELL_SIDE};
    view_of(patrol, cell)->request = request.number;
    must(patrol->self, exchange_send_request(&patrol->exchange, &request, middle, time));
}

static rtic_circle range_of(const struct patrol *patrol, int64_t sensor)
{
    return (rtic_circle){patrol->walkers[sensor].position, (double)patrol->story->range};
}

static void move_sensor(struct patrol *patrol, int64_t sensor, rtic_time time)
{
    rtic_area_change *change;
    must(patrol->self,
         rtic_move_sensor(patrol->self->rti, patrol->sensors[sensor], range_of(patrol, sensor), time, &change));
    for (size_t i = 0; i < change->lost_cell_count; i++)
        view_of(patrol, change->lost_cells[i])->covered = false;
    for (size_t i = 0; i < change->new_cell_count; i++)
        view_of(patrol, change->new_cells[i])->covered = true;
    patrol->counts.groups_joined += (int64_t)change->joined_group_count;
    free(change);
}

/* Only after all have moved, since one sensor may take over a cell that another has just left. */
static void follow_area(struct patrol *patrol, rtic_time time)
{
    for (uint32_t i = 0; i < patrol->map->columns * patrol->map->rows; i++) {
        if (!patrol->cells[i].covered)
            cell_view_forget(&patrol->cells[i]);
        else if (!patrol->cells[i].request)
            ask_for(patrol, (rtic_cell){i % patrol->map->columns, i / patrol->map->columns}, time);
    }
}

static void act(struct patrol *patrol, int64_t time)
{
    struct federate *self = patrol->self;
    rtic_time stamp = rtic_integer_time(time);
    struct deed deed = deed_of(patrol->story, (int64_t)self->index, time);
    must(self, rtic_begin_batch(self->rti));
    for (int64_t i = 0; i < patrol->story->sensors; i++)
        move_sensor(patrol, i, stamp);
    follow_area(patrol, stamp);
    if (deed.leaves_wreck)
        must(self, exchange_send_object(&patrol->exchange, STATIC_ADDITION, &deed.wreck, stamp));
    must(self, exchange_send_damage(&patrol->exchange, &deed.shell, stamp));
    must(self, rtic_end_batch(self->rti));
    patrol->counts.wrecks += deed.leaves_wreck;
    patrol->counts.shells++;
}

/* The last step only collects what the one before has caused, and the first has nothing to see yet. */
static void step_to(struct patrol *patrol, int64_t time)
{
    for (int64_t i = 0; i < patrol->story->sensors; i++)
        walker_step(&patrol->walkers[i], patrol->story);
    if (time <= patrol->story->steps)
        act(patrol, time);
    federate_advance(patrol->self, time);
    managers_check(patrol->self);
    if (time == 1)
        return;
    truth_apply_deeds(&patrol->truth, time - 1);
    for (int64_t i = 0; i < patrol->story->sensors; i++)
        check_view(&patrol->findings, &patrol->truth, range_of(patrol, i), patrol->cells,
                   (size_t)patrol->map->columns * patrol->map->rows);
}

static json_t *report_of(const struct patrol *patrol)
{
    const struct {
        const char *name;
        int64_t value;
    } counts[] = {
        {"shells", patrol->counts.shells},
        {"wrecks", patrol->counts.wrecks},
        {"requests", patrol->counts.requests},
        {"groups_joined", patrol->counts.groups_joined},
        {"changes_made", patrol->truth.changes},
        {"changes_delivered", patrol->counts.changes},
        {"changes_used", patrol->counts.changes_used},
        {"answers", patrol->counts.answers},
        {"shared_answers", patrol->counts.shared_answers},
        {"answer_objects", patrol->counts.answer_objects},
        {"views_checked", patrol->findings.views},
        {"objects_checked", patrol->findings.objects},
        {"missing", patrol->findings.missing},
        {"extra", patrol->findings.extra},
        {"wrong", patrol->findings.wrong},
        {"repeated", patrol->counts.repeated},
        {"stray", patrol->counts.stray},
    };
    json_t *report = json_object();
    for (size_t i = 0; i < COUNT_OF(counts); i++)
        json_object_set_new(report, counts[i].name, json_integer(counts[i].value));
    return report;
}

json_t *patrol_play(struct federate *self, const struct story *story, enum flaw flaw)
{
    struct patrol patrol = {.self = self, .story = story};
    self->state = &patrol;
    truth_start(&patrol.truth, story);
    federate_set_callbacks(self,
                           &(rtic_callbacks){.receive_interaction = on_interaction, .discover_object = on_discovery});
    federate_regulate(self, 1);
    federate_constrain(self);
    if (self->index == 0)
        managers_start(self, &patrol.truth);
    find_managers(&patrol);
    deploy_sensors(&patrol, flaw);
    federate_synchronize(self, "deployed");
    for (int64_t time = 1; time <= story->steps + 1; time++)
        step_to(&patrol, time);
    json_t *reports = federate_gather(self, report_of(&patrol));
    if (self->index == 0)
        managers_stop(self);

    for (uint32_t i = 0; i < patrol.map->columns * patrol.map->rows; i++)
        cell_view_forget(&patrol.cells[i]);
    free(patrol.cells);
    free(patrol.map);
    free(patrol.truth.objects);
    self->state = NULL;
    return reports;
}
