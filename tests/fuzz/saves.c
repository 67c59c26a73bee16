/* Saves of a live federation, changed and then restored. The federation goes on with whatever rtid accepts. */
#include <stdio.h>
#include <unistd.h>

#include "rtid/save/saved.pb-c.h"
#include "rtid/save/store.h"
#include "tests/fuzz/exercise.h"

#define LABEL "changed"

enum { MOST_TURNS = 12, MOST_CHANGES = 3 };

static byte_span changed_save(void)
{
    byte_span whole = snapshot_write(world_federation(), LABEL, NEVER);
    Saved__Federation *root = arena_unpack(&world.memory, &saved__federation__descriptor, whole);
    INSIST(root, "a save does not decode");
    free(whole.data);
    /* Most of what must agree is in these, which are only a few of the root's fields. */
    const struct {
        void *items;
        size_t count;
    } lists[] = {{root->federates, root->n_federates},
                 {root->objects, root->n_objects},
                 {root->regions, root->n_regions},
                 {root->log, root->n_log}};
    for (uint32_t left = 1 + random_below(MOST_CHANGES); left > 0; left--) {
        uint32_t list = random_below(COUNT_OF(lists) + 2);
        distort(list < COUNT_OF(lists) && lists[list].count > 0
                    ? ((void **)lists[list].items)[random_below((uint32_t)lists[list].count)]
                    : root);
    }
    byte_span content = ONE_IN(12) ? garble(encoded(root)) : encoded(root);
    return span_of(memcpy(allocate(content.len), content.data, content.len), content.len);
}

static bool restore(void)
{
    player_call(some_player(), CALL_REQUEST_FEDERATION_RESTORE, NAME(LABEL));
    bool accepted = world_federation()->saves.phase == FEDERATION_RESTORING;
    exercise_finish_interruption();
    return accepted;
}

static bool restore_from_memory(void)
{
    struct save_problem problem;
    INSIST(store_put(world_federation(), LABEL, changed_save(), &problem), "%s", problem.message);
    return restore();
}

static void damage_header(const char *path)
{
    FILE *file = allocated(fopen(path, "r+b"));
    fseek(file, random_below(32), SEEK_SET);
    fputc((int)random_below(256), file);
    fclose(file);
    INSIST(!ONE_IN(3) || truncate(path, random_below(64)) == 0, "cannot cut %s short", path);
}

/* The store gives the changed content a checksum that fits. */
static bool restore_from_file(void)
{
    char folder[] = P_tmpdir "/rtid-fuzz-XXXXXX";
    struct save_problem problem;
    world.sessions.executive.state_dir = allocated(mkdtemp(folder));
    const char *path = world_text("%s/%s", folder, store_file_name(world.federation, LABEL).text);
    INSIST(store_put(world_federation(), LABEL, changed_save(), &problem), "%s", problem.message);
    if (random_below(2))
        damage_header(path);
    player_call(some_player(), CALL_REQUEST_FEDERATION_RESTORE, NAME(LABEL));
    world.sessions.executive.state_dir = NULL;
    unlink(path);
    rmdir(folder);
    return world_federation()->saves.phase == FEDERATION_RESTORING;
}

unsigned fuzz_saves(byte_span input)
{
    unsigned accepted = 0;
    exercise_begin(input);
    for (bool is_fresh = true; random_has_choices(); accepted += is_fresh) {
        for (uint32_t turns = is_fresh ? MOST_TURNS : random_below(3); turns > 0; turns--)
            exercise_turn();
        exercise_finish_interruption();
        is_fresh = random_has_choices() && world_federation()->saves.phase == FEDERATION_RUNNING &&
                   (ONE_IN(200) ? restore_from_file() : restore_from_memory());
    }
    exercise_end();
    return accepted;
}
