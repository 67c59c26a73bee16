/* Who gets what, by publication and subscription. */
#include "tests/services/support.h"

static struct actor *owner;

static void begin(void)
{
    world_begin();
    owner = join("owner");
}

FIXTURE(begin, world_end);

TEST(a_subscriber_gets_the_attributes_of_its_closest_class_and_the_sender_nothing)
{
    struct actor *general = join_watching("general", "Vehicle", "Position");
    struct actor *special = join_watching("special", "Vehicle.Tank", "Heading Fuel");
    subscribe_attributes(special, "Vehicle", "Position", 0);
    subscribe_attributes(owner, "Vehicle", "Position", 0);
    uint32_t tank = spawn_tank(owner, "t1", 0);
    update(owner, tank, "Position=a Heading=b Fuel=c", UNTIMED);
    update(owner, tank, "Name=d", UNTIMED);
    EXPECT(general, "discover t1 Vehicle; reflect t1 Position=a");
    EXPECT(special, "discover t1 Vehicle.Tank; reflect t1 Heading=b Fuel=c");
    EXPECT(owner, "");
}

TEST(an_instance_of_a_superclass_does_not_reach_subscribers_of_a_subclass)
{
    struct actor *watcher = join_watching("watcher", "Vehicle.Tank", "Position");
    publish_attributes(owner, "Vehicle", "Position");
    update(owner, ask_handle(owner, CALL_REGISTER_OBJECT_INSTANCE, HANDLE(object_class("Vehicle"))), "Position=a",
           UNTIMED);
    EXPECT(watcher, "");
    REFUSED(owner, E_OBJECT_CLASS_NOT_PUBLISHED, CALL_REGISTER_OBJECT_INSTANCE, HANDLE(object_class("Vehicle.Tank")));
}

TEST(the_known_class_stays_what_it_was_at_discovery)
{
    struct actor *watcher = join_watching("watcher", "Vehicle", "Position");
    uint32_t tank = spawn_tank(owner, "t1", 0);
    subscribe_attributes(watcher, "Vehicle.Tank", "Fuel", 0);
    update(owner, tank, "Position=a Fuel=b", UNTIMED);
    EXPECT(watcher, "discover t1 Vehicle; reflect t1 Position=a");
    ck_assert_uint_eq(ask_handle(watcher, CALL_GET_KNOWN_OBJECT_CLASS_HANDLE, HANDLE(boxed(tank))),
                      unbox_handle(object_class("Vehicle")));
    ck_assert_uint_eq(ask_handle(owner, CALL_GET_KNOWN_OBJECT_CLASS_HANDLE, HANDLE(boxed(tank))),
                      unbox_handle(object_class("Vehicle.Tank")));
}

TEST(discovery_needs_a_subscribed_attribute_that_somebody_owns)
{
    publish_attributes(owner, "Vehicle", "Position");
    MUST(owner, CALL_REGISTER_OBJECT_INSTANCE, HANDLE(object_class("Vehicle")));
    struct actor *watcher = join_watching("watcher", "Vehicle", "Name");
    EXPECT(watcher, "");
    subscribe_attributes(watcher, "Vehicle", "Position", 0);
    EXPECT(watcher, "discover HLAobject.owner.1 Vehicle");
}

TEST(subscriptions_add_up_and_are_withdrawn_by_attribute_or_by_class)
{
    struct actor *watcher = join_watching("watcher", "Vehicle", "Position");
    subscribe_attributes(watcher, "Vehicle", "Heading", 0);
    uint32_t tank = spawn_tank(owner, "t1", 0);
    update(owner, tank, "Position=a Heading=a", UNTIMED);
    unsubscribe_attributes(watcher, "Vehicle", "Position", 0);
    update(owner, tank, "Position=b Heading=b", UNTIMED);
    MUST(watcher, CALL_UNSUBSCRIBE_OBJECT_CLASS, HANDLE(object_class("Vehicle")));
    update(owner, tank, "Position=c Heading=c", UNTIMED);
    delete_object(owner, tank, UNTIMED);
    EXPECT(watcher, "discover t1 Vehicle; reflect t1 Position=a Heading=a; reflect t1 Heading=b; remove t1");
}

