/* Directed interactions. */
#include "tests/services/support.h"
#include "tests/support/reload.h"

static struct actor *owner, *commander, *observer;
static uint32_t tank;

static Hla__Members *declaring(const char *object_class_name, const char *interaction)
{
    Hla__Members *arguments = new_message(&hla__members__descriptor);
    arguments->subject = object_class(object_class_name);
    arguments->members = set_of(unbox_handle(interaction_class(interaction)));
    return arguments;
}

static void begin(void)
{
    world_begin();
    owner = join("owner");
    commander =
        join_with("commander", MODULE(OBJECTS(OBJECT("Vehicle", DIRECTED("Ping") DIRECTED("Ping.Echo")))), NULL);
    subscribe_attributes(commander, "Vehicle.Tank", "Position", 0);
    observer = join_watching("observer", "Vehicle", "Position");
    tank = spawn_tank(owner, "t1", 0);
    MUST(commander, CALL_PUBLISH_OBJECT_CLASS_DIRECTED_INTERACTIONS, declaring("Vehicle", "Ping.Echo"));
    MUST(owner, CALL_SUBSCRIBE_OBJECT_CLASS_DIRECTED_INTERACTIONS, declaring("Vehicle", "Ping.Echo"));
    MUST(observer, CALL_SUBSCRIBE_OBJECT_CLASS_DIRECTED_INTERACTIONS, declaring("Vehicle", "Ping"));
    transcript(owner);
    transcript(commander);
    transcript(observer);
}

FIXTURE(begin, world_end);

static enum exception try_direct(struct actor *actor, const char *values, double time)
{
    return try_call(actor, isnan(time) ? CALL_SEND_DIRECTED_INTERACTION : CALL_SEND_DIRECTED_INTERACTION_WITH_TIME,
                    &(Hla__SendDirected){.interaction_class = interaction_class("Ping.Echo"),
                                         .object = boxed(tank),
                                         .values = values_of(INTERACTION_CLASS, values),
                                         .tag = text_span("now"),
                                         .time = isnan(time) ? (byte_span){0} : boxed_time(time)});
}

static uint64_t direct(const char *values, double time)
{
    OUTCOME_IS(commander, NO_EXCEPTION, try_direct(commander, values, time));
    uint64_t handle = 0;
    if (!isnan(time))
        unbox_u64(((const Hla__Sent *)commander->result)->retraction->handle, &handle);
    return handle;
}

TEST(it_reaches_the_owners_of_its_target_and_universal_subscribers_alone)
{
    struct actor *plain = join("plain"), *stranger = join("stranger");
    subscribe_interaction(plain, "Ping", 0);
    MUST(stranger, CALL_SUBSCRIBE_OBJECT_CLASS_DIRECTED_INTERACTIONS_UNIVERSALLY, declaring("Vehicle", "Ping"));
    direct("Note=halt Delay=3", UNTIMED);
    EXPECT(owner, "direct Ping.Echo t1 Note=halt Delay=3 #now");
    EXPECT(observer, "");
    MUST(observer, CALL_SUBSCRIBE_OBJECT_CLASS_DIRECTED_INTERACTIONS_UNIVERSALLY, declaring("Vehicle", "Ping"));
    direct("Note=go Delay=4", UNTIMED);
    EXPECT(observer, "direct Ping t1 Note=go #now");
    EXPECT(plain, "");
    EXPECT(stranger, "");
    EXPECT(commander, "");
}

TEST(it_follows_ownership)
{
    publish_attributes(observer, "Vehicle", "Name");
    MUST(observer, CALL_ATTRIBUTE_OWNERSHIP_ACQUISITION, MEMBERS(boxed(tank), "Name"));
    MUST(owner, CALL_UNPUBLISH_OBJECT_CLASS, HANDLE(object_class("Vehicle.Tank")));
    transcript(owner);
    transcript(observer);
    direct("Note=halt", UNTIMED);
    EXPECT(owner, "");
    EXPECT(observer, "direct Ping t1 Note=halt #now");
}

