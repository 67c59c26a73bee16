/* The values that rtid keeps of objects at rest. No subscriber here has asked for extensions. */
#include "tests/services/support.h"
#include "tests/support/pacing.h"

static const struct box west = {0, 100, 0, 100}, east = {500, 600, 0, 100};

static struct actor *owner, *watcher;
static uint32_t place, view, tank;

static void populate(void)
{
    owner = join("owner");
    watcher = join("watcher");
    place = create_region(owner, east);
    view = create_region(watcher, west);
    tank = spawn_tank(owner, "t", place);
}

FIXTURE(pacing_begin, world_end);

TEST_LOOP(a_late_joiner_gets_what_it_subscribes_to_once_and_the_owner_is_not_asked, 2)
{
    if (_i)
        configure("order", "causal");
    populate();
    settle_values(owner, tank, "Noise=a Name=b Fuel=c");
    struct actor *late = join_watching("late", "Vehicle", "Noise");
    EXPECT(late, "discover t Vehicle; reflect t Noise=a");
    subscribe_attributes(late, "Vehicle", "Noise Name", 0);
    EXPECT(late, "reflect t Name=b");
    EXPECT(owner, "");
}

TEST(whoever_got_the_settling_update_is_not_sent_it_again_until_it_has_been_out_of_scope)
{
    populate();
    subscribe_attributes(watcher, "Vehicle", "Noise", 0);
    settle_values(owner, tank, "Noise=a");
    subscribe_attributes(watcher, "Vehicle", "Name", 0);
    EXPECT(watcher, "discover t Vehicle; reflect t Noise=a");
    unsubscribe_attributes(watcher, "Vehicle", "Noise", 0);
    subscribe_attributes(watcher, "Vehicle", "Noise", 0);
    EXPECT(watcher, "reflect t Noise=a");
    MUST(watcher, CALL_LOCAL_DELETE_OBJECT_INSTANCE, HANDLE(boxed(tank)));
    EXPECT(watcher, "discover t Vehicle; reflect t Noise=a");
}

TEST_LOOP(either_region_may_bring_the_object_into_scope_again_and_again, 2)
{
    populate();
    struct actor *mover = _i ? owner : watcher;
    uint32_t region = _i ? place : view;
    struct box together = _i ? west : east, apart = _i ? east : west;
    subscribe_attributes(watcher, "Vehicle", "Position", view);
    settle_values(owner, tank, "Position=a");
    EXPECT(watcher, "");
    move(mover, region, together, UNTIMED);
    EXPECT(watcher, "discover t Vehicle; reflect t Position=a");
    move(mover, region, apart, UNTIMED);
    settle_values(owner, tank, "Position=b");
    EXPECT(watcher, "");
    for (int visit = 0; visit < 2; visit++) {
        move(mover, region, together, UNTIMED);
        move(mover, region, together, UNTIMED);
        move(mover, region, apart, UNTIMED);
        EXPECT(watcher, "reflect t Position=b");
    }
    EXPECT(owner, "");
}

TEST(a_constrained_federate_gets_them_when_it_reaches_the_overlap)
{
    populate();
    constrain(watcher);
    switch_on(watcher, CALL_SET_ATTRIBUTE_SCOPE_ADVISORY_SWITCH);
    subscribe_attributes(watcher, "Vehicle", "Position", view);
    settle_values(owner, tank, "Position=a");
    move(watcher, view, east, 5);
    request_advance(watcher, 4);
    EXPECT(watcher, "grant 4");
    request_advance(watcher, 6);
    EXPECT(watcher, "discover t Vehicle; attributesInScope t Position; reflect t Position=a; grant 6");
}

TEST(a_newer_update_outdates_only_its_own_attributes)
{
    populate();
    settle_values(owner, tank, "Position=a Heading=b Name=c");
    update(owner, tank, "Name=d", UNTIMED);
    settle_values(owner, tank, "Position=e");
    EXPECT(join_watching("late", "Vehicle", "Position Heading Name"),
           "discover t Vehicle; reflect t Heading=b; reflect t Position=e");
    update(owner, tank, "Position=f Heading=g", UNTIMED);
    ck_assert_uint_eq(world_federation()->settled_objects, 0);
}

TEST(a_timestamp_and_a_tag_are_kept_but_nothing_in_timestamp_order)
{
    populate();
    regulate(owner, 1);
    MUST(owner, CALL_UPDATE_ATTRIBUTE_VALUES_WITH_TIME,
         &(Hla__Send){.subject = boxed(tank),
                      .values = values_of(OBJECT_CLASS, "Position=a Noise=b"),
                      .tag = text_span("why"),
                      .time = boxed_time(3),
                      .settles = true});
    EXPECT(join_watching("late", "Vehicle", "Position Noise"), "discover t Vehicle; reflect t Noise=b #why @3 (ro)");
}

TEST_LOOP(they_end_with_the_object_or_its_ownership, 2)
{
    populate();
    settle_values(owner, tank, "Noise=a Name=b");
    ck_assert_uint_eq(world_federation()->settled_objects, 1);
    if (_i)
        delete_object(owner, tank, UNTIMED);
    else
        resign(owner, RESIGN_DIVEST);
    ck_assert_uint_eq(world_federation()->settled_objects, 0);
    EXPECT(join_watching("late", "Vehicle", "Noise"), "");
}

TEST(an_object_at_rest_is_removed_when_its_owners_connection_breaks_and_not_by_silence)
{
    populate();
    MUST(owner, CALL_SET_AUTOMATIC_RESIGN_DIRECTIVE, NUMBER(RESIGN_DELETE));
    subscribe_attributes(watcher, "Vehicle", "Noise", 0);
    settle_values(owner, tank, "Noise=a");
    now += 86400 * SECOND;
    sessions_expire(&world.sessions);
    sessions_check_silence(&world.sessions);
    subscribe_attributes(watcher, "Vehicle", "Noise", 0);
    EXPECT(watcher, "discover t Vehicle; reflect t Noise=a");
    actor_drop(owner);
    EXPECT(watcher, "remove t");
}
