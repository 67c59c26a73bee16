/* Moving sensors on an island of irregular groups, whose static objects two object managers keep. */
#include <inttypes.h>
#include <string.h>

#include "scenarios/common/run.h"
#include "scenarios/common/schemes.h"
#include "scenarios/terrain/patrol.h"

/* embed_fom serves for a map as well. */
extern const rtic_fom_module terrain_fom, island_fom;

static struct story story = {
    .patrols = 4, .sensors = 2, .objects = 4500, .steps = 300, .seed = 1, .range = 700, .speed = 150};
static const char *flaw_name = "none", *ddm = "groups";
static const char *const flaw_names[] = {
    [NO_FLAW] = "none", [NO_MARGIN] = "no-margin", [NO_CHANGES] = "no-changes", NULL};
static const char *const fault_names[] = {"missing", "extra", "wrong", "repeated", "stray"};

static const struct option_row options[] = {
    {"patrols", "N", "federates with sensors", .whole = &story.patrols, .least = 1, .most = MOST_PATROLS},
    {"sensors", "N", "in each patrol", .whole = &story.sensors, .least = 1, .most = MOST_SENSORS},
    {"objects", "N", "at the start, a third of them in one cell", .whole = &story.objects, .least = 1, .most = 100000},
    {"steps", "N", "time steps", .whole = &story.steps, .least = 1, .most = 1000000},
    {"range", "KM", "how far a sensor sees", .thousandths = &story.range, .most = 100000},
    {"speed", "KM", "how far it moves in a step", .thousandths = &story.speed, .least = 10, .most = 100000},
    {"seed", "N", "decides the objects, paths, shells and wrecks", .whole = &story.seed, .most = INT64_MAX},
    {"ddm", "NAME", "the matching scheme", .text = &ddm, .choices = scheme_names_with_groups},
    {"flaw", "NAME", "a mistake for the patrols to make", .text = &flaw_name, .choices = flaw_names},
    {0},
};

static const struct program program = {
    .name = "terrain",
    .description = "Patrols roam an island, shell it and leave wrecks. Two object managers keep its static objects,\n"
                   "and share the densest cell. Every sensor's view is checked at every step.",
    .options = options,
};

static json_t *play(struct federate *self)
{
    enum flaw flaw = NO_FLAW;
    while (flaw < NO_CHANGES && strcmp(flaw_names[flaw], flaw_name) != 0)
        flaw++;
    return patrol_play(self, &story, flaw);
}

static void set_count(json_t *score, const char *name, json_int_t count)
{
    json_object_set_new(score, name, json_integer(count));
}

/* What is spared is what sending everything to every patrol would have added. */
static json_t *score_of(json_t *patrols)
{
    json_t *score = json_object(), *faults = json_object(), *first = json_array_get(patrols, 0);
    for (void *member = json_object_iter(first); member; member = json_object_iter_next(first, member))
        set_count(score, json_object_iter_key(member), json_sum(patrols, json_object_iter_key(member)));
    json_int_t fault_count = 0, changes = json_count(first, "changes_made");
    for (size_t i = 0; i < COUNT_OF(fault_names); i++) {
        fault_count += json_count(score, fault_names[i]);
        set_count(faults, fault_names[i], json_count(score, fault_names[i]));
        json_object_del(score, fault_names[i]);
    }
    set_count(score, "changes_made", changes);
    set_count(score, "changes_spared", changes * story.patrols - json_count(score, "changes_delivered"));
    set_count(score, "answer_objects_spared", json_count(score, "answer_objects") * (story.patrols - 1));
    json_object_set_new(score, "faults", faults);
    json_object_set_new(score, "ok", json_boolean(fault_count == 0));
    json_decref(patrols);
    return score;
}

static void print_score(const json_t *score)
{
    printf("Sent:     %lld shells, %lld wrecks and %lld requests for a cell\n", json_count(score, "shells"),
           json_count(score, "wrecks"), json_count(score, "requests"));
    printf("Changes:  %lld made, %lld delivered, %lld spared\n", json_count(score, "changes_made"),
           json_count(score, "changes_delivered"), json_count(score, "changes_spared"));
    printf("Answers:  %lld messages, %lld of them for the shared cell; %lld objects delivered, %lld spared\n",
           json_count(score, "answers"), json_count(score, "shared_answers"), json_count(score, "answer_objects"),
           json_count(score, "answer_objects_spared"));
    printf("Checked:  %lld views, with %lld objects in range\n", json_count(score, "views_checked"),
           json_count(score, "objects_checked"));
    if (json_is_true(json_object_get(score, "ok"))) {
        puts("Every sensor's view equals the truth at every step.");
        return;
    }
    printf("The views differ from the truth:");
    for (size_t i = 0; i < COUNT_OF(fault_names); i++)
        printf("%s %lld %s", i ? "," : "", json_count(json_object_get(score, "faults"), fault_names[i]),
               fault_names[i]);
    putchar('\n');
}

int main(int argc, char **argv)
{
    (void)argc;
    static const char *const names[MOST_PATROLS] = {"patrol-0", "patrol-1", "patrol-2", "patrol-3", "patrol-4",
                                                    "patrol-5", "patrol-6", "patrol-7", "patrol-8", "patrol-9"};
    run_begin(&program, argv);
    printf("%" PRId64 " sensors in %" PRId64 " patrols, on an island with %" PRId64 " static objects\n",
           story.patrols * story.sensors, story.patrols, story.objects);
    json_t *score = score_of(run_federation(&(struct federation_plan){
        .fom = &terrain_fom,
        .group_map = &(rtic_group_map_file){island_fom.path, island_fom.content},
        .settings = &(rtic_setting){"ddm", ddm},
        .setting_count = 1,
        .names = names,
        .federate_count = (size_t)story.patrols,
        .play = play,
    }));
    print_score(score);
    return run_end(score);
}
