/* A leaf hears whole groups. Federates that want only parts of them must still get exactly what overlap calls for. */
#include "scenarios/common/random.h"
#include "tests/sites/stage.h"

FIXTURE(stage_open, stage_close);

enum { WATCHERS = 6, STEPS = 150, GROUP_WIDTH = 100, MAP_WIDTH = GROUPS * GROUP_WIDTH, WIDEST_STRIP = 200 };

struct strip {
    rtic_region region;
    uint32_t lower, upper;
};

/* Its area gives it `position` in a whole group, and its strip `fuel`. */
struct watcher {
    struct member *member;
    int group;
    struct strip strip;
    int values_due;
};

static void move_strip(struct member *member, struct strip *strip, struct random *random, int64_t widest)
{
    rtic_dimension x;
    member_must(member, rtic_get_dimension_handle(member->rti, "X", &x));
    if (strip->region.id == 0)
        member_must(member, rtic_create_region(member->rti, &x, 1, &strip->region));
    strip->lower = (uint32_t)random_between(random, 0, MAP_WIDTH - widest);
    strip->upper = strip->lower + (uint32_t)random_between(random, 1, widest);
    rtic_region_change change = {strip->region, &(rtic_range){x, strip->lower, strip->upper}, 1};
    member_must(member, rtic_modify_regions(member->rti, &change, 1, rtic_no_time()));
    member_must(member, rtic_wait_until_handled(member->rti));
}

static bool overlaps(struct strip strip, uint32_t lower, uint32_t upper)
{
    return strip.lower < upper && lower < strip.upper;
}

static struct watcher add_watcher(int index, struct random *random)
{
    struct watcher watcher = {.member = join_at(index % 2 ? EAST : WEST, 1, index % GROUPS), .group = index % GROUPS};
    struct member *member = watcher.member;
    move_strip(member, &watcher.strip, random, WIDEST_STRIP);
    member_must(member, rtic_subscribe_attributes(
                            member->rti, member->truck, &member->attributes[FUEL], 1,
                            &(rtic_subscribe_options){.regions = &watcher.strip.region, .region_count = 1}));
    return watcher;
}

static rtic_object add_truck_in(struct member *sender, const struct strip *place)
{
    rtic_object truck;
    rtic_attribute_regions pair = {sender->attributes, ATTRIBUTES, &place->region, 1};
    member_must(sender, rtic_publish_attributes(sender->rti, sender->truck, sender->attributes, ATTRIBUTES));
    member_must(sender, rtic_register_object_with_regions(sender->rti, sender->truck, NULL, &pair, 1, &truck));
    return truck;
}

TEST_LOOP(each_takes_from_its_leaf_exactly_what_its_regions_overlap, 2)
{
    struct random random = {(uint64_t)_i + 1};
    struct member *sender = join();
    struct strip place = {0};
    move_strip(sender, &place, &random, GROUP_WIDTH / 2);
    rtic_object truck = add_truck_in(sender, &place);
    struct watcher watchers[WATCHERS];
    for (int i = 0; i < WATCHERS; i++)
        watchers[i] = add_watcher(i, &random);

    for (int step = 0; step < STEPS; step++) {
        struct watcher *mover = &watchers[random_between(&random, 0, WATCHERS - 1)];
        move_strip(mover->member, &mover->strip, &random, WIDEST_STRIP);
        if (step % 25 == 24)
            member_move(mover->member, mover->group = (int)random_between(&random, 0, GROUPS - 1));
        move_strip(sender, &place, &random, GROUP_WIDTH / 2);
        member_report(sender, truck);
        for (struct watcher *each = watchers; each < watchers + WATCHERS; each++) {
            uint32_t west = (uint32_t)each->group * GROUP_WIDTH;
            each->values_due +=
                overlaps(place, west, west + GROUP_WIDTH) + overlaps(place, each->strip.lower, each->strip.upper);
            AWAIT(each->member->values >= each->values_due);
            ck_assert_int_eq(each->member->values, each->values_due);
        }
        member_must(sender, rtic_wait_until_handled(sender->rti));
    }
    for (struct watcher *each = watchers; each < watchers + WATCHERS; each++) {
        ck_assert_int_eq(each->member->disorders, 0);
        ck_assert_uint_gt(counter_of(each->member, "own_site_reflections"), 0);
    }
}
