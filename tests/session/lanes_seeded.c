/* One seeded script runs twice: with no priorities, and with changing ones and a slow reader. The second run must bring
 * the same callbacks, and may swap only those pairs whose order nothing promises. */
#include "proto/values.h"
#include "scenarios/common/random.h"
#include "tests/support/pacing.h"

enum { STEPS = 400, MOST_CALLBACKS = 2 * STEPS, TANKS = 3, SEEDS = 24 };

struct heard {
    enum callback_number number;
    uint8_t packed[200];
    uint32_t object, interaction_class, attribute_bits;
    uint64_t name;
    bool timestamp_order;
};

struct run {
    struct heard heard[MOST_CALLBACKS];
    uint32_t count;
};

static struct actor *sender, *reader;
static uint32_t tanks[TANKS];
static int sender_time, reader_time;

#define PICK(random, array) (array)[random_between(random, 0, COUNT_OF(array) - 1)]

static void update_some(struct random *script, uint32_t tank, int serial, double time)
{
    static const char *const names[] = {"Position", "Heading", "Name", "Fuel"};
    const char *first = PICK(script, names), *second = PICK(script, names);
    update(sender, tank,
           first == second ? world_text("%s=%d", first, serial) : world_text("%s=%d %s=x", first, serial, second),
           time);
}

static void synchronize(int serial)
{
    char *label = world_text("%d", serial);
    MUST(sender, CALL_REGISTER_FEDERATION_SYNCHRONIZATION_POINT, &(Hla__SynchronizationPoint){.label = label});
    MUST(sender, CALL_SYNCHRONIZATION_POINT_ACHIEVED, &(Hla__SynchronizationAchieved){.label = label});
    MUST(reader, CALL_SYNCHRONIZATION_POINT_ACHIEVED, &(Hla__SynchronizationAchieved){.label = label});
}

static void take_step(struct random *script, int serial, bool constrained)
{
    int64_t choice = random_between(script, 0, 99), which = random_between(script, 0, TANKS - 1);
    double time =
        constrained && random_between(script, 0, 1) ? (double)(sender_time + random_between(script, 1, 3)) : UNTIMED;
    if (choice < 45) {
        update_some(script, tanks[which], serial, time);
    } else if (choice < 65) {
        interact(sender, "Chat", world_text("Text=%d", serial), 0, UNTIMED);
    } else if (choice < 80) {
        interact(sender, "Ping", world_text("Note=%d", serial), 0, time);
    } else if (choice < 86) {
        delete_object(sender, tanks[which], UNTIMED);
        tanks[which] = spawn_tank(sender, world_text("t%d", (int)which), 0);
    } else if (choice < 87) {
        synchronize(serial);
    } else if (constrained && choice < 93) {
        request_advance(sender, ++sender_time);
    } else if (constrained) {
        reader_time += try_time_call(reader, CALL_TIME_ADVANCE_REQUEST, reader_time + 1) == NO_EXCEPTION;
    }
}

static void disturb(struct random *chance)
{
    static const char *const classes[][2] = {
        {"Ping"}, {"Chat"}, {"Vehicle", "Position"}, {"Vehicle", "Name Heading"}, {"Vehicle.Tank", ""}};
    int64_t choice = random_between(chance, 0, 99);
    const char *const *class = PICK(chance, classes);
    Hla__Traffic *described = traffic(class[0], class[1], (uint64_t)random_between(chance, 1, 9) * 1000, 1);
    now += (uint64_t)random_between(chance, 0, 40000) * MICROSECOND;
    if (choice < 6)
        MUST(sender, CALL_DESCRIBE_TRAFFIC, described);
    else if (choice < 10)
        try_call(sender, CALL_WITHDRAW_TRAFFIC, described);
    else if (choice < 18)
        acknowledge(reader);
}

static void note_delivery(struct heard *heard, const Hla__Delivery *delivery)
{
    heard->timestamp_order = delivery->received_order == HLA__ORDER_TYPE__TIMESTAMP;
    if (heard->number >= CALLBACK_RECEIVE_INTERACTION) {
        heard->interaction_class = unbox_handle(delivery->subject);
        return;
    }
    heard->object = unbox_handle(delivery->subject);
    struct handle_value entry;
    for (byte_span rest = delivery->values; rest.len > 0 && values_take(&rest, &entry);)
        heard->attribute_bits |= 1U << entry.handle;
}

static struct heard note(const struct callback *callback)
{
    struct heard heard = {.number = callback->number};
    const ProtobufCMessageDescriptor *type = callback_type(callback->number)->arguments;
    byte_span packed = span_of(heard.packed, protobuf_c_message_pack(callback->arguments, heard.packed));
    if (type == &hla__delivery__descriptor) {
        note_delivery(&heard, callback->arguments);
    } else if (type == &hla__discovery__descriptor || type == &hla__removal__descriptor ||
               type == &hla__members__descriptor) {
        heard.object = unbox_handle(field_find(packed, 1));
        heard.attribute_bits = UINT32_MAX;
        if (type == &hla__discovery__descriptor)
            map_put(&world.object_names, heard.object, ((const Hla__Discovery *)callback->arguments)->name);
        if (type != &hla__members__descriptor)
            heard.name = name_hash(map_get(&world.object_names, heard.object));
    }
    return heard;
}

