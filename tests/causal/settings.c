/* Choosing causal order. */
#include "tests/support/modules.h"
#include "tests/support/steps.h"

FIXTURE(world_begin, world_end);

static bool is_causal(enum class_kind kind, const char *name)
{
    return class_state(world_federation(), fom_class_named(world_federation()->fom, kind, name))->causal;
}

TEST(a_class_takes_the_order_of_the_nearest_class_that_has_one)
{
    configure("Order", "Causal");
    configure("order.Ping", "causal");
    configure("ORDER.Ping", "receive");
    configure("order.HLAobjectRoot.Vehicle.Tank", "receive");
    configure("order.Missing", "receive");
    join("a");
    ck_assert(is_causal(INTERACTION_CLASS, "Chat") && is_causal(OBJECT_CLASS, "Vehicle"));
    ck_assert(!is_causal(INTERACTION_CLASS, "Ping") && !is_causal(INTERACTION_CLASS, "Ping.Echo"));
    ck_assert(!is_causal(OBJECT_CLASS, "Vehicle.Tank"));
}

TEST(a_setting_waits_for_the_module_that_brings_its_class)
{
    configure("order.Flare", "causal");
    join("a");
    const char *module = MODULE(INTERACTIONS(INTERACTION("Flare", RECEIVE)));
    MUST(actor_connect(), CALL_JOIN_FEDERATION_EXECUTION_WITH_MODULES,
         &(Hla__Join){.federate_type = "b", .federation = "exercise", .modules = modules_of(module)});
    ck_assert(is_causal(INTERACTION_CLASS, "Flare") && !is_causal(INTERACTION_CLASS, "Chat"));
}

static const char *const refusals[][3] = {
    {"order", "timestamp",
     "order must be receive or causal (the FOM and the federates choose timestamp order), not \"timestamp\""},
    {"order.Fire", "",
     "order.Fire must be receive or causal (the FOM and the federates choose timestamp order), not \"\""},
    {"order.", "causal", "\"order.\" must end with the name of a class, as in order.Fire"},
};

TEST_LOOP(a_bad_setting_is_explained, COUNT_OF(refusals))
{
    struct setting_problem problem;
    ck_assert(!federation_settings_set(&world.presets.general, refusals[_i][0], refusals[_i][1], &problem));
    ck_assert_str_eq(problem.message, refusals[_i][2]);
}
