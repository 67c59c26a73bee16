/* Whole federations with lanes, regions and attribute subsets, whose readers fall behind at random, against brute
 * force. Who was meant to get a message is read from who did, so the run is judged once it is over. */
#include "proto/values.h"
#include "scenarios/common/random.h"
#include "tests/causal/lamport.h"
#include "tests/causal/support.h"

enum { SEEDS = 12, SEATS = 5, FIELD = 100, SIDE = 60 };

struct seat {
    struct actor *actor;
    int process;
    uint32_t tank, region;
    bool constrained, asynchronous;
};

struct record {
    bool is_send;
    int process, message;
};

static struct trial {
    struct random random;
    struct seat seats[SEATS];
    VEC(struct record) records;
    int processes, messages, overtakings;
    int latest[MOST_PROCESSES];
    int removals[MOST_PROCESSES + MOST_MESSAGES]; /* the message, by object */
} trial;

static void end(void)
{
    vec_free(&trial.records);
    world_end();
}

FIXTURE(world_begin, end);

static int pick(int count)
{
    return (int)random_between(&trial.random, 0, count - 1);
}

static struct box any_box(void)
{
    uint32_t x = (uint32_t)pick(FIELD), y = (uint32_t)pick(FIELD);
    return (struct box){x, x + SIDE, y, y + SIDE};
}

/* Or -1, if the callback is not one of the numbered messages. */
static int message_in(const struct callback *callback)
{
    const ProtobufCMessageDescriptor *type = callback_type(callback->number)->arguments;
    if (type == &hla__removal__descriptor)
        return trial.removals[unbox_handle(((const Hla__Removal *)callback->arguments)->object)] - 1;
    if (type != &hla__delivery__descriptor)
        return -1;
    byte_span values = ((const Hla__Delivery *)callback->arguments)->values;
    struct handle_value first = {0};
    return values_take(&values, &first) ? (int)strtol((const char *)first.value.data, NULL, 10) : -1;
}

static void take_receipts(void)
{
    for (struct seat *seat = trial.seats; seat < trial.seats + SEATS; seat++) {
        for (const struct callback *callback; seat->actor && (callback = take_callback(seat->actor));) {
            int message = message_in(callback);
            if (message < 0)
                continue;
            vec_push(&trial.records, (struct record){false, seat->process, message});
            trial.overtakings += message < trial.latest[seat->process];
            trial.latest[seat->process] = message;
        }
    }
}

static int record_send(const struct seat *seat)
{
    vec_push(&trial.records, (struct record){true, seat->process, trial.messages});
    return trial.messages++;
}

static void subscribe_anew(const struct seat *seat)
{
    static const char *const subsets[] = {"Heading", "Fuel", "Heading Fuel"};
    unsubscribe_attributes(seat->actor, "Vehicle.Tank", "Heading Fuel", 0);
    subscribe_attributes(seat->actor, "Vehicle.Tank", subsets[pick(3)], 0);
    (pick(3) ? subscribe_interaction : unsubscribe_interaction)(seat->actor, "Chat", 0);
}

static void take_seat(struct seat *seat)
{
    *seat = (struct seat){.actor = join(world_text("f%d", trial.processes)), .process = trial.processes};
    trial.processes++;
    seat->region = create_region(seat->actor, any_box());
    seat->tank = spawn_tank(seat->actor, world_text("t%d", seat->process), seat->region);
    publish_interaction(seat->actor, "Chat");
    publish_interaction(seat->actor, "Ping");
    seat->constrained = pick(3) == 0;
    if (seat->constrained)
        MUST(seat->actor, CALL_ENABLE_TIME_CONSTRAINED, NOTHING);
    subscribe_attributes(seat->actor, "Vehicle.Tank", "Position", seat->region);
    subscribe_interaction(seat->actor, "Ping", seat->region);
    subscribe_anew(seat);
}

static void send_something(struct seat *seat)
{
    const char *value = world_text("%d.", record_send(seat));
    switch (pick(4)) {
    case 0:
        interact(seat->actor, "Chat", world_text("Text=%s", value), 0, UNTIMED);
        break;
    case 1:
        interact(seat->actor, "Ping", world_text("Note=%s", value), seat->region, UNTIMED);
        break;
    case 2:
        update(seat->actor, seat->tank, world_text("Position=%s", value), UNTIMED);
        break;
    default:
        update(seat->actor, seat->tank, world_text("Heading=%s Fuel=%s", value, value), UNTIMED);
    }
}

static void replace_tank(struct seat *seat)
{
    int message = record_send(seat);
    trial.removals[seat->tank] = message + 1;
    delete_object(seat->actor, seat->tank, UNTIMED);
    seat->tank = spawn_tank(seat->actor, world_text("m%d", message), seat->region);
}

static void toggle_holding(struct seat *seat)
{
    seat->asynchronous = !seat->asynchronous;
    MUST(seat->actor, seat->asynchronous ? CALL_ENABLE_ASYNCHRONOUS_DELIVERY : CALL_DISABLE_ASYNCHRONOUS_DELIVERY,
         NOTHING);
}

static void act(struct seat *seat)
{
    int choice = pick(100);
    if (choice < 8)
        catch_up(seat->actor);
    else if (choice < 12)
        subscribe_anew(seat);
    else if (choice < 16)
        move(seat->actor, seat->region, any_box(), UNTIMED);
    else if (choice < 19)
        replace_tank(seat);
    else if (choice < 26 && seat->constrained)
        toggle_holding(seat);
    else
        send_something(seat);
}

static void take_turn(struct seat *seat)
{
    if (!seat->actor) {
        take_seat(seat);
    } else if (pick(100) == 0) {
        actor_drop(seat->actor);
        seat->actor = NULL;
    } else if (pick(4) == 0) {
        acknowledge(seat->actor);
    } else {
        act(seat);
    }
    take_receipts();
}

static int count_violations(void)
{
    static struct lamport lamport;
    lamport = (struct lamport){0};
    vec_for_each (record, &trial.records)
        if (!record->is_send)
            lamport_address(&lamport, record->message, record->process);
    vec_for_each (record, &trial.records) {
        if (record->is_send)
            lamport_send(&lamport, record->process);
        else
            lamport_deliver(&lamport, record->message, record->process);
    }
    return lamport.violations;
}

static void run_trial(int seed, const char *order)
{
    trial = (struct trial){.random = {(uint64_t)seed}};
    configure("order", order);
    configure("priority.Chat", "5");
    configure("priority.Ping", "2");
    while (trial.messages < MOST_MESSAGES)
        take_turn(&trial.seats[pick(SEATS)]);
    for (struct seat *seat = trial.seats; seat < trial.seats + SEATS; seat++) {
        if (!seat->actor)
            continue;
        catch_up(seat->actor);
        if (seat->constrained && !seat->asynchronous)
            toggle_holding(seat);
        catch_up(seat->actor);
    }
    take_receipts();
}

TEST_LOOP(messages_overtake_others_but_never_their_causes, SEEDS)
{
    run_trial(_i, "causal");
    ck_assert_int_eq(count_violations(), 0);
    ck_assert_int_gt(trial.overtakings, 0);
    ck_assert(causal_is_idle(engine()));
}

TEST_LOOP(the_same_runs_break_causality_in_receive_order, 3)
{
    run_trial(_i, "receive");
    ck_assert_int_gt(count_violations(), 0);
}
