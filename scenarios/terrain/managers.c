#include "scenarios/terrain/managers.h"

#include <errno.h>
#include <signal.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>

#include "scenarios/common/children.h"
#include "scenarios/common/run.h"

static const char *const names[MANAGER_COUNT] = {"object-manager-1", "object-manager-2"};
static struct child managers[MANAGER_COUNT];

/* The file is in memory, so nothing is left to clean up. */
static FILE *write_table(const struct truth *truth)
{
    FILE *file = fdopen(memfd_create("terrain.csv", 0), "w");
    if (!file)
        return NULL;
    fputs("name,kind,x,y,strength\n", file);
    for (size_t i = 0; i < truth->count; i++) {
        const struct static_object *object = &truth->objects[i];
        fprintf(file, "%s,%s,%.0f,%.0f,%.0f\n", object->name, object->kind, object->position.x, object->position.y,
                object->strength);
    }
    return file;
}

static _Noreturn void become_manager(const struct federate *self, const struct truth *truth, int table, size_t index)
{
    struct sentence path = {0}, corners = {0}, share = {0}, count = {0}, dense = {0};
    sentence_add(&path, "--table=/proc/self/fd/%d", table);
    sentence_add(&corners, "--corners=0,0,%d,%d", ISLAND_WIDTH, ISLAND_HEIGHT);
    sentence_add(&share, "--share=%zu", index + 1);
    sentence_add(&count, "--managers=%d", MANAGER_COUNT);
    sentence_add(&dense, "--dense=%zu", truth->count / 4);
    child_execute("scenarios/object-manager",
                  (const char *[]){"rtid-object-manager", "--rtid", run_rtid_address(), "--federation",
                                   self->federation, "--lookahead=1", path.text, corners.text, share.text, count.text,
                                   dense.text, NULL});
}

void managers_start(struct federate *self, const struct truth *truth)
{
    FILE *table = write_table(truth);
    if (!table || fflush(table) != 0)
        federate_fail(self, "cannot write the table of objects: %s", strerror(errno));
    for (size_t i = 0; i < MANAGER_COUNT; i++) {
        pid_t pid = child_fork(&managers[i], names[i]);
        if (pid < 0)
            federate_fail(self, "cannot start %s: %s", names[i], strerror(errno));
        if (pid == 0)
            become_manager(self, truth, fileno(table), i);
    }
    fclose(table);
}

static _Noreturn void fail_with(struct federate *self, const struct child *manager)
{
    struct sentence reason = {0};
    child_describe_end(manager, &reason);
    federate_fail(self, "%s", reason.text);
}

void managers_check(struct federate *self)
{
    for (size_t i = 0; i < MANAGER_COUNT; i++)
        if (managers[i].pid && !child_is_running(&managers[i]))
            fail_with(self, &managers[i]);
}

void managers_stop(struct federate *self)
{
    managers_check(self);
    for (struct child *manager = managers; manager < managers + MANAGER_COUNT; manager++) {
        kill(manager->pid, SIGTERM);
        if (waitpid(manager->pid, &manager->status, 0) < 0 || manager->status != 0)
            fail_with(self, manager);
    }
}
