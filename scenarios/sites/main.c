/* Two sites joined through NATS, and what crosses to each by the servers' own counters. */
#include <stdlib.h>

#include "scenarios/common/run.h"
#include "scenarios/sites/members.h"
#include "scenarios/sites/servers.h"

enum { CROWD = 8, TOWN = 0, OCEAN = GROUPS - 1, TRUCKS = GROUPS - 1 };

static const char map[] = "town, forest, hills, ocean";
static int64_t rounds = 100;

static const struct option_row options[] = {
    {"updates", "N", "of each truck, in each part", .whole = &rounds, .least = 1, .most = 10000},
    {0},
};

static const struct program program = {
    .name = "sites",
    .description =
        "Starts a NATS hub and two leaves. Eight federates in the east watch a town, and one in the west the\n"
        "empty ocean; then a broad receiver joins the west. The leaves count what crosses to them.",
    .options = options,
};

static struct {
    struct member *driver, *crowd[CROWD], *lookout, *broad;
    rtic_object trucks[TRUCKS];
} cast;

void sites_fail(const char *format, ...)
{
    struct sentence reason;
    SENTENCE_FROM_ARGUMENTS(&reason, format);
    run_fail("%s", reason.text);
}

void sites_pause(void)
{
    children_wait(-1, 1e-4);
    run_stop_if_interrupted();
}

static struct member *join_at(enum server leaf, int group)
{
    struct member *member = member_join(run_rtid_address(), "Sites", map, NULL);
    member_watch(member, ATTRIBUTES, group);
    member_must(member, rtic_join_site(member->rti, server_address(leaf), NULL));
    return member;
}

static bool is_listening(const struct member *member)
{
    return !member || rtic_get_site_state(member->rti) == RTIC_SITE_LISTENING;
}

static bool all_are_listening(void)
{
    bool all = is_listening(cast.lookout) && is_listening(cast.broad);
    for (int i = 0; i < CROWD; i++)
        all = all && is_listening(cast.crowd[i]);
    return all;
}

static bool all_have_heard(int32_t from_town, int32_t last)
{
    bool all = !cast.broad || cast.broad->latest == last;
    for (int i = 0; i < CROWD; i++)
        all = all && cast.crowd[i]->latest == from_town;
    return all;
}

/* Takes the count since it was last taken. One that is out of order spoils it. */
static json_int_t take_reflections(struct member *member)
{
    if (!member)
        return 0;
    if (member->disorders > 0)
        run_fail("a federate got an update twice, or out of order");
    json_int_t count = member->reflections;
    member->reflections = 0;
    return count;
}

static void drive(void)
{
    for (int64_t round = 0; round < rounds; round++) {
        int32_t numbers[TRUCKS];
        for (int truck = 0; truck < TRUCKS; truck++)
            numbers[truck] = member_report(cast.driver, cast.trucks[truck]);
        AWAIT(all_have_heard(numbers[TOWN], numbers[TRUCKS - 1]));
    }
}

static json_t *play_part(const char *title)
{
    AWAIT(all_are_listening());
    json_int_t to_east = -server_updates_received(EAST), to_west = -server_updates_received(WEST);
    drive();
    to_east += server_updates_received(EAST);
    to_west += server_updates_received(WEST);
    json_int_t in_east = 0, in_west = take_reflections(cast.lookout) + take_reflections(cast.broad);
    for (int i = 0; i < CROWD; i++)
        in_east += take_reflections(cast.crowd[i]);
    printf("%-36s%12lld%12lld%12lld%12lld\n", title, to_east, in_east, to_west, in_west);
    json_int_t wanted_in_west = cast.broad ? TRUCKS * rounds : 0;
    bool ok = to_east == rounds && in_east == CROWD * rounds && to_west == wanted_in_west && in_west == wanted_in_west;
    return json_pack("{sb sI sI sI sI}", "ok", ok, "crossed_to_east", to_east, "reflected_in_east", in_east,
                     "crossed_to_west", to_west, "reflected_in_west", in_west);
}

static void assemble(void)
{
    cast.driver = member_join(run_rtid_address(), "Sites", map, NULL);
    for (int group = 0; group < TRUCKS; group++)
        cast.trucks[group] = member_add_truck(cast.driver, &group, 1);
    for (int i = 0; i < CROWD; i++)
        cast.crowd[i] = join_at(EAST, TOWN);
    cast.lookout = join_at(WEST, OCEAN);
}

int main(int argc, char **argv)
{
    (void)argc;
    run_begin(&program, argv);
    const char *flags[] = {"--nats", NULL, NULL};
    run_set_rtid_flags(flags);
    atexit(servers_stop);
    servers_start("");
    flags[1] = server_address(HUB);
    assemble();
    printf("Trucks in the town, the forest and the hills send %lld updates each, in each part.\n"
           "%d federates at the east site watch the town.\n\n",
           (long long)rounds, CROWD);
    printf("%-36s%24s%24s\n%-36s%12s%12s%12s%12s\n", "", "east site", "west site", "At the west site", "crossed",
           "reflected", "crossed", "reflected");
    json_t *narrow = play_part("one federate watches the ocean");
    cast.broad = join_at(WEST, EVERY_GROUP);
    json_t *broad = play_part("a broad receiver has joined it");
    members_leave();
    bool ok = json_is_true(json_object_get(narrow, "ok")) && json_is_true(json_object_get(broad, "ok"));
    puts(ok ? "\nAn update that eight want crosses to their site once, and none goes to a site with no interest.\n"
              "One broad receiver brings every update to its site."
            : "\nThe counts are not what the federates' interests call for.");
    return run_end(json_pack("{sb so so}", "ok", ok, "without_broad_receiver", narrow, "with_broad_receiver", broad));
}
