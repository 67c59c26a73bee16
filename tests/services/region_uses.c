/* Filtering by regions, in receive order. */
#include "rtid/federation/region.h"
#include "tests/services/support.h"

static struct actor *owner, *watcher;
static const struct box near = {10, 20, 10, 20}, far = {500, 510, 500, 510};

static void begin(void)
{
    world_begin();
    owner = join("owner");
    watcher = join("watcher");
    publish_interaction(owner, "Ping");
}

FIXTURE(begin, world_end);

static bool is_heard(const char *class, uint32_t region)
{
    interact(owner, class, "", region, UNTIMED);
    return strcmp(transcript(watcher), world_text("receive %s", class)) == 0;
}

static void ping_from(Hla__HandleSet *regions)
{
    MUST(owner, CALL_SEND_INTERACTION_WITH_REGIONS,
         &(Hla__SendWithRegions){.interaction_class = interaction_class("Ping"), .regions = regions});
}

TEST(regions_that_only_touch_do_not_overlap)
{
    subscribe_interaction(watcher, "Ping", create_region(watcher, near));
    ck_assert(!is_heard("Ping", create_region(owner, (struct box){20, 30, 10, 20})));
    ck_assert(!is_heard("Ping", create_region(owner, (struct box){10, 20, 0, 10})));
    ck_assert(is_heard("Ping", create_region(owner, (struct box){19, 30, 0, 11})));
}

TEST(no_region_matches_everything_and_an_empty_set_nothing)
{
    subscribe_interaction(watcher, "Ping", create_region(watcher, near));
    ck_assert(is_heard("Ping", 0));
    subscribe_interaction(watcher, "Ping", 0);
    ck_assert(is_heard("Ping", create_region(owner, far)));
    ping_from(NULL);
    EXPECT(watcher, "");
    unsubscribe_interaction(watcher, "Ping", 0);
    ck_assert(!is_heard("Ping", create_region(owner, far)));
    ck_assert(is_heard("Ping", create_region(owner, near)));
}

TEST(a_message_comes_once_however_many_regions_overlap)
{
    uint32_t first = create_region(watcher, near), second = create_region(watcher, far);
    subscribe_interaction(watcher, "Ping", first);
    subscribe_interaction(watcher, "Ping", second);
    Hla__HandleSet *both = SET(create_region(owner, near), create_region(owner, far));
    ping_from(both);
    EXPECT(watcher, "receive Ping");
    unsubscribe_interaction(watcher, "Ping", first);
    ping_from(both);
    EXPECT(watcher, "receive Ping");
    unsubscribe_interaction(watcher, "Ping", second);
    ping_from(both);
    EXPECT(watcher, "");
}

TEST(regions_are_compared_along_the_dimensions_that_they_share)
{
    subscribe_interaction(watcher, "Ping", create_strip(watcher, "X", 10, 20));
    ck_assert(is_heard("Ping", create_region(owner, (struct box){15, 16, 900, 901})));
    ck_assert(!is_heard("Ping", create_region(owner, far)));
    ck_assert(!is_heard("Ping", create_strip(owner, "Y", 0, 1000)));
}

TEST(a_region_that_leaves_a_dimension_out_has_its_default_range)
{
    join_with("other",
              MODULE(INTERACTIONS(INTERACTION("Call", TAG(dimensions, TAG(dimension, "X") TAG(dimension, "Band"))))
                         DIMENSION("Band", TAG(upperBound, "10") TAG(value, "[2..4)"))),
              NULL);
    publish_interaction(owner, "Call");
    subscribe_interaction(watcher, "Call", create_strip(watcher, "X", 0, 10));
    uint32_t region = new_region(owner, "X Band");
    OUTCOME_IS(owner, NO_EXCEPTION, try_set_range(owner, region, "X", 0, 1));
    for (uint32_t band = 0; band < 6; band++) {
        OUTCOME_IS(owner, NO_EXCEPTION, try_set_range(owner, region, "Band", band, band + 1));
        MUST(owner, CALL_COMMIT_REGION_MODIFICATIONS, &(Hla__Handles){.set = set_of(region)});
        ck_assert_int_eq(is_heard("Call", region), band == 2 || band == 3);
    }
}

