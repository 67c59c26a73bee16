/* No federate can crash rtid, or disturb a federation that it has not joined. */
#include "rtid/base/text.h"
#include "tests/services/random_calls.h"

enum { ACTORS = 4, CALLS = 10000, SEEDS = 6, CALLS_PER_CHECK = 500 };

FIXTURE(world_begin, world_end);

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

static enum call_number random_call(const struct actor *actor)
{
    if (!actor->session->client.federate && random_below(2))
        return CALL_CONNECT + random_below(CALL_RESIGN_FEDERATION_EXECUTION);
    if (random_below(2))
        return frequent[random_below(COUNT_OF(frequent))];
    uint32_t number = 1 + random_below(CALL_GET_NON_REGULATED_GRANT_SWITCH + 1);
    return call_type(number) ? number : CALL_CREATE_FEDERATION_EXECUTION_WITH_SETTINGS;
}

/* Joins with a share in everything. */
static struct actor *recruit(void)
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

static void send_mutated(struct actor *actor, enum call_number number, const ProtobufCMessage *arguments)
{
    size_t size = protobuf_c_message_get_packed_size(arguments);
    byte_span envelope = span_of(world_alloc(field_size(number, size)), field_size(number, size));
    protobuf_c_message_pack(arguments, field_begin(envelope.data, number, size));
    envelope.data[random_below((uint32_t)envelope.len)] ^= (uint8_t)(1 << random_below(8));
    actor_send_frame(actor, FRAME_CALL, envelope);
    world_read();
}

/* Returns whether the call is known to have succeeded. */
static bool make_random_call(struct actor *actor)
{
    enum call_number number = random_call(actor);
    void *arguments = random_arguments(number, actor->session->client.federate);
    if (random_below(20) == 0) {
        send_mutated(actor, number, arguments);
        return false;
    }
    if (try_call(actor, random_below(10) ? number : ONE_WAY + number, arguments) == NO_EXCEPTION)
        return true;
    if (!text_is_utf8(actor->details))
        ck_abort_msg("%s was refused with a reason that is not UTF-8", call_type(number)->name);
    return false;
}

static bool is_spent(const struct actor *actor)
{
    return actor->session->ended || random_below(actor->session->client.federate ? 400 : 15) == 0;
}

TEST_LOOP(random_calls_harm_no_other_federation, SEEDS)
{
    random_seed((unsigned)_i);
    world.time_type = _i % 2 ? "HLAinteger64Time" : "HLAfloat64Time";
    world.federation = "bystanders";
    struct actor *sender = join("sender"), *listener = join("listener");
    publish_interaction(sender, "Chat");
    subscribe_interaction(listener, "Chat", 0);

    world.federation = "exercise";
    world.presets.general.ddm_timing = _i % 3;
    struct actor *founder = join("founder"); /* stays, so that the federation does */
    if (_i % 4 < 2)
        constrain(founder);
    struct actor *actors[ACTORS];
    for (int i = 0; i < ACTORS; i++)
        actors[i] = recruit();
    int successes = 0;
    for (int i = 1; i <= CALLS; i++) {
        struct actor **actor = &actors[random_below(ACTORS)];
        successes += make_random_call(*actor);
        if (is_spent(*actor)) {
            actor_drop(*actor);
            *actor = recruit();
        }
        if (i % CALLS_PER_CHECK > 0)
            continue;
        world.federation = "bystanders";
        interact(sender, "Chat", world_text("Text=%d", i), 0, UNTIMED);
        EXPECT(listener, world_text("receive Chat Text=%d", i));
        world.federation = "exercise";
    }
    ck_assert_int_gt(successes, CALLS / 5);
}
