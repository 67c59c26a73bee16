/* The status, its metrics and table, and what the log says of stalls and calls. */
#include "rtid/base/log.h"
#include "rtid/monitor/status.h"
#include "rtid/monitor/watch.h"
#include "tests/support/files.h"
#include "tests/support/pacing.h"
#include "tests/support/text.h"

static json_t *status;
static struct capture errors;

static void begin(void)
{
    pacing_begin();
    now = SECOND;
    errors = capture_begin();
    log_set_level(LOG_WARNING);
}

static void end(void)
{
    json_decref(status);
    world_end();
    capture_end(errors);
}

FIXTURE(begin, end);

/* Since the last time. */
static const char *logged(void)
{
    static size_t seen;
    const char *text = world_text("%s", captured(errors) + seen);
    seen += strlen(text);
    return text;
}

static const json_t *look(void)
{
    json_decref(status);
    status = status_of(&world.sessions);
    return json_array_get(json_object_get(status, "federations"), 0);
}

static const char *written_by(void (*write)(const json_t *, FILE *))
{
    char *text = world_alloc(1 << 16);
    FILE *out = fmemopen(text, (1 << 16) - 1, "w");
    look();
    write(status, out);
    fclose(out);
    return text;
}

static const char *federate_says(size_t index, const char *key)
{
    const json_t *value = json_object_get(json_array_get(json_object_get(look(), "federates"), index), key);
    ck_assert_ptr_nonnull(value);
    return json_is_integer(value) ? world_text("%lld", (long long)json_integer_value(value))
                                  : world_text("%s", json_is_null(value) ? "null" : json_string_value(value));
}

/* Returns whether rtid would look again. */
static bool watch_for(int seconds)
{
    bool again = true;
    for (int i = 0; i < seconds; i++, now += SECOND)
        again = watch_federations(&world.sessions);
    return again;
}

TEST(when_one_regulator_never_advances_the_status_names_it_and_its_bound)
{
    struct actor *busy = join_with_both("busy", 1), *idle = join_regulating("idle", 2.5);
    publish_interaction(idle, "Ping");
    subscribe_interaction(busy, "Ping", 0);
    interact(idle, "Ping", "Note=n", 0, 7);
    request_next_message(busy, 10);
    ck_assert_str_eq(federate_says(0, "waits_for"), "idle");
    ck_assert_str_eq(federate_says(0, "request"), "nextMessageRequest");
    ck_assert_str_eq(federate_says(0, "bound"), "8");
    ck_assert_str_eq(federate_says(0, "queued_messages"), "1");
    ck_assert_str_eq(federate_says(1, "waits_for"), "null");
    ck_assert_str_eq(federate_says(1, "lookahead"), "2.5");
    assert_contains(written_by(status_write_table), "Time is held at 2.5 by \"idle\", which has not asked to advance.");
    const char *metrics = written_by(status_write_metrics);
    assert_contains(metrics, "rtid_federate_waiting{federation=\"exercise\",federate=\"busy\",holder=\"idle\"} 1\n");
    assert_contains(metrics, "rtid_federate_bound{federation=\"exercise\",federate=\"idle\"} 2.5\n");
    assert_contains(metrics, "rtid_federation_messages_sent_total{federation=\"exercise\"} 1\n");
    request_advance(idle, 20);
    ck_assert_str_eq(federate_says(0, "waits_for"), "null");
    ck_assert_str_eq(federate_says(0, "time"), "7");
}

static void request_save(struct actor *actor)
{
    MUST(actor, CALL_REQUEST_FEDERATION_SAVE, NAME("s"));
}

TEST(a_flush_that_waits_for_a_save_shows_the_time_that_was_asked_for)
{
    struct actor *flusher = join_constrained("flusher");
    join_with_both("slow", 1);
    request_save(flusher);
    time_call(flusher, CALL_FLUSH_QUEUE_REQUEST, 9);
    ck_assert_str_eq(federate_says(0, "request"), "flushQueueRequest");
    ck_assert_str_eq(federate_says(0, "requested_time"), "9");
}

TEST(a_federate_that_is_lost_during_a_save_shows_until_its_end)
{
    struct actor *survivor = join("survivor"), *victim = join("victim");
    request_save(survivor);
    actor_drop(victim);
    watch_for(1);
    ck_assert_str_eq(federate_says(1, "condition"), "is lost, and resigns when the save has ended");
    assert_contains(logged(), "goes on being saved as \"s\", without \"victim\"");
}

TEST(a_stall_that_lasts_is_logged_once_and_slow_progress_never)
{
    struct actor *waiter = join_constrained("waiter"), *slow = join_regulating("slow", 1);
    ck_assert(!watch_for(20));
    request_advance(waiter, 100);
    for (int time = 1; time <= 3; time++) {
        ck_assert(watch_for(9));
        request_advance(slow, time);
    }
    ck_assert_str_eq(logged(), "");
    ck_assert(!watch_for(11));
    assert_contains(logged(), "\"waiter\" waits for \"slow\", whose bound is 4 and which has not asked to advance\n");
    watch_for(100);
    ck_assert_str_eq(logged(), "");
}

