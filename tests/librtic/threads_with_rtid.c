/* Federates in threaded mode, with a real rtid. */
#include <stdatomic.h>
#include <stdlib.h>

#include "tests/librtic/latch.h"
#include "tests/librtic/world.h"

FIXTURE(world_start, world_stop);

enum { THREADS = 4, ROUNDS = 150, ALARMS = 500 };

static const rtic_thread_options wide = {.lanes = &(rtic_lane){.max_threads = THREADS}, .lane_count = 1};
static struct latch heard, gate;

static void *look_up_and_fail(void *name)
{
    for (int i = 0; i < ROUNDS; i++) {
        char *found;
        bool of_fuel = (i + *(char *)name) % 2;
        GIVES(RTIC_E_NAME_NOT_FOUND, rtic_get_dimension_handle, alice.rti, name, &(rtic_dimension){0});
        OK(rtic_get_attribute_name, alice.rti, tank, of_fuel ? fuel : position, &found);
        ck_assert_str_eq(found, of_fuel ? "fuel" : "position");
        ERROR_MENTIONS(alice.rti, (char *)name);
        free(found);
    }
    return NULL;
}

TEST(each_thread_gets_its_own_answers_and_error_text)
{
    static char names[THREADS][8] = {"1st", "2nd", "3rd", "4th"};
    pthread_t threads[THREADS];
    OK(rtic_start_threads, alice.rti, NULL);
    for (int i = 0; i < THREADS; i++)
        threads[i] = start_thread(look_up_and_fail, names[i]);
    for (int i = 0; i < THREADS; i++)
        pthread_join(threads[i], NULL);
    ck_assert_str_eq(rtic_error_text(alice.rti), "");
}

static uint64_t refused_ids[THREADS], sent_ids[THREADS];
static int next_value[THREADS];
static rtic_object tanks[THREADS];

static void on_refusal(const rtic_refusal *event, void *context)
{
    (void)context;
    refused_ids[latch_count(&gate)] = event->call_id;
    latch_raise(&gate);
}

static void *drive(void *argument)
{
    size_t index = (rtic_object *)argument - tanks;
    OK(rtic_register_object, alice.rti, tank, NULL, &tanks[index]);
    for (int i = 0; i < ROUNDS; i++) {
        int value[] = {(int)index, i};
        OK(rtic_begin_batch, alice.rti);
        OK(rtic_update_attribute_values, alice.rti, tanks[index],
           &(rtic_attribute_value){position, {value, sizeof value}}, 1, NULL);
        OK(rtic_end_batch, alice.rti);
    }
    OK(rtic_delete_object, alice.rti, (rtic_object){9999}, NULL);
    latch_await(&gate, THREADS);
    sent_ids[index] = rtic_last_call_id(alice.rti);
    return NULL;
}

static void check_and_ask(const rtic_reflection *event, void *context)
{
    (void)context;
    int value[2];
    memcpy(value, event->values[0].value.data, sizeof value);
    ck_assert_int_eq(value[1], next_value[value[0]]++);
    rtic_object_class known;
    OK(rtic_get_known_object_class, bob.rti, event->object, &known);
    ck_assert_uint_eq(known.id, tank.id);
    ck_assert_mem_eq(event->values[0].value.data, value, sizeof value);
    latch_raise(&heard);
}

TEST(threads_send_at_once_and_callbacks_call_services)
{
    declare_interests();
    OK(rtic_set_callbacks, alice.rti, &(rtic_callbacks){.call_refused = on_refusal}, NULL);
    OK(rtic_set_callbacks, bob.rti, &(rtic_callbacks){.reflect_attribute_values = check_and_ask}, NULL);
    OK(rtic_start_threads, alice.rti, &wide);
    OK(rtic_start_threads, bob.rti, &wide);
    pthread_t threads[THREADS];
    for (int i = 0; i < THREADS; i++)
        threads[i] = start_thread(drive, &tanks[i]);
    for (int i = 0; i < THREADS; i++)
        pthread_join(threads[i], NULL);
    latch_await(&heard, THREADS * ROUNDS);
    for (int i = 0; i < THREADS; i++) {
        int senders = 0;
        for (int j = 0; j < THREADS; j++)
            senders += sent_ids[j] == refused_ids[i];
        ck_assert_int_eq(senders, 1);
    }
}

TEST_LOOP(time_advances_by_waiting_for_grants_in_both_modes, 2)
{
    rtic_object object = share_tank();
    if (_i) {
        OK(rtic_start_threads, alice.rti, &wide);
        OK(rtic_start_threads, bob.rti, &wide);
    }
    OK(rtic_enable_time_regulation, alice.rti, rtic_integer_time(1));
    OK(rtic_enable_time_constrained, bob.rti);
    OK(rtic_wait_for_grant, alice.rti, RTIC_FOREVER);
    OK(rtic_wait_for_grant, bob.rti, RTIC_FOREVER);
    EXPECT_TEXT(&bob.heard, "constrained 0.0;");
    for (int step = 1; step <= 50; step++) {
        report(object, "a", AT(step));
        OK(rtic_time_advance_request, alice.rti, rtic_integer_time(step));
        OK(rtic_time_advance_request, bob.rti, rtic_integer_time(step));
        OK(rtic_wait_for_grant, alice.rti, RTIC_FOREVER);
        OK(rtic_wait_for_grant, bob.rti, RTIC_FOREVER);
        ck_assert_int_eq(rtic_time_as_integer(rtic_granted_time(bob.rti)), step);
        ck_assert_msg(strstr(bob.heard.text, "reflect") == bob.heard.text && strstr(bob.heard.text, ";grant"), "%s",
                      bob.heard.text);
        bob.heard.text[0] = '\0';
    }
}

