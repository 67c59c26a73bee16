/* Every call about a class or an object, with one argument wrong at a time. */
#include "tests/services/support.h"

static struct actor *owner, *other;
static uint32_t own_region, foreign_region, tank;

static void begin(void)
{
    world_begin();
    owner = join_regulating("owner", 1);
    other = join_watching("other", "Vehicle", "Position");
    own_region = create_region(owner, (struct box){0, 10, 0, 10});
    foreign_region = create_region(other, (struct box){0, 10, 0, 10});
    tank = spawn_tank(owner, "t1", 0);
    publish_interaction(owner, "Ping");
    subscribe_interaction(other, "Ping", 0);
    MUST(owner, CALL_RESERVE_OBJECT_INSTANCE_NAME, NAME("t2"));
    transcript(owner);
    transcript(other);
}

FIXTURE(begin, world_end);

static const enum call_number about_objects[] = {
    CALL_UPDATE_ATTRIBUTE_VALUES,
    CALL_UPDATE_ATTRIBUTE_VALUES_WITH_TIME,
    CALL_DELETE_OBJECT_INSTANCE,
    CALL_DELETE_OBJECT_INSTANCE_WITH_TIME,
    CALL_LOCAL_DELETE_OBJECT_INSTANCE,
    CALL_REQUEST_INSTANCE_ATTRIBUTE_VALUE_UPDATE,
    CALL_REQUEST_ATTRIBUTE_TRANSPORTATION_TYPE_CHANGE,
    CALL_QUERY_ATTRIBUTE_TRANSPORTATION_TYPE,
    CALL_UNCONDITIONAL_ATTRIBUTE_OWNERSHIP_DIVESTITURE,
    CALL_NEGOTIATED_ATTRIBUTE_OWNERSHIP_DIVESTITURE,
    CALL_CONFIRM_DIVESTITURE,
    CALL_ATTRIBUTE_OWNERSHIP_ACQUISITION,
    CALL_ATTRIBUTE_OWNERSHIP_ACQUISITION_IF_AVAILABLE,
    CALL_ATTRIBUTE_OWNERSHIP_RELEASE_DENIED,
    CALL_ATTRIBUTE_OWNERSHIP_DIVESTITURE_IF_WANTED,
    CALL_CANCEL_NEGOTIATED_ATTRIBUTE_OWNERSHIP_DIVESTITURE,
    CALL_CANCEL_ATTRIBUTE_OWNERSHIP_ACQUISITION,
    CALL_QUERY_ATTRIBUTE_OWNERSHIP,
    CALL_IS_ATTRIBUTE_OWNED_BY_FEDERATE,
    CALL_CHANGE_ATTRIBUTE_ORDER_TYPE,
    CALL_ASSOCIATE_REGIONS_FOR_UPDATES,
    CALL_UNASSOCIATE_REGIONS_FOR_UPDATES,
    CALL_GET_KNOWN_OBJECT_CLASS_HANDLE,
    CALL_GET_UPDATE_RATE_VALUE_FOR_ATTRIBUTE,
};

