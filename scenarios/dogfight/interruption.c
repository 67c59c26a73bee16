#include "scenarios/dogfight/interruption.h"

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
    if (getpid() == folders_owner)
        remove_flat_folder(folder);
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
