/* One workload on librtic, against a running rtid. This process holds the federation and its idle federates. */
#include <stdlib.h>
#include <unistd.h>

#include "bench/micro/trial/workloads.h"

extern const rtic_fom_module peer_bench_fom, regions_fom;

static const char description[] =
    "Runs one workload against the rtid at HOST:PORT, with a process for each federate, and prints one JSON line.\n"
    "Every message is checked for its sender, sequence, content and time. A fault gives exit status 1.";

static struct sentence federation;

static rtic_connection *connect_to(const char *address)
{
    rtic_connection *rti = rtic_new();
    require(rti, rtic_connect(rti, address, NULL));
    return rti;
}

static rtic_connection *join(const struct trial *trial)
{
    rtic_connection *rti = connect_to(trial->address);
    require(rti, rtic_join(rti, federation.text, NULL, NULL));
    return rti;
}

static void play(const struct trial *trial, int64_t index, struct score *score)
{
    struct player self = {.trial = trial, .index = index, .score = score, .rti = join(trial)};
    self.ledger = ledger_open((uint32_t)index, (uint32_t)trial->players, (size_t)trial->bytes);
    play_workload(&self);
    require(self.rti, rtic_resign(self.rti, RTIC_RESIGN_DELETE_OBJECTS));
    rtic_free(self.rti);
    ledger_close(&self.ledger);
}

int main(int argc, char **argv)
{
    (void)argc;
    struct trial trial = trial_from_arguments(description, true, argv);
    trial_allow_descriptors();
    sentence_add(&federation, "microbench-%d", (int)getpid());
    rtic_connection *host = connect_to(trial.address);
    rtic_fom_module modules[] = {peer_bench_fom, regions_fom};
    require(host, rtic_create_federation(host, federation.text, modules, COUNT_OF(modules), NULL));
    size_t idle_count = (size_t)(trial.federates - trial.players);
    rtic_connection **idle = allocate(idle_count, sizeof *idle);
    for (size_t i = 0; i < idle_count; i++)
        idle[i] = join(&trial);

    trial_start(&trial, play);
    int status = trial_finish(&trial);

    for (size_t i = 0; i < idle_count; i++) {
        if (status == EXIT_SUCCESS) /* One that rtid had dropped would not have weighed on the result. */
            require(idle[i], rtic_resign(idle[i], RTIC_RESIGN_NO_ACTION));
        rtic_free(idle[i]);
    }
    free(idle);
    rtic_destroy_federation(host, federation.text); /* After a failure, rtid may not have seen everyone go yet. */
    rtic_free(host);
    return status;
}
