#include "tests/services/random_calls.h"

#include "proto/values.h"

enum { SMALL_HANDLES = 6 };

static unsigned state;
static byte_span script;
static const struct federate *caller;
static enum call_number call;

void random_seed(unsigned seed)
{
    state = seed;
    script.len = 0;
}

void random_follow(byte_span choices)
{
    state = 0;
    script = choices;
}

bool random_has_choices(void)
{
    return script.len > 0;
}

uint32_t random_below(uint32_t bound)
{
    if (script.len == 0)
        return (uint32_t)rand_r(&state) % bound;
    uint32_t choice = 0;
    for (uint32_t rest = bound - 1; rest > 0 && script.len > 0; rest >>= 8, script = span_after(script, 1))
        choice = choice << 8 | script.data[0];
    return choice % bound;
}

static uint32_t small_handle(void)
{
    return random_below(30) ? 1 + random_below(random_below(2) ? 3 : SMALL_HANDLES) : random_below(2) * UINT32_MAX;
}

/* The last few that the federation has given out. */
static uint32_t recent_handle(uint32_t last)
{
    return last - random_below(SMALL_HANDLES);
}

static bool is_one_of(const char *name, const char *names)
{
    if (*name == '\0')
        return false;
    for (const char *found = names; (found = strstr(found + 1, name));)
        if (found[-1] == ' ' && found[strlen(name)] == ' ')
            return true;
    return false;
}

static bool takes_an_object(void)
{
    return (call >= CALL_UNCONDITIONAL_ATTRIBUTE_OWNERSHIP_DIVESTITURE &&
            call <= CALL_IS_ATTRIBUTE_OWNED_BY_FEDERATE) ||
           is_one_of(call_type(call)->name,
                     " updateAttributeValues updateAttributeValuesWithTime deleteObjectInstance"
                     " deleteObjectInstanceWithTime localDeleteObjectInstance requestInstanceAttributeValueUpdate"
                     " changeAttributeOrderType associateRegionsForUpdates unassociateRegionsForUpdates"
                     " getKnownObjectClassHandle getObjectInstanceName ");
}

static uint32_t random_handle(const char *field)
{
    if (!caller || random_below(20) == 0)
        return small_handle();
    if (is_one_of(field, " region regions ") || call == CALL_COMMIT_REGION_MODIFICATIONS ||
        call == CALL_DELETE_REGION ||
        (call == CALL_UNSUBSCRIBE_INTERACTION_CLASS_WITH_REGIONS && is_one_of(field, " members ")))
        return recent_handle(caller->federation->last_region);
    if (is_one_of(field, " subject object handle ") && takes_an_object())
        return recent_handle(caller->federation->last_object);
    return small_handle();
}

static byte_span random_time(void)
{
    static const double odd[] = {-1, 0, 1e300, INFINITY, NAN};
    if (random_below(200) == 0)
        return box_u64(world_alloc(BOXED_U64_SIZE), random_below(2) ? UINT64_MAX : INT64_MAX);
    if (random_below(200) == 0 && strcmp(world.time_type, "HLAfloat64Time") == 0)
        return boxed_time(odd[random_below(COUNT_OF(odd))]);
    bool is_interval = call == CALL_ENABLE_TIME_REGULATION || call == CALL_MODIFY_LOOKAHEAD;
    double now = caller && !is_interval ? unboxed_time(BOXED_U64(caller->clock.now)) : 0;
    return boxed_time(now + random_below(is_interval ? 3 : 8));
}

static byte_span random_values(void)
{
    uint8_t *start = world_alloc(2 * values_entry_size(1)), *end = start;
    for (uint32_t count = random_below(3); count > 0; count--)
        end = values_write(end, (struct handle_value){small_handle(), text_span("v")});
    return span_of(start, (size_t)(end - start));
}

static byte_span random_bytes(const char *field)
{
    static const char *const modules[] = {
        battlefield_fom,
        MODULE(OBJECTS(OBJECT("Vehicle", ALONG("Z") ATTRIBUTE("Colour", TIMESTAMP) OBJECT("Jeep", "")))),
        MODULE(INTERACTIONS(INTERACTION("Call", ALONG("Band"))) DIMENSION("Band", TAG(value, "[2..4)"))),
        MODULE(DIMENSION("X", TAG(upperBound, "5"))),
    };
    if (is_one_of(field, " time "))
        return random_time();
    if (is_one_of(field, " values "))
        return random_values();
    if (is_one_of(field, " content "))
        return text_span(modules[random_below(COUNT_OF(modules))]);
    if (call == CALL_RETRACT && caller)
        return box_u64(world_alloc(BOXED_U64_SIZE),
                       retraction_handle(caller->handle, recent_handle(caller->last_serial)));
    return boxed(random_handle(field));
}

static const char *random_text(const char *field)
{
    static const char *const texts[] = {"a", "b", "c", "", "Vehicle", "X", "HLAdefault", "\xff"};
    if (is_one_of(field, " federation ") || call == CALL_DESTROY_FEDERATION_EXECUTION)
        return random_below(4) ? "exercise" : "spare";
    if (is_one_of(field, " time_type ") && random_below(4))
        return world.time_type;
    return texts[random_below(random_below(2) ? 3 : COUNT_OF(texts))];
}

static uint32_t random_number(const char *field)
{
    if (is_one_of(field, " lower upper "))
        return random_below(600) + (is_one_of(field, " upper ") ? 410 : 0);
    return random_below(10) ? random_below(2) : small_handle();
}

