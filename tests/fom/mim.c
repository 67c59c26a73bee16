/* The built-in standard MIM. */
#include "tests/fom/support.h"

FIXTURE(create_model, destroy_model);

#define TANK \
    MODULE(OBJECTS(OBJECT("Tank", ATTRIBUTE("Fuel", ""))) INTERACTIONS(INTERACTION("Fire", "")) DIMENSION("X", ""))
#define FEDERATE "HLAmanager.HLAfederate"

static const struct {
    enum class_kind kind;
    uint32_t dimensions;
    const char *class, *member;
} names[] = {
    {OBJECT_CLASS, 1, FEDERATE, "HLAfederateHandle"},
    {OBJECT_CLASS, 1, FEDERATE, "HLAconveyProducingFederate"},
    {OBJECT_CLASS, 1, FEDERATE, "HLAdirectedInteractionsSent"},
    {OBJECT_CLASS, 0, "HLAobjectRoot.HLAmanager.HLAfederation", "HLAcurrentFDD"},
    {INTERACTION_CLASS, 0, FEDERATE ".HLAadjust.HLAsetTiming", "HLAreportPeriod"},
    {INTERACTION_CLASS, 0, FEDERATE ".HLAadjust.HLAsetServiceReporting", "HLAreportingState"},
    {INTERACTION_CLASS, 0, FEDERATE ".HLArequest.HLArequestDirectedInteractionsSent", "HLAfederate"},
    {INTERACTION_CLASS, 1, FEDERATE ".HLAreport.HLAreportFederateLost", "HLAfaultDescription"},
    {INTERACTION_CLASS, 2, FEDERATE ".HLAreport.HLAreportServiceInvocation", "HLAreturnedArgument"},
    {INTERACTION_CLASS, 2, FEDERATE ".HLAreport.HLAreportServiceInvocation", "HLAreturnedArguments"},
    {INTERACTION_CLASS, 0, FEDERATE ".HLAservice.HLAchangeInteractionOrderType", "HLAsendOrder"},
    {INTERACTION_CLASS, 0, "HLAmanager.HLAfederation.HLAreport.HLAreportMIMdata", "HLAMIMdata"},
};

TEST_LOOP(the_mims_names_resolve_whether_or_not_it_was_passed_as_a_module, 3)
{
    char *mim = fom_write_mim();
    assert_contains(mim, "HLAreportFederateLost");
    if (_i == 1)
        LOAD(mim, TANK);
    LOAD(TANK);
    if (_i == 2)
        LOAD(mim);
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        const struct fom_class *class = class_named(names[i].kind, names[i].class);
        ck_assert_msg(fom_member_named(fom, class, names[i].member), "no %s", names[i].member);
        ck_assert_uint_eq(class->available_dimensions.count, names[i].dimensions);
        ck_assert(class->order == ORDER_RECEIVE && class->transportation == FOM_RELIABLE);
    }
    ck_assert_uint_eq(dimension_named("HLAserviceGroup")->upper_bound, 7);
    ck_assert_uint_eq(dimension_named("HLAobjectInstance")->upper_bound, UINT32_MAX);
    free(mim);
}

TEST(the_first_modules_get_their_handles_before_the_mim)
{
    LOAD(TANK);
    ck_assert_uint_eq(class_named(OBJECT_CLASS, "Tank")->handle, 2);
    ck_assert_uint_eq(attribute_named("Tank", "Fuel")->handle, 2);
    ck_assert_uint_eq(class_named(INTERACTION_CLASS, "Fire")->handle, 2);
    ck_assert_uint_eq(dimension_named("X")->handle, 1);
    ck_assert_uint_eq(class_named(OBJECT_CLASS, "HLAmanager")->handle, 3);
}

#define RESTATED(delivery, bound)                                                                                      \
    MODULE(OBJECTS(                                                                                                    \
        OBJECT("HLAmanager", OBJECT("HLAfederate", ATTRIBUTE("HLAlookahead", delivery) ATTRIBUTE("Load", TIMESTAMP)))) \
               INTERACTIONS(INTERACTION("HLAmanager", delivery INTERACTION("Ping", TIMESTAMP)))                        \
                   DIMENSION("Federate", "") DIMENSION("HLAfederate", TAG(upperBound, bound)))

TEST(a_module_may_extend_the_mim_but_restates_it_in_vain)
{
    LOAD(RESTATED(TIMESTAMP BEST_EFFORT ALONG("Federate"), "5"), RESTATED(RECEIVE, "6"));
    LOAD(RESTATED(BEST_EFFORT, "7"));
    const struct fom_member *lookahead = attribute_named(FEDERATE, "HLAlookahead");
    ck_assert(lookahead->order == ORDER_RECEIVE && lookahead->transportation == FOM_RELIABLE);
    ck_assert(lookahead->dimensions.count == 1 &&
              lookahead->dimensions.items[0] == dimension_named("HLAfederate")->handle);
    const struct fom_class *manager = class_named(INTERACTION_CLASS, "HLAmanager");
    ck_assert(manager->order == ORDER_RECEIVE && manager->transportation == FOM_RELIABLE &&
              manager->dimensions.count == 0);
    ck_assert_uint_eq(dimension_named("HLAfederate")->upper_bound, UINT32_MAX);
    ck_assert_int_eq(attribute_named(FEDERATE, "Load")->order, ORDER_TIMESTAMP);
    ck_assert_int_eq(class_named(INTERACTION_CLASS, "HLAmanager.Ping")->order, ORDER_TIMESTAMP);
}

TEST(a_member_may_share_its_name_with_one_of_the_mims)
{
    LOAD(MODULE(OBJECTS(ATTRIBUTE("HLAlookahead", ""))));
    ck_assert_ptr_ne(attribute_named(FEDERATE, "HLAlookahead"), attribute_named("HLAobjectRoot", "HLAlookahead"));
}