static void play(struct run *run, uint64_t seed, bool with_priorities)
{
    struct random script = random_stream(seed, 0), chance = random_stream(seed, 1);
    bool constrained = seed % 3 > 0;
    pacing_begin();
    sender_time = reader_time = 0;
    sender = join_regulating("sender", 1);
    reader = constrained ? join_constrained("reader") : join("reader");
    if (seed % 3 == 2)
        MUST(reader, CALL_ENABLE_ASYNCHRONOUS_DELIVERY, NOTHING);
    switch_on(reader, CALL_SET_ATTRIBUTE_SCOPE_ADVISORY_SWITCH);
    subscribe_attributes(reader, "Vehicle.Tank", "Position Heading Name Fuel", 0);
    for (int i = 0; i < 2; i++) {
        publish_interaction(sender, i ? "Ping" : "Chat");
        subscribe_interaction(reader, i ? "Ping" : "Chat", 0);
    }
    for (int i = 0; i < TANKS; i++)
        tanks[i] = spawn_tank(sender, world_text("t%d", i), 0);
    for (int serial = 0; serial < STEPS; serial++) {
        take_step(&script, serial, constrained);
        if (with_priorities)
            disturb(&chance);
    }
    catch_up(reader);
    ck_assert_uint_le(reader->callbacks.count, MOST_CALLBACKS);
    run->count = 0;
    for (const struct callback *callback; (callback = take_callback(reader));)
        run->heard[run->count++] = note(callback);
    world_end();
}

static bool has_place_in_time(const struct heard *heard, bool constrained)
{
    bool is_notice = heard->attribute_bits == UINT32_MAX && heard->number != CALLBACK_REMOVE_OBJECT_INSTANCE;
    return heard->timestamp_order || heard->number == CALLBACK_TIME_ADVANCE_GRANT || (constrained && is_notice);
}

static bool must_precede(const struct heard *a, const struct heard *b, bool constrained)
{
    bool b_is_general = b->object == 0 && b->interaction_class == 0;
    return b_is_general || a->number == CALLBACK_FEDERATION_SYNCHRONIZED ||
           (has_place_in_time(a, constrained) && has_place_in_time(b, constrained)) ||
           (a->object == b->object && (a->attribute_bits & b->attribute_bits)) || (a->name && a->name == b->name) ||
           (a->interaction_class && a->interaction_class == b->interaction_class);
}

static uint32_t place_in(const struct run *run, const struct heard *heard, bool *taken)
{
    for (uint32_t i = 0; i < run->count; i++) {
        const struct heard *other = &run->heard[i];
        if (!taken[i] && other->number == heard->number &&
            memcmp(other->packed, heard->packed, sizeof heard->packed) == 0) {
            taken[i] = true;
            return i;
        }
    }
    ck_abort_msg("a %s was lost", callback_type(heard->number)->name);
}

TEST_LOOP(lanes_lose_nothing_and_keep_every_promised_order, SEEDS)
{
    static struct run plain, with_lanes;
    play(&plain, (uint64_t)_i, false);
    play(&with_lanes, (uint64_t)_i, true);
    ck_assert_uint_eq(with_lanes.count, plain.count);
    bool taken[MOST_CALLBACKS] = {false};
    uint32_t places[MOST_CALLBACKS], swaps = 0;
    for (uint32_t later = 0; later < plain.count; later++) {
        places[later] = place_in(&with_lanes, &plain.heard[later], taken);
        for (uint32_t earlier = 0; earlier < later; earlier++) {
            if (places[earlier] < places[later])
                continue;
            swaps++;
            if (must_precede(&plain.heard[earlier], &plain.heard[later], _i % 3 > 0))
                ck_abort_msg("%s %u overtook %s %u", callback_type(plain.heard[later].number)->name, later,
                             callback_type(plain.heard[earlier].number)->name, earlier);
        }
    }
    ck_assert_uint_gt(swaps, 0);
}

enum { LANES = 4, LONGEST_WAIT = 16 * (LANES - 1) };

/* Each lane always has a message waiting, and must be served within one round of the lower lanes' turns. */
TEST_LOOP(no_lane_starves_while_the_others_are_flooded, 4)
{
    static const char *const classes[LANES] = {"Chat", "Ping", "Ping.Echo", "HLAinteractionRoot"};
    struct random chance = random_stream((uint64_t)_i, 2);
    pacing_begin();
    for (int lane = 0; lane < LANES; lane++)
        configure(world_text("priority.%s", classes[(lane + _i) % LANES]), world_text("%d", 80 * lane));
    sender = join("sender");
    reader = join("reader");
    for (int lane = 0; lane < LANES; lane++) {
        publish_interaction(sender, classes[lane]);
        subscribe_interaction(reader, classes[lane], 0);
    }
    uint32_t waiting[LANES] = {0}, last_served[LANES] = {0};
    while (reader->callbacks.count < 1000) {
        for (int lane = 0; lane < LANES; lane++)
            for (int64_t wanted = random_between(&chance, 100, 120); waiting[lane] < wanted; waiting[lane]++)
                interact(sender, classes[lane], "", 0, UNTIMED);
        now += 10 * SECOND;
        acknowledge(reader);
        for (const struct callback *callback; (callback = take_callback(reader));) {
            uint32_t class = unbox_handle(((const Hla__Delivery *)callback->arguments)->subject);
            for (int lane = 0; lane < LANES; lane++) {
                if (class == unbox_handle(interaction_class(classes[lane]))) {
                    waiting[lane]--;
                    last_served[lane] = reader->callbacks_taken;
                }
                if (reader->callbacks_taken - last_served[lane] > LONGEST_WAIT + 4 * LANES)
                    ck_abort_msg("%s starves", classes[lane]);
            }
        }
    }
    world_end();
}
