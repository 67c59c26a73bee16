#include <errno.h>
#include <string.h>
#include <sys/mman.h>

#include "scenarios/common/run.h"
#include "scenarios/quiescence/board.h"

extern const rtic_fom_module entities_fom;

const char *const mode_names[MODES] = {[HEARTBEATS] = "heartbeats", [RELIABLE] = "reliable", [SETTLING] = "settling"};

const struct trial usual_trial = {.entities = 5000,
                                  .at_rest = 90,
                                  .timeout = 200,
                                  .transit = 50,
                                  .seed = 1,
                                  .impairment = {.loss = 30, .duplication = 5, .reordering = 5}};

static json_t *play(struct federate *self)
{
    (self->index == 0 ? play_owner : play_receiver)(self);
    return NULL;
}

static json_t *results(const struct trial *trial)
{
    int64_t slowest = 0, views = mover_count(trial) * RECEIVERS;
    for (size_t i = 0; i < RECEIVERS; i++)
        slowest = board->slowest_rest[i] > slowest ? board->slowest_rest[i] : slowest;
    const struct {
        const char *name;
        int64_t value;
    } figures[] = {
        {"entities", trial->entities},
        {"at_rest_percent", trial->at_rest},
        {"loss_percent", trial->impairment.loss},
        {"timeout_ms", trial->timeout},
        {"transit_ms", trial->transit},
        {"sent", board->whole.sent},
        {"received", board->whole.received},
        {"bytes", board->whole.stream_bytes + board->whole.datagram_bytes},
        {"tcp_bytes", board->whole.stream_bytes},
        {"messages_at_rest", board->at_rest.sent + board->at_rest.received},
        {"bytes_at_rest", board->at_rest.stream_bytes + board->at_rest.datagram_bytes},
        {"mean_wrong_us", views > 0 ? board->wrong_time / views : 0},
        {"slowest_rest_us", slowest},
        {"late", board->late},
        {"wrong_at_end", board->wrong_at_end},
        {"overwritten", board->overwritten},
        {"datagrams", board->relay.datagrams},
        {"dropped", board->relay.dropped},
        {"duplicated", board->relay.duplicated},
        {"reordered", board->relay.reordered},
    };
    json_t *row = json_pack("{ss}", "mode", mode_names[trial->mode]);
    for (size_t i = 0; i < COUNT_OF(figures); i++)
        json_object_set_new(row, figures[i].name, json_integer(figures[i].value));
    return row;
}

json_t *trial_run(const struct trial *trial)
{
    static const char *const names[FEDERATES] = {"owner", "receiver-1", "receiver-2"};
    const char *rtid = run_rtid_address();
    size_t size = sizeof *board + (size_t)trial->entities * sizeof *board->truths;
    board = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (board == MAP_FAILED)
        run_fail("Cannot share memory with the federates: %s", strerror(errno));
    board->trial = *trial;
    struct relay relay;
    relay_start(&relay, rtid, trial->impairment, (uint64_t)trial->seed, &board->relay);
    rtic_connect_options through_relay = {.datagram_address = relay.address.text};
    json_decref(run_federation(&(struct federation_plan){.fom = &entities_fom,
                                                         .connect_options = &through_relay,
                                                         .names = names,
                                                         .federate_count = FEDERATES,
                                                         .play = play}));
    if (!child_is_running(&relay.process))
        run_fail("The relay ended during the trial");
    children_stop(&relay.process, 1);
    json_t *row = results(trial);
    munmap(board, size);
    return row;
}

void trial_print_heading(const char *first_column)
{
    printf("%-9s %-10s %8s %8s %10s %10s %9s %10s %5s %6s\n", first_column, "mode", "sent", "received", "bytes",
           "at rest", "wrong ms", "slowest ms", "late", "wrong");
}

void trial_print_row(const char *label, const json_t *row)
{
    printf("%-9s %-10s %8lld %8lld %10lld %10lld %9.1f %10.1f %5lld %6lld\n", label, json_text(row, "mode"),
           json_count(row, "sent"), json_count(row, "received"), json_count(row, "bytes"),
           json_count(row, "bytes_at_rest"), (double)json_count(row, "mean_wrong_us") / 1e3,
           (double)json_count(row, "slowest_rest_us") / 1e3, json_count(row, "late"), json_count(row, "wrong_at_end"));
}

static bool is_in_mode(const json_t *row, enum mode mode)
{
    return strcmp(json_text(row, "mode"), mode_names[mode]) == 0;
}

bool trial_check(const json_t *rows)
{
    bool ok = true;
    for (size_t i = 0; i < json_array_size(rows); i++) {
        const json_t *row = json_array_get(rows, i);
        ok &= json_count(row, "overwritten") == 0 &&
              (is_in_mode(row, HEARTBEATS) || json_count(row, "wrong_at_end") == 0);
    }
    puts(ok ? "Check passed: no older value overwrote a newer one, and without heartbeats every state ended exact."
            : "Check FAILED: an older value overwrote a newer one, or a state stayed wrong.");
    return ok;
}

json_t *trial_judge_targets(const json_t *rows)
{
    json_int_t late = 0, messages = 0, bytes = 0, loss = 0, transit = 0;
    double beyond = -RTIC_FOREVER;
    for (size_t i = 0; i < json_array_size(rows); i++) {
        const json_t *row = json_array_get(rows, i);
        if (!is_in_mode(row, SETTLING))
            continue;
        late += json_count(row, "late");
        messages += json_count(row, "messages_at_rest");
        bytes += json_count(row, "bytes_at_rest");
        transit = json_count(row, "transit_ms");
        loss = json_count(row, "loss_percent") > loss ? json_count(row, "loss_percent") : loss;
        double excess = (double)json_count(row, "slowest_rest_us") / 1e3 - (double)json_count(row, "timeout_ms");
        beyond = excess > beyond ? excess : beyond;
    }
    bool silent = messages == 0 && bytes == 0;
    printf("Target %s: at up to %lld%% loss, every state is exact within the time-out and %lld ms of transit.\n"
           "  %lld were later. The slowest took the time-out %+.1f ms.\n",
           late == 0 ? "met" : "MISSED", loss, transit, late, beyond);
    printf("Target %s: entities at rest cause no traffic.\n  They caused %lld messages and %lld bytes.\n",
           silent ? "met" : "MISSED", messages, bytes);
    return json_pack("{sb sb}", "exact_in_time", late == 0, "silent_at_rest", silent);
}
