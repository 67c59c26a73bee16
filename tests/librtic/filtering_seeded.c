/* One seeded story, told under auto and under each scheme that filters at the sender, must deliver the same.
 * In each step the federates change their interests, meet at a grant or a synchronization point, and then send. */
#include <stdlib.h>

#include "tests/librtic/steps.h"
#include "tests/support/daemon.h"

enum { FEDERATES = 4, REGIONS = 3, OBJECTS = 3, STEPS = 40, STEP_LENGTH = 10, SIDE = 100, WIDEST = 20 };

struct player {
    rtic_connection *rti;
    bool joined, waiting;
    rtic_region sending[REGIONS], sensing[REGIONS];
    rtic_object objects[OBJECTS];
};

struct outcome {
    uint64_t digest, deliveries, sent;
};

static struct daemon server;
static struct player players[FEDERATES];
static struct outcome outcome;
static unsigned seed;
static bool uses_time;
static uint32_t step, serial;

static rtic_object_class classes[2];
static rtic_interaction_class interactions[2];
static rtic_attribute attributes[2];
static rtic_dimension dimensions[2];

static uint32_t below(uint32_t bound)
{
    return (uint32_t)rand_r(&seed) % bound;
}

/* A send is known by the serial number in its tag. */
static void note(const struct player *player, rtic_bytes tag, uint32_t handle)
{
    uint32_t number;
    memcpy(&number, tag.data, sizeof number);
    uint64_t mixed = ((uint64_t)number << 32 | handle << 8 | (uint32_t)(player - players)) * 0x9e3779b97f4a7c15;
    outcome.digest += mixed ^ mixed >> 29;
    outcome.deliveries++;
}

static void reflect(const rtic_reflection *event, void *player)
{
    for (size_t i = 0; i < event->value_count; i++)
        note(player, event->tag, event->values[i].attribute.id);
}

static void receive(const rtic_interaction *event, void *player)
{
    note(player, event->tag, event->interaction_class.id);
}

static void granted(const rtic_grant *event, void *player)
{
    (void)event;
    ((struct player *)player)->waiting = false;
}

static void synchronized(const rtic_synchronization *event, void *player)
{
    (void)event;
    ((struct player *)player)->waiting = false;
}

static void await(struct player *player)
{
    for (player->waiting = true; player->waiting;)
        OK(rtic_tick, player->rti, RTIC_FOREVER);
}

/* The first region of each three names x alone, and so has y's default range. */
static size_t dimension_count(uint32_t index)
{
    return index == 0 ? 1 : 2;
}

static void move(const struct player *player, const rtic_region *regions, uint32_t index, rtic_time time)
{
    rtic_range ranges[2];
    for (int i = 0; i < 2; i++) {
        uint32_t lower = below(SIDE - WIDEST);
        ranges[i] = (rtic_range){dimensions[i], lower, lower + 1 + below(WIDEST)};
    }
    OK(rtic_modify_regions, player->rti, &(rtic_region_change){regions[index], ranges, dimension_count(index)}, 1,
       time);
}

static void move_now_or_later(const struct player *player, const rtic_region *regions)
{
    bool later = uses_time && below(2);
    rtic_time time = later ? rtic_integer_time(step * STEP_LENGTH + 1 + below(2 * STEP_LENGTH)) : rtic_no_time();
    move(player, regions, below(REGIONS), time);
}

static void register_object(struct player *player, uint32_t index)
{
    rtic_object_class class = classes[below(2)];
    OK(rtic_register_object_with_regions, player->rti, class, NULL,
       &(rtic_attribute_regions){attributes, below(4) ? 2 : 1, &player->sending[index], 1}, 1, &player->objects[index]);
}

static void look_up_handles(rtic_connection *rti)
{
    for (int i = 0; i < 2; i++) {
        OK(rtic_get_object_class_handle, rti, i ? "Vehicle.Tank" : "Vehicle", &classes[i]);
        OK(rtic_get_interaction_class_handle, rti, i ? "Ping.Echo" : "Ping", &interactions[i]);
        OK(rtic_get_attribute_handle, rti, classes[0], i ? "heading" : "position", &attributes[i]);
        OK(rtic_get_dimension_handle, rti, i ? "y" : "x", &dimensions[i]);
    }
}

static void join(struct player *player, const char *federation)
{
    OK(rtic_join, player->rti, federation, NULL, NULL);
    player->joined = true;
    look_up_handles(player->rti);
    if (uses_time) {
        OK(rtic_enable_time_regulation, player->rti, rtic_integer_time(1));
        await(player);
        OK(rtic_enable_time_constrained, player->rti);
        await(player);
    }
    for (int i = 0; i < 2; i++) {
        OK(rtic_publish_attributes, player->rti, classes[i], attributes, 2);
        OK(rtic_publish_interaction_class, player->rti, interactions[i]);
    }
    for (uint32_t i = 0; i < REGIONS; i++) {
        OK(rtic_create_region, player->rti, dimensions, dimension_count(i), &player->sending[i]);
        OK(rtic_create_region, player->rti, dimensions, dimension_count(i), &player->sensing[i]);
        move(player, player->sending, i, rtic_no_time());
        move(player, player->sensing, i, rtic_no_time());
        register_object(player, i);
    }
}

