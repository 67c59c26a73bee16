#include "tests/support/steps.h"

void configure(const char *key, const char *value)
{
    struct setting_problem problem;
    if (!federation_settings_set(&world.presets.general, key, value, &problem))
        ck_abort_msg("%s", problem.message);
}

static struct actor *join_as(struct actor *actor, const char *name)
{
    if (!world_federation())
        MUST(actor, CALL_CREATE_FEDERATION_EXECUTION_WITH_MODULES_AND_TIME,
             &(Hla__CreateWithModules){.federation = (char *)world.federation,
                                       .modules = modules_of(world.fom),
                                       .time_type = (char *)world.time_type});
    const Hla__Joined *joined =
        MUST(actor, CALL_JOIN_FEDERATION_EXECUTION_WITH_NAME,
             &(Hla__JoinWithName){
                 .federate = (char *)name, .federate_type = "actor", .federation = (char *)world.federation});
    actor->handle = unbox_handle(joined->result->federate);
    return actor;
}

struct actor *join(const char *name)
{
    return join_as(actor_connect(), name);
}

struct actor *join_with_settings(const char *name, const char *settings)
{
    Hla__Configuration configuration = HLA__CONFIGURATION__INIT;
    configuration.additional_settings = (char *)settings;
    struct actor *actor = actor_open();
    MUST(actor, CALL_CONNECT_WITH_CONFIGURATION, &(Hla__Connect){.configuration = &configuration});
    return join_as(actor, name);
}

void resign(struct actor *actor, enum resign_action action)
{
    MUST(actor, CALL_RESIGN_FEDERATION_EXECUTION, &(Hla__Number){.value = action});
}

void switch_on(struct actor *actor, enum call_number setter)
{
    MUST(actor, setter, &(Hla__Flag){.value = true});
}

static void take_own_callback(struct actor *actor, enum callback_number number)
{
    const struct callback *callback = take_callback(actor);
    if (!callback || callback->number != number)
        ck_abort_msg("%s did not come next", callback_type(number)->name);
}

void regulate(struct actor *actor, double lookahead)
{
    time_call(actor, CALL_ENABLE_TIME_REGULATION, lookahead);
    take_own_callback(actor, CALLBACK_TIME_REGULATION_ENABLED);
}

void constrain(struct actor *actor)
{
    MUST(actor, CALL_ENABLE_TIME_CONSTRAINED, NOTHING);
    take_own_callback(actor, CALLBACK_TIME_CONSTRAINED_ENABLED);
}

struct actor *join_regulating(const char *name, double lookahead)
{
    struct actor *actor = join(name);
    regulate(actor, lookahead);
    return actor;
}

struct actor *join_constrained(const char *name)
{
    struct actor *actor = join(name);
    constrain(actor);
    return actor;
}

struct actor *join_with_both(const char *name, double lookahead)
{
    struct actor *actor = join_constrained(name);
    regulate(actor, lookahead);
    return actor;
}

enum exception try_time_call(struct actor *actor, enum call_number number, double time)
{
    return try_call(actor, number, &(Hla__Time){.time = boxed_time(time)});
}

void time_call(struct actor *actor, enum call_number number, double time)
{
    OUTCOME_IS(actor, NO_EXCEPTION, try_time_call(actor, number, time));
}

void request_advance(struct actor *actor, double time)
{
    time_call(actor, CALL_TIME_ADVANCE_REQUEST, time);
}

void request_next_message(struct actor *actor, double time)
{
    time_call(actor, CALL_NEXT_MESSAGE_REQUEST, time);
}

double query_time(struct actor *actor, enum call_number number)
{
    const void *result = MUST(actor, number, NOTHING);
    if (call_type(number)->result == &hla__time__descriptor)
        return unboxed_time(((const Hla__Time *)result)->time);
    const Hla__TimeQueryResult *query = ((const Hla__TimeQuery *)result)->result;
    return query->valid ? unboxed_time(query->time) : NAN;
}

