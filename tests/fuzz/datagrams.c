/* Datagrams into rtid, mostly with the right token and from the right address, amid the calls of the stream. */
#include "rtid/session/path.h"
#include "tests/fuzz/exercise.h"
#include "tests/fuzz/turns.h"

enum { MOST_RECORDS = 4 };

static uint64_t last_number, last_stamp;

static void deliver(const struct player *player, byte_span datagram)
{
    struct return_address from = {{ONE_IN(32) ? PLAYERS : (uint8_t)(player - players)}};
    if (ONE_IN(16))
        datagram = garble(datagram);
    uint8_t *copy = memcpy(allocate(datagram.len), datagram.data, datagram.len);
    sessions_receive_datagram(&world.sessions, &from, span_of(copy, datagram.len));
    free(copy);
    players_exchange();
}

static void signal_path(struct player *player, Hla__PathSignal signal)
{
    player_call(player, ONE_WAY + CALL_SIGNAL_PATH, &signal);
}

static void open_path(struct player *player)
{
    uint8_t hello[DATAGRAM_HEADER_SIZE];
    datagram_write_header(hello, DATAGRAM_HELLO, &player->session->path->token, 0);
    deliver(player, span_of(hello, sizeof hello));
    if (!ONE_IN(8))
        signal_path(player, (Hla__PathSignal){.proof = player->session->path->challenge + ONE_IN(16)});
}

static uint64_t mostly(uint64_t usual)
{
    return ONE_IN(12) ? odd_number(usual) : usual;
}

/* It may have been overtaken by frames, or need some that have yet to come. */
static struct record some_record(const struct player *player)
{
    enum call_number number;
    Hla__Send *send = some_send(player, &number);
    void *arguments = send;
    if (number == CALL_SEND_INTERACTION && ONE_IN(3)) {
        number = CALL_SEND_INTERACTION_WITH_REGIONS;
        Hla__SendWithRegions *with_regions = arguments = new_message(&hla__send_with_regions__descriptor);
        with_regions->interaction_class = send->subject;
        with_regions->values = send->values;
        with_regions->regions = set_of(player->region);
    }
    if (ONE_IN(6))
        distort(arguments);
    uint64_t frames = player->session->frames_received + (ONE_IN(3) ? random_below(8) - UINT64_C(3) : 0);
    return (struct record){.stamp = mostly(frame_stamp(frames) + ++last_stamp),
                           .needs = mostly(frames - random_below(2)),
                           .number = (uint32_t)mostly(ONE_WAY + number),
                           .arguments = ONE_IN(12) ? garble(encoded(arguments)) : encoded(arguments)};
}

static void send_records(struct player *player)
{
    uint8_t datagram[2 * LARGEST_DATAGRAM], *end = datagram + DATAGRAM_HEADER_SIZE;
    datagram_write_header(datagram, (enum datagram_kind)(uint8_t)mostly(DATAGRAM_CALLS), &player->session->path->token,
                          mostly(++last_number));
    for (uint32_t left = 1 + random_below(MOST_RECORDS); left > 0; left--) {
        struct record record = some_record(player);
        if (record.arguments.len + (size_t)3 * LARGEST_RECORD_PREFIX < (size_t)(datagram + sizeof datagram - end))
            end = span_copy(record_begin(end, &record), record.arguments);
    }
    /* A flood fills the room for records that are held back. */
    for (uint32_t copies = ONE_IN(200) ? 300 : 0; copies > 0; copies--) {
        uint8_t copy[sizeof datagram];
        memcpy(copy, datagram, sizeof copy);
        datagram_write_header(copy, DATAGRAM_CALLS, &player->session->path->token, ++last_number);
        sessions_receive_datagram(&world.sessions, &player->session->path->address,
                                  span_of(copy, (size_t)(end - datagram)));
    }
    deliver(player, span_of(datagram, (size_t)(end - datagram)));
}

unsigned fuzz_datagrams(byte_span input)
{
    last_number = last_stamp = 0;
    exercise_begin(input);
    while (random_has_choices()) {
        struct player *player = some_player();
        if (!player->session || !player->session->path || ONE_IN(3))
            exercise_turn();
        else if (player->session->path->state != PATH_OPEN && !ONE_IN(4))
            open_path(player);
        else if (ONE_IN(16))
            signal_path(player, (Hla__PathSignal){.sent = mostly(last_number), .silent = ONE_IN(4)});
        else if (ONE_IN(32))
            player->stalled = !player->stalled;
        else if (ONE_IN(48))
            player_cut(player);
        else
            send_records(player);
    }
    unsigned received = (unsigned)world_federation()->meter.best_effort.datagrams_received;
    exercise_end();
    return received;
}
