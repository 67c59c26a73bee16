/* Calls that would pass a limit, and what a federate cannot reach. */
#include "tests/support/text.h"
#include "tests/support/transcript.h"

FIXTURE(world_begin, world_end);

#define LIMITS (world.sessions.executive.limits)

enum { MOST_TRIES = 1000 };

static enum exception try_create(struct actor *actor, const char *name, const char *fom)
{
    return try_call(actor, CALL_CREATE_FEDERATION_EXECUTION_WITH_MODULES,
                    &(Hla__CreateWithModules){.federation = (char *)name, .modules = modules_of(fom)});
}

TEST_LOOP(federations_are_limited_and_only_a_client_with_the_extensions_gets_their_exception, 2)
{
    LIMITS.federations = 1;
    struct actor *actor = actor_connect();
    actor->session->peer.has_extensions = _i;
    OUTCOME_IS(actor, NO_EXCEPTION, try_create(actor, "one", world.fom));
    OUTCOME_IS(actor, _i ? E_LIMIT_EXCEEDED : E_RTI_INTERNAL_ERROR, try_create(actor, "two", world.fom));
    assert_contains(actor->details, "limit of 1 federations (max-federations)");
    MUST(actor, CALL_DESTROY_FEDERATION_EXECUTION, NAME("one"));
    OUTCOME_IS(actor, NO_EXCEPTION, try_create(actor, "two", world.fom));
}

TEST(the_size_and_nesting_of_modules_are_limited_as_configured)
{
    struct actor *actor = actor_connect();
    LIMITS.fom_bytes = 1024;
    OUTCOME_IS(actor, E_ERROR_READING_FOM, try_create(actor, "f", world.fom));
    assert_contains(actor->details, "limit of 1 KiB, unzipped (max-fom-bytes)");
    LIMITS.fom_bytes = MEBIBYTES(1);
    const char *nest = "";
    for (int i = 0; i < 99; i++)
        nest = world_text("<a>%s</a>", nest);
    nest = world_text("<objectModel>%s</objectModel>", nest);
    LIMITS.fom_depth = 99;
    OUTCOME_IS(actor, E_ERROR_READING_FOM, try_create(actor, "f", nest));
    assert_contains(actor->details, "limit of 99 levels (max-fom-depth)");
    LIMITS.fom_depth = 100;
    OUTCOME_IS(actor, NO_EXCEPTION, try_create(actor, "f", nest));
}

TEST(objects_and_reserved_names_are_limited_together)
{
    LIMITS.objects = 2;
    struct actor *actor = join("a");
    uint32_t tank = spawn_tank(actor, "t1", 0);
    REFUSED(actor, E_RTI_INTERNAL_ERROR, CALL_RESERVE_MULTIPLE_OBJECT_INSTANCE_NAMES,
            &(Hla__Names){.n_names = 2, .names = (char *[]){"x", "y"}});
    spawn_tank(actor, "t2", 0);
    Hla__Handle class = {.handle = object_class("Vehicle.Tank")};
    REFUSED(actor, E_RTI_INTERNAL_ERROR, CALL_REGISTER_OBJECT_INSTANCE, &class);
    assert_contains(actor->details, "limit of 2 objects and reserved names (max-objects)");
    REFUSED(actor, E_RTI_INTERNAL_ERROR, CALL_RESERVE_OBJECT_INSTANCE_NAME, NAME("x"));
    delete_object(actor, tank, UNTIMED);
    MUST(actor, CALL_RELEASE_OBJECT_INSTANCE_NAME, NAME("t1"));
    MUST(actor, CALL_REGISTER_OBJECT_INSTANCE, &class);
}

TEST(regions_are_limited_and_handles_never_wrap)
{
    LIMITS.regions = 1;
    struct actor *actor = join("a");
    uint32_t region = create_region(actor, (struct box){0, 1, 0, 1});
    REFUSED(actor, E_RTI_INTERNAL_ERROR, CALL_CREATE_REGION, &(Hla__Handles){.set = set_of(1)});
    assert_contains(actor->details, "limit of 1 regions (max-regions)");
    MUST(actor, CALL_DELETE_REGION, HANDLE(boxed(region)));
    spawn_tank(actor, "t1", 0);
    world_federation()->last_region = world_federation()->last_object = INT32_MAX - 1;
    REFUSED(actor, E_RTI_INTERNAL_ERROR, CALL_CREATE_REGION, &(Hla__Handles){.set = set_of(1)});
    REFUSED(actor, E_RTI_INTERNAL_ERROR, CALL_REGISTER_OBJECT_INSTANCE, HANDLE(object_class("Vehicle.Tank")));
    assert_contains(actor->details, "used up its 2147483646 object handles");
}