uint32_t create_region(struct actor *actor, struct box box)
{
    uint32_t axes[] = {unbox_handle(dimension("X")), unbox_handle(dimension("Y"))};
    const Hla__Handle *created =
        MUST(actor, CALL_CREATE_REGION, &(Hla__Handles){.set = box_handle_set(&world.memory, axes, 2)});
    move(actor, unbox_handle(created->handle), box, UNTIMED);
    return unbox_handle(created->handle);
}

enum exception try_move(struct actor *actor, uint32_t region, struct box box, double time)
{
    Hla__DimensionRange *ranges[] = {dimension_range("X", box.x_lower, box.x_upper),
                                     dimension_range("Y", box.y_lower, box.y_upper)};
    if (isnan(time)) {
        for (int i = 0; i < 2; i++)
            MUST(actor, CALL_SET_RANGE_BOUNDS,
                 &(Hla__SetRange){
                     .region = boxed(region), .dimension = ranges[i]->dimension, .range = ranges[i]->range});
        return try_call(actor, CALL_COMMIT_REGION_MODIFICATIONS, &(Hla__Handles){.set = set_of(region)});
    }
    Hla__RegionChange *change = new_message(&hla__region_change__descriptor);
    change->region = boxed(region);
    change->n_ranges = 2;
    change->ranges = ranges;
    return try_call(actor, CALL_MODIFY_REGIONS,
                    &(Hla__ModifyRegions){.n_changes = 1, .changes = &change, .time = boxed_time(time)});
}

void move(struct actor *actor, uint32_t region, struct box box, double time)
{
    OUTCOME_IS(actor, NO_EXCEPTION, try_move(actor, region, box, time));
}

void subscribe_attributes(struct actor *actor, const char *class, const char *attribute_names, uint32_t region)
{
    if (region)
        MUST(actor, CALL_SUBSCRIBE_OBJECT_CLASS_ATTRIBUTES_WITH_REGIONS,
             &(Hla__SubscribeWithRegions){
                 .object_class = object_class(class), .pairs = pairs_of(attribute_names, region), .active = true});
    else
        MUST(actor, CALL_SUBSCRIBE_OBJECT_CLASS_ATTRIBUTES, MEMBERS(object_class(class), attribute_names));
}

void unsubscribe_attributes(struct actor *actor, const char *class, const char *attribute_names, uint32_t region)
{
    if (region)
        MUST(actor, CALL_UNSUBSCRIBE_OBJECT_CLASS_ATTRIBUTES_WITH_REGIONS,
             PAIRS(object_class(class), attribute_names, region));
    else
        MUST(actor, CALL_UNSUBSCRIBE_OBJECT_CLASS_ATTRIBUTES, MEMBERS(object_class(class), attribute_names));
}

void publish_interaction(struct actor *actor, const char *class)
{
    MUST(actor, CALL_PUBLISH_INTERACTION_CLASS, HANDLE(interaction_class(class)));
}

void subscribe_interaction(struct actor *actor, const char *class, uint32_t region)
{
    if (region)
        MUST(actor, CALL_SUBSCRIBE_INTERACTION_CLASS_WITH_REGIONS,
             &(Hla__SubscribeInteractionWithRegions){
                 .interaction_class = interaction_class(class), .active = true, .regions = set_of(region)});
    else
        MUST(actor, CALL_SUBSCRIBE_INTERACTION_CLASS, HANDLE(interaction_class(class)));
}

void unsubscribe_interaction(struct actor *actor, const char *class, uint32_t region)
{
    if (region)
        MUST(actor, CALL_UNSUBSCRIBE_INTERACTION_CLASS_WITH_REGIONS,
             &(Hla__Members){.subject = interaction_class(class), .members = set_of(region)});
    else
        MUST(actor, CALL_UNSUBSCRIBE_INTERACTION_CLASS, HANDLE(interaction_class(class)));
}

void join_stalled_chat(struct actor **sender, struct actor **reader)
{
    *sender = join("sender");
    *reader = join("reader");
    publish_interaction(*sender, "Chat");
    subscribe_interaction(*reader, "Chat", 0);
    (*reader)->stalled = true;
}