TEST(unpublishing_gives_up_ownership_for_good)
{
    byte_span class = object_class("Vehicle.Tank");
    uint32_t tank = spawn_tank(owner, "t1", 0);
    MUST(owner, CALL_UNPUBLISH_OBJECT_CLASS_ATTRIBUTES, MEMBERS(class, "Fuel"));
    publish_attributes(owner, "Vehicle.Tank", "Fuel");
    OUTCOME_IS(owner, E_ATTRIBUTE_NOT_OWNED, try_update(owner, tank, "Fuel=a", UNTIMED));
    update(owner, tank, "Position=a", UNTIMED);
    MUST(owner, CALL_UNPUBLISH_OBJECT_CLASS, HANDLE(class));
    OUTCOME_IS(owner, E_ATTRIBUTE_NOT_OWNED, try_update(owner, tank, "Position=a", UNTIMED));
    REFUSED(owner, E_OBJECT_CLASS_NOT_PUBLISHED, CALL_REGISTER_OBJECT_INSTANCE, HANDLE(class));
    resign(owner, RESIGN_NO_ACTION);
}

TEST(a_declaration_needs_a_class_and_its_own_attributes)
{
    static const enum call_number with_attributes[] = {
        CALL_PUBLISH_OBJECT_CLASS_ATTRIBUTES,     CALL_UNPUBLISH_OBJECT_CLASS_ATTRIBUTES,
        CALL_SUBSCRIBE_OBJECT_CLASS_ATTRIBUTES,   CALL_SUBSCRIBE_OBJECT_CLASS_ATTRIBUTES_PASSIVELY,
        CALL_UNSUBSCRIBE_OBJECT_CLASS_ATTRIBUTES, CALL_REQUEST_CLASS_ATTRIBUTE_VALUE_UPDATE};
    static const enum call_number of_interactions[] = {
        CALL_PUBLISH_INTERACTION_CLASS, CALL_UNPUBLISH_INTERACTION_CLASS, CALL_SUBSCRIBE_INTERACTION_CLASS,
        CALL_SUBSCRIBE_INTERACTION_CLASS_PASSIVELY, CALL_UNSUBSCRIBE_INTERACTION_CLASS};
    for (size_t i = 0; i < COUNT_OF(with_attributes); i++) {
        REFUSED(owner, E_OBJECT_CLASS_NOT_DEFINED, with_attributes[i], MEMBERS(boxed(UNUSED), "Position"));
        REFUSED(owner, E_ATTRIBUTE_NOT_DEFINED, with_attributes[i], MEMBERS(object_class("Vehicle"), "Position Fuel"));
        assert_contains(owner->details, "Fuel");
    }
    for (size_t i = 0; i < COUNT_OF(of_interactions); i++)
        REFUSED(owner, E_INTERACTION_CLASS_NOT_DEFINED, of_interactions[i], HANDLE(boxed(UNUSED)));
    REFUSED(owner, E_OBJECT_CLASS_NOT_DEFINED, CALL_UNPUBLISH_OBJECT_CLASS, HANDLE(boxed(0)));
    REFUSED(owner, E_OBJECT_CLASS_NOT_DEFINED, CALL_UNSUBSCRIBE_OBJECT_CLASS, HANDLE(text_span("Vehicle")));
    REFUSED(owner, E_OBJECT_CLASS_NOT_PUBLISHED, CALL_REGISTER_OBJECT_INSTANCE, HANDLE(object_class("Vehicle")));
}

TEST_LOOP(the_default_update_rate_may_be_named, 2)
{
    enum call_number number = _i ? CALL_SUBSCRIBE_OBJECT_CLASS_ATTRIBUTES_PASSIVELY_WITH_RATE
                                 : CALL_SUBSCRIBE_OBJECT_CLASS_ATTRIBUTES_WITH_RATE;
    struct actor *watcher = join_with("watcher", MODULE(UPDATE_RATE("Slow", "1")), NULL);
    spawn_tank(owner, "t1", 0);
    Hla__MembersAndRate arguments = {.subject = object_class("Vehicle"), .members = attributes("Name"), .rate = "Fast"};
    REFUSED(watcher, E_INVALID_UPDATE_RATE_DESIGNATOR, number, &arguments);
    EXPECT(watcher, "");
    arguments.rate = "HLAdefault";
    MUST(watcher, number, &arguments);
    EXPECT(watcher, "discover t1 Vehicle");
}

