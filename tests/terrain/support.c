#include "tests/terrain/support.h"

#include <signal.h>
#include <string.h>

enum { MOST_USERS = 4 };

const char *address;
static struct user users[MOST_USERS];
static size_t user_count;

void land_set_up(void)
{
    commands_set_up();
    address = start_rtid();
}

void land_tear_down(void)
{
    for (struct user *user = users; user < users + user_count; user++) {
        rtic_free(user->rti);
        for (size_t i = 0; i < CELLS; i++)
            cell_view_forget(&user->cells[i]);
    }
    user_count = 0;
    commands_tear_down();
}

void create_land(const char *east, rtic_time_type time_type)
{
    struct sentence fom = {0}, map = {0};
    sentence_add(&fom,
                 "<objectModel xmlns='http://standards.ieee.org/IEEE1516-2010'><dimensions>"
                 "<dimension><name>%s</name><upperBound>1200</upperBound></dimension>"
                 "<dimension><name>Y</name><upperBound>1000</upperBound></dimension></dimensions></objectModel>",
                 east ? east : "X");
    sentence_add(&map, "grid,%s,Y\na,b,c,d\n", east ? east : "X");
    rtic_group_map_file map_file = {.content = {map.text, strlen(map.text)}};
    rtic_connection *rti = rtic_new();
    OK(rtic_connect(rti, address, NULL));
    OK(rtic_create_federation(rti, "land", &(rtic_fom_module){.content = {fom.text, strlen(fom.text)}}, 1,
                              &(rtic_create_options){.time_type = time_type, .group_map = east ? &map_file : NULL}));
    rtic_free(rti);
}

struct command *start_manager(const char *table, const char *options)
{
    return command_start(MANAGER " --rtid %s --federation land --table %s%s%s", address, file_of(table),
                         *options ? " " : "", options);
}

struct command *start_ready_manager(const char *table, const char *options)
{
    struct command *manager = start_manager(table, options);
    command_await_output(manager, " is ready: ");
    return manager;
}

struct command *stop_manager(struct command *manager)
{
    kill(manager->pid, SIGTERM);
    return command_finish(manager, 0);
}

static void on_interaction(const rtic_interaction *event, void *context)
{
    struct user *user = context;
    rtic_reader content;
    user->heard_time = event->time;
    if (exchange_identify(&user->exchange, event, &content) == STATIC_CHANGE) {
        struct static_object object;
        read_object(&content, &object);
        cell_view_take_change(&user->cells[(size_t)object.position.x / CELL_WIDTH], &object);
        user->changes++;
    } else {
        struct cell_answer answer;
        read_answer(&content, &answer);
        user->repeated += cell_view_take_answer(&user->cells[answer.request.cell.column], &answer, &content);
        user->answers++;
    }
    OK(content.status);
}

static void on_discovery(const rtic_discovery *event, void *context)
{
    ((struct user *)context)->manager = event->object;
    ((struct user *)context)->managers++;
}

static void on_removal(const rtic_removal *event, void *context)
{
    (void)event;
    ((struct user *)context)->managers--;
}

static void on_reflection(const rtic_reflection *event, void *context)
{
    rtic_reader reader = rtic_reader_of(event->values[0].value);
    read_share(&reader, &((struct user *)context)->share);
}

static void on_announcement(const rtic_point_announcement *event, void *context)
{
    OK(rtic_synchronization_point_achieved(((struct user *)context)->rti, event->label, true));
}

static void on_synchronized(const rtic_synchronization *event, void *context)
{
    (void)event;
    ((struct user *)context)->points_reached++;
}

struct user *join_user(const char *name)
{
    static const rtic_callbacks callbacks = {.receive_interaction = on_interaction,
                                             .discover_object = on_discovery,
                                             .remove_object = on_removal,
                                             .reflect_attribute_values = on_reflection,
                                             .announce_synchronization_point = on_announcement,
                                             .federation_synchronized = on_synchronized};
    struct user *user = &users[user_count++];
    *user = (struct user){.rti = rtic_new()};
    OK(rtic_connect(user->rti, address, NULL));
    OK(rtic_set_callbacks(user->rti, &callbacks, user));
    OK(rtic_join(user->rti, "land", name, &(rtic_join_options){.modules = &static_objects_fom, .module_count = 1}));
    OK(rtic_set_map_corners(user->rti, (rtic_point){0, 0}, (rtic_point){CELLS * CELL_WIDTH, 1000}));
    OK(exchange_open(&user->exchange, user->rti));
    OK(exchange_become_user(&user->exchange));
    OK(rtic_subscribe_interaction_class(user->rti, user->exchange.classes[STATIC_CHANGE], NULL));
    return user;
}

void ask(struct user *user, uint32_t column, rtic_time time)
{
    cell_view_forget(&user->cells[column]);
    struct cell_request request = {{column, 0}, user->cells[column].request = ++user->requests};
    OK(exchange_send_request(&user->exchange, &request, (rtic_point){(column + 0.5) * CELL_WIDTH, 0}, time));
}

const struct cell_view *fetch(struct user *user, uint32_t column)
{
    ask(user, column, rtic_no_time());
    AWAIT(user, cell_view_is_whole(&user->cells[column]));
    return &user->cells[column];
}

const struct static_object *sighted(const struct cell_view *cell, const char *name)
{
    for (size_t i = 0; i < cell->count; i++)
        if (strcmp(cell->sightings[i].object.name, name) == 0)
            return &cell->sightings[i].object;
    ck_abort_msg("%s is not in the view", name);
    return NULL;
}
