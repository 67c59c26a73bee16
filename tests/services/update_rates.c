/* Update rate reduction, on a clock that the test moves. */
#include "tests/services/support.h"
#include "tests/support/pacing.h"

#define TENTH (SECOND / 10)

static struct actor *owner, *slow;
static uint32_t tank;

static void subscribe_at(struct actor *actor, const char *names, const char *rate)
{
    MUST(
        actor, CALL_SUBSCRIBE_OBJECT_CLASS_ATTRIBUTES_WITH_RATE,
        &(Hla__MembersAndRate){.subject = object_class("Vehicle"), .members = attributes(names), .rate = (char *)rate});
}

static void begin(void)
{
    pacing_begin();
    owner = join("owner");
    slow = join_with("slow", MODULE(UPDATE_RATE("Slow", "1")), MODULE(UPDATE_RATE("Fast", "10")));
    tank = spawn_tank(owner, "t", 0);
    subscribe_at(slow, "Name Noise Position", "Slow");
    EXPECT(slow, "discover t Vehicle");
}

FIXTURE(begin, world_end);

static void make_best_effort(const char *names)
{
    MUST(owner, CALL_REQUEST_ATTRIBUTE_TRANSPORTATION_TYPE_CHANGE,
         &(Hla__MembersAndHandle){
             .subject = boxed(tank), .members = attributes(names), .handle = boxed(TRANSPORTATION_BEST_EFFORT)});
    transcript(owner);
}

static void update_at(uint64_t moment, const char *values)
{
    now = moment;
    update(owner, tank, values, UNTIMED);
}

static double rate_for(struct actor *actor, const char *name)
{
    const Hla__Real *rate =
        MUST(actor, CALL_GET_UPDATE_RATE_VALUE_FOR_ATTRIBUTE, MEMBER(boxed(tank), attributes(name)->handles[0]));
    return rate->value;
}

TEST(each_subscriber_instance_and_attribute_is_thinned_by_itself)
{
    struct actor *eager = join_watching("eager", "Vehicle", "Noise");
    uint32_t other = spawn_tank(owner, "u", 0);
    make_best_effort("Name");
    update_at(0, "Noise=a");
    update_at(SECOND - 1, "Noise=b Name=c");
    update(owner, other, "Noise=d", UNTIMED);
    update_at(SECOND, "Noise=e Name=f");
    EXPECT(slow, "discover u Vehicle; reflect t Noise=a; reflect t Name=c; reflect u Noise=d; reflect t Noise=e");
    EXPECT(eager, "discover t Vehicle; discover u Vehicle; reflect t Noise=a; reflect t Noise=b; reflect u Noise=d; "
                  "reflect t Noise=e");
}

TEST(jitter_costs_no_update_and_a_pause_earns_no_burst)
{
    update_at(0, "Noise=a");
    update_at(12 * TENTH, "Noise=b");
    update_at(20 * TENTH, "Noise=c");
    update_at(90 * TENTH, "Noise=d");
    update_at(99 * TENTH, "Noise=e");
    EXPECT(slow, "reflect t Noise=a; reflect t Noise=b; reflect t Noise=c; reflect t Noise=d");
}

TEST(reliable_timestamp_order_and_settling_updates_are_never_thinned)
{
    make_best_effort("Position");
    regulate(owner, 1);
    update_at(0, "Name=a");
    update_at(0, "Name=b");
    update(owner, tank, "Position=c", 1);
    update(owner, tank, "Position=d", 2);
    update_at(0, "Noise=e");
    update_at(0, "Noise=f");
    settle_values(owner, tank, "Noise=f");
    EXPECT(slow, "reflect t Name=a; reflect t Name=b; reflect t Position=c @1 (ro); reflect t Position=d @2 (ro); "
                 "reflect t Noise=e; reflect t Noise=f");
}

TEST(the_latest_subscription_sets_the_rate_with_or_without_regions)
{
    make_best_effort("Position");
    Hla__SubscribeWithRegions arguments = {.object_class = object_class("Vehicle"),
                                           .pairs = pairs_of("Position", create_region(slow, (struct box){0, 9, 0, 9})),
                                           .active = true,
                                           .rate = "Fast"};
    MUST(slow, CALL_SUBSCRIBE_OBJECT_CLASS_ATTRIBUTES_WITH_REGIONS_AND_RATE, &arguments);
    update_at(0, "Position=a");
    update_at(TENTH / 2, "Position=b");
    update_at(TENTH, "Position=c");
    ck_assert_double_eq(rate_for(slow, "Position"), 10);
    subscribe_attributes(slow, "Vehicle", "Position", 0);
    update_at(TENTH, "Position=d");
    ck_assert_double_eq(rate_for(slow, "Position"), 0);
    EXPECT(slow, "reflect t Position=a; reflect t Position=c; reflect t Position=d");
    arguments.rate = "Brisk";
    REFUSED(slow, E_INVALID_UPDATE_RATE_DESIGNATOR, CALL_SUBSCRIBE_OBJECT_CLASS_ATTRIBUTES_WITH_REGIONS_AND_RATE,
            &arguments);
}

TEST(the_owner_is_advised_of_the_highest_rate_whenever_it_changes)
{
    switch_on(owner, CALL_SET_ATTRIBUTE_RELEVANCE_ADVISORY_SWITCH);
    const Hla__MembersAndRate *advice = next_callback(owner, CALLBACK_TURN_UPDATES_ON_FOR_OBJECT_INSTANCE_WITH_RATE);
    ck_assert_str_eq(advice->rate, "Slow");
    ck_assert_uint_eq(advice->members->n_handles, 3);
    struct actor *other = join("other");
    subscribe_at(other, "Noise", "Slow");
    EXPECT(owner, "");
    subscribe_at(other, "Noise", "Fast");
    EXPECT(owner, "turnUpdatesOnForObjectInstanceWithRate Fast");
    ck_assert_double_eq(rate_for(owner, "Noise"), 10);
    ck_assert_double_eq(rate_for(slow, "Noise"), 1);
    subscribe_attributes(other, "Vehicle", "Noise", 0);
    EXPECT(owner, "turnUpdatesOnForObjectInstance t Noise");
    resign(other, RESIGN_NO_ACTION);
    EXPECT(owner, "turnUpdatesOnForObjectInstanceWithRate Slow");
    unsubscribe_attributes(slow, "Vehicle", "Noise", 0);
    EXPECT(owner, "turnUpdatesOffForObjectInstance t Noise");
}

TEST(rates_are_looked_up_by_name)
{
    ck_assert_double_eq(((const Hla__Real *)MUST(slow, CALL_GET_UPDATE_RATE_VALUE, NAME("Fast")))->value, 10);
    ck_assert_double_eq(((const Hla__Real *)MUST(slow, CALL_GET_UPDATE_RATE_VALUE, NAME("HLAdefault")))->value, 0);
    REFUSED(slow, E_INVALID_UPDATE_RATE_DESIGNATOR, CALL_GET_UPDATE_RATE_VALUE, NAME("Brisk"));
    REFUSED(slow, E_OBJECT_INSTANCE_NOT_KNOWN, CALL_GET_UPDATE_RATE_VALUE_FOR_ATTRIBUTE,
            MEMBER(boxed(UNUSED), boxed(1)));
}
