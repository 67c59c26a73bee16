#include "tests/model/driver.h"

#include "proto/values.h"
#include "tests/model/trace.h"
#include "tests/support/transcript.h"

static struct {
    double tick;
    struct actor *actors[MOST_FEDERATES];
    uint32_t regions[MOST_FEDERATES][REGIONS_EACH], objects[MOST_OBJECTS];
    uint64_t retractions[MOST_MESSAGES];
    const char *labels[MOST_MESSAGES];
    int sent[MOST_FEDERATES];
} wire;

void driver_begin(void)
{
    memset(&wire, 0, sizeof wire);
    wire.tick = strcmp(world.time_type, "HLAinteger64Time") == 0 ? 1 : 0.25;
}

static double wire_time(int time)
{
    return time == NO_TIME ? UNTIMED : time * wire.tick;
}

static int model_time(double time)
{
    int ticks = (int)(time / wire.tick);
    REQUIRE(ticks * wire.tick == time, "rtid made up the time %g", time);
    return ticks;
}

static byte_span class_of_objects(bool tanks)
{
    return object_class(tanks ? "Vehicle.Tank" : "Vehicle");
}

static byte_span class_of_interactions(unsigned topics)
{
    return interaction_class(has(topics, ECHO) ? "Ping.Echo" : "Ping");
}

static Hla__HandleSet *regions_of(const struct action *action)
{
    uint32_t handles[REGIONS_EACH], count = 0;
    for (int r = 0; r < REGIONS_EACH; r++)
        if (has(action->regions, r))
            handles[count++] = wire.regions[action->federate][r];
    return box_handle_set(&world.memory, handles, count);
}

static Hla__AttributesAndRegionsList *pairs_for(const struct action *action)
{
    if (!action->regions)
        return NULL;
    Hla__AttributesAndRegionsList *list = pairs_of(topic_names(action->topics), 0);
    list->pairs[0]->regions = regions_of(action);
    return list;
}

static enum exception join_and_publish(const struct action *action)
{
    struct actor *actor = wire.actors[action->federate] = join(world_text("%c", action->name));
    for (int tanks = 0; tanks < 2; tanks++)
        MUST(actor, CALL_PUBLISH_OBJECT_CLASS_ATTRIBUTES,
             &(Hla__Members){.subject = class_of_objects(tanks),
                             .members = attributes(topic_names(tanks ? ALL_ATTRIBUTES : SPATIAL_ATTRIBUTES))});
    publish_interaction(actor, "Ping");
    publish_interaction(actor, "Ping.Echo");
    return NO_EXCEPTION;
}

static enum exception change_region(struct actor *actor, const struct action *action)
{
    const struct area *area = &action->area;
    struct box box = {area->lower[0], area->upper[0], area->lower[1], area->upper[1]};
    uint32_t *region = &wire.regions[action->federate][action->region];
    if (action->verb == MOVE)
        return try_move(actor, *region, box, wire_time(action->time));
    enum exception outcome = *region ? try_call(actor, CALL_DELETE_REGION, HANDLE(boxed(*region))) : NO_EXCEPTION;
    if (outcome == NO_EXCEPTION)
        *region = create_region(actor, box);
    return outcome;
}

static enum exception change_interaction_subscription(struct actor *actor, const struct action *action)
{
    byte_span class = class_of_interactions(action->topics);
    bool on = action->verb == SUBSCRIBE;
    if (!action->regions)
        return try_call(actor, on ? CALL_SUBSCRIBE_INTERACTION_CLASS : CALL_UNSUBSCRIBE_INTERACTION_CLASS,
                        HANDLE(class));
    if (on)
        return try_call(actor, CALL_SUBSCRIBE_INTERACTION_CLASS_WITH_REGIONS,
                        &(Hla__SubscribeInteractionWithRegions){
                            .interaction_class = class, .active = true, .regions = regions_of(action)});
    return try_call(actor, CALL_UNSUBSCRIBE_INTERACTION_CLASS_WITH_REGIONS,
                    &(Hla__Members){.subject = class, .members = regions_of(action)});
}

