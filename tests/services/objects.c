/* Names, registration, updates, deletion and requests for updates. */
#include "tests/services/support.h"

static struct actor *owner, *watcher;

static void begin(void)
{
    world_begin();
    owner = join("owner");
    watcher = join_watching("watcher", "Vehicle", "Position Name Noise");
    publish_attributes(owner, "Vehicle", "Position");
}

FIXTURE(begin, world_end);

static enum exception try_register(struct actor *actor, const char *name)
{
    return try_call(actor, CALL_REGISTER_OBJECT_INSTANCE_WITH_NAME,
                    &(Hla__HandleAndName){.subject = object_class("Vehicle"), .name = (char *)name});
}

static bool reserves(struct actor *actor, const char *name)
{
    transcript(actor);
    MUST(actor, CALL_RESERVE_OBJECT_INSTANCE_NAME, NAME(name));
    return strcmp(transcript(actor), world_text("objectInstanceNameReservationSucceeded %s", name)) == 0;
}

TEST(a_name_belongs_to_its_reserver_until_released)
{
    ck_assert(reserves(watcher, "Fähre"));
    MUST(owner, CALL_RESERVE_OBJECT_INSTANCE_NAME, NAME("Fähre"));
    EXPECT(owner, "objectInstanceNameReservationFailed Fähre");
    OUTCOME_IS(owner, E_OBJECT_INSTANCE_NAME_NOT_RESERVED, try_register(owner, "Fähre"));
    REFUSED(owner, E_OBJECT_INSTANCE_NAME_NOT_RESERVED, CALL_RELEASE_OBJECT_INSTANCE_NAME, NAME("Fähre"));
    MUST(watcher, CALL_RELEASE_OBJECT_INSTANCE_NAME, NAME("Fähre"));
    ck_assert(reserves(owner, "Fähre"));
    OUTCOME_IS(owner, NO_EXCEPTION, try_register(owner, "Fähre"));
    EXPECT(watcher, "discover Fähre Vehicle");
    REFUSED(owner, E_ILLEGAL_NAME, CALL_RESERVE_OBJECT_INSTANCE_NAME, NAME("HLAmine"));
}

TEST(a_name_is_in_use_for_as_long_as_its_object_lives)
{
    uint32_t tank = spawn_tank(owner, "t1", 0);
    OUTCOME_IS(owner, E_OBJECT_INSTANCE_NAME_IN_USE, try_register(owner, "t1"));
    delete_object(owner, tank, UNTIMED);
    OUTCOME_IS(owner, NO_EXCEPTION, try_register(owner, "t1"));
    uint32_t successor = ask_handle(owner, CALL_GET_OBJECT_INSTANCE_HANDLE, NAME("t1"));
    ck_assert_uint_ne(successor, tank);
    MUST(owner, CALL_RELEASE_OBJECT_INSTANCE_NAME, NAME("t1"));
    ck_assert(!reserves(watcher, "t1"));
    delete_object(owner, successor, UNTIMED);
    ck_assert(reserves(watcher, "t1"));
}

TEST(several_names_are_reserved_and_released_all_or_none)
{
    MUST(owner, CALL_RESERVE_MULTIPLE_OBJECT_INSTANCE_NAMES, NAMES("a", "b"));
    const Hla__Names *names = next_callback(owner, CALLBACK_MULTIPLE_OBJECT_INSTANCE_NAME_RESERVATION_SUCCEEDED);
    ck_assert_uint_eq(names->n_names, 2);
    ck_assert_str_eq(names->names[1], "b");
    MUST(watcher, CALL_RESERVE_MULTIPLE_OBJECT_INSTANCE_NAMES, NAMES("c", "b"));
    EXPECT(watcher, "multipleObjectInstanceNameReservationFailed");
    REFUSED(watcher, E_ILLEGAL_NAME, CALL_RESERVE_MULTIPLE_OBJECT_INSTANCE_NAMES, NAMES("c", ""));
    REFUSED(watcher, E_NAME_SET_WAS_EMPTY, CALL_RESERVE_MULTIPLE_OBJECT_INSTANCE_NAMES, &(Hla__Names){0});
    REFUSED(owner, E_OBJECT_INSTANCE_NAME_NOT_RESERVED, CALL_RELEASE_MULTIPLE_OBJECT_INSTANCE_NAMES, NAMES("a", "c"));
    ck_assert(!reserves(watcher, "a"));
    MUST(owner, CALL_RELEASE_MULTIPLE_OBJECT_INSTANCE_NAMES, NAMES("a", "b", "a"));
    ck_assert(reserves(watcher, "a") && reserves(watcher, "b") && reserves(watcher, "c"));
}

