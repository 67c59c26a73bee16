/* Calls from callbacks, a loop of the user's own, and floods. */
#include <poll.h>
#include <pthread.h>
#include <stdlib.h>

#include "tests/librtic/world.h"

enum { FLOOD_COUNT = 40000, FLOOD_SIZE = 1000 };

FIXTURE(world_start, world_stop);

static void call_from_callback(const rtic_interaction *event, void *calls)
{
    if (++*(int *)calls > 1)
        return;
    /* Enough arrives during the nested calls to move any buffer that they read into. */
    static const uint8_t large[1 << 20];
    OK(rtic_send_interaction, alice.rti, fire, &(rtic_parameter_value){target, {large, sizeof large}}, 1, NULL);
    OK(rtic_wait_until_handled, alice.rti);
    char *name;
    OK(rtic_get_parameter_name, bob.rti, event->interaction_class, event->values[0].parameter, &name);
    free(name);
    ck_assert_uint_eq(event->values[0].value.size, 5);
    ck_assert_mem_eq(event->values[0].value.data, "first", 5);

    GIVES(RTIC_E_CALL_NOT_ALLOWED_FROM_WITHIN_CALLBACK, rtic_tick, bob.rti, 0);
    GIVES(RTIC_E_CALL_NOT_ALLOWED_FROM_WITHIN_CALLBACK, rtic_join, bob.rti, "World", NULL, NULL);
    GIVES(RTIC_E_CALL_NOT_ALLOWED_FROM_WITHIN_CALLBACK, rtic_resign, bob.rti, RTIC_RESIGN_NO_ACTION);
    GIVES(RTIC_E_CALL_NOT_ALLOWED_FROM_WITHIN_CALLBACK, rtic_disconnect, bob.rti);
    GIVES(RTIC_E_CALL_NOT_ALLOWED_FROM_WITHIN_CALLBACK, rtic_connect, bob.rti, rtid.address, NULL);
    OK(rtic_send_interaction, bob.rti, fire, event->values, 1, NULL);
    ck_assert(rtic_pending(bob.rti) & RTIC_PENDING_OUTPUT);
}

TEST(a_callback_may_call_services_and_keeps_its_data)
{
    int calls = 0;
    declare_interests();
    OK(rtic_publish_interaction_class, bob.rti, fire);
    OK(rtic_subscribe_interaction_class, alice.rti, fire, NULL);
    OK(rtic_set_callbacks, bob.rti, &(rtic_callbacks){.receive_interaction = call_from_callback}, &calls);
    shoot("first", NULL);
    OK(rtic_tick, bob.rti, RTIC_FOREVER);
    ck_assert(!(rtic_pending(bob.rti) & RTIC_PENDING_OUTPUT));
    HEARD(alice, "receive %u %u=first;", fire.id, target.id);
    ck_assert_int_eq(calls, 2);
}

static void run_own_loop_until(struct actor *actor, uint64_t callback_count)
{
    while (rtic_callback_count(actor->rti) < callback_count) {
        unsigned pending = rtic_pending(actor->rti);
        struct pollfd watched = {rtic_fd(actor->rti), pending & RTIC_PENDING_OUTPUT ? POLLIN | POLLOUT : POLLIN, 0};
        if (!(pending & RTIC_PENDING_CALLBACKS))
            ck_assert_int_eq(poll(&watched, 1, -1), 1);
        OK(rtic_tick, actor->rti, 0);
    }
}

TEST(a_loop_of_the_users_own_misses_nothing)
{
    declare_interests();
    shoot("socket", NULL);
    run_own_loop_until(&bob, 1);
    shoot("queued", NULL);
    OK(rtic_wait_until_handled, alice.rti);
    OK(rtic_wait_until_handled, bob.rti);
    run_own_loop_until(&bob, 2);
    OK(rtic_begin_batch, bob.rti);
    OK(rtic_time_advance_request, bob.rti, rtic_float_time(1));
    run_own_loop_until(&bob, 3);
    EXPECT_TEXT(&bob.heard, "receive %u %u=socket;receive %u %u=queued;grant 1.0;", fire.id, target.id, fire.id,
                target.id);
}

static void count_in_order(const rtic_interaction *event, void *received)
{
    rtic_reader reader = rtic_reader_of(event->values[0].value);
    if (reader.size != FLOOD_SIZE || rtic_read_uint32_be(&reader) != (*(uint32_t *)received)++)
        ck_abort_msg("message %u is damaged or out of order", *(uint32_t *)received);
}

static void *flood_then_tick(void *rti)
{
    uint32_t received = 0;
    uint8_t value[FLOOD_SIZE] = {0};
    OK(rtic_set_callbacks, rti, &(rtic_callbacks){.receive_interaction = count_in_order}, &received);
    for (uint32_t i = 0; i < FLOOD_COUNT; i++) {
        rtic_writer writer = rtic_writer_into(value, sizeof value);
        rtic_write_uint32_be(&writer, i);
        OK(rtic_send_interaction, rti, fire, &(rtic_parameter_value){target, {value, sizeof value}}, 1, NULL);
    }
    while (received < FLOOD_COUNT)
        OK(rtic_tick, rti, RTIC_FOREVER);
    return NULL;
}

TEST(two_federates_flood_each_other_without_ticking)
{
    declare_interests();
    OK(rtic_publish_interaction_class, bob.rti, fire);
    OK(rtic_subscribe_interaction_class, alice.rti, fire, NULL);
    pthread_t thread;
    ck_assert_int_eq(pthread_create(&thread, NULL, flood_then_tick, bob.rti), 0);
    flood_then_tick(alice.rti);
    pthread_join(thread, NULL);
    ck_assert_uint_eq(rtic_callback_count(alice.rti), FLOOD_COUNT);
    ck_assert_uint_eq(rtic_callback_count(bob.rti), FLOOD_COUNT);
}
