/* librtic as one more federate of a live federation, with a relay that changes its replies, callbacks and datagrams.
 * Any call may fail, but whatever librtic hands over must be safe to read, and to go on with. */
#include "tests/fuzz/exercise.h"
#include "tests/fuzz/relay.h"
#include "tests/librtic/transcript.h"

/* The handles of the battlefield's model. */
static const rtic_object_class vehicle = {2}, tank_class = {3};
static const rtic_attribute tank_attributes[] = {{2}, {3}, {4}, {5}, {6}};
static const rtic_interaction_class ping = {2}, chat = {4};
static const rtic_dimension plane[] = {{1}, {2}};

static rtic_connection *guest;
static struct relay_addresses addresses;
static struct transcript heard;
static rtic_object tank;
static rtic_region region, place;
static rtic_sensor sensor;

static rtic_time time_ahead(void)
{
    uint32_t step = random_below(6);
    bool is_integer = rtic_joined_time_type(guest) == RTIC_INTEGER64_TIME;
    return rtic_time_add(rtic_granted_time(guest), is_integer ? rtic_integer_time(step) : rtic_float_time(step));
}

static rtic_point some_point(void)
{
    return (rtic_point){random_below(10) * 100, random_below(10) * 100};
}

static void read_bytes(const void *data, size_t size)
{
    span_copy(world_alloc(size), span_of(data, size));
}

static void read_text(const char *text)
{
    read_bytes(text, strlen(text));
}

/* The transcript's own slots insist on texts that a changed message need not have. */
static void refused(const rtic_refusal *event, void *context)
{
    (void)context;
    read_text(event->reason);
    read_text(event->service);
    read_text(rtic_status_name(event->status));
}

static void discovered(const rtic_discovery *event, void *context)
{
    (void)context;
    read_text(event->name);
}

static void move_region(void)
{
    uint32_t x = random_below(8) * 64, y = random_below(8) * 64;
    rtic_range ranges[] = {{plane[0], x, x + 300}, {plane[1], y, y + 500}};
    rtic_modify_regions(guest, &(rtic_region_change){region, ranges, 2}, 1, ONE_IN(2) ? time_ahead() : rtic_no_time());
}

static void take_part(void)
{
    rtic_subscribe_options in_region = {.regions = &region, .region_count = 1};
    rtic_create_region(guest, plane, 2, &region);
    rtic_modify_regions(guest, &(rtic_region_change){region, (rtic_range[]){{plane[0], 0, 600}, {plane[1], 0, 900}}, 2},
                        1, rtic_no_time());
    rtic_publish_attributes(guest, tank_class, tank_attributes, COUNT_OF(tank_attributes));
    rtic_register_object_with_regions(guest, tank_class, NULL,
                                      &(rtic_attribute_regions){tank_attributes, 1, &region, 1}, 1, &tank);
    rtic_subscribe_attributes(guest, vehicle, tank_attributes, 2, &in_region);
    rtic_subscribe_attributes(guest, tank_class, tank_attributes + 2, 3, NULL);
    rtic_publish_interaction_class(guest, ping);
    rtic_publish_interaction_class(guest, chat);
    rtic_subscribe_interaction_class(guest, ping, &in_region);
    rtic_subscribe_interaction_class(guest, chat, NULL);
    rtic_subscribe_directed_interactions(guest, vehicle, (rtic_interaction_class[]){ping, chat}, 2, true);
    if (ONE_IN(2))
        rtic_enable_time_regulation(guest, time_ahead());
    rtic_tick(guest, 0);
    if (ONE_IN(3))
        rtic_enable_time_constrained(guest);
    if (ONE_IN(3))
        rtic_enable_settling(guest, tank_class, tank_attributes + 3, 1, 1000);
}

static void arrive(void)
{
    exercise_finish_interruption();
    relay_set_faithful(!ONE_IN(8));
    rtic_connect(guest, addresses.stream, &(rtic_connect_options){.datagram_address = addresses.datagrams});
    if (rtic_join(guest, world.federation, "guest", &(rtic_join_options){.federate_type = "a"}) == RTIC_OK)
        take_part();
    relay_set_faithful(false);
}

static void send_something(void)
{
    rtic_send_options options = {.time = ONE_IN(3) ? time_ahead() : rtic_no_time()};
    rtic_attribute_value values[] = {{ONE_OF(tank_attributes), BYTES("a")}, {tank_attributes[3], BYTES("b")}};
    if (!ONE_IN(3)) {
        rtic_update_attribute_values(guest, tank, values + random_below(2), 1, &options);
        return;
    }
    options.regions = &region;
    options.region_count = random_below(2);
    rtic_send_interaction(guest, options.region_count ? ping : chat, NULL, 0, &options);
}

static void advance(void)
{
    (random_below(2)   ? rtic_time_advance_request
     : random_below(2) ? rtic_next_message_request
                       : rtic_flush_queue_request)(guest, time_ahead());
}

static void save_or_restore(void)
{
    if (random_below(2))
        rtic_request_save(guest, "a", rtic_no_time());
    else
        rtic_request_restore(guest, "a");
    (random_below(2) ? rtic_query_save_status : rtic_query_restore_status)(guest);
}

static void play_along(void)
{
    exercise_finish_interruption();
    rtic_save_begun(guest);
    rtic_save_complete(guest, true);
    rtic_restore_complete(guest, true);
}

