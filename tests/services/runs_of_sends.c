/* A run of like messages shares one search for its audience, and a large one shares one encoding. */
#include "proto/layouts.h"
#include "tests/services/support.h"

static struct actor *owner, *watcher;
static uint32_t first, second;

static void begin(void)
{
    world_begin();
    owner = join("owner");
    watcher = join_watching("watcher", "Vehicle", "Position Name");
    first = spawn_tank(owner, "t1", 0);
    second = spawn_tank(owner, "t2", 0);
    transcript(watcher);
}

FIXTURE(begin, world_end);

TEST(a_run_over_several_objects_needs_one_search)
{
    update(owner, first, "Position=a", UNTIMED);
    uint64_t searches = world_federation()->audiences;
    update(owner, first, "Position=b", UNTIMED);
    update(owner, second, "Position=c", UNTIMED);
    ck_assert_uint_eq(world_federation()->audiences, searches);
    EXPECT(watcher, "reflect t1 Position=a; reflect t1 Position=b; reflect t2 Position=c");
}

TEST(other_attributes_have_another_audience)
{
    update(owner, first, "Position=a", UNTIMED);
    update(owner, first, "Heading=b", UNTIMED);
    update(owner, first, "Name=c", UNTIMED);
    EXPECT(watcher, "reflect t1 Position=a; reflect t1 Name=c");
}

TEST(a_change_of_subscription_ends_a_run)
{
    update(owner, first, "Position=a", UNTIMED);
    unsubscribe_attributes(watcher, "Vehicle", "Position", 0);
    update(owner, first, "Position=b", UNTIMED);
    EXPECT(watcher, "reflect t1 Position=a");
}

TEST(a_lost_listener_ends_a_run)
{
    update(owner, first, "Position=a", UNTIMED);
    actor_drop(watcher);
    update(owner, first, "Position=b", UNTIMED);
    ck_assert_uint_eq(world_federation()->audience.count, 0);
}

TEST(objects_that_are_known_at_different_classes_have_different_audiences)
{
    subscribe_attributes(watcher, "Vehicle.Tank", "Fuel", 0);
    uint32_t third = spawn_tank(owner, "t3", 0);
    transcript(watcher);
    update(owner, first, "Fuel=a", UNTIMED);
    update(owner, third, "Fuel=b", UNTIMED);
    update(owner, second, "Fuel=c", UNTIMED);
    EXPECT(watcher, "reflect t3 Fuel=b");
}

TEST(a_run_in_a_region_is_matched_at_each_of_its_times)
{
    struct actor *gunner = join_regulating("gunner", 1), *spotter = join_constrained("spotter");
    uint32_t barrel = create_region(gunner, (struct box){0, 10, 0, 10});
    uint32_t view = create_region(spotter, (struct box){0, 10, 0, 10});
    publish_interaction(gunner, "Ping");
    subscribe_interaction(spotter, "Ping", view);
    move(spotter, view, (struct box){20, 30, 20, 30}, 5);
    interact(gunner, "Ping", "Note=a", barrel, 4);
    interact(gunner, "Ping", "Note=b", barrel, 5);
    request_advance(gunner, 9);
    request_advance(spotter, 9);
    EXPECT(spotter, "receive Ping Note=a @4; grant 9");
}

TEST(a_large_update_is_in_memory_once_for_all_its_receivers)
{
    struct actor *other = join_watching("other", "Vehicle", "Position");
    transcript(other);
    watcher->stalled = other->stalled = true;
    const char *values = world_text("Position=%0*d", WORTH_SHARING, 7);
    update(owner, first, values, UNTIMED);
    struct iovec pieces[2][2];
    ck_assert_uint_eq(rope_gather(&watcher->session->outbox, pieces[0], 2), 2);
    ck_assert_uint_eq(rope_gather(&other->session->outbox, pieces[1], 2), 2);
    ck_assert_ptr_eq(pieces[0][1].iov_base, pieces[1][1].iov_base);
    delete_object(owner, second, UNTIMED);
    watcher->stalled = other->stalled = false;
    world_read();
    ck_assert(strcmp(transcript(other), world_text("reflect t1 %s; remove t2", values)) == 0);
}

TEST(the_fields_of_a_send_may_come_in_any_order_among_unknown_ones)
{
    uint8_t arguments[64], envelope[80], *at = arguments;
    at = write_bytes_field(at, SEND_SUBJECT + 2, span_of("late", 4));
    at = write_number_field(at, 77, 5);
    at = write_bytes_field(at, SEND_SUBJECT + 1, values_of(OBJECT_CLASS, "Position=a"));
    at = write_handle_field(at, SEND_SUBJECT, first);
    uint8_t *end =
        write_bytes_field(envelope, CALL_UPDATE_ATTRIBUTE_VALUES, span_of(arguments, (size_t)(at - arguments)));
    actor_send_frame(owner, FRAME_CALL, span_of(envelope, (size_t)(end - envelope)));
    world_read();
    EXPECT(watcher, "reflect t1 Position=a #late");
}

static VEC(struct session *) written_early;

static void note_early_write(struct session *session)
{
    vec_push(&written_early, session);
}

TEST(a_grant_leaves_at_once_while_others_are_still_due)
{
    world.sessions.write_early = note_early_write;
    struct actor *pacer = join_regulating("pacer", 1), *a = join_constrained("a"), *b = join_constrained("b");
    request_advance(a, 5);
    request_advance(b, 6);
    request_advance(pacer, 9);
    ck_assert_uint_eq(written_early.count, 1);
    ck_assert_ptr_eq(written_early.items[0], a->session);
    vec_free(&written_early);
}