TEST(a_passive_subscriber_receives_but_prompts_no_publisher)
{
    struct actor *watcher = join("watcher");
    switch_on(owner, CALL_SET_OBJECT_CLASS_RELEVANCE_ADVISORY_SWITCH);
    switch_on(owner, CALL_SET_INTERACTION_RELEVANCE_ADVISORY_SWITCH);
    MUST(watcher, CALL_SUBSCRIBE_OBJECT_CLASS_ATTRIBUTES_PASSIVELY, MEMBERS(object_class("Vehicle"), "Name"));
    MUST(watcher, CALL_SUBSCRIBE_INTERACTION_CLASS_PASSIVELY, HANDLE(interaction_class("Chat")));
    update(owner, spawn_tank(owner, "t1", 0), "Name=a", UNTIMED);
    publish_interaction(owner, "Chat");
    interact(owner, "Chat", "Text=b", 0, UNTIMED);
    EXPECT(watcher, "discover t1 Vehicle; reflect t1 Name=a; receive Chat Text=b");
    EXPECT(owner, "");
    subscribe_attributes(watcher, "Vehicle", "Name", 0);
    subscribe_interaction(watcher, "Chat", 0);
    EXPECT(owner, "startRegistrationForObjectClass Vehicle.Tank; turnInteractionsOn Chat");
}

TEST(a_subscription_with_regions_may_be_passive_too)
{
    struct actor *watcher = join("watcher");
    uint32_t region = create_region(watcher, (struct box){0, 9, 0, 9});
    switch_on(owner, CALL_SET_OBJECT_CLASS_RELEVANCE_ADVISORY_SWITCH);
    switch_on(owner, CALL_SET_ATTRIBUTE_RELEVANCE_ADVISORY_SWITCH);
    switch_on(owner, CALL_SET_INTERACTION_RELEVANCE_ADVISORY_SWITCH);
    MUST(watcher, CALL_SUBSCRIBE_OBJECT_CLASS_ATTRIBUTES_WITH_REGIONS,
         &(Hla__SubscribeWithRegions){.object_class = object_class("Vehicle"), .pairs = pairs_of("Position", region)});
    MUST(watcher, CALL_SUBSCRIBE_INTERACTION_CLASS_WITH_REGIONS,
         &(Hla__SubscribeInteractionWithRegions){.interaction_class = interaction_class("Ping"),
                                                 .regions = set_of(region)});
    update(owner, spawn_tank(owner, "t1", 0), "Position=a", UNTIMED);
    publish_interaction(owner, "Ping");
    interact(owner, "Ping", "Note=b", 0, UNTIMED);
    EXPECT(watcher, "discover t1 Vehicle; reflect t1 Position=a; receive Ping Note=b");
    EXPECT(owner, "");
    subscribe_attributes(watcher, "Vehicle", "Position", region);
    subscribe_interaction(watcher, "Ping", region);
    EXPECT(owner, "turnUpdatesOnForObjectInstance t1 Position; startRegistrationForObjectClass Vehicle.Tank; "
                  "turnInteractionsOn Ping");
}

TEST(an_interaction_is_promoted_to_the_closest_subscribed_class_and_comes_once)
{
    struct actor *general = join("general"), *both = join("both");
    subscribe_interaction(general, "Ping", 0);
    subscribe_interaction(both, "Ping", 0);
    subscribe_interaction(both, "Ping.Echo", 0);
    subscribe_interaction(owner, "Ping", 0);
    publish_interaction(owner, "Ping.Echo");
    interact(owner, "Ping.Echo", "Delay=1 Note=a", 0, UNTIMED);
    unsubscribe_interaction(general, "Ping", 0);
    unsubscribe_interaction(both, "Ping.Echo", 0);
    interact(owner, "Ping.Echo", "Delay=2", 0, UNTIMED);
    EXPECT(general, "receive Ping Note=a");
    EXPECT(both, "receive Ping.Echo Delay=1 Note=a; receive Ping");
    EXPECT(owner, "");
}

TEST(an_interaction_needs_its_own_class_published_and_its_own_parameters)
{
    publish_interaction(owner, "Ping");
    OUTCOME_IS(owner, E_INTERACTION_CLASS_NOT_PUBLISHED, try_interact(owner, "Ping.Echo", "", 0, UNTIMED));
    OUTCOME_IS(owner, E_INTERACTION_PARAMETER_NOT_DEFINED, try_interact(owner, "Ping", "Delay=1", 0, UNTIMED));
    REFUSED(owner, E_INTERACTION_CLASS_NOT_DEFINED, CALL_SEND_INTERACTION, &(Hla__Send){.subject = boxed(UNUSED)});
    REFUSED(owner, E_RTI_INTERNAL_ERROR, CALL_SEND_INTERACTION,
            &(Hla__Send){.subject = interaction_class("Ping"), .values = text_span("\x0a\x7f")});
    MUST(owner, CALL_UNPUBLISH_INTERACTION_CLASS, HANDLE(interaction_class("Ping")));
    OUTCOME_IS(owner, E_INTERACTION_CLASS_NOT_PUBLISHED, try_interact(owner, "Ping", "", 0, UNTIMED));
}
