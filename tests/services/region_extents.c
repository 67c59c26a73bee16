/* Making, shaping and deleting regions. */
#include "tests/services/support.h"

static struct actor *actor;
static const struct box corner = {0, 10, 0, 10};

static void begin(void)
{
    world_begin();
    actor = join("a");
}

FIXTURE(begin, world_end);

static const char *range_of(struct actor *asker, uint32_t region, const char *name)
{
    const Hla__RangeResult *result = MUST(asker, CALL_GET_RANGE_BOUNDS, MEMBER(boxed(region), dimension(name)));
    return world_text("[%u,%u)", result->range->lower, result->range->upper);
}

static enum exception try_commit(struct actor *committer, Hla__HandleSet *regions)
{
    return try_call(committer, CALL_COMMIT_REGION_MODIFICATIONS, &(Hla__Handles){.set = regions});
}

static Hla__RegionChange *change_of(uint32_t region, const char *name, uint32_t lower, uint32_t upper)
{
    Hla__RegionChange *change = new_message(&hla__region_change__descriptor);
    change->region = boxed(region);
    change->n_ranges = 1;
    change->ranges = world_alloc(sizeof *change->ranges);
    change->ranges[0] = dimension_range(name, lower, upper);
    return change;
}

static enum exception try_modify(Hla__RegionChange *first, Hla__RegionChange *second)
{
    return try_call(actor, CALL_MODIFY_REGIONS,
                    &(Hla__ModifyRegions){.n_changes = 2, .changes = (Hla__RegionChange *[]){first, second}});
}

TEST(a_region_has_the_dimensions_that_it_was_created_with)
{
    uint32_t region = new_region(actor, "Z X Z");
    ck_assert_str_eq(ask_dimensions(actor, CALL_GET_DIMENSION_HANDLE_SET, HANDLE(boxed(region))), "X Z");
    OUTCOME_IS(actor, E_REGION_DOES_NOT_CONTAIN_SPECIFIED_DIMENSION, try_set_range(actor, region, "Y", 0, 1));
    REFUSED(actor, E_REGION_DOES_NOT_CONTAIN_SPECIFIED_DIMENSION, CALL_GET_RANGE_BOUNDS,
            MEMBER(boxed(region), boxed(UNUSED)));
    REFUSED(actor, E_INVALID_REGION, CALL_GET_RANGE_BOUNDS, MEMBER(boxed(region), dimension("X")));
    REFUSED(actor, E_INVALID_DIMENSION_HANDLE, CALL_CREATE_REGION, &(Hla__Handles){.set = set_of(UNUSED)});
}

TEST(a_range_is_not_empty_and_may_end_at_the_upper_bound)
{
    uint32_t region = create_strip(actor, "X", 999, 1000);
    OUTCOME_IS(actor, E_INVALID_RANGE_BOUND, try_set_range(actor, region, "X", 5, 5));
    OUTCOME_IS(actor, E_INVALID_RANGE_BOUND, try_set_range(actor, region, "X", 6, 5));
    OUTCOME_IS(actor, E_INVALID_RANGE_BOUND, try_set_range(actor, region, "X", 0, 1001));
    REFUSED(actor, E_INVALID_RANGE_BOUND, CALL_SET_RANGE_BOUNDS,
            &(Hla__SetRange){.region = boxed(region), .dimension = dimension("X")});
    ck_assert_str_eq(range_of(actor, region, "X"), "[999,1000)");
}

TEST(a_range_has_no_effect_until_it_is_committed)
{
    struct actor *sender = join("sender");
    uint32_t region = create_region(actor, corner), source = create_region(sender, (struct box){50, 51, 0, 1});
    subscribe_interaction(actor, "Ping", region);
    publish_interaction(sender, "Ping");
    OUTCOME_IS(actor, NO_EXCEPTION, try_set_range(actor, region, "X", 50, 60));
    ck_assert_str_eq(range_of(actor, region, "X"), "[50,60)");
    ck_assert_str_eq(range_of(sender, region, "X"), "[0,10)");
    interact(sender, "Ping", "Note=before", source, UNTIMED);
    OUTCOME_IS(actor, NO_EXCEPTION, try_commit(actor, set_of(region)));
    interact(sender, "Ping", "Note=after", source, UNTIMED);
    EXPECT(actor, "receive Ping Note=after");
    ck_assert_str_eq(range_of(actor, region, "Y"), "[0,10)");
}