static const enum call_number about_object_classes[] = {
    CALL_PUBLISH_OBJECT_CLASS_ATTRIBUTES,
    CALL_UNPUBLISH_OBJECT_CLASS,
    CALL_UNPUBLISH_OBJECT_CLASS_ATTRIBUTES,
    CALL_SUBSCRIBE_OBJECT_CLASS_ATTRIBUTES,
    CALL_SUBSCRIBE_OBJECT_CLASS_ATTRIBUTES_WITH_RATE,
    CALL_SUBSCRIBE_OBJECT_CLASS_ATTRIBUTES_PASSIVELY,
    CALL_SUBSCRIBE_OBJECT_CLASS_ATTRIBUTES_PASSIVELY_WITH_RATE,
    CALL_UNSUBSCRIBE_OBJECT_CLASS,
    CALL_UNSUBSCRIBE_OBJECT_CLASS_ATTRIBUTES,
    CALL_REGISTER_OBJECT_INSTANCE,
    CALL_REGISTER_OBJECT_INSTANCE_WITH_NAME,
    CALL_REQUEST_CLASS_ATTRIBUTE_VALUE_UPDATE,
    CALL_CHANGE_DEFAULT_ATTRIBUTE_TRANSPORTATION_TYPE,
    CALL_CHANGE_DEFAULT_ATTRIBUTE_ORDER_TYPE,
    CALL_REGISTER_OBJECT_INSTANCE_WITH_REGIONS,
    CALL_REGISTER_OBJECT_INSTANCE_WITH_NAME_AND_REGIONS,
    CALL_SUBSCRIBE_OBJECT_CLASS_ATTRIBUTES_WITH_REGIONS,
    CALL_SUBSCRIBE_OBJECT_CLASS_ATTRIBUTES_WITH_REGIONS_AND_RATE,
    CALL_UNSUBSCRIBE_OBJECT_CLASS_ATTRIBUTES_WITH_REGIONS,
    CALL_REQUEST_ATTRIBUTE_VALUE_UPDATE_WITH_REGIONS,
};

static const enum call_number about_interaction_classes[] = {
    CALL_PUBLISH_INTERACTION_CLASS,
    CALL_UNPUBLISH_INTERACTION_CLASS,
    CALL_SUBSCRIBE_INTERACTION_CLASS,
    CALL_SUBSCRIBE_INTERACTION_CLASS_PASSIVELY,
    CALL_UNSUBSCRIBE_INTERACTION_CLASS,
    CALL_SEND_INTERACTION,
    CALL_SEND_INTERACTION_WITH_TIME,
    CALL_REQUEST_INTERACTION_TRANSPORTATION_TYPE_CHANGE,
    CALL_CHANGE_INTERACTION_ORDER_TYPE,
    CALL_SUBSCRIBE_INTERACTION_CLASS_WITH_REGIONS,
    CALL_UNSUBSCRIBE_INTERACTION_CLASS_WITH_REGIONS,
    CALL_SEND_INTERACTION_WITH_REGIONS,
    CALL_SEND_INTERACTION_WITH_REGIONS_AND_TIME,
};

struct parts {
    enum class_kind kind;
    byte_span subject;
    const char *member;
    uint32_t region;
};

enum { USES_MEMBER = 1, USES_REGION = 2 };

/* Sets a field after the first, by its type and name. Returns which of the parts that took. */
static unsigned fill(const ProtobufCFieldDescriptor *field, void *place, struct parts parts)
{
    bool of_object = parts.kind == OBJECT_CLASS;
    if (field->descriptor == &hla__attributes_and_regions_list__descriptor) {
        *(Hla__AttributesAndRegionsList **)place = pairs_of(parts.member, parts.region);
        return USES_MEMBER | USES_REGION;
    }
    if (field->descriptor == &hla__handle_set__descriptor) {
        *(Hla__HandleSet **)place = of_object ? attributes(parts.member) : set_of(parts.region);
        return of_object ? USES_MEMBER : USES_REGION;
    }
    if (strcmp(field->name, "values") == 0) {
        *(byte_span *)place = values_of(parts.kind, world_text("%s=value", parts.member));
        return USES_MEMBER;
    }
    if (strcmp(field->name, "member") == 0 && of_object) {
        *(byte_span *)place = attributes(parts.member)->handles[0];
        return USES_MEMBER;
    }
    if (strcmp(field->name, "member") == 0 || strcmp(field->name, "handle") == 0)
        *(byte_span *)place = boxed(TRANSPORTATION_RELIABLE);
    else if (strcmp(field->name, "time") == 0)
        *(byte_span *)place = boxed_time(9);
    else if (strcmp(field->name, "name") == 0)
        *(const char **)place = "t2";
    return 0;
}

