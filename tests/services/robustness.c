/* No federate can crash rtid, or disturb a federation that it has not joined. */
#include "rtid/base/text.h"
#include "tests/services/random_calls.h"

enum { ACTORS = 4, CALLS = 10000, SEEDS = 6, CALLS_PER_CHECK = 500 };

FIXTURE(world_begin, world_end);

/* Plays every federate's part until the federation runs again. A pending save is left as it is. */
static int finish_interruption(void)
{
    int phase = (int)world_federation()->saves.phase;
    static const enum call_number steps[] = {CALL_FEDERATE_SAVE_BEGUN, CALL_FEDERATE_SAVE_COMPLETE,
                                             CALL_FEDERATE_RESTORE_COMPLETE};
    for (size_t i = 0; i < COUNT_OF(steps) && phase != FEDERATION_RUNNING; i++)
        vec_for_each (actor, &world.actors)
            if ((*actor)->session && !(*actor)->session->ended && (*actor)->session->client.federate &&
                strcmp((*actor)->session->client.federate->federation->name, world.federation) == 0)
                try_call(*actor, steps[i], NOTHING);
    return phase;
}

static struct actor *recruit(void)
{
    while (finish_interruption() != FEDERATION_RUNNING)
        continue;
    return random_recruit();
}

static void send_mutated(struct actor *actor, enum call_number number, const ProtobufCMessage *arguments)
{
    byte_span envelope = envelope_of(number, arguments);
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
    int successes = 0, finished[FEDERATION_RESTORING + 1] = {0};
    for (int i = 1; i <= CALLS; i++) {
        struct actor **actor = &actors[random_below(ACTORS)];
        successes += make_random_call(*actor);
        if (random_below(10) == 0)
            finished[finish_interruption()]++;
        if (random_below(50) == 0)
            try_call(founder, i % 2 ? CALL_REQUEST_FEDERATION_SAVE : CALL_REQUEST_FEDERATION_RESTORE, NAME("a"));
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
    /* A constrained founder never advances, and so no save begins. */
    ck_assert(_i % 4 < 2 || (finished[FEDERATION_SAVING] > 0 && finished[FEDERATION_RESTORING] > 0));
}
