/* Filtering at the sender, under both schemes that do it. rtid's counters show what really was on the wire. */
#include <poll.h>

#include "tests/librtic/world.h"

#define FILTER_TEST(name)           \
    static void name##_steps(void); \
    TEST_LOOP(name, 2)              \
    {                               \
        start_apart(schemes[_i]);   \
        name##_steps();             \
    }                               \
    static void name##_steps(void)

/* Checks how many messages reach rtid because of the step. */
#define ON_WIRE(count, step)                                                         \
    do {                                                                             \
        uint64_t before = read_counter(bob.rti, "messages_sent");                    \
        step;                                                                        \
        ck_assert_uint_eq(read_counter(alice.rti, "messages_sent") - before, count); \
    } while (0)

static const char *const schemes[] = {"agent", "optimized-grid"};
static rtic_region sending, sensing;
static rtic_object object;
static const rtic_send_options with_sending = {.regions = &sending, .region_count = 1};
static const rtic_subscribe_options within_sensing = {.regions = &sensing, .region_count = 1};

FIXTURE(NULL, world_stop);

/* Alice sends positions in [100, 110), and Bob senses [110, 120). */
static void start_apart(const char *scheme)
{
    world_start_with(&(rtic_create_options){.settings = &(rtic_setting){"ddm", scheme}, .setting_count = 1});
    OK(rtic_create_region, alice.rti, &x, 1, &sending);
    OK(rtic_create_region, bob.rti, &x, 1, &sensing);
    move(&alice, sending, 100, rtic_no_time());
    move(&bob, sensing, 110, rtic_no_time());
    OK(rtic_subscribe_attributes, bob.rti, tank, &position, 1, &within_sensing);
    OK(rtic_subscribe_interaction_class, bob.rti, fire, &within_sensing);
    OK(rtic_publish_attributes, alice.rti, tank, (rtic_attribute[]){position, fuel}, 2);
    OK(rtic_publish_interaction_class, alice.rti, fire);
    OK(rtic_register_object_with_regions, alice.rti, tank, NULL, &(rtic_attribute_regions){&position, 1, &sending, 1},
       1, &object);
}

static void update(rtic_attribute attribute)
{
    OK(rtic_update_attribute_values, alice.rti, object, &(rtic_attribute_value){attribute, BYTES("v")}, 1, NULL);
}

static void expect_refusal(rtic_status status)
{
    settle();
    ck_assert_msg(strstr(alice.heard.text, rtic_status_name(status)), "only heard: %s", alice.heard.text);
    alice.heard.text[0] = '\0';
}

FILTER_TEST(unwanted_updates_stay_off_the_wire_until_they_are_wanted)
{
    for (int i = 0; i < 100; i++)
        update(position);
    ck_assert_uint_eq(rtic_last_call_id(alice.rti), 0);
    ck_assert_uint_eq(read_counter(alice.rti, "bytes_sent"), 0);
    ck_assert_uint_eq(read_counter(alice.rti, "own_sends_filtered"), 100);

    move(&bob, sensing, 109, rtic_no_time());
    settle();
    ON_WIRE(1, update(position));
    ck_assert_uint_eq(read_counter(bob.rti, "messages_delivered"), 1);
    OK(rtic_unsubscribe_attributes_with_regions, bob.rti, tank, &position, 1, &sensing, 1);
    settle();
    ON_WIRE(0, update(position));
}

TEST(other_schemes_filter_nothing)
{
    start_apart("auto");
    ON_WIRE(1, update(position));
    ck_assert_uint_eq(read_counter(alice.rti, "filter_messages"), 0);
}

FILTER_TEST(an_interaction_is_filtered_once_rtid_has_accepted_its_region)
{
    ON_WIRE(1, shoot("first", &with_sending));
    ON_WIRE(0, shoot("second", &with_sending));
    ON_WIRE(1, shoot("anywhere", NULL));
}

FILTER_TEST(timestamps_and_attributes_without_regions_are_always_sent)
{
    ON_WIRE(1, report(object, "stamped", AT(5)));
    ON_WIRE(1, update(fuel));
}

FILTER_TEST(a_passive_subscription_without_a_region_wants_everything_until_its_federate_resigns)
{
    OK(rtic_subscribe_attributes, bob.rti, tank, &position, 1, &(rtic_subscribe_options){.passive = true});
    settle();
    ON_WIRE(1, update(position));
    OK(rtic_resign, bob.rti, RTIC_RESIGN_NO_ACTION);
    OK(rtic_join, bob.rti, "World", "bob", NULL);
    settle();
    ON_WIRE(0, update(position));
}