/* Makes the call only if it uses the part that is wrong. */
static void expect_refusal(enum call_number number, struct parts parts, unsigned wrong, enum exception expected)
{
    const ProtobufCMessageDescriptor *type = call_type(number)->arguments;
    char *message = new_message(type);
    memcpy(message + type->fields[0].offset, &parts.subject, sizeof parts.subject);
    unsigned used = 0;
    for (unsigned i = 1; i < type->n_fields; i++)
        used |= fill(&type->fields[i], message + type->fields[i].offset, parts);
    if ((used & wrong) != wrong)
        return;
    enum exception outcome = try_call(owner, number, message);
    ck_assert_msg(outcome == expected, "%s: expected %s, but %s", call_type(number)->name, exception_name(expected),
                  outcome == NO_EXCEPTION ? "it was served" : owner->details);
    EXPECT(owner, "");
    EXPECT(other, "");
}

static void spoil_each_part(enum call_number number, struct parts good, enum exception unknown_subject)
{
    bool of_object = good.kind == OBJECT_CLASS;
    const char *foreign_member = of_object ? "HLAfederateName" : "Text";
    expect_refusal(number, (struct parts){good.kind, boxed(UNUSED), good.member, good.region}, 0, unknown_subject);
    expect_refusal(number, (struct parts){good.kind, good.subject, foreign_member, good.region}, USES_MEMBER,
                   of_object ? E_ATTRIBUTE_NOT_DEFINED : E_INTERACTION_PARAMETER_NOT_DEFINED);
    expect_refusal(number, (struct parts){good.kind, good.subject, good.member, UNUSED}, USES_REGION, E_INVALID_REGION);
    expect_refusal(number, (struct parts){good.kind, good.subject, good.member, foreign_region}, USES_REGION,
                   E_REGION_NOT_CREATED_BY_THIS_FEDERATE);
}

TEST(calls_about_an_object_check_each_argument)
{
    for (size_t i = 0; i < COUNT_OF(about_objects); i++)
        spoil_each_part(about_objects[i], (struct parts){OBJECT_CLASS, boxed(tank), "Position", own_region},
                        E_OBJECT_INSTANCE_NOT_KNOWN);
}

TEST(calls_about_an_object_class_check_each_argument)
{
    for (size_t i = 0; i < COUNT_OF(about_object_classes); i++)
        spoil_each_part(about_object_classes[i],
                        (struct parts){OBJECT_CLASS, object_class("Vehicle.Tank"), "Position", own_region},
                        E_OBJECT_CLASS_NOT_DEFINED);
}

TEST(calls_about_an_interaction_class_check_each_argument)
{
    for (size_t i = 0; i < COUNT_OF(about_interaction_classes); i++)
        spoil_each_part(about_interaction_classes[i],
                        (struct parts){INTERACTION_CLASS, interaction_class("Ping"), "Note", own_region},
                        E_INTERACTION_CLASS_NOT_DEFINED);
}

TEST(no_form_of_register_or_send_does_without_a_publication)
{
    MUST(owner, CALL_UNPUBLISH_INTERACTION_CLASS, HANDLE(interaction_class("Ping")));
    transcript(owner);
    for (uint32_t form = 0; form < 2; form++) {
        struct parts vehicle = {OBJECT_CLASS, object_class("Vehicle"), "Position", own_region};
        struct parts ping = {INTERACTION_CLASS, interaction_class("Ping"), "Note", own_region};
        expect_refusal(CALL_REGISTER_OBJECT_INSTANCE + form, vehicle, 0, E_OBJECT_CLASS_NOT_PUBLISHED);
        expect_refusal(CALL_REGISTER_OBJECT_INSTANCE_WITH_REGIONS + form, vehicle, 0, E_OBJECT_CLASS_NOT_PUBLISHED);
        expect_refusal(CALL_SEND_INTERACTION + form, ping, 0, E_INTERACTION_CLASS_NOT_PUBLISHED);
        expect_refusal(CALL_SEND_INTERACTION_WITH_REGIONS + form, ping, 0, E_INTERACTION_CLASS_NOT_PUBLISHED);
    }
}