TEST(a_discovery_gives_the_handle_the_name_and_the_producer)
{
    uint32_t object = ask_handle(owner, CALL_REGISTER_OBJECT_INSTANCE, HANDLE(object_class("Vehicle")));
    const Hla__Discovery *discovery = next_callback(watcher, CALLBACK_DISCOVER_OBJECT_INSTANCE);
    ck_assert_uint_eq(unbox_handle(discovery->object), object);
    ck_assert_uint_eq(unbox_handle(discovery->producer), owner->handle);
    ck_assert_str_eq(ask_name(owner, CALL_GET_OBJECT_INSTANCE_NAME, HANDLE(boxed(object))), discovery->name);
    ck_assert_uint_eq(ask_handle(watcher, CALL_GET_OBJECT_INSTANCE_HANDLE, NAME(discovery->name)), object);
    REFUSED(owner, E_OBJECT_CLASS_NOT_DEFINED, CALL_REGISTER_OBJECT_INSTANCE, HANDLE(boxed(UNUSED)));
}

static void assert_passel(const char *values, uint32_t transportation)
{
    const Hla__Delivery *delivery = next_callback(watcher, CALLBACK_REFLECT_ATTRIBUTE_VALUES);
    byte_span expected = values_of(OBJECT_CLASS, values);
    ck_assert_uint_eq(delivery->values.len, expected.len);
    ck_assert_mem_eq(delivery->values.data, expected.data, expected.len);
    ck_assert_uint_eq(unbox_handle(delivery->transportation), transportation);
    ck_assert_uint_eq(unbox_handle(delivery->producer), owner->handle);
    ck_assert_uint_eq(delivery->tag.len, strlen("tag"));
}

TEST(an_update_is_split_into_one_passel_for_each_transportation)
{
    uint32_t tank = spawn_tank(owner, "t1", 0);
    EXPECT(watcher, "discover t1 Vehicle");
    MUST(owner, CALL_UPDATE_ATTRIBUTE_VALUES,
         &(Hla__Send){.subject = boxed(tank),
                      .values = values_of(OBJECT_CLASS, "Position=a Noise=b Name="),
                      .tag = text_span("tag")});
    assert_passel("Position=a Name=", TRANSPORTATION_RELIABLE);
    assert_passel("Noise=b", TRANSPORTATION_BEST_EFFORT);
    EXPECT(watcher, "");
}

TEST(an_interaction_comes_with_the_transportation_of_its_class)
{
    join_with("other", MODULE(INTERACTIONS(INTERACTION("Rumour", BEST_EFFORT))), NULL);
    subscribe_interaction(watcher, "Rumour", 0);
    publish_interaction(owner, "Rumour");
    interact(owner, "Rumour", "", 0, UNTIMED);
    const Hla__Delivery *delivery = next_callback(watcher, CALLBACK_RECEIVE_INTERACTION);
    ck_assert_uint_eq(unbox_handle(delivery->transportation), TRANSPORTATION_BEST_EFFORT);
}

TEST(a_refused_update_delivers_no_part)
{
    uint32_t object = ask_handle(owner, CALL_REGISTER_OBJECT_INSTANCE, HANDLE(object_class("Vehicle")));
    OUTCOME_IS(owner, E_ATTRIBUTE_NOT_OWNED, try_update(owner, object, "Position=a Name=b", UNTIMED));
    OUTCOME_IS(owner, E_ATTRIBUTE_NOT_DEFINED, try_update(owner, object, "Position=a Fuel=b", UNTIMED));
    OUTCOME_IS(owner, E_OBJECT_INSTANCE_NOT_KNOWN, try_update(owner, UNUSED, "Position=a", UNTIMED));
    OUTCOME_IS(owner, E_INVALID_LOGICAL_TIME, try_update(owner, object, "Position=a", -1));
    OUTCOME_IS(watcher, E_ATTRIBUTE_NOT_OWNED, try_update(watcher, object, "Position=a", UNTIMED));
    EXPECT(watcher, "discover HLAobject.owner.1 Vehicle");
}