uint32_t spawn_tank(struct actor *actor, const char *name, uint32_t region)
{
    byte_span tank = object_class("Vehicle.Tank");
    MUST(actor, CALL_PUBLISH_OBJECT_CLASS_ATTRIBUTES, MEMBERS(tank, "Position Heading Name Noise Fuel"));
    MUST(actor, CALL_RESERVE_OBJECT_INSTANCE_NAME, NAME(name));
    actor->callbacks.count--; /* the reservation's outcome, which registering puts to the test */
    const Hla__Handle *registered =
        MUST(actor, CALL_REGISTER_OBJECT_INSTANCE_WITH_NAME_AND_REGIONS,
             &(Hla__RegionPairs){
                 .subject = tank, .pairs = region ? pairs_of("Position", region) : NULL, .name = (char *)name});
    map_put(&world.object_names, unbox_handle(registered->handle), world_text("%s", name));
    return unbox_handle(registered->handle);
}

static byte_span optional_time(double time)
{
    return isnan(time) ? (byte_span){0} : boxed_time(time);
}

/* Each call with a time is numbered one after its twin without. */
static uint32_t timed_twin(enum call_number untimed, double time)
{
    return untimed + !isnan(time);
}

static uint64_t retraction_from(struct actor *actor, enum exception outcome, double time)
{
    const Hla__Sent *sent = must_at(__FILE__, __LINE__, actor, outcome);
    uint64_t handle = 0;
    if (!isnan(time) && sent->retraction->valid)
        unbox_u64(sent->retraction->handle, &handle);
    return handle;
}

enum exception try_update(struct actor *actor, uint32_t object, const char *values, double time)
{
    return try_call(
        actor, timed_twin(CALL_UPDATE_ATTRIBUTE_VALUES, time),
        &(Hla__Send){.subject = boxed(object), .values = values_of(OBJECT_CLASS, values), .time = optional_time(time)});
}

uint64_t update(struct actor *actor, uint32_t object, const char *values, double time)
{
    return retraction_from(actor, try_update(actor, object, values, time), time);
}

enum exception try_interact(struct actor *actor, const char *class, const char *values, uint32_t region, double time)
{
    byte_span encoded = values_of(INTERACTION_CLASS, values);
    if (!region)
        return try_call(
            actor, timed_twin(CALL_SEND_INTERACTION, time),
            &(Hla__Send){.subject = interaction_class(class), .values = encoded, .time = optional_time(time)});
    return try_call(actor, timed_twin(CALL_SEND_INTERACTION_WITH_REGIONS, time),
                    &(Hla__SendWithRegions){.interaction_class = interaction_class(class),
                                            .values = encoded,
                                            .regions = set_of(region),
                                            .time = optional_time(time)});
}

uint64_t interact(struct actor *actor, const char *class, const char *values, uint32_t region, double time)
{
    return retraction_from(actor, try_interact(actor, class, values, region, time), time);
}

uint64_t delete_object(struct actor *actor, uint32_t object, double time)
{
    Hla__Delete arguments = {.object = boxed(object), .time = optional_time(time)};
    return retraction_from(actor, try_call(actor, timed_twin(CALL_DELETE_OBJECT_INSTANCE, time), &arguments), time);
}

enum exception try_retract(struct actor *actor, uint64_t retraction)
{
    return try_call(actor, CALL_RETRACT, HANDLE(BOXED_U64(retraction)));
}

void retract(struct actor *actor, uint64_t retraction)
{
    OUTCOME_IS(actor, NO_EXCEPTION, try_retract(actor, retraction));
}

void acknowledge(struct actor *actor)
{
    uint8_t body[] = {0, 0, 0, 0, FIELD_TAG(1), 0};
    store_u32(body, (actor->session->next_sequence - 1) & ~NO_SEQUENCE);
    actor_send_frame(actor, FRAME_CALLBACK_RESPONSE, span_of(body, sizeof body));
    world_read();
}

void catch_up(struct actor *actor)
{
    for (uint32_t before = UINT32_MAX; before != actor->callbacks.count; acknowledge(actor))
        before = actor->callbacks.count;
}