static enum exception change_subscription(struct actor *actor, const struct action *action)
{
    if (!(action->topics & ALL_ATTRIBUTES))
        return change_interaction_subscription(actor, action);
    byte_span class = class_of_objects(model.federates[action->federate].sees_tanks);
    bool on = action->verb == SUBSCRIBE;
    if (!action->regions)
        return try_call(actor, on ? CALL_SUBSCRIBE_OBJECT_CLASS_ATTRIBUTES : CALL_UNSUBSCRIBE_OBJECT_CLASS_ATTRIBUTES,
                        MEMBERS(class, topic_names(action->topics)));
    if (on)
        return try_call(
            actor, CALL_SUBSCRIBE_OBJECT_CLASS_ATTRIBUTES_WITH_REGIONS,
            &(Hla__SubscribeWithRegions){.object_class = class, .pairs = pairs_for(action), .active = true});
    return try_call(actor, CALL_UNSUBSCRIBE_OBJECT_CLASS_ATTRIBUTES_WITH_REGIONS,
                    &(Hla__RegionPairs){.subject = class, .pairs = pairs_for(action)});
}

static enum exception register_object(struct actor *actor, const struct action *action)
{
    const Hla__Handle *registered =
        MUST(actor, CALL_REGISTER_OBJECT_INSTANCE_WITH_REGIONS,
             &(Hla__RegionPairs){.subject = class_of_objects(action->tanks), .pairs = pairs_for(action)});
    wire.objects[action->object] = unbox_handle(registered->handle);
    return NO_EXCEPTION;
}

/* Every value names the sender and counts its messages, which is the same in any interleaving. */
static enum exception try_send(struct actor *actor, const struct action *action)
{
    bool stamped = action->time != NO_TIME;
    byte_span time = stamped ? boxed_time(wire_time(action->time)) : (byte_span){0};
    const char *values = "",
               *label = world_text("%s%d", model.federates[action->federate].name, wire.sent[action->federate]++);
    wire.labels[model.message_count] = label;
    if (action->kind == DELETION)
        return try_call(actor, CALL_DELETE_OBJECT_INSTANCE + stamped,
                        &(Hla__Delete){.object = boxed(wire.objects[action->object]), .time = time});
    if (action->kind == UPDATE) {
        for (int topic = 0; topic < ATTRIBUTES; topic++)
            if (has(action->topics, topic))
                values = world_text("%s %s=%s", values, topic_names(1U << topic), label);
        return try_update(actor, wire.objects[action->object], values, wire_time(action->time));
    }
    values = world_text("Note=%s", label);
    if (!action->regions)
        return try_interact(actor, has(action->topics, ECHO) ? "Ping.Echo" : "Ping", values, 0,
                            wire_time(action->time));
    return try_call(actor, CALL_SEND_INTERACTION_WITH_REGIONS + stamped,
                    &(Hla__SendWithRegions){.interaction_class = class_of_interactions(action->topics),
                                            .values = values_of(INTERACTION_CLASS, values),
                                            .regions = regions_of(action),
                                            .time = time});
}

static enum exception send_and_keep_handle(struct actor *actor, const struct action *action)
{
    enum exception outcome = try_send(actor, action);
    const Hla__Sent *sent = actor->result;
    if (outcome == NO_EXCEPTION && action->time != NO_TIME && sent->retraction->valid)
        unbox_u64(sent->retraction->handle, &wire.retractions[model.message_count]);
    return outcome;
}

