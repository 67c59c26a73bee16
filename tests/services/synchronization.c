#include "tests/services/support.h"

#define ANNOUNCED "announceSynchronizationPoint go #tag"
#define REGISTERED "synchronizationPointRegistrationSucceeded go"
#define SYNCHRONIZED "federationSynchronized go"

static struct actor *a, *b, *c;

static void begin(void)
{
    world_begin();
    a = join("a");
    b = join("b");
    c = join("c");
}

FIXTURE(begin, world_end);

static enum exception try_register(struct actor *actor, Hla__HandleSet *set)
{
    return try_call(actor, CALL_REGISTER_FEDERATION_SYNCHRONIZATION_POINT + (set != NULL),
                    &(Hla__SynchronizationPoint){.label = "go", .tag = text_span("tag"), .federates = set});
}

static void register_point(struct actor *actor, Hla__HandleSet *set)
{
    OUTCOME_IS(actor, NO_EXCEPTION, try_register(actor, set));
}

static enum exception try_achieve(struct actor *actor, bool successfully)
{
    return try_call(actor, CALL_SYNCHRONIZATION_POINT_ACHIEVED,
                    &(Hla__SynchronizationAchieved){.label = "go", .successfully = successfully});
}

static void achieve(struct actor *actor, bool successfully)
{
    OUTCOME_IS(actor, NO_EXCEPTION, try_achieve(actor, successfully));
}

TEST_LOOP(a_point_for_all_waits_for_late_joiners_too, 2)
{
    register_point(a, _i ? new_message(&hla__handle_set__descriptor) : NULL);
    achieve(a, true);
    achieve(b, true);
    struct actor *late = join("late");
    achieve(c, true);
    EXPECT(a, REGISTERED "; " ANNOUNCED);
    achieve(late, true);
    EXPECT(a, SYNCHRONIZED);
    EXPECT(late, ANNOUNCED "; " SYNCHRONIZED);
    EXPECT(join("later"), "");
}

TEST(a_point_with_a_set_concerns_only_that_set)
{
    register_point(a, SET(b->handle, c->handle));
    struct actor *late = join("late");
    OUTCOME_IS(a, E_SYNCHRONIZATION_POINT_LABEL_NOT_ANNOUNCED, try_achieve(a, true));
    achieve(b, true);
    OUTCOME_IS(b, E_SYNCHRONIZATION_POINT_LABEL_NOT_ANNOUNCED, try_achieve(b, true));
    achieve(c, true);
    EXPECT(a, REGISTERED);
    EXPECT(b, ANNOUNCED "; " SYNCHRONIZED);
    EXPECT(late, "");
}

TEST(nobody_waits_for_a_federate_that_has_left)
{
    register_point(b, NULL);
    achieve(a, true);
    resign(b, RESIGN_NO_ACTION);
    EXPECT(a, ANNOUNCED);
    actor_drop(c);
    EXPECT(a, SYNCHRONIZED);
    EXPECT(b, REGISTERED "; " ANNOUNCED);
}

TEST(those_who_failed_are_named)
{
    register_point(b, NULL);
    achieve(a, true);
    achieve(b, false);
    achieve(c, true);
    next_callback(a, CALLBACK_ANNOUNCE_SYNCHRONIZATION_POINT);
    const Hla__Synchronized *outcome = next_callback(a, CALLBACK_FEDERATION_SYNCHRONIZED);
    ck_assert_uint_eq(outcome->failed->n_handles, 1);
    ck_assert_uint_eq(unbox_handle(outcome->failed->handles[0]), b->handle);
}

TEST(a_label_is_taken_until_its_point_is_over)
{
    register_point(a, SET(c->handle));
    register_point(b, NULL);
    EXPECT(b, "synchronizationPointRegistrationFailed go 0");
    resign(c, RESIGN_NO_ACTION);
    register_point(b, NULL);
    EXPECT(b, REGISTERED "; " ANNOUNCED);
}

TEST(every_member_of_a_set_must_be_joined)
{
    resign(c, RESIGN_NO_ACTION);
    register_point(a, SET(b->handle, c->handle));
    EXPECT(a, "synchronizationPointRegistrationFailed go 1");
    OUTCOME_IS(a, E_INVALID_FEDERATE_HANDLE, try_register(a, SET(b->handle, UNUSED)));
    EXPECT(b, "");
}
