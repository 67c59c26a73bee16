/* The scheduling service and the priority settings, as a federate sees them. */
#include "rtid/federation/priorities.h"
#include "tests/support/modules.h"
#include "tests/support/pacing.h"

FIXTURE(pacing_begin, world_end);

#define DESCRIBE(actor, ...) MUST(actor, CALL_DESCRIBE_TRAFFIC, traffic(__VA_ARGS__))
#define REFUSAL_SAYS(actor, part) ck_assert_msg(strstr((actor)->details, part), "%s", (actor)->details)

static const Hla__Schedule *schedule_of(struct actor *actor)
{
    return MUST(actor, CALL_QUERY_SCHEDULE, NOTHING);
}

/* Each entry as priority/response time. */
static const char *summary(struct actor *actor)
{
    const Hla__Schedule *schedule = schedule_of(actor);
    const char *text = schedule->policy;
    for (size_t i = 0; i < schedule->n_entries; i++)
        text =
            world_text("%s %u/%u", text, schedule->entries[i]->priority, (unsigned)schedule->entries[i]->response_time);
    return text;
}

static struct urgency urgency_of(const char *class, const char *attribute)
{
    const struct federation *federation = world_federation();
    const struct fom_class *found =
        fom_class_named(federation->fom, attribute ? OBJECT_CLASS : INTERACTION_CLASS, class);
    return priorities_urgency(federation->priorities, found,
                              attribute ? fom_member_named(federation->fom, found, attribute)->handle : 0);
}

TEST(descriptions_bring_lanes_until_they_are_withdrawn_or_their_federate_resigns)
{
    struct actor *a = join("a"), *b = join("b");
    ck_assert(!a->session->peer.has_lanes);
    DESCRIBE(a, "Chat", NULL, 5000, 300);
    DESCRIBE(b, "Ping", NULL, 1000, 100);
    ck_assert_str_eq(summary(a), "rate-monotonic 1/400 2/400");
    ck_assert(a->session->peer.has_lanes && join("late")->session->peer.has_lanes);
    DESCRIBE(a, "Chat", NULL, 500, 200);
    ck_assert_str_eq(summary(a), "rate-monotonic 1/300 2/300");
    ck_assert_uint_eq(urgency_of("Chat", NULL).priority, 2);

    REFUSED(a, E_INVALID_ARGUMENT, CALL_WITHDRAW_TRAFFIC, traffic("Ping", NULL, 0, 0));
    REFUSAL_SAYS(a, "\"a\" has not described HLAinteractionRoot.Ping");
    resign(b, RESIGN_NO_ACTION);
    ck_assert_str_eq(summary(a), "rate-monotonic 1/200");
    MUST(a, CALL_WITHDRAW_TRAFFIC, traffic("Chat", NULL, 0, 0));
    ck_assert(!sessions_have_lanes(&world.sessions));
}

TEST(a_refusal_names_what_would_miss_and_changes_nothing)
{
    struct actor *a = join("a"), *b = join("b");
    DESCRIBE(a, "Vehicle", "Position", 1000, 100);
    REFUSED(b, E_NOT_SCHEDULABLE, CALL_DESCRIBE_TRAFFIC, traffic("Chat", NULL, 100000, 950));
    ck_assert_str_eq(b->details, "HLAobjectRoot.Vehicle.Position, as \"a\" describes it, would miss its deadline of "
                                 "1000 us by 50 us under rate-monotonic scheduling");
    DESCRIBE(b, "Chat", NULL, 2000, 800);
    REFUSED(b, E_NOT_SCHEDULABLE, CALL_DESCRIBE_TRAFFIC, traffic("Ping", NULL, 1500, 800));
    REFUSAL_SAYS(b, "would miss its deadline");
    REFUSED(a, E_NOT_SCHEDULABLE, CALL_DESCRIBE_TRAFFIC, traffic("Vehicle", "Position", 100, 150));
    REFUSAL_SAYS(a, "needs 150% of the time");
    ck_assert_str_eq(summary(a), "rate-monotonic 2/900 1/900");
}