TEST(the_dimensions_of_a_class_serve_all_its_attributes_and_subclasses)
{
    join_with("other", MODULE(OBJECTS(OBJECT("Ship", ALONG("Z") OBJECT("Ferry", ATTRIBUTE("Load", RECEIVE))))), NULL);
    byte_span ferry = object_class("Ship.Ferry");
    ck_assert_str_eq(ask_dimensions(owner, CALL_GET_AVAILABLE_DIMENSIONS_FOR_OBJECT_CLASS, HANDLE(ferry)), "Z");
    subscribe_attributes(watcher, "Ship.Ferry", "Load", create_strip(watcher, "Z", 0, 10));
    publish_attributes(owner, "Ship.Ferry", "Load");
    MUST(owner, CALL_REGISTER_OBJECT_INSTANCE_WITH_REGIONS, PAIRS(ferry, "Load", create_strip(owner, "Z", 10, 20)));
    MUST(owner, CALL_REGISTER_OBJECT_INSTANCE_WITH_REGIONS, PAIRS(ferry, "Load", create_strip(owner, "Z", 9, 20)));
    EXPECT(watcher, "discover HLAobject.owner.2 Ship.Ferry");
}

TEST(associations_filter_each_attribute_by_itself)
{
    subscribe_attributes(watcher, "Vehicle", "Position Heading", create_region(watcher, near));
    uint32_t away = create_region(owner, far), close = create_region(owner, near), tank = spawn_tank(owner, "t1", away);
    update(owner, tank, "Position=a Heading=a", UNTIMED);
    EXPECT(watcher, "discover t1 Vehicle; reflect t1 Heading=a");
    MUST(owner, CALL_ASSOCIATE_REGIONS_FOR_UPDATES, PAIRS(boxed(tank), "Heading", away));
    MUST(owner, CALL_ASSOCIATE_REGIONS_FOR_UPDATES, PAIRS(boxed(tank), "Position", close));
    MUST(watcher, CALL_UNASSOCIATE_REGIONS_FOR_UPDATES, PAIRS(boxed(tank), "Heading", create_region(watcher, far)));
    MUST(watcher, CALL_ASSOCIATE_REGIONS_FOR_UPDATES, PAIRS(boxed(tank), "Heading", create_region(watcher, near)));
    update(owner, tank, "Position=b Heading=b", UNTIMED);
    EXPECT(watcher, "reflect t1 Position=b");
    MUST(owner, CALL_UNASSOCIATE_REGIONS_FOR_UPDATES, PAIRS(boxed(tank), "Position", close));
    MUST(owner, CALL_UNASSOCIATE_REGIONS_FOR_UPDATES, PAIRS(boxed(tank), "Heading", away));
    update(owner, tank, "Position=c Heading=c", UNTIMED);
    EXPECT(watcher, "reflect t1 Heading=c");
}

TEST(one_region_serves_for_updates_and_for_subscription)
{
    uint32_t ours = create_region(owner, near), theirs = create_region(watcher, far);
    subscribe_attributes(owner, "Vehicle", "Position", ours);
    uint32_t tank = spawn_tank(owner, "ours", ours);
    spawn_tank(watcher, "theirs", theirs);
    MUST(watcher, CALL_SUBSCRIBE_OBJECT_CLASS_ATTRIBUTES_WITH_REGIONS_AND_RATE,
         &(Hla__SubscribeWithRegions){
             .object_class = object_class("Vehicle"), .pairs = pairs_of("Position", theirs), .rate = "HLAdefault"});
    update(owner, tank, "Position=a", UNTIMED);
    EXPECT(owner, "");
    move(owner, ours, far, UNTIMED);
    update(owner, tank, "Position=b", UNTIMED);
    unsubscribe_attributes(watcher, "Vehicle", "Position", theirs);
    update(owner, tank, "Position=c", UNTIMED);
    EXPECT(owner, "discover theirs Vehicle");
    EXPECT(watcher, "discover ours Vehicle; reflect ours Position=b");
}