TEST(only_the_holder_of_the_privilege_deletes_and_only_those_who_knew_are_told)
{
    struct actor *stranger = join("stranger");
    Hla__Delete deletion = {.object = boxed(spawn_tank(owner, "t1", 0)), .tag = text_span("hit")};
    REFUSED(watcher, E_DELETE_PRIVILEGE_NOT_HELD, CALL_DELETE_OBJECT_INSTANCE, &deletion);
    REFUSED(stranger, E_OBJECT_INSTANCE_NOT_KNOWN, CALL_DELETE_OBJECT_INSTANCE, &deletion);
    REFUSED(stranger, E_OBJECT_INSTANCE_NOT_KNOWN, CALL_GET_OBJECT_INSTANCE_HANDLE, NAME("t1"));
    MUST(owner, CALL_DELETE_OBJECT_INSTANCE, &deletion);
    EXPECT(watcher, "discover t1 Vehicle; remove t1 #hit");
    EXPECT(stranger, "");
    EXPECT(owner, "");
    REFUSED(owner, E_OBJECT_INSTANCE_NOT_KNOWN, CALL_DELETE_OBJECT_INSTANCE, &deletion);
    REFUSED(watcher, E_OBJECT_INSTANCE_NOT_KNOWN, CALL_GET_OBJECT_INSTANCE_NAME, HANDLE(deletion.object));
    REFUSED(watcher, E_OBJECT_INSTANCE_NOT_KNOWN, CALL_GET_KNOWN_OBJECT_CLASS_HANDLE, HANDLE(deletion.object));
}

TEST(an_object_deleted_locally_is_discovered_anew_if_it_is_still_wanted)
{
    uint32_t tank = spawn_tank(owner, "t1", 0);
    REFUSED(owner, E_FEDERATE_OWNS_ATTRIBUTES, CALL_LOCAL_DELETE_OBJECT_INSTANCE, HANDLE(boxed(tank)));
    subscribe_attributes(watcher, "Vehicle.Tank", "Fuel", 0);
    MUST(watcher, CALL_LOCAL_DELETE_OBJECT_INSTANCE, HANDLE(boxed(tank)));
    update(owner, tank, "Fuel=a", UNTIMED);
    EXPECT(watcher, "discover t1 Vehicle; discover t1 Vehicle.Tank; reflect t1 Fuel=a");

    MUST(watcher, CALL_UNSUBSCRIBE_OBJECT_CLASS, HANDLE(object_class("Vehicle.Tank")));
    MUST(watcher, CALL_UNSUBSCRIBE_OBJECT_CLASS, HANDLE(object_class("Vehicle")));
    MUST(watcher, CALL_LOCAL_DELETE_OBJECT_INSTANCE, HANDLE(boxed(tank)));
    REFUSED(watcher, E_OBJECT_INSTANCE_NOT_KNOWN, CALL_LOCAL_DELETE_OBJECT_INSTANCE, HANDLE(boxed(tank)));
    delete_object(owner, tank, UNTIMED);
    EXPECT(watcher, "");
}

TEST(a_request_for_an_object_goes_to_its_owner_with_the_tag)
{
    byte_span tank = boxed(spawn_tank(owner, "t1", 0));
    spawn_tank(owner, "t2", 0);
    MUST(watcher, CALL_REQUEST_INSTANCE_ATTRIBUTE_VALUE_UPDATE,
         &(Hla__Members){.subject = tank, .members = attributes("Position Name"), .tag = text_span("now")});
    MUST(owner, CALL_REQUEST_INSTANCE_ATTRIBUTE_VALUE_UPDATE, MEMBERS(tank, "Position"));
    REFUSED(watcher, E_ATTRIBUTE_NOT_DEFINED, CALL_REQUEST_INSTANCE_ATTRIBUTE_VALUE_UPDATE, MEMBERS(tank, "Fuel"));
    REFUSED(watcher, E_OBJECT_INSTANCE_NOT_KNOWN, CALL_REQUEST_INSTANCE_ATTRIBUTE_VALUE_UPDATE,
            MEMBERS(boxed(UNUSED), "Name"));
    EXPECT(owner, "provideAttributeValueUpdate t1 Position Name #now");
}

TEST(a_request_for_a_class_covers_subclasses_and_asks_each_owner_for_what_it_owns)
{
    struct actor *other = join("other");
    spawn_tank(other, "t1", 0);
    ck_assert(reserves(owner, "v1"));
    OUTCOME_IS(owner, NO_EXCEPTION, try_register(owner, "v1"));
    EXPECT(watcher, "discover t1 Vehicle; discover v1 Vehicle");
    struct actor *asker = join("asker");
    MUST(asker, CALL_REQUEST_CLASS_ATTRIBUTE_VALUE_UPDATE, MEMBERS(object_class("Vehicle"), "Position Name"));
    EXPECT(owner, "provideAttributeValueUpdate v1 Position");
    EXPECT(other, "provideAttributeValueUpdate t1 Position Name");
}
