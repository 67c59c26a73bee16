#include "tests/support/transcript.h"

static struct actor *red, *blue;
static uint32_t tank;

static void begin(void)
{
    world_begin();
    red = join_regulating("red", 1);
    blue = join_constrained("blue");
    subscribe_attributes(blue, "Vehicle", "Position Heading", 0);
    tank = spawn_tank(red, "t", create_region(red, (struct box){0, 1, 0, 1}));
    EXPECT(blue, "discover t Vehicle");
}

FIXTURE(begin, world_end);

TEST(a_queued_message_vanishes_and_wakes_nobody)
{
    uint64_t mistake = update(red, tank, "Position=wrong Heading=wrong", 5);
    request_next_message(blue, 8);
    retract(red, mistake);
    request_advance(red, 10);
    EXPECT(blue, "grant 8");
}

TEST(those_who_have_it_are_asked_once_to_take_it_back)
{
    struct actor *watcher = join("watcher");
    subscribe_attributes(watcher, "Vehicle", "Position", 0);
    uint64_t mistake = update(red, tank, "Position=p Heading=h", 5), asked = 0;
    time_call(blue, CALL_FLUSH_QUEUE_REQUEST, 8);
    retract(red, mistake);
    unbox_u64(((const Hla__Handle *)watcher->callbacks.items[2].arguments)->handle, &asked);
    ck_assert_uint_eq(asked, mistake);
    EXPECT(watcher, "discover t Vehicle; reflect t Position=p @5 (ro); requestRetraction");
    EXPECT(blue, "reflect t Position=p @5; reflect t Heading=h @5; flushQueueGrant 1 5; requestRetraction");
}

TEST(a_retraction_reaches_the_recipients_of_each_passel_who_are_still_there)
{
    struct actor *first = join("first"), *gone = join("gone"), *second = join("second");
    subscribe_attributes(first, "Vehicle", "Heading", 0);
    subscribe_attributes(gone, "Vehicle", "Position Heading", 0);
    subscribe_attributes(second, "Vehicle", "Position", 0);
    uint64_t mistake = update(red, tank, "Position=p Heading=h", 5);
    resign(gone, RESIGN_NO_ACTION);
    retract(red, mistake);
    EXPECT(first, "discover t Vehicle; reflect t Heading=h @5 (ro); requestRetraction");
    EXPECT(second, "discover t Vehicle; reflect t Position=p @5 (ro); requestRetraction");
}

TEST(a_retracted_deletion_brings_the_object_back)
{
    struct actor *watcher = join("watcher");
    subscribe_attributes(watcher, "Vehicle", "Position", 0);
    retract(red, delete_object(red, tank, 5));
    EXPECT(watcher, "discover t Vehicle; remove t @5 (ro); requestRetraction; discover t Vehicle");
    update(red, tank, "Position=alive", 6);
    request_advance(red, 10);
    request_advance(blue, 10);
    EXPECT(blue, "reflect t Position=alive @6; grant 10");
}

TEST(only_a_message_beyond_the_lookahead_can_be_retracted_and_only_once)
{
    uint64_t at_bound = update(red, tank, "Position=p", 1), beyond = update(red, tank, "Position=p", 2);
    uint64_t passed = update(red, tank, "Position=p", 3);
    OUTCOME_IS(red, E_MESSAGE_CAN_NO_LONGER_BE_RETRACTED, try_retract(red, at_bound));
    retract(red, beyond);
    OUTCOME_IS(red, E_MESSAGE_CAN_NO_LONGER_BE_RETRACTED, try_retract(red, beyond));
    request_advance(red, 10);
    request_advance(blue, 10);
    OUTCOME_IS(red, E_MESSAGE_CAN_NO_LONGER_BE_RETRACTED, try_retract(red, passed));
}

TEST(a_message_becomes_retractable_when_a_next_message_request_ends_early)
{
    constrain(red);
    regulate(blue, 1);
    publish_interaction(blue, "Ping");
    subscribe_interaction(red, "Ping", 0);
    request_next_message(red, 10);
    uint64_t sent = update(red, tank, "Position=p", 11);
    interact(blue, "Ping", "", 0, 2);
    request_advance(blue, 2);
    EXPECT(red, "receive Ping @2; grant 2");
    retract(red, sent);
}

TEST(a_message_becomes_retractable_under_a_shorter_lookahead)
{
    uint64_t sent = update(red, tank, "Position=p", 1);
    MUST(red, CALL_DISABLE_TIME_REGULATION, NOTHING);
    regulate(red, 0.5);
    retract(red, sent);
}

TEST(only_the_sender_can_retract)
{
    uint64_t sent = update(red, tank, "Position=p", 5);
    OUTCOME_IS(blue, E_TIME_REGULATION_IS_NOT_ENABLED, try_retract(blue, sent));
    regulate(blue, 1);
    OUTCOME_IS(blue, E_INVALID_MESSAGE_RETRACTION_HANDLE, try_retract(blue, sent));
    OUTCOME_IS(red, E_INVALID_MESSAGE_RETRACTION_HANDLE, try_retract(red, sent + 1));
}

TEST(a_one_way_sender_chooses_its_own_handle)
{
    Hla__Send send = {.subject = boxed(tank),
                      .values = values_of(OBJECT_CLASS, "Position=p"),
                      .time = boxed_time(5),
                      .retraction = 77};
    MUST(red, ONE_WAY + CALL_UPDATE_ATTRIBUTE_VALUES_WITH_TIME, &send);
    REFUSED(red, E_RTI_INTERNAL_ERROR, ONE_WAY + CALL_UPDATE_ATTRIBUTE_VALUES_WITH_TIME, &send);
    retract(red, retraction_handle(red->handle, 77));
    request_advance(red, 10);
    request_advance(blue, 10);
    EXPECT(blue, "grant 10");
}