TEST(descriptions_that_overlap_share_a_priority_and_add_their_loads)
{
    configure("scheduling", "Deadline-Monotonic");
    struct actor *a = join("a"), *b = join("b");
    DESCRIBE(a, "Vehicle", "Position Heading", 9000, 10);
    DESCRIBE(a, "Vehicle", "Name", 5000, 20);
    DESCRIBE(b, "Vehicle", "Heading", 1000, 40);
    ck_assert_str_eq(summary(a), "deadline-monotonic 2/70 1/70 2/70");
    ck_assert_uint_eq(urgency_of("Vehicle.Tank", "Heading").deadline, 1000);
    ck_assert_uint_eq(urgency_of("Vehicle.Tank", "Position").deadline, 9000);
    ck_assert_uint_eq(urgency_of("Vehicle.Tank", "Fuel").priority, 0);
}

TEST(a_bad_description_is_refused_with_its_fault)
{
    struct actor *a = join("a");
    REFUSED(a, E_INVALID_ARGUMENT, CALL_DESCRIBE_TRAFFIC, traffic("Chat", NULL, 0, 1));
    REFUSAL_SAYS(a, "the period must be from 1 us to an hour");
    REFUSED(a, E_INVALID_ARGUMENT, CALL_DESCRIBE_TRAFFIC, traffic("Chat", NULL, 1, UINT64_MAX));
    REFUSAL_SAYS(a, "worst-case time");
    REFUSED(a, E_ATTRIBUTE_NOT_DEFINED, CALL_DESCRIBE_TRAFFIC, traffic("Vehicle", "Fuel", 9, 1));
    REFUSED(a, E_OBJECT_CLASS_NOT_DEFINED, CALL_DESCRIBE_TRAFFIC, &(Hla__Traffic){.object_class = boxed(99)});
    REFUSED(a, E_INVALID_ARGUMENT, CALL_DESCRIBE_TRAFFIC, &(Hla__Traffic){0});
    ck_assert_str_eq(summary(a), "rate-monotonic");
}

TEST(the_nearest_class_decides_and_a_description_beats_a_setting)
{
    configure("priority.HLAinteractionRoot", "9");
    configure("priority.Ping", "200");
    configure("priority.Ping", "7");
    configure("priority.Ping.Echo", "0");
    configure("priority.Vehicle", "4");
    configure("priority.Vehicle.Name", "2");
    struct actor *a = join("a");
    ck_assert_str_eq(summary(a), "rate-monotonic 9/0 7/0 0/0 4/0 2/0");
    ck_assert_uint_eq(urgency_of("Chat", NULL).priority, 9);
    ck_assert_uint_eq(urgency_of("Ping.Echo", NULL).priority, 0);
    ck_assert_uint_eq(urgency_of("Vehicle.Tank", "Fuel").priority, 4);
    ck_assert_uint_eq(urgency_of("Vehicle.Tank", "Name").priority, 2);
    DESCRIBE(a, "Vehicle", "", 1000, 1);
    ck_assert_uint_eq(urgency_of("Vehicle.Tank", "Name").priority, 1);
}

TEST(a_setting_waits_for_the_module_that_brings_its_class)
{
    configure("priority.Alarm", "5");
    struct actor *a = join("a"), *b = actor_connect();
    ck_assert_str_eq(schedule_of(a)->unmatched_names[0], "Alarm");
    ck_assert(!a->session->peer.has_lanes);
    MUST(b, CALL_JOIN_FEDERATION_EXECUTION_WITH_NAME_AND_MODULES,
         &(Hla__JoinWithName){.federate = "b",
                              .federation = (char *)world.federation,
                              .modules = modules_of(MODULE(INTERACTIONS(INTERACTION("Alarm", RECEIVE))))});
    ck_assert_uint_eq(schedule_of(a)->n_unmatched_names, 0);
    ck_assert(a->session->peer.has_lanes && b->session->peer.has_lanes);
    ck_assert_uint_eq(urgency_of("Alarm", NULL).priority, 5);
}

TEST(priority_settings_have_a_limit_that_is_named)
{
    struct setting_problem problem;
    int count = 0;
    while (federation_settings_set(&world.presets.general, world_text("priority.%0126d", count), "1", &problem))
        count++;
    ck_assert_int_eq(count, 128);
    ck_assert_ptr_nonnull(strstr(problem.message, "16 KiB"));
    configure(world_text("priority.%0126d", 5), "2");
}