TEST_LOOP(unsubscribing_and_unpublishing_take_effect, 2)
{
    if (_i == 0)
        MUST(owner, CALL_UNSUBSCRIBE_OBJECT_CLASS_DIRECTED_INTERACTIONS, HANDLE(object_class("Vehicle")));
    else
        MUST(owner, CALL_UNSUBSCRIBE_OBJECT_CLASS_DIRECTED_INTERACTIONS_WITH_SET, declaring("Vehicle", "Ping.Echo"));
    direct("Note=halt", UNTIMED);
    EXPECT(owner, "");
    if (_i == 0)
        MUST(commander, CALL_UNPUBLISH_OBJECT_CLASS_DIRECTED_INTERACTIONS, HANDLE(object_class("Vehicle")));
    else
        MUST(commander, CALL_UNPUBLISH_OBJECT_CLASS_DIRECTED_INTERACTIONS_WITH_SET, declaring("Vehicle", "Ping.Echo"));
    OUTCOME_IS(commander, E_INTERACTION_CLASS_NOT_PUBLISHED, try_direct(commander, "", UNTIMED));
}

TEST(with_a_time_it_is_ordered_retractable_and_void_after_its_targets_end)
{
    regulate(commander, 1);
    regulate(owner, 1);
    constrain(observer);
    MUST(observer, CALL_SUBSCRIBE_OBJECT_CLASS_DIRECTED_INTERACTIONS_UNIVERSALLY, declaring("Vehicle", "Ping"));
    direct("Note=late", 8);
    direct("Note=b", 5);
    direct("Note=a", 3);
    retract(commander, direct("Note=never", 4));
    OUTCOME_IS(commander, E_INVALID_LOGICAL_TIME, try_direct(commander, "", 0));
    delete_object(owner, tank, 6);
    request_advance(commander, 9);
    request_advance(owner, 9);
    request_advance(observer, 9);
    EXPECT(observer, "direct Ping t1 Note=a #now @3; direct Ping t1 Note=b #now @5; remove t1 @6; grant 9");
}

TEST(its_order_type_can_be_changed)
{
    regulate(commander, 1);
    constrain(owner);
    MUST(commander, CALL_CHANGE_INTERACTION_ORDER_TYPE,
         &(Hla__InteractionOrder){.interaction_class = interaction_class("Ping.Echo")});
    direct("Note=a", 9);
    request_advance(owner, 5);
    EXPECT(owner, "direct Ping.Echo t1 Note=a #now @9 (ro)");
}

TEST(bad_declarations_and_sends_are_refused)
{
    int declarations = 0;
    for (uint32_t number = 0; number < CALL_SEND_INTERACTION; number++) {
        if (!call_type(number) || !strstr(call_type(number)->name, "DirectedInteractions"))
            continue;
        REFUSED(owner, E_OBJECT_CLASS_NOT_DEFINED, number, &(Hla__Members){.subject = boxed(UNUSED)});
        if (call_type(number)->arguments == &hla__members__descriptor)
            REFUSED(owner, E_INTERACTION_CLASS_NOT_DEFINED, number, declaring("Vehicle.Tank", "Chat"));
        declarations++;
    }
    ck_assert_int_eq(declarations, 7);
    OUTCOME_IS(commander, E_INTERACTION_PARAMETER_NOT_DEFINED, try_direct(commander, "Text=a", UNTIMED));
    struct actor *stranger = join("stranger");
    OUTCOME_IS(stranger, E_OBJECT_INSTANCE_NOT_KNOWN, try_direct(stranger, "", UNTIMED));
    publish_interaction(observer, "Ping.Echo");
    OUTCOME_IS(observer, E_INTERACTION_CLASS_NOT_PUBLISHED, try_direct(observer, "", UNTIMED));
    OUTCOME_IS(commander, E_INTERACTION_CLASS_NOT_PUBLISHED, try_interact(commander, "Ping.Echo", "", 0, UNTIMED));
}

/* With 1, across a save and a restore. */
TEST_LOOP(a_queued_one_stays_with_whoever_owned_its_target_when_it_was_sent, 2)
{
    regulate(commander, 1);
    constrain(owner);
    constrain(observer);
    direct("Note=a", 3);
    publish_attributes(observer, "Vehicle", "Name");
    MUST(observer, CALL_ATTRIBUTE_OWNERSHIP_ACQUISITION, MEMBERS(boxed(tank), "Name"));
    MUST(owner, CALL_UNPUBLISH_OBJECT_CLASS, HANDLE(object_class("Vehicle.Tank")));
    if (_i == 1)
        reload_federation();
    subscribe_interaction(owner, "Ping", 0);
    subscribe_interaction(observer, "Ping", 0);
    transcript(owner);
    transcript(observer);
    request_advance(commander, 9);
    request_advance(owner, 5);
    request_advance(observer, 5);
    EXPECT(owner, "direct Ping.Echo t1 Note=a #now @3; grant 5");
    EXPECT(observer, "grant 5");
}
