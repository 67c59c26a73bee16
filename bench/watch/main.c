/* Shows what watching costs a large federation that keeps rtid busy. Watched and unwatched spells take turns. */
#include <inttypes.h>
#include <math.h>
#include <poll.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#include "bench/soak/guest.h"
#include "scenarios/common/loopback.h"
#include "scenarios/common/random.h"
#include "scenarios/common/run.h"

#define FEDERATION "watched"

enum { MOVES_PER_TURN = 100, FIELD_SIDE = 10000, MOST_ROUNDS = 100 };
enum { UNWATCHED, WATCHED, SPELLS };

static int64_t object_count = 100000, rounds = 9, milliseconds = 1000, period = 250, least_ratio = 800;

static const struct option_row options[] = {
    {"objects", "N", "each has a region of its own", .whole = &object_count, .least = 1, .most = 1000000},
    {"rounds", "N", "pairs of spells", .whole = &rounds, .least = 1, .most = MOST_ROUNDS},
    {"seconds", "S", "the length of a spell", .thousandths = &milliseconds, .least = 1, .most = 60000},
    {"period", "S", "between two looks; the live page takes 1", .thousandths = &period, .most = 60000},
    {"limit", "RATIO", "the least that the watched rate may be of the unwatched", .thousandths = &least_ratio,
     .most = 1000000},
    {0},
};

static const struct program program = {
    .name = "watch",
    .description =
        "One federate moves and updates its objects as fast as it can, and another hears those in its region.\n"
        "In every second spell, a watcher fetches /status, /metrics and /regions again and again.",
    .options = options,
};

static struct {
    struct guest mover, listener;
    struct thing {
        rtic_object object;
        rtic_region region;
    } * things;
    struct random random;
    int64_t moves;
} field;

static void move(rtic_region region)
{
    rtic_range ranges[COUNT_OF(field.mover.axes)];
    for (size_t i = 0; i < COUNT_OF(ranges); i++) {
        uint32_t place = (uint32_t)random_between(&field.random, 0, FIELD_SIDE);
        ranges[i] = (rtic_range){field.mover.axes[i], place, place + 1};
    }
    rtic_region_change change = {region, ranges, COUNT_OF(ranges)};
    guest_must(&field.mover, rtic_modify_regions(field.mover.rti, &change, 1, rtic_no_time()));
}

static void populate(void)
{
    field.mover = guest_connect(run_rtid_address(), false);
    field.listener = guest_connect(run_rtid_address(), false);
    guest_create(&field.mover, FEDERATION, NULL);
    guest_join(&field.mover, FEDERATION);
    guest_join(&field.listener, FEDERATION);
    field.things = allocate((size_t)object_count, sizeof *field.things);
    struct guest *mover = &field.mover;
    for (int64_t i = 0; i < object_count; i++) {
        guest_must(mover, rtic_create_region(mover->rti, mover->axes, COUNT_OF(mover->axes), &mover->region));
        move(mover->region);
        field.things[i] = (struct thing){guest_register(mover), mover->region};
    }
    guest_subscribe(&field.listener);
}

static void take_turn(void)
{
    const struct guest *mover = &field.mover;
    guest_must(mover, rtic_begin_batch(mover->rti));
    for (int i = 0; i < MOVES_PER_TURN; i++, field.moves++) {
        struct thing thing = field.things[field.moves % object_count];
        move(thing.region);
        guest_must(mover,
                   guest_update(mover, thing.object, (rtic_bytes){&field.moves, sizeof field.moves}, rtic_no_time()));
    }
    guest_must(mover, rtic_end_batch(mover->rti));
    guest_must(mover, rtic_wait_until_handled(mover->rti));
    guest_must(mover, rtic_tick(mover->rti, 0));
    guest_must(&field.listener, rtic_tick(field.listener.rti, 0));
}

static bool fetch(const char *path)
{
    FILE *body = fetch_from_loopback(run_rtid_http_port(), path);
    if (!body)
        return false;
    for (char bytes[BUFSIZ]; fread(bytes, 1, sizeof bytes, body) > 0;)
        continue;
    fclose(body);
    return true;
}

static _Noreturn void watch_until(double end, int64_t *looks)
{
    do {
        if (!fetch("/status") || !fetch("/metrics") || !fetch("/regions?federation=" FEDERATION "&x=x&y=y"))
            _exit(EXIT_FAILURE);
        ++*looks;
        poll(NULL, 0, (int)period);
    } while (seconds_now() < end);
    _exit(EXIT_SUCCESS);
}

/* `looks` is shared with the watcher, and NULL for none. Returns the moves in a second. */
static double play_spell(int64_t *looks, double *longest_turn)
{
    double start = seconds_now(), now = start, end = start + (double)milliseconds / 1000;
    int64_t before = field.moves;
    struct child watcher = {0};
    if (looks && guest_fork(&watcher, "the watcher"))
        watch_until(end, looks);
    *longest_turn = 0;
    while (now < end) {
        double began = now;
        take_turn();
        now = seconds_now();
        *longest_turn = fmax(*longest_turn, now - began);
    }
    do {
        children_wait(-1, watcher.running ? 1 : 0);
        run_stop_if_interrupted();
    } while (child_is_running(&watcher));
    if (looks && child_failed(&watcher))
        run_fail("rtid did not answer the watcher");
    return (double)(field.moves - before) / (now - start);
}

int main(int argc, char **argv)
{
    (void)argc;
    run_begin(&program, argv);
    run_set_rtid_flags((const char *[]){"--http", "127.0.0.1:0", NULL});
    int64_t *looks = mmap(NULL, sizeof *looks, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (looks == MAP_FAILED)
        run_fail("cannot share memory with the watcher");
    printf("Registering %" PRId64 " objects.\n", object_count);
    populate();

    double rates[SPELLS][MOST_ROUNDS], turns[SPELLS][MOST_ROUNDS], rate[SPELLS], turn[SPELLS];
    for (int64_t round = 0; round < rounds; round++)
        for (int spell = 0; spell < SPELLS; spell++)
            rates[spell][round] = play_spell(spell == WATCHED ? looks : NULL, &turns[spell][round]);
    guest_leave(&field.listener);
    guest_leave(&field.mover);
    free(field.things);

    puts("             moves/s  longest turn, ms");
    for (int spell = 0; spell < SPELLS; spell++) {
        rate[spell] = sort_for_median(rates[spell], (size_t)rounds);
        turn[spell] = 1000 * sort_for_median(turns[spell], (size_t)rounds);
        printf("%-10s %9.0f %17.1f\n", spell == WATCHED ? "watched" : "unwatched", rate[spell], turn[spell]);
    }
    double ratio = rate[WATCHED] / rate[UNWATCHED];
    bool ok = ratio * 1000 >= (double)least_ratio;
    printf("Check %s: over %" PRId64 " looks, the watched rate is %.3f of the unwatched (limit %g).\n",
           ok ? "passed" : "FAILED", *looks, ratio, (double)least_ratio / 1000);
    return run_end(json_pack("{sb sf sI sf sf}", "ok", ok, "ratio", ratio, "looks", (json_int_t)*looks,
                             "longest_turn_ms", turn[UNWATCHED], "longest_watched_turn_ms", turn[WATCHED]));
}