/* Returns how many were accepted. */
static uint32_t send_until_refused(struct actor *sender, const char *class, const char *parameter, double time)
{
    const char *values = world_text("%s=%01000d", parameter, 0);
    uint32_t count = 0;
    while (try_interact(sender, class, values, 0, time) == NO_EXCEPTION && count < MOST_TRIES)
        count++;
    ck_assert(count > 30 && count < 66);
    assert_contains(sender->details, "\"laggard\" lags, at time 0, ");
    assert_contains(sender->details, "limit of 64 KiB (max-queued-bytes)");
    return count;
}

TEST_LOOP(past_the_limit_a_timestamped_send_is_refused_with_the_federate_that_lags, 2)
{
    LIMITS.queued_bytes = 64 << 10;
    struct actor *sender = join_regulating("sender", 1), *reader = join_constrained("reader");
    struct actor *laggard = _i ? join_regulating("laggard", 1) : join_constrained("laggard");
    publish_interaction(sender, "Ping");
    publish_interaction(sender, "Chat");
    subscribe_interaction(reader, "Ping", 0);
    request_advance(reader, 20);
    request_advance(sender, 4);
    uint32_t count = send_until_refused(sender, "Ping", "Note", 10), before = reader->callbacks.count;
    struct actor *healthy = join_constrained("healthy");
    subscribe_interaction(healthy, "Chat", 0);
    interact(sender, "Chat", "Text=held", 0, UNTIMED);
    interact(sender, "Chat", world_text("Text=%05000d", 0), 0, UNTIMED);
    resign(healthy, RESIGN_NO_ACTION);
    request_advance(sender, 20);
    request_advance(laggard, 20);
    ck_assert_uint_eq(reader->callbacks.count - before, count + 1);
    ck_assert_uint_eq(world_federation()->logged_bytes, 0);
    interact(sender, "Ping", "Note=again", 0, 30);
}

TEST(what_is_held_for_a_federate_that_does_not_advance_is_limited_for_those_who_send_to_it)
{
    LIMITS.queued_bytes = 64 << 10;
    struct actor *sender = join("sender"), *laggard = join_constrained("laggard");
    publish_interaction(sender, "Ping");
    publish_interaction(sender, "Chat");
    subscribe_interaction(laggard, "Chat", 0);
    uint32_t count = send_until_refused(sender, "Chat", "Text", UNTIMED), before = laggard->callbacks.count;
    interact(sender, "Ping", world_text("Note=%05000d", 0), 0, UNTIMED);
    request_advance(laggard, 1);
    ck_assert_uint_eq(laggard->callbacks.count - before, count + 1);
    interact(sender, "Chat", world_text("Text=%05000d", 0), 0, UNTIMED);
}

TEST(the_past_of_regions_that_is_kept_for_a_laggard_is_limited)
{
    LIMITS.queued_bytes = 4 << 10;
    struct actor *mover = join_regulating("mover", 1), *laggard = join_constrained("laggard");
    uint32_t region = create_region(mover, (struct box){0, 1, 0, 1}), step = 0;
    spawn_tank(mover, "t1", region);
    do
        request_advance(mover, ++step);
    while (try_move(mover, region, (struct box){step, step + 1, 0, 1}, step + 1) == NO_EXCEPTION && step < 100);
    assert_contains(mover->details, "\"laggard\" lags");
    request_advance(laggard, step);
    move(mover, region, (struct box){5, 6, 0, 1}, step + 1);
}

TEST(the_handles_of_one_federation_mean_nothing_in_another)
{
    struct actor *owner = join_regulating("owner", 1), *watcher = join_constrained("watcher");
    uint32_t region = create_region(owner, (struct box){0, 10, 0, 10});
    subscribe_attributes(watcher, "Vehicle", "Position", 0);
    uint32_t tank = spawn_tank(owner, "t1", region);
    uint64_t sent = update(owner, tank, "Position=kept", 5);
    OUTCOME_IS(watcher, E_ATTRIBUTE_NOT_OWNED, try_update(watcher, tank, "Position=forged", UNTIMED));
    OUTCOME_IS(watcher, E_REGION_NOT_CREATED_BY_THIS_FEDERATE, try_move(watcher, region, (struct box){1, 2, 1, 2}, 3));
    world.federation = "other";
    struct actor *stranger = join_regulating("owner", 1);
    OUTCOME_IS(stranger, E_OBJECT_INSTANCE_NOT_KNOWN, try_update(stranger, tank, "Position=forged", 5));
    OUTCOME_IS(stranger, E_INVALID_REGION, try_move(stranger, region, (struct box){1, 2, 1, 2}, 3));
    ck_assert_int_ne(try_retract(stranger, sent), NO_EXCEPTION);
    REFUSED(stranger, E_FEDERATES_CURRENTLY_JOINED, CALL_DESTROY_FEDERATION_EXECUTION, NAME("exercise"));
    world.federation = "exercise";
    request_advance(owner, 10);
    request_advance(watcher, 10);
    EXPECT(watcher, "discover t1 Vehicle; reflect t1 Position=kept @5; grant 10");
}
