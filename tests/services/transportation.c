/* Changing and querying transportation. */
#include "tests/services/support.h"

enum { RELIABLE = TRANSPORTATION_RELIABLE, UNRELIABLE = TRANSPORTATION_BEST_EFFORT };

#define CHANGE(of, names, type) \
    (&(Hla__MembersAndHandle){.subject = (of), .members = attributes(names), .handle = boxed(type)})

static struct actor *owner, *watcher;
static uint32_t tank;

static void begin(void)
{
    world_begin();
    owner = join("owner");
    watcher = join_watching("watcher", "Vehicle", "Name Noise");
    tank = spawn_tank(owner, "t", 0);
    EXPECT(watcher, "discover t Vehicle");
}

FIXTURE(begin, world_end);

static uint32_t came_by(enum callback_number number)
{
    return unbox_handle(((const Hla__Delivery *)next_callback(watcher, number))->transportation);
}

static uint32_t update_comes_by(uint32_t object, const char *values)
{
    transcript(watcher);
    update(owner, object, values, UNTIMED);
    return came_by(CALLBACK_REFLECT_ATTRIBUTE_VALUES);
}

static uint32_t reported(enum call_number query, enum callback_number answer, byte_span subject, byte_span member)
{
    MUST(watcher, query, MEMBER(subject, member));
    const Hla__TransportationReport *report = next_callback(watcher, answer);
    ck_assert_uint_eq(unbox_handle(report->subject), unbox_handle(subject));
    ck_assert_uint_eq(unbox_handle(report->member), unbox_handle(member));
    return unbox_handle(report->transportation);
}

static uint32_t name_is_reported_as(void)
{
    return reported(CALL_QUERY_ATTRIBUTE_TRANSPORTATION_TYPE, CALLBACK_REPORT_ATTRIBUTE_TRANSPORTATION_TYPE,
                    boxed(tank), attributes("Name")->handles[0]);
}

static uint32_t chat_is_reported_as(const struct actor *publisher)
{
    return reported(CALL_QUERY_INTERACTION_TRANSPORTATION_TYPE, CALLBACK_REPORT_INTERACTION_TRANSPORTATION_TYPE,
                    boxed(publisher->handle), interaction_class("Chat"));
}

TEST(a_change_is_confirmed_and_holds_for_that_instance_while_it_is_owned)
{
    uint32_t other = spawn_tank(owner, "u", 0);
    MUST(owner, CALL_REQUEST_ATTRIBUTE_TRANSPORTATION_TYPE_CHANGE, CHANGE(boxed(tank), "Name", UNRELIABLE));
    const Hla__MembersAndHandle *confirmed =
        next_callback(owner, CALLBACK_CONFIRM_ATTRIBUTE_TRANSPORTATION_TYPE_CHANGE);
    ck_assert_uint_eq(unbox_handle(confirmed->subject), tank);
    ck_assert_uint_eq(confirmed->members->n_handles, 1);
    ck_assert_uint_eq(unbox_handle(confirmed->handle), UNRELIABLE);
    ck_assert_uint_eq(update_comes_by(tank, "Name=a"), UNRELIABLE);
    ck_assert_uint_eq(update_comes_by(other, "Name=a"), RELIABLE);
    update(owner, tank, "Name=b Noise=c", UNTIMED);
    EXPECT(watcher, "reflect t Name=b Noise=c");
    ck_assert_uint_eq(name_is_reported_as(), UNRELIABLE);
    resign(owner, RESIGN_DIVEST);
    ck_assert_uint_eq(name_is_reported_as(), RELIABLE);
}

TEST(a_default_holds_for_later_instances_and_the_closest_class_decides)
{
    MUST(owner, CALL_CHANGE_DEFAULT_ATTRIBUTE_TRANSPORTATION_TYPE, CHANGE(object_class("Vehicle"), "Noise", RELIABLE));
    ck_assert_uint_eq(update_comes_by(tank, "Noise=a"), UNRELIABLE);
    ck_assert_uint_eq(update_comes_by(spawn_tank(owner, "u", 0), "Noise=a"), RELIABLE);
    MUST(owner, CALL_CHANGE_DEFAULT_ATTRIBUTE_TRANSPORTATION_TYPE,
         CHANGE(object_class("Vehicle.Tank"), "Noise", UNRELIABLE));
    ck_assert_uint_eq(update_comes_by(spawn_tank(owner, "v", 0), "Noise=a"), UNRELIABLE);
}

TEST(an_interaction_class_changes_for_one_publisher)
{
    publish_interaction(owner, "Chat");
    subscribe_interaction(watcher, "Chat", 0);
    MUST(owner, CALL_REQUEST_INTERACTION_TRANSPORTATION_TYPE_CHANGE,
         MEMBER(interaction_class("Chat"), boxed(UNRELIABLE)));
    const Hla__Member *confirmed = next_callback(owner, CALLBACK_CONFIRM_INTERACTION_TRANSPORTATION_TYPE_CHANGE);
    ck_assert_uint_eq(unbox_handle(confirmed->member), UNRELIABLE);
    interact(owner, "Chat", "Text=a", 0, UNTIMED);
    ck_assert_uint_eq(came_by(CALLBACK_RECEIVE_INTERACTION), UNRELIABLE);
    ck_assert_uint_eq(chat_is_reported_as(owner), UNRELIABLE);
    ck_assert_uint_eq(chat_is_reported_as(watcher), RELIABLE);
}

TEST(refused_changes_and_queries_have_no_effect)
{
    enum call_number change = CALL_REQUEST_ATTRIBUTE_TRANSPORTATION_TYPE_CHANGE;
    REFUSED(watcher, E_ATTRIBUTE_NOT_OWNED, change, CHANGE(boxed(tank), "Name", UNRELIABLE));
    REFUSED(owner, E_OBJECT_INSTANCE_NOT_KNOWN, change, CHANGE(boxed(UNUSED), "Name", UNRELIABLE));
    REFUSED(owner, E_INVALID_TRANSPORTATION_TYPE_HANDLE, change, CHANGE(boxed(tank), "Name", UNUSED));
    change = CALL_CHANGE_DEFAULT_ATTRIBUTE_TRANSPORTATION_TYPE;
    REFUSED(owner, E_ATTRIBUTE_NOT_DEFINED, change, CHANGE(object_class("Vehicle"), "Name Fuel", UNRELIABLE));
    REFUSED(owner, E_INVALID_TRANSPORTATION_TYPE_HANDLE, change, CHANGE(object_class("Vehicle"), "Name", 0));
    REFUSED(owner, E_INTERACTION_CLASS_NOT_PUBLISHED, CALL_REQUEST_INTERACTION_TRANSPORTATION_TYPE_CHANGE,
            MEMBER(interaction_class("Chat"), boxed(UNRELIABLE)));
    REFUSED(owner, E_ATTRIBUTE_NOT_DEFINED, CALL_QUERY_ATTRIBUTE_TRANSPORTATION_TYPE,
            MEMBER(boxed(tank), boxed(UNUSED)));
    REFUSED(owner, E_INTERACTION_CLASS_NOT_DEFINED, CALL_QUERY_INTERACTION_TRANSPORTATION_TYPE,
            MEMBER(boxed(owner->handle), boxed(UNUSED)));
    EXPECT(owner, "");
    ck_assert_uint_eq(update_comes_by(tank, "Name=a"), RELIABLE);
    ck_assert_uint_eq(update_comes_by(spawn_tank(owner, "u", 0), "Name=a"), RELIABLE);
}