enum exception driver_call(const struct action *action)
{
    static const enum call_number requests[] = {
        [TO_TIME] = CALL_TIME_ADVANCE_REQUEST, [TO_TIME_AVAILABLE] = CALL_TIME_ADVANCE_REQUEST_AVAILABLE,
        [NEXT] = CALL_NEXT_MESSAGE_REQUEST,    [NEXT_AVAILABLE] = CALL_NEXT_MESSAGE_REQUEST_AVAILABLE,
        [FLUSH] = CALL_FLUSH_QUEUE_REQUEST,
    };
    struct actor *actor = wire.actors[action->federate];
    switch (action->verb) {
    case JOIN:
        return join_and_publish(action);
    case RESIGN:
        return try_call(actor, CALL_RESIGN_FEDERATION_EXECUTION,
                        &(Hla__Number){.value = action->deletes ? RESIGN_DELETE : RESIGN_DIVEST});
    case REGULATE:
        return try_time_call(actor, CALL_ENABLE_TIME_REGULATION, wire_time(action->time));
    case STOP_REGULATING:
        return try_call(actor, CALL_DISABLE_TIME_REGULATION, NOTHING);
    case CONSTRAIN:
        return try_call(actor, CALL_ENABLE_TIME_CONSTRAINED, NOTHING);
    case STOP_BEING_CONSTRAINED:
        return try_call(actor, CALL_DISABLE_TIME_CONSTRAINED, NOTHING);
    case MODIFY_LOOKAHEAD:
        return try_time_call(actor, CALL_MODIFY_LOOKAHEAD, wire_time(action->time));
    case ADVANCE:
        return try_time_call(actor, requests[action->request], wire_time(action->time));
    case ADVISE:
        return try_call(actor, CALL_SET_ATTRIBUTE_SCOPE_ADVISORY_SWITCH, &(Hla__Flag){.value = true});
    case DELIVER_ASYNCHRONOUSLY:
        return try_call(actor, CALL_ENABLE_ASYNCHRONOUS_DELIVERY, NOTHING);
    case CREATE_REGION:
    case MOVE:
        return change_region(actor, action);
    case SUBSCRIBE:
    case UNSUBSCRIBE:
        return change_subscription(actor, action);
    case REGISTER:
        return register_object(actor, action);
    case ASSOCIATE:
    case UNASSOCIATE:
        return try_call(
            actor,
            action->verb == ASSOCIATE ? CALL_ASSOCIATE_REGIONS_FOR_UPDATES : CALL_UNASSOCIATE_REGIONS_FOR_UPDATES,
            &(Hla__RegionPairs){.subject = boxed(wire.objects[action->object]), .pairs = pairs_for(action)});
    case SEND:
        return send_and_keep_handle(actor, action);
    case RETRACT:
        return try_retract(actor, wire.retractions[action->message]);
    }
    fail_run("an unknown verb");
}

static int object_with(byte_span handle)
{
    for (int o = 0; o < model.object_count; o++)
        if (wire.objects[o] == unbox_handle(handle))
            return o;
    fail_run("a callback names an object that nobody registered");
}

static int message_with(byte_span retraction)
{
    uint64_t handle = 0;
    unbox_u64(retraction, &handle);
    for (int m = 0; m < model.message_count; m++)
        if (handle && wire.retractions[m] == handle)
            return m;
    fail_run("a callback has a retraction handle that no sender got");
}

static int message_labelled(byte_span value)
{
    const char *label = world_text("%.*s", (int)value.len, value.data);
    for (int m = 0; m < model.message_count; m++)
        if (wire.labels[m] && strcmp(wire.labels[m], label) == 0)
            return m;
    fail_run("a callback has a value that nobody sent");
}

static unsigned topic_with(uint32_t attribute)
{
    const char *name = fom_member(world_federation()->fom, OBJECT_CLASS, attribute)->name;
    for (int topic = 0; topic < ATTRIBUTES; topic++)
        if (strcmp(name, topic_names(1U << topic)) == 0)
            return 1U << topic;
    fail_run("a callback names %s, to which nobody subscribes", name);
}

static struct sighting delivery_at(byte_span time, Hla__OrderType order)
{
    return (struct sighting){.kind = DELIVERY,
                             .time = time.len > 0 ? model_time(unboxed_time(time)) : NO_TIME,
                             .ordered = time.len > 0 && order != HLA__ORDER_TYPE__RECEIVE};
}

static struct sighting decode_delivery(const Hla__Delivery *delivery, bool interaction)
{
    struct sighting sighting = delivery_at(delivery->time, delivery->received_order);
    struct handle_value entry;
    REQUIRE(delivery->values.len > 0, "a message came without values");
    for (byte_span rest = delivery->values; rest.len > 0 && values_take(&rest, &entry);) {
        sighting.message = message_labelled(entry.value);
        unsigned topic = interaction ? 0 : topic_with(entry.handle);
        REQUIRE(!(sighting.topics & topic), "a reflection has an attribute twice");
        sighting.topics |= topic;
    }
    if (interaction)
        sighting.topics =
            1U << (unbox_handle(delivery->subject) == unbox_handle(interaction_class("Ping")) ? PING : ECHO);
    else
        sighting.object = object_with(delivery->subject);
    REQUIRE(!sighting.ordered || message_with(delivery->retraction) == sighting.message,
            "m%d came with another message's retraction handle", sighting.message);
    return sighting;
}