TEST(of_two_holders_with_one_bound_the_second_is_logged_once_the_first_has_moved)
{
    struct actor *waiter = join_constrained("waiter"), *first = join_regulating("first", 1);
    join_regulating("second", 1);
    request_advance(waiter, 100);
    watch_for(11);
    assert_contains(logged(), "waits for \"first\"");
    request_advance(first, 50);
    watch_for(11);
    assert_contains(logged(), "waits for \"second\"");
}

TEST(an_open_point_shows_who_is_missing)
{
    struct actor *first = join("first");
    join("second");
    MUST(first, CALL_REGISTER_FEDERATION_SYNCHRONIZATION_POINT, &(Hla__SynchronizationPoint){.label = "go"});
    MUST(first, CALL_SYNCHRONIZATION_POINT_ACHIEVED, &(Hla__SynchronizationAchieved){.label = "go"});
    assert_contains(written_by(status_write_table), "The point \"go\" waits for 1 of 2: \"second\"\n");
    watch_for(11);
    assert_contains(logged(), "point \"go\" in \"exercise\" waits for 1 of 2 federates, such as \"second\"");
}

TEST(a_stuck_reader_is_shown_and_logged)
{
    struct actor *sender, *reader;
    join_stalled_chat(&sender, &reader);
    interact(sender, "Chat", world_text("Text=%01100000d", 0), 0, UNTIMED);
    ck_assert_str_eq(federate_says(0, "paused_for"), "reader");
    ck_assert_int_gt(strtol(federate_says(1, "unread_bytes"), NULL, 10), 1100000);
    watch_for(11);
    assert_contains(logged(), "\"reader\" in \"exercise\" reads nothing, and so holds up \"sender\"");
}

TEST(rates_follow_the_traffic_and_objects_are_counted)
{
    struct actor *actor = join("a");
    uint32_t tank = spawn_tank(actor, "t1", 0);
    delete_object(actor, spawn_tank(actor, "t2", 0), UNTIMED);
    watch_for(1);
    for (int i = 0; i < 30; i++)
        update(actor, tank, "Name=n", UNTIMED);
    assert_contains(written_by(status_write_table), "1 objects, 0 regions, 0 bytes queued; 30 sent and 0 delivered");
    watch_for(1);
    assert_contains(written_by(status_write_table), "; 0 sent");
}

TEST(a_name_stays_text)
{
    join("a\"} 1\n\\\x1b[2J");
    ck_assert_str_eq(federate_says(0, "name"), "a\"} 1\n\\\x1b[2J");
    assert_contains(written_by(status_write_metrics), "federate=\"a\\\"} 1\\n\\\\\x1b[2J\"} 0\n");
    assert_contains(written_by(status_write_table), "a\"} 1\\x0a\\\\x1b[2J ");
}

TEST(the_map_has_each_region_at_its_owners_time_and_only_a_sample_of_many)
{
    struct actor *actor = join_regulating("a", 1);
    move(actor, create_region(actor, (struct box){1, 2, 3, 4}), (struct box){5, 6, 7, 8}, 9);
    const struct fom *fom = world_federation()->fom;
    const struct fom_dimension *y = fom_dimension(fom, unbox_handle(dimension("Y")));
    const struct fom_dimension *z = fom_dimension(fom, unbox_handle(dimension("Z")));
    status = status_of_regions(world_federation(), y, z);
    char *text = json_dumps(json_object_get(status, "regions"), JSON_COMPACT);
    ck_assert_str_eq(text, "[{\"owner\":1,\"subscribes\":false,\"x\":[3,4],\"y\":[0,1000]}]");
    free(text);
    for (int i = 0; i < 2100; i++)
        create_region(actor, (struct box){1, 2, 3, 4});
    json_decref(status);
    status = status_of_regions(world_federation(), y, z);
    ck_assert_uint_eq(json_array_size(json_object_get(status, "regions")), 2000);
    ck_assert_int_eq(json_integer_value(json_object_get(status, "total")), 2101);
}

TEST(the_trace_names_each_call_refusal_and_callback)
{
    struct actor *sender = join("sender"), *reader = join("reader");
    publish_interaction(sender, "Chat");
    subscribe_interaction(reader, "Chat", 0);
    ck_assert_str_eq(logged(), "");
    world.sessions.executive.traces = true;
    interact(sender, "Chat", "Text=secret", 0, UNTIMED);
    OUTCOME_IS(reader, E_INTERACTION_CLASS_NOT_PUBLISHED, try_interact(reader, "Chat", "Text=a", 0, UNTIMED));
    transcript(reader);
    regulate(reader, 1);
    const char *log = logged();
    assert_contains(log, "trace: \"sender\" in \"exercise\" calls sendInteraction\n");
    assert_contains(log, "trace: \"reader\" in \"exercise\" gets receiveInteraction\n");
    assert_contains(log, "trace: \"reader\" in \"exercise\" is refused with InteractionClassNotPublished\n");
    assert_contains(log, "trace: \"reader\" in \"exercise\" gets timeRegulationEnabled\n");
    ck_assert_ptr_null(strstr(log, "secret"));
}