static void look_up(void)
{
    char *name = NULL;
    rtic_dimension *dimensions = NULL;
    rtic_attribute *divested = NULL;
    size_t count = 0;
    if (rtic_get_object_name(guest, tank, &name) == RTIC_OK)
        read_text(name);
    if (rtic_get_region_dimensions(guest, region, &dimensions, &count) == RTIC_OK)
        read_bytes(dimensions, count * sizeof *dimensions);
    if (rtic_divest_if_wanted(guest, tank, tank_attributes, 2, NULL, &divested, &count) == RTIC_OK)
        read_bytes(divested, count * sizeof *divested);
    free(name);
    free(dimensions);
    free(divested);
}

static void ask(void)
{
    rtic_time time;
    switch (random_below(12)) {
    case 0:
        rtic_query_galt(guest, &time);
        break;
    case 1:
        rtic_query_lookahead(guest, &time);
        break;
    case 2:
        rtic_get_range_bounds(guest, region, plane[0], &(rtic_range){0});
        break;
    case 3:
        rtic_get_order_type(guest, "Receive", &(rtic_order){0});
        break;
    case 4:
        rtic_get_switch(guest, RTIC_SWITCH_AUTO_PROVIDE, &(bool){0});
        break;
    case 5:
        rtic_get_update_rate(guest, "a", &(double){0});
        break;
    case 6:
        rtic_get_automatic_resign_directive(guest, &(rtic_resign_action){0});
        break;
    case 7:
        rtic_get_dimension_upper_bound(guest, plane[0], &(uint32_t){0});
        break;
    case 8:
        rtic_list_federations(guest);
        break;
    case 9:
        rtic_list_federation_members(guest, world.federation);
        break;
    case 10:
        rtic_query_ownership(guest, tank, tank_attributes, 2);
        break;
    default:
        rtic_wait_until_handled(guest);
    }
}

static void query_reports(void)
{
    rtic_counters *counters = NULL;
    rtic_schedule *schedule = NULL;
    if (rtic_query_counters(guest, &counters) == RTIC_OK) {
        read_text(counters->ddm_scheme);
        rtic_find_counter(counters, "none");
    }
    if (rtic_query_schedule(guest, &schedule) == RTIC_OK) {
        read_text(schedule->policy);
        for (size_t i = 0; i < schedule->entry_count; i++)
            read_bytes(schedule->entries[i]->traffic->attributes,
                       schedule->entries[i]->traffic->attribute_count * sizeof(rtic_attribute));
        for (size_t i = 0; i < schedule->unmatched_name_count; i++)
            read_text(schedule->unmatched_names[i]);
    }
    free(counters);
    free(schedule);
}

static void use_groups(void)
{
    rtic_group_map *map = NULL;
    if (rtic_query_group_map(guest, &map) != RTIC_OK || !map)
        return;
    for (size_t cell = 0; cell < (size_t)map->columns * map->rows; cell++)
        read_text(map->group_names[map->cell_groups[cell]]);
    free(map);
    rtic_set_map_corners(guest, (rtic_point){0, 0}, (rtic_point){1000, 1000});
    rtic_area area;
    if (ONE_IN(2) &&
        rtic_create_area(guest, &(rtic_area_options){.interaction_classes = &ping, .interaction_class_count = 1},
                         &area) == RTIC_OK)
        rtic_create_sensor(guest, area, &sensor);
    rtic_move_sensor(guest, sensor, (rtic_circle){some_point(), 200}, rtic_no_time(), NULL);
    if (rtic_move_place(guest, place, some_point(), rtic_no_time()) != RTIC_OK)
        rtic_create_place(guest, some_point(), &place);
    rtic_send_effect(guest, ping, NULL, 0, &(rtic_circle){some_point(), 100}, 1, NULL);
}

static void resign_guest(void)
{
    rtic_resign(guest, RTIC_RESIGN_CANCEL_THEN_DELETE_THEN_DIVEST);
}

unsigned fuzz_replies(byte_span input)
{
    static void (*const deeds[])(void) = {
        send_something, send_something, send_something, send_something, move_region, advance, advance, ask, ask,
        look_up,        query_reports,  use_groups};
    static void (*const rare_deeds[])(void) = {save_or_restore, save_or_restore, take_part, resign_guest};
    exercise_begin(input);
    INSIST(unbox_handle(object_class("Vehicle.Tank")) == tank_class.id &&
               unbox_handle(interaction_class("Chat")) == chat.id && unbox_handle(dimension("Y")) == plane[1].id &&
               unbox_handle(attributes("Fuel")->handles[0]) == tank_attributes[4].id,
           "the model has other handles");
    addresses = relay_open();
    guest = rtic_new();
    tank.id = region.id = place.id = sensor.id = 0;
    rtic_callbacks callbacks = transcribe;
    callbacks.call_refused = ONE_IN(4) ? NULL : refused;
    callbacks.discover_object = discovered;
    rtic_set_callbacks(guest, &callbacks, &heard);
    while (random_has_choices()) {
        if (rtic_joined_federate(guest).id == 0)
            arrive();
        else if (world_federation()->saves.phase != FEDERATION_RUNNING)
            play_along();
        (ONE_IN(16) ? ONE_OF(rare_deeds) : ONE_OF(deeds))();
        for (uint32_t turns = random_below(4); turns > 0; turns--)
            exercise_turn();
        relay_pass_on();
        heard.text[0] = '\0';
        rtic_tick(guest, 0);
        read_text(rtic_error_text(guest));
    }
    unsigned delivered = (unsigned)rtic_callback_count(guest);
    rtic_free(guest);
    relay_close();
    exercise_end();
    return delivered;
}