FILTER_TEST(an_update_right_behind_its_regions_move_is_sent)
{
    OK(rtic_begin_batch, alice.rti);
    move(&alice, sending, 115, rtic_no_time());
    update(position);
    OK(rtic_end_batch, alice.rti);
    ck_assert_uint_eq(read_counter(alice.rti, "messages_delivered"), 1);
}

FILTER_TEST(a_refused_move_out_of_sight_hides_nothing)
{
    move(&alice, sending, 115, rtic_no_time());
    move(&alice, sending, 995, rtic_no_time());
    expect_refusal(RTIC_E_INVALID_RANGE_BOUND);
    ON_WIRE(1, update(position));
}

FILTER_TEST(a_coming_extent_counts_until_its_owner_has_left_it_behind)
{
    move(&bob, sensing, 100, rtic_integer_time(5));
    move(&bob, sensing, 500, rtic_integer_time(6));
    settle();
    ON_WIRE(1, update(position));
    OK(rtic_time_advance_request, bob.rti, rtic_integer_time(6));
    OK(rtic_wait_until_handled, bob.rti);
    settle();
    ON_WIRE(0, update(position));
}

FILTER_TEST(a_publisher_that_never_ticks_hears_of_a_new_interest)
{
    update(position);
    move(&bob, sensing, 100, rtic_no_time());
    ck_assert_int_eq(poll(&(struct pollfd){rtic_fd(alice.rti), POLLIN, 0}, 1, -1), 1);
    do
        update(position);
    while (rtic_last_call_id(alice.rti) == 0);
    ck_assert_uint_eq(read_counter(alice.rti, "messages_delivered"), 1);
}

FILTER_TEST(what_rtid_would_refuse_is_not_swallowed)
{
    shoot("first", &with_sending);
    update((rtic_attribute){999});
    expect_refusal(RTIC_E_ATTRIBUTE_NOT_DEFINED);
    OK(rtic_send_interaction, alice.rti, fire, &(rtic_parameter_value){{999}, BYTES("v")}, 1, &with_sending);
    expect_refusal(RTIC_E_INTERACTION_PARAMETER_NOT_DEFINED);
    OK(rtic_unpublish_interaction_class, alice.rti, fire);
    shoot("unpublished", &with_sending);
    expect_refusal(RTIC_E_INTERACTION_CLASS_NOT_PUBLISHED);
    OK(rtic_unpublish_attributes, alice.rti, tank, &position, 1);
    update(position);
    expect_refusal(RTIC_E_ATTRIBUTE_NOT_OWNED);
}

FILTER_TEST(an_update_right_behind_its_objects_deletion_is_refused)
{
    OK(rtic_begin_batch, alice.rti);
    OK(rtic_delete_object, alice.rti, object, NULL);
    update(position);
    OK(rtic_end_batch, alice.rti);
    expect_refusal(RTIC_E_OBJECT_INSTANCE_NOT_KNOWN);
}

/* As in the thesis's study. The two regions pass each other, and overlap in one step of the twenty. */
FILTER_TEST(a_federate_that_moves_then_advances_then_sends_sends_only_what_is_wanted)
{
    enable_time();
    OK(rtic_enable_time_regulation, bob.rti, rtic_integer_time(1));
    OK(rtic_enable_time_constrained, alice.rti);
    settle();
    for (uint32_t step = 1; step <= 20; step++) {
        rtic_time time = rtic_integer_time((int64_t)step * 2);
        move(&alice, sending, 100 + 10 * step, rtic_no_time());
        move(&bob, sensing, 300 - 10 * step, rtic_no_time());
        OK(rtic_time_advance_request, alice.rti, time);
        OK(rtic_time_advance_request, bob.rti, time);
        while (rtic_awaiting_grant(alice.rti))
            OK(rtic_tick, alice.rti, RTIC_FOREVER);
        ON_WIRE(step == 10, update(position));
        while (rtic_awaiting_grant(bob.rti))
            OK(rtic_tick, bob.rti, RTIC_FOREVER);
    }
    ck_assert_uint_eq(read_counter(alice.rti, "messages_delivered"), 1);
}
