/* queryCounters, with a clock that moves by one nanosecond for each reading. */
#include "tests/support/steps.h"

static uint64_t readings;
static struct actor *sender, *receiver;

static uint64_t read_clock(void)
{
    return readings++;
}

static void begin(void)
{
    world_begin();
    world.presets.general.ddm.scheme = &scheme_auto; /* shipping filters would be one more timed operation */
    world.sessions.executive.clock = read_clock;
    sender = join("sender");
    receiver = join("receiver");
}

FIXTURE(begin, world_end);

static uint64_t counter(const char *name)
{
    const Hla__Counters *result = MUST(sender, CALL_QUERY_COUNTERS, NOTHING);
    for (size_t i = 0; i < result->n_counters; i++)
        if (strcmp(result->counters[i]->name, name) == 0)
            return result->counters[i]->value;
    ck_abort_msg("there is no counter %s", name);
    return 0;
}

/* Nested or repeated readings would come to more. */
#define TIMED_ONCE(step)                                       \
    do {                                                       \
        uint64_t before = counter("ddm_time_ns");              \
        step;                                                  \
        ck_assert_uint_eq(counter("ddm_time_ns") - before, 1); \
    } while (0)

TEST(each_operation_with_regions_is_timed_once)
{
    uint32_t place = create_region(sender, (struct box){0, 10, 0, 10}), tank;
    uint32_t view = create_region(receiver, (struct box){50, 60, 0, 10});
    TIMED_ONCE(tank = spawn_tank(sender, "tank", place));
    TIMED_ONCE(subscribe_attributes(receiver, "Vehicle", "Position", view));
    TIMED_ONCE(move(receiver, view, (struct box){5, 15, 0, 10}, UNTIMED));
    TIMED_ONCE(update(sender, tank, "Position=here", UNTIMED));
    ck_assert_uint_gt(counter("comparisons"), 0);
}

TEST(without_regions_the_clock_is_never_read)
{
    uint64_t before = readings;
    subscribe_attributes(receiver, "Vehicle", "Position", 0);
    update(sender, spawn_tank(sender, "tank", 0), "Position=here", UNTIMED);
    ck_assert_uint_eq(counter("messages_delivered"), 1);
    ck_assert_uint_eq(readings, before);
}

TEST(a_message_is_sent_once_and_delivered_when_each_subscriber_gets_it)
{
    struct actor *waiting = join_constrained("waiting");
    publish_interaction(sender, "Chat");
    subscribe_interaction(receiver, "Chat", 0);
    subscribe_interaction(waiting, "Chat", 0);
    interact(sender, "Chat", "Text=hello", 0, UNTIMED);
    OUTCOME_IS(sender, E_INTERACTION_CLASS_NOT_PUBLISHED, try_interact(sender, "Ping", "Note=no", 0, UNTIMED));
    ck_assert_uint_eq(counter("messages_sent"), 1);
    ck_assert_uint_eq(counter("messages_delivered"), 1);
    uint64_t sent = counter("bytes_sent"), delivered = counter("bytes_delivered");

    request_advance(waiting, 1);
    ck_assert_uint_eq(counter("bytes_delivered"), 2 * delivered);
    interact(sender, "Chat", "Text=hello123", 0, UNTIMED);
    ck_assert_uint_eq(counter("bytes_sent"), 2 * sent + 3);
}
