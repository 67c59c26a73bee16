/* What rtid tells publishers under the schemes that filter at the sender. */
#include "tests/support/steps.h"

static struct actor *publisher, *subscriber;
static uint32_t place, view;

FIXTURE(world_begin, world_end);

static void start_apart(const struct scheme *scheme)
{
    world.presets.general.ddm.scheme = scheme;
    subscriber = join("subscriber");
    publisher = join_with_settings("publisher", EXTENSIONS_SETTING);
    place = create_region(publisher, (struct box){0, 10, 0, 10});
    view = create_region(subscriber, (struct box){50, 60, 0, 10});
    spawn_tank(publisher, "tank", place);
    subscribe_attributes(subscriber, "Vehicle", "Position", view);
}

/* Takes the actor's callbacks, and returns the last filter of this kind among them, or NULL. */
static const Hla__Filter *news(struct actor *actor, Hla__Filter__Kind kind)
{
    const Hla__Filter *last = NULL;
    for (const struct callback *callback; (callback = take_callback(actor));) {
        const Hla__Filters *filters = callback->arguments;
        for (size_t i = 0; callback->number == CALLBACK_CHANGE_FILTERS && i < filters->n_filters; i++)
            if (filters->filters[i]->kind == kind)
                last = filters->filters[i];
    }
    return last;
}

static void check_box(const Hla__Extents *extents, struct box box)
{
    ck_assert_uint_eq(extents->n_bounds, 4);
    ck_assert_mem_eq(extents->bounds, &box, sizeof box);
}

TEST(an_agent_follows_its_region_until_the_subscription_ends)
{
    start_apart(&scheme_agent);
    check_box(news(publisher, HLA__FILTER__KIND__AGENT)->agent->extents, (struct box){50, 60, 0, 10});
    uint64_t before = world_federation()->meter.filter_messages;
    move(subscriber, view, (struct box){70, 80, 0, 10}, UNTIMED);
    check_box(news(publisher, HLA__FILTER__KIND__AGENT)->agent->extents, (struct box){70, 80, 0, 10});
    ck_assert_uint_eq(world_federation()->meter.filter_messages, before + 1);

    actor_drop(subscriber);
    const Hla__Filter *withdrawal = news(publisher, HLA__FILTER__KIND__AGENT);
    ck_assert_uint_eq(withdrawal->handle, view);
    ck_assert_ptr_null(withdrawal->agent);
}

TEST(agents_go_only_to_publishers_of_a_matching_class)
{
    start_apart(&scheme_agent);
    struct actor *other = join_with_settings("other", EXTENSIONS_SETTING);
    publish_interaction(other, "Ping.Echo");
    ck_assert_ptr_null(news(other, HLA__FILTER__KIND__AGENT));
    spawn_tank(other, "second", 0);
    ck_assert_uint_eq(news(other, HLA__FILTER__KIND__AGENT)->handle, view);
}

TEST(an_agent_with_a_long_plan_may_be_anywhere)
{
    start_apart(&scheme_agent);
    for (int time = 1; time <= 8; time++)
        move(subscriber, view, (struct box){70, 80, 0, 10}, time);
    ck_assert_ptr_null(news(publisher, HLA__FILTER__KIND__AGENT)->agent->extents);
    request_advance(subscriber, 8);
    check_box(news(publisher, HLA__FILTER__KIND__AGENT)->agent->extents, (struct box){70, 80, 0, 10});
}

TEST(a_publisher_hears_of_true_intersections_only)
{
    start_apart(&scheme_optimized_grid);
    const Hla__RegionFilter *region = news(publisher, HLA__FILTER__KIND__REGION)->region;
    ck_assert_int_eq(region->test, HLA__REGION_FILTER__TEST__INTERSECTIONS);
    ck_assert_uint_eq(region->n_intersections, 0);
    move(subscriber, view, (struct box){10, 20, 0, 10}, UNTIMED);
    ck_assert_ptr_null(take_callback(publisher));

    move(subscriber, view, (struct box){7, 20, 2, 4}, UNTIMED);
    region = news(publisher, HLA__FILTER__KIND__REGION)->region;
    ck_assert_uint_eq(region->n_intersections, 1);
    check_box(region->intersections[0]->extents, (struct box){7, 10, 2, 4});
    move(subscriber, view, (struct box){10, 20, 0, 10}, UNTIMED);
    ck_assert_uint_eq(news(publisher, HLA__FILTER__KIND__REGION)->region->n_intersections, 0);
}

TEST(a_region_with_very_many_intersections_is_always_sent_with)
{
    start_apart(&scheme_optimized_grid);
    for (int i = 0; i < 65; i++)
        subscribe_attributes(subscriber, "Vehicle", "Position",
                             view = create_region(subscriber, (struct box){0, 5, 0, 5}));
    ck_assert_int_eq(news(publisher, HLA__FILTER__KIND__REGION)->region->test, HLA__REGION_FILTER__TEST__ALWAYS_SEND);
    unsubscribe_attributes(subscriber, "Vehicle", "Position", view);
    ck_assert_uint_eq(news(publisher, HLA__FILTER__KIND__REGION)->region->n_intersections, 64);
}

TEST_LOOP(a_stock_client_gets_no_filters, 2)
{
    start_apart(_i ? &scheme_agent : &scheme_optimized_grid);
    spawn_tank(subscriber, "stock", view);
    subscribe_attributes(publisher, "Vehicle", "Position", place);
    for (const struct callback *callback; (callback = take_callback(subscriber));)
        ck_assert_int_lt(callback->number, FIRST_EXTENSION);
    ck_assert_uint_gt(world_federation()->meter.filter_messages, 0);
}

TEST(nothing_is_filtered_under_relaxed_ddm)
{
    world.fom = battlefield_with_switches("<allowRelaxedDDM isEnabled=\"true\"/>");
    start_apart(&scheme_agent);
    ck_assert_uint_eq(world_federation()->meter.filter_messages, 0);
}

TEST(a_management_interaction_is_sent_though_no_federate_wants_it)
{
    start_apart(&scheme_agent);
    news(publisher, HLA__FILTER__KIND__INTERACTION_CLASS);
    publish_interaction(publisher, "HLAmanager.HLAfederate.HLAadjust.HLAsetTiming");
    ck_assert_uint_eq(news(publisher, HLA__FILTER__KIND__INTERACTION_CLASS)->published->n_wanted_everywhere, 1);
}
