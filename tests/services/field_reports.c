/* Faults with objects that users have met in other RTIs. */
#include "tests/services/support.h"

FIXTURE(world_begin, world_end);

TEST(a_late_subscriber_discovers_each_object_once)
{
    struct actor *owner = join("owner");
    spawn_tank(owner, "t1", 0);
    delete_object(owner, spawn_tank(owner, "gone", 0), UNTIMED);
    struct actor *late = join("late");
    spawn_tank(owner, "t2", 0);
    subscribe_attributes(late, "Vehicle", "Position", 0);
    spawn_tank(owner, "t3", 0);
    MUST(late, CALL_UNSUBSCRIBE_OBJECT_CLASS, HANDLE(object_class("Vehicle")));
    subscribe_attributes(late, "Vehicle", "Position Name", 0);
    EXPECT(late, "discover t1 Vehicle; discover t2 Vehicle; discover t3 Vehicle");
}

/* Returns how many objects it has now discovered, in order of registration. */
static uint32_t read_discoveries(struct actor *reader, uint32_t discovered)
{
    reader->stalled = false;
    world_read();
    reader->stalled = true;
    for (const struct callback *callback; (callback = take_callback(reader));)
        if (callback->number != CALLBACK_DISCOVER_OBJECT_INSTANCE ||
            unbox_handle(((const Hla__Discovery *)callback->arguments)->object) != ++discovered)
            ck_abort_msg("discovery %u is missing or out of order", discovered);
    return discovered;
}

TEST(a_slow_subscriber_discovers_200000_objects_and_little_waits_for_it)
{
    enum { OBJECTS = 200000, MOST_WAITING = (1 << 20) + 1000 };
    struct actor *owner = join("owner"), *slow = join_watching("slow", "Vehicle", "Position");
    publish_attributes(owner, "Vehicle", "Position");
    byte_span vehicle = object_class("Vehicle");
    uint32_t discovered = read_discoveries(slow, 0);
    for (int i = 0; i < OBJECTS; i++) {
        MUST(owner, CALL_REGISTER_OBJECT_INSTANCE, HANDLE(vehicle));
        if (rope_size(&slow->session->outbox) > MOST_WAITING)
            ck_abort_msg("the owner was not paused after %d objects", i);
        if (owner->session->paused_for)
            discovered = read_discoveries(slow, discovered);
    }
    ck_assert_uint_eq(read_discoveries(slow, discovered), OBJECTS);
    actor_drop(slow); /* first, which saves sending it the removals */
}
