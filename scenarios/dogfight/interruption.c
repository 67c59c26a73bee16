#include "scenarios/dogfight/interruption.h"

#include <dirent.h>
#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "scenarios/common/run.h"
#include "scenarios/dogfight/fight.h"

static char folder[] = "/tmp/dogfight-XXXXXX";
static pid_t folders_owner;

static void remove_folder(void)
{
    DIR *files = getpid() == folders_owner ? opendir(folder) : NULL;
    if (!files)
        return;
    for (const struct dirent *file; (file = readdir(files));)
        unlinkat(dirfd(files), file->d_name, 0);
    closedir(files);
    rmdir(folder);
}

/* The federates' own states pass through this process, from which the new ones inherit them. */
json_t *fight_with_interruption(const struct orders *orders)
{
    static const char *const flags[] = {"--state-dir", folder, NULL};
    run_set_rtid_flags(flags);
    if (!mkdtemp(folder))
        run_fail("cannot make a folder for the save in /tmp: %s", strerror(errno));
    folders_owner = getpid();
    atexit(remove_folder);

    json_t *saved = fight(orders);
    run_kill_rtid();
    printf("  saved amid step %" PRId64 "; rtid is killed, and a new one restores the battle\n", orders->save_at);
    struct orders resumed = *orders;
    resumed.saved = saved;
    json_t *score = fight(&resumed);
    json_decref(saved);
    return score;
}

json_t *referee_save(const struct referee *referee)
{
    json_t *faults = json_array();
    for (size_t kind = 0; kind < FAULT_KINDS; kind++)
        json_array_append_new(faults, json_pack("{sI ss}", "count", (json_int_t)referee->faults[kind], "first",
                                                referee->first_faults[kind].text));
    return json_pack("{sI sI sI sI so}", "step", (json_int_t)referee->everyone.time, "expected",
                     (json_int_t)referee->expected, "delivered", (json_int_t)referee->delivered, "digest",
                     (json_int_t)referee->digest, "faults", faults);
}

void referee_restore(struct referee *referee, const json_t *saved)
{
    while (referee->everyone.time + 1 < json_count(saved, "step")) {
        army_step(&referee->everyone);
        army_step(&referee->own);
    }
    referee_begin_step(referee);
    referee->expected = json_count(saved, "expected");
    referee->delivered = json_count(saved, "delivered");
    referee->digest = (uint64_t)json_count(saved, "digest");
    for (size_t kind = 0; kind < FAULT_KINDS; kind++) {
        const json_t *fault = json_array_get(json_object_get(saved, "faults"), kind);
        referee->faults[kind] = json_count(fault, "count");
        sentence_add(&referee->first_faults[kind], "%s", json_text(fault, "first"));
    }
}