static void *random_message(const ProtobufCMessageDescriptor *type, const char *holder);

/* Returns the size of the value. */
static size_t draw(const ProtobufCFieldDescriptor *field, const char *name, void *value)
{
    switch (field->type) {
    case PROTOBUF_C_TYPE_BYTES:
        *(byte_span *)value = random_bytes(name);
        return sizeof(byte_span);
    case PROTOBUF_C_TYPE_STRING:
        *(const char **)value = random_text(name);
        return sizeof(char *);
    case PROTOBUF_C_TYPE_MESSAGE:
        *(void **)value = random_message(field->descriptor, name);
        return sizeof(void *);
    default:
        *(uint32_t *)value = random_number(name);
        return sizeof(uint32_t);
    }
}

static void fill(char *message, const ProtobufCFieldDescriptor *field, const char *name)
{
    void *value = message + field->offset, *quantifier = message + field->quantifier_offset;
    if (field->label != PROTOBUF_C_LABEL_REPEATED) {
        draw(field, name, value);
        if (field->flags & PROTOBUF_C_FIELD_FLAG_ONEOF)
            *(uint32_t *)quantifier = field->id;
        return;
    }
    size_t count = *(size_t *)quantifier = random_below(4) ? 1 : random_below(4);
    char *item = *(char **)value = world_alloc(count * sizeof(byte_span));
    for (size_t i = 0; i < count; i++)
        item += draw(field, name, item);
}

static void *random_message(const ProtobufCMessageDescriptor *type, const char *holder)
{
    char *message = new_message(type);
    for (unsigned i = 0; i < type->n_fields; i++) {
        const ProtobufCFieldDescriptor *field = &type->fields[i];
        bool is_rare = field->id >= FIRST_EXTENSION || (i > 0 && field->flags & PROTOBUF_C_FIELD_FLAG_ONEOF);
        if ((random_below(25) == 0) == is_rare)
            fill(message, field, type == &hla__handle_set__descriptor ? holder : field->name);
    }
    return message;
}

void *random_arguments(enum call_number number, const struct federate *federate)
{
    call = number;
    caller = federate;
    return random_message(call_type(number)->arguments, "");
}

void *random_content(const ProtobufCMessageDescriptor *type, const struct federate *federate)
{
    call = CALL_UPDATE_ATTRIBUTE_VALUES;
    caller = federate;
    return random_message(type, "");
}

/* Without a lean towards these, little would be at stake when the other calls come. */
static const enum call_number frequent[] = {
    CALL_PUBLISH_OBJECT_CLASS_ATTRIBUTES,
    CALL_SUBSCRIBE_OBJECT_CLASS_ATTRIBUTES,
    CALL_REGISTER_OBJECT_INSTANCE,
    CALL_REGISTER_OBJECT_INSTANCE_WITH_REGIONS,
    CALL_ASSOCIATE_REGIONS_FOR_UPDATES,
    CALL_SUBSCRIBE_OBJECT_CLASS_ATTRIBUTES_WITH_REGIONS,
    CALL_SUBSCRIBE_INTERACTION_CLASS_WITH_REGIONS,
    CALL_UPDATE_ATTRIBUTE_VALUES,
    CALL_UPDATE_ATTRIBUTE_VALUES_WITH_TIME,
    CALL_SEND_INTERACTION_WITH_TIME,
    CALL_SEND_INTERACTION_WITH_REGIONS_AND_TIME,
    CALL_DELETE_OBJECT_INSTANCE_WITH_TIME,
    CALL_MODIFY_REGIONS,
    CALL_RETRACT,
    CALL_ATTRIBUTE_OWNERSHIP_ACQUISITION,
    CALL_ATTRIBUTE_OWNERSHIP_DIVESTITURE_IF_WANTED,
    CALL_TIME_ADVANCE_REQUEST,
    CALL_NEXT_MESSAGE_REQUEST,
};

enum call_number random_call(const struct actor *actor)
{
    if (!actor->session->client.federate && random_below(2))
        return CALL_CONNECT + random_below(CALL_RESIGN_FEDERATION_EXECUTION);
    if (random_below(2))
        return frequent[random_below(COUNT_OF(frequent))];
    uint32_t number = 1 + random_below(CALL_GET_NON_REGULATED_GRANT_SWITCH + 1);
    return call_type(number) ? number : CALL_CREATE_FEDERATION_EXECUTION_WITH_SETTINGS;
}

struct actor *random_recruit(void)
{
    const char *name = world_text("recruit%u", world.actors.count);
    struct actor *actor = join(name);
    if (random_below(4))
        time_call(actor, CALL_ENABLE_TIME_REGULATION, random_below(3));
    uint32_t region = create_region(actor, (struct box){0, 1 + random_below(1000), random_below(1000), 1000});
    if (random_below(2))
        spawn_tank(actor, name, region);
    publish_interaction(actor, "Ping");
    try_call(
        actor, CALL_SUBSCRIBE_OBJECT_CLASS_ATTRIBUTES_WITH_REGIONS,
        &(Hla__SubscribeWithRegions){.object_class = object_class("Vehicle"), .pairs = pairs_of("Position", region)});
    if (random_below(4))
        MUST(actor, CALL_ENABLE_TIME_CONSTRAINED, NOTHING);
    return actor;
}
