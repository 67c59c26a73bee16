/* Calls and frames on a live federation, from federates that also stall, break off and talk nonsense. */
#include "rtid/save/snapshot.h"
#include "tests/fuzz/exercise.h"

static byte_span some_call(const struct player *player)
{
    enum call_number number = random_call(&(struct actor){.session = player->session});
    return enveloped(number, encoded(random_arguments(number, federate_of(player))));
}

static void send_garbled_call(struct player *player)
{
    player_send(player, player_frame(player, FRAME_CALL, garble(some_call(player))));
}

static void send_in_two_parts(struct player *player)
{
    byte_span frame = player_frame(player, FRAME_HEARTBEAT, span_of("", 0));
    size_t first = random_below((uint32_t)frame.len);
    player_send(player, span_of(frame.data, first));
    player_send(player, span_after(frame, first));
}

static void send_any_frame(struct player *player)
{
    byte_span frame = player_frame(player, random_below(FRAME_CALLBACK_RESPONSE + 2), drawn_bytes(random_below(16)));
    player_send(player, ONE_IN(3) ? garble(frame) : frame);
}

static void open_badly(struct player *player)
{
    player_drop(player);
    player->session = session_open(&world.sessions, player, NULL);
    send_any_frame(player);
}

static void stall_or_go_on(struct player *player)
{
    player->stalled = !player->stalled;
    players_exchange();
}

/* With something on its way in each direction. */
static void cut(struct player *player)
{
    player->stalled = true;
    byte_span frame = player_frame(player, FRAME_CALL, some_call(player));
    player_send(player, span_of(frame.data, random_below(2) ? frame.len : random_below((uint32_t)frame.len)));
    player_cut(player);
    player->stalled = ONE_IN(8);
}

static void resume_uncut(struct player *player)
{
    player_resume(player, player->last_received - random_below(3));
}

/* So that a few turns reach it. */
static void lower_a_limit(struct player *player)
{
    (void)player;
    struct limits *limits = &world.sessions.executive.limits;
    uint64_t *counts[] = {&limits->objects, &limits->regions},
             *sizes[] = {&limits->resume_bytes, &limits->queued_bytes, &limits->frame_bytes};
    if (random_below(2))
        *ONE_OF(counts) = 1 + random_below(8);
    else
        *ONE_OF(sizes) = 4096 << random_below(6);
}

static void check_that_a_save_can_be_read(struct player *player)
{
    (void)player;
    if (world_federation()->saves.phase != FEDERATION_RUNNING)
        return;
    struct save_problem problem;
    byte_span content = snapshot_write(world_federation(), "check", NEVER);
    struct federation *restored = snapshot_read(world_federation(), "check", content, &problem);
    free(content.data);
    INSIST(restored, "a save cannot be restored: %s", problem.message);
    federation_dismantle(restored);
}

unsigned fuzz_calls(byte_span input)
{
    static void (*const mishaps[])(struct player *) = {send_garbled_call,
                                                       send_garbled_call,
                                                       send_in_two_parts,
                                                       send_any_frame,
                                                       open_badly,
                                                       stall_or_go_on,
                                                       stall_or_go_on,
                                                       player_drop,
                                                       cut,
                                                       cut,
                                                       cut,
                                                       cut,
                                                       resume_uncut,
                                                       lower_a_limit,
                                                       check_that_a_save_can_be_read};
    exercise_begin(input);
    while (random_has_choices()) {
        exercise_turn();
        struct player *player = some_player();
        if (ONE_IN(10) && player->session)
            ONE_OF(mishaps)(player);
        exercise_keep_federation();
    }
    exercise_end();
    return calls_served;
}