static struct sighting decode_removal(const Hla__Removal *removal)
{
    struct sighting sighting = delivery_at(removal->time, removal->received_order);
    sighting.object = object_with(removal->object);
    sighting.message = model.objects[sighting.object].deletion;
    sighting.topics = ALL_ATTRIBUTES;
    REQUIRE(sighting.message >= 0, "o%d was removed, but nobody deleted it", sighting.object);
    return sighting;
}

static struct sighting decode_discovery(const Hla__Discovery *discovery)
{
    map_put(&world.object_names, unbox_handle(discovery->object), discovery->name);
    return (struct sighting){.kind = DISCOVERY,
                             .object = object_with(discovery->object),
                             .tank = unbox_handle(discovery->object_class) == unbox_handle(class_of_objects(true))};
}

static struct sighting decode_advisory(const Hla__Members *advisory, enum sighting_kind kind)
{
    struct sighting sighting = {.kind = kind, .object = object_with(advisory->subject)};
    for (size_t i = 0; i < advisory->members->n_handles; i++)
        sighting.topics |= topic_with(unbox_handle(advisory->members->handles[i]));
    return sighting;
}

static struct sighting decode_time(enum sighting_kind kind, byte_span time)
{
    return (struct sighting){.kind = kind, .time = model_time(unboxed_time(time))};
}

static struct sighting decode(const struct callback *callback)
{
    const void *arguments = callback->arguments;
    switch (callback->number) {
    case CALLBACK_DISCOVER_OBJECT_INSTANCE:
        return decode_discovery(arguments);
    case CALLBACK_REFLECT_ATTRIBUTE_VALUES:
    case CALLBACK_REFLECT_ATTRIBUTE_VALUES_WITH_TIME:
        return decode_delivery(arguments, false);
    case CALLBACK_RECEIVE_INTERACTION:
    case CALLBACK_RECEIVE_INTERACTION_WITH_TIME:
        return decode_delivery(arguments, true);
    case CALLBACK_REMOVE_OBJECT_INSTANCE:
    case CALLBACK_REMOVE_OBJECT_INSTANCE_WITH_TIME:
        return decode_removal(arguments);
    case CALLBACK_ATTRIBUTES_IN_SCOPE:
        return decode_advisory(arguments, INTO_SCOPE);
    case CALLBACK_ATTRIBUTES_OUT_OF_SCOPE:
        return decode_advisory(arguments, OUT_OF_SCOPE);
    case CALLBACK_REQUEST_RETRACTION:
        return (struct sighting){.kind = RETRACTION, .message = message_with(((const Hla__Handle *)arguments)->handle)};
    case CALLBACK_TIME_ADVANCE_GRANT:
        return decode_time(GRANT, ((const Hla__Time *)arguments)->time);
    case CALLBACK_FLUSH_QUEUE_GRANT:
        return decode_time(GRANT, ((const Hla__FlushGrant *)arguments)->time);
    case CALLBACK_TIME_REGULATION_ENABLED:
        return decode_time(REGULATION_ENABLED, ((const Hla__Time *)arguments)->time);
    case CALLBACK_TIME_CONSTRAINED_ENABLED:
        return decode_time(CONSTRAINT_ENABLED, ((const Hla__Time *)arguments)->time);
    default:
        fail_run("nobody asked for %s", callback_type(callback->number)->name);
    }
}

bool driver_next_sighting(int federate, struct sighting *sighting)
{
    const struct callback *callback = take_callback(wire.actors[federate]);
    /* What a resigner leaves behind is offered, and nobody here takes it. */
    while (callback && callback->number == CALLBACK_REQUEST_ATTRIBUTE_OWNERSHIP_ASSUMPTION)
        callback = take_callback(wire.actors[federate]);
    if (callback)
        *sighting = decode(callback);
    return callback;
}

int driver_query_galt(int federate)
{
    double galt = query_time(wire.actors[federate], CALL_QUERY_GALT);
    return isnan(galt) ? FOREVER : (int)(galt / wire.tick);
}

const char *driver_transcript(int federate, uint32_t first)
{
    wire.actors[federate]->callbacks_taken = first;
    return transcript(wire.actors[federate]);
}

uint32_t driver_callback_count(int federate)
{
    return wire.actors[federate]->callbacks.count;
}