TEST(a_change_of_subscription_that_comes_to_nothing_does_not_index_its_region)
{
    uint32_t region = create_strip(watcher, "Z", 0, 10);
    unsubscribe_interaction(watcher, "Chat", region);
    unsubscribe_attributes(watcher, "Vehicle", "Position", region);
    subscribe_attributes(watcher, "Vehicle", "", region);
    const struct region *kept = map_get(&world_federation()->regions, region);
    ck_assert_ptr_null(kept->histories[ROLE_SUBSCRIPTION]);
    MUST(watcher, CALL_DELETE_REGION, HANDLE(boxed(region)));
}

TEST(a_request_with_regions_asks_only_for_what_overlaps)
{
    spawn_tank(owner, "near", create_region(owner, near));
    spawn_tank(owner, "far", create_region(owner, far));
    spawn_tank(owner, "everywhere", 0);
    MUST(watcher, CALL_REQUEST_ATTRIBUTE_VALUE_UPDATE_WITH_REGIONS,
         &(Hla__RequestWithRegions){.object_class = object_class("Vehicle"),
                                    .pairs = pairs_of("Position", create_region(watcher, near)),
                                    .tag = text_span("now")});
    EXPECT(owner, "provideAttributeValueUpdate near Position #now; "
                  "provideAttributeValueUpdate everywhere Position #now");
}

static void assert_every_use_refused(uint32_t tank, uint32_t region, enum exception expected)
{
    byte_span class = object_class("Vehicle.Tank");
    Hla__AttributesAndRegionsList *pairs = pairs_of("Position", region);
    REFUSED(owner, expected, CALL_REGISTER_OBJECT_INSTANCE_WITH_REGIONS, PAIRS(class, "Position", region));
    REFUSED(owner, expected, CALL_ASSOCIATE_REGIONS_FOR_UPDATES, PAIRS(boxed(tank), "Position", region));
    REFUSED(owner, expected, CALL_SUBSCRIBE_OBJECT_CLASS_ATTRIBUTES_WITH_REGIONS,
            &(Hla__SubscribeWithRegions){.object_class = class, .pairs = pairs});
    REFUSED(owner, expected, CALL_REQUEST_ATTRIBUTE_VALUE_UPDATE_WITH_REGIONS,
            &(Hla__RequestWithRegions){.object_class = class, .pairs = pairs});
    REFUSED(owner, expected, CALL_SUBSCRIBE_INTERACTION_CLASS_WITH_REGIONS,
            &(Hla__SubscribeInteractionWithRegions){.interaction_class = interaction_class("Ping"),
                                                    .regions = set_of(region)});
    OUTCOME_IS(owner, expected, try_interact(owner, "Ping", "", region, UNTIMED));
}

TEST(a_region_in_use_must_be_ones_own_committed_and_in_context)
{
    uint32_t tank = spawn_tank(owner, "t1", 0);
    assert_every_use_refused(tank, UNUSED, E_INVALID_REGION);
    assert_every_use_refused(tank, new_region(owner, "X Y"), E_INVALID_REGION);
    assert_every_use_refused(tank, create_region(watcher, near), E_REGION_NOT_CREATED_BY_THIS_FEDERATE);
    assert_every_use_refused(tank, create_strip(owner, "Z", 0, 1), E_INVALID_REGION_CONTEXT);
    uint32_t region = create_region(owner, near);
    REFUSED(owner, E_INVALID_REGION_CONTEXT, CALL_ASSOCIATE_REGIONS_FOR_UPDATES, PAIRS(boxed(tank), "Fuel", region));
    assert_contains(owner->details, "Tank.Fuel");
    publish_attributes(owner, "Vehicle", "Name");
    REFUSED(owner, E_ATTRIBUTE_NOT_PUBLISHED, CALL_REGISTER_OBJECT_INSTANCE_WITH_REGIONS,
            PAIRS(object_class("Vehicle"), "Position", region));
    MUST(owner, CALL_DELETE_REGION, HANDLE(boxed(region)));
}