TEST(a_commit_needs_every_range_of_every_region_and_loses_none_if_refused)
{
    struct actor *other = join("other");
    uint32_t whole = create_region(actor, corner), partial = new_region(actor, "X Y");
    OUTCOME_IS(actor, NO_EXCEPTION, try_set_range(actor, whole, "X", 20, 30));
    OUTCOME_IS(actor, NO_EXCEPTION, try_set_range(actor, partial, "X", 1, 2));
    OUTCOME_IS(actor, E_INVALID_REGION, try_commit(actor, SET(whole, partial)));
    assert_contains(actor->details, "range of Y");
    ck_assert_str_eq(range_of(other, whole, "X"), "[0,10)");
    OUTCOME_IS(actor, NO_EXCEPTION, try_set_range(actor, partial, "Y", 1, 2));
    OUTCOME_IS(actor, NO_EXCEPTION, try_commit(actor, SET(whole, partial)));
    ck_assert_str_eq(range_of(other, whole, "X"), "[20,30)");
    ck_assert_str_eq(range_of(other, partial, "X"), "[1,2)");
}

TEST(modify_regions_changes_all_or_nothing)
{
    uint32_t first = create_region(actor, corner), second = create_region(actor, corner);
    uint32_t foreign = create_region(join("other"), corner);
    Hla__RegionChange *good = change_of(first, "X", 20, 30);
    OUTCOME_IS(actor, E_INVALID_RANGE_BOUND, try_modify(good, change_of(second, "X", 0, 1001)));
    OUTCOME_IS(actor, E_REGION_DOES_NOT_CONTAIN_SPECIFIED_DIMENSION, try_modify(good, change_of(second, "Z", 0, 1)));
    OUTCOME_IS(actor, E_REGION_NOT_CREATED_BY_THIS_FEDERATE, try_modify(good, change_of(foreign, "X", 0, 1)));
    OUTCOME_IS(actor, E_INVALID_REGION, try_modify(good, change_of(UNUSED, "X", 0, 1)));
    OUTCOME_IS(actor, E_INVALID_REGION, try_modify(good, change_of(new_region(actor, "X Y"), "X", 0, 1)));
    ck_assert_str_eq(range_of(actor, first, "X"), "[0,10)");
    OUTCOME_IS(actor, NO_EXCEPTION, try_modify(good, change_of(second, "Y", 40, 50)));
    ck_assert_str_eq(range_of(actor, first, "X"), "[20,30)");
    ck_assert_str_eq(range_of(actor, second, "X"), "[0,10)");
    ck_assert_str_eq(range_of(actor, second, "Y"), "[40,50)");
}

TEST(only_its_creator_changes_or_deletes_a_region)
{
    struct actor *other = join("other");
    uint32_t region = create_region(actor, corner);
    OUTCOME_IS(other, E_REGION_NOT_CREATED_BY_THIS_FEDERATE, try_set_range(other, region, "X", 0, 1));
    OUTCOME_IS(other, E_REGION_NOT_CREATED_BY_THIS_FEDERATE, try_commit(other, set_of(region)));
    REFUSED(other, E_REGION_NOT_CREATED_BY_THIS_FEDERATE, CALL_DELETE_REGION, HANDLE(boxed(region)));
    resign(actor, RESIGN_NO_ACTION);
    REFUSED(other, E_INVALID_REGION, CALL_GET_DIMENSION_HANDLE_SET, HANDLE(boxed(region)));
}

TEST(a_region_is_deleted_only_once_it_is_out_of_use)
{
    uint32_t region = create_region(actor, corner);
    subscribe_interaction(actor, "Ping", region);
    REFUSED(actor, E_REGION_IN_USE_FOR_UPDATE_OR_SUBSCRIPTION, CALL_DELETE_REGION, HANDLE(boxed(region)));
    uint32_t tank = spawn_tank(actor, "t1", region);
    unsubscribe_interaction(actor, "Ping", region);
    REFUSED(actor, E_REGION_IN_USE_FOR_UPDATE_OR_SUBSCRIPTION, CALL_DELETE_REGION, HANDLE(boxed(region)));
    delete_object(actor, tank, UNTIMED);
    MUST(actor, CALL_DELETE_REGION, HANDLE(boxed(region)));
    REFUSED(actor, E_INVALID_REGION, CALL_DELETE_REGION, HANDLE(boxed(region)));
    ck_assert_uint_ne(create_region(actor, corner), region);
}