TEST(without_a_callback_a_refusal_is_kept_for_a_tick)
{
    OK(rtic_set_callbacks, alice.rti, NULL, NULL);
    OK(rtic_start_threads, alice.rti, NULL);
    shoot("unpublished", NULL);
    GIVES(RTIC_E_INTERACTION_CLASS_NOT_PUBLISHED, rtic_tick, alice.rti, RTIC_FOREVER);
    ERROR_MENTIONS(alice.rti, "sendInteraction");
    OK(rtic_tick, alice.rti, 0);
}

static atomic_bool resigned;

static void need_membership(const rtic_interaction *event, void *context)
{
    (void)event, (void)context;
    OK(rtic_get_dimension_handle, bob.rti, "x", &(rtic_dimension){0});
    ck_assert(!resigned);
    latch_raise(&heard);
}

TEST(no_callback_of_a_join_runs_during_or_after_its_resignation)
{
    declare_interests();
    OK(rtic_set_callbacks, bob.rti, &(rtic_callbacks){.receive_interaction = need_membership}, NULL);
    OK(rtic_start_threads, bob.rti, &wide);
    for (int i = 0; i < 2000; i++)
        shoot("a", NULL);
    latch_await(&heard, 1);
    OK(rtic_resign, bob.rti, RTIC_RESIGN_CANCEL_THEN_DELETE_THEN_DIVEST);
    resigned = true;
    OK(rtic_join, bob.rti, "World", "bob", NULL);
    while (rtic_pending(bob.rti))
        OK(rtic_tick, bob.rti, RTIC_FOREVER);
    OK(rtic_resign, bob.rti, RTIC_RESIGN_CANCEL_THEN_DELETE_THEN_DIVEST);
    OK(rtic_disconnect, bob.rti);
    GIVES(RTIC_E_INVALID_ARGUMENT, rtic_query_threads, bob.rti, &(rtic_thread_report){0});
}

static void get_stuck(const rtic_reflection *event, void *context)
{
    (void)event, (void)context;
    latch_raise(&gate);
    latch_await(&heard, ALARMS + 1);
}

static void hear_alarm(const rtic_interaction *event, void *context)
{
    (void)context;
    ck_assert_uint_eq(event->priority, 1);
    latch_raise(&heard);
}

TEST(a_stuck_callback_does_not_keep_urgent_ones_in_rtid)
{
    rtic_object object = share_tank();
    OK(rtic_describe_traffic, alice.rti,
       &(rtic_traffic){.interaction_class = fire, .period = 1, .worst_case_time = 1e-3});
    OK(rtic_set_callbacks, bob.rti,
       &(rtic_callbacks){.reflect_attribute_values = get_stuck, .receive_interaction = hear_alarm}, NULL);
    OK(rtic_start_threads, bob.rti,
       &(rtic_thread_options){.lanes = (rtic_lane[]){{0}, {.least_priority = 1}}, .lane_count = 2});
    for (int i = 0; i < 2000; i++)
        report(object, "bulk", NULL);
    latch_await(&gate, 1);
    for (unsigned i = 1; i <= ALARMS; i++) {
        shoot("alarm", NULL);
        latch_await(&heard, i);
    }
    /* If rtid had had to give up waiting for acknowledgements, it would have sent the whole flood. */
    rtic_thread_report pool;
    OK(rtic_query_threads, bob.rti, &pool);
    ck_assert_uint_lt(pool.peak_queued_bytes, 100 << 10);
    latch_raise(&heard);
}

enum { VOLLEY = 400 };

static void return_fire(const rtic_interaction *event, void *rti)
{
    static const char shell[64 << 10];
    for (int i = 0; event->values[0].value.size == 1 && i < VOLLEY; i++)
        OK(rtic_send_interaction, rti, fire, &(rtic_parameter_value){target, {shell, sizeof shell}}, 1, NULL);
    latch_raise(&heard);
}

TEST(two_federates_flood_each_other_from_callbacks)
{
    rtic_connection *both[] = {alice.rti, bob.rti};
    for (int i = 0; i < 2; i++) {
        OK(rtic_publish_interaction_class, both[i], fire);
        OK(rtic_subscribe_interaction_class, both[i], fire, NULL);
        OK(rtic_set_callbacks, both[i], &(rtic_callbacks){.receive_interaction = return_fire}, both[i]);
    }
    for (int i = 0; i < 2; i++)
        OK(rtic_send_interaction, both[i], fire, &(rtic_parameter_value){target, BYTES("!")}, 1, NULL);
    for (int i = 0; i < 2; i++)
        OK(rtic_start_threads, both[i], &(rtic_thread_options){.queue_bytes = 1});
    latch_await(&heard, 2 * (VOLLEY + 1));
}