static void change_subscription(const struct player *player)
{
    uint32_t which = below(2), choice = below(20);
    const rtic_attribute *attribute = &attributes[below(2)];
    const rtic_region *region = &player->sensing[below(REGIONS)];
    rtic_subscribe_options options = {.passive = below(2), .regions = region, .region_count = below(10) > 0};
    if (choice < 7) {
        OK(rtic_subscribe_attributes, player->rti, classes[which], attribute, 1, &options);
    } else if (choice < 11) {
        OK(rtic_subscribe_interaction_class, player->rti, interactions[which], &options);
    } else if (choice < 14) {
        OK(rtic_unsubscribe_attributes_with_regions, player->rti, classes[which], attribute, 1, region, 1);
        OK(rtic_unsubscribe_interaction_class_with_regions, player->rti, interactions[which], region, 1);
    } else {
        OK(rtic_unsubscribe_object_class, player->rti, classes[which]);
        OK(rtic_unsubscribe_interaction_class, player->rti, interactions[which]);
    }
}

static void change_object(struct player *player)
{
    uint32_t index = below(OBJECTS), choice = below(3);
    const rtic_region *region = &player->sending[below(REGIONS)];
    rtic_attribute_regions pair = {&attributes[below(2)], 1, region, 1};
    if (choice == 0) {
        OK(rtic_associate_regions_for_updates, player->rti, player->objects[index], &pair, 1);
    } else if (choice == 1) {
        OK(rtic_unassociate_regions_for_updates, player->rti, player->objects[index], &pair, 1);
    } else {
        OK(rtic_delete_object, player->rti, player->objects[index], NULL);
        register_object(player, index);
    }
}

/* The first player stays, so that there is always someone to set the pace. */
static void change(struct player *player, const char *federation)
{
    if (!player->joined)
        join(player, federation);
    for (int i = 0; i < 3; i++)
        change_subscription(player);
    change_object(player);
    move_now_or_later(player, player->sending);
    move_now_or_later(player, player->sensing);
    catch_up(player->rti);
    if (player != players && below(15) == 0) {
        OK(rtic_resign, player->rti, RTIC_RESIGN_DELETE_OBJECTS);
        player->joined = false;
    }
}

static void arrive(const struct player *player)
{
    if (uses_time)
        OK(rtic_time_advance_request, player->rti, rtic_integer_time((int64_t)(step + 1) * STEP_LENGTH));
    else
        OK(rtic_synchronization_point_achieved, player->rti, "step", true);
}

static void send_all(const struct player *player)
{
    for (uint32_t i = 0; i < 2 * OBJECTS; i++) {
        if (below(10) == 0)
            move(player, player->sending, i % REGIONS, rtic_no_time());
        rtic_send_options options = {.tag = {&serial, sizeof serial}};
        const rtic_attribute_value values[] = {{attributes[0], BYTES("p")}, {attributes[1], BYTES("h")}};
        uint32_t first = below(2);
        serial++;
        OK(rtic_update_attribute_values, player->rti, player->objects[i % OBJECTS], values + first,
           1 + below(2 - first), &options);
        options.regions = &player->sending[below(REGIONS - 1)];
        options.region_count = 1 + below(2);
        serial++;
        OK(rtic_send_interaction, player->rti, interactions[below(2)], NULL, 0, &options);
    }
    OK(rtic_wait_until_handled, player->rti);
}

static void play_step(const char *federation)
{
    for (int i = 0; i < FEDERATES; i++)
        change(&players[i], federation);
    if (!uses_time)
        OK(rtic_register_synchronization_point, players[0].rti, "step", NULL, 0, NULL);
    for (int i = 0; i < FEDERATES; i++)
        if (players[i].joined)
            arrive(&players[i]);
    for (int i = 0; i < FEDERATES; i++) {
        if (players[i].joined) {
            await(&players[i]);
            send_all(&players[i]);
        }
    }
}

static struct outcome play(const char *scheme, unsigned first_seed)
{
    static const rtic_callbacks callbacks = {.reflect_attribute_values = reflect,
                                             .receive_interaction = receive,
                                             .time_regulation_enabled = granted,
                                             .time_constrained_enabled = granted,
                                             .time_advance_grant = granted,
                                             .federation_synchronized = synchronized};
    outcome = (struct outcome){0};
    seed = first_seed;
    serial = 0;
    for (int i = 0; i < FEDERATES; i++) {
        players[i] = (struct player){.rti = rtic_new()};
        OK(rtic_set_callbacks, players[i].rti, &callbacks, &players[i]);
        OK(rtic_connect, players[i].rti, server.address, NULL);
    }
    OK(rtic_create_federation, players[0].rti, scheme, &(rtic_fom_module){.path = FILTERING_PATH}, 1,
       &(rtic_create_options){.settings = &(rtic_setting){"ddm", scheme}, .setting_count = 1});
    for (step = 0; step < STEPS; step++)
        play_step(scheme);

    outcome.sent = read_counter(players[0].rti, "messages_sent");
    for (int i = 0; i < FEDERATES; i++)
        catch_up(players[i].rti);
    for (int i = 0; i < FEDERATES; i++)
        rtic_free(players[i].rti);
    return outcome;
}

static void start(void)
{
    server = daemon_start(NULL);
}

static void stop(void)
{
    daemon_stop(&server);
}

FIXTURE(start, stop);

TEST_LOOP(filtering_saves_sends_and_changes_no_delivery, 6)
{
    uses_time = _i % 2;
    struct outcome expected = play("auto", (unsigned)_i);
    ck_assert_uint_gt(expected.deliveries, STEPS);
    for (int i = 0; i < 2; i++) {
        struct outcome filtered = play(i ? "optimized-grid" : "agent", (unsigned)_i);
        ck_assert_uint_eq(filtered.deliveries, expected.deliveries);
        ck_assert_uint_eq(filtered.digest, expected.digest);
        ck_assert_uint_lt(filtered.sent, expected.sent * 9 / 10);
    }
}
