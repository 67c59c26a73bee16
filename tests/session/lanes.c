/* What overtakes what. Ping and Position are urgent, and the reader answers callbacks only when told to. */
#include "tests/support/pacing.h"

enum { LARGE = 100000, LARGE_TO_FILL = 13 };

static struct actor *sender, *reader;

static struct actor *join_talking(const char *name)
{
    struct actor *actor = join(name);
    publish_interaction(actor, "Chat");
    publish_interaction(actor, "Ping");
    publish_interaction(actor, "Ping.Echo");
    return actor;
}

static void begin(void)
{
    pacing_begin();
    configure("priority.Ping", "5");
    configure("priority.Vehicle.Position", "3");
    sender = join_talking("sender");
    reader = join("reader");
    subscribe_interaction(reader, "Chat", 0);
    subscribe_interaction(reader, "Ping", 0);
    subscribe_attributes(reader, "Vehicle", "Position Heading Name", 0);
}

FIXTURE(begin, world_end);

static void chat(const char *text)
{
    interact(sender, "Chat", world_text("Text=%s", text), 0, UNTIMED);
}

static void ping(const char *note)
{
    interact(sender, "Ping", world_text("Note=%s", note), 0, UNTIMED);
}

/* Urgent deliveries take room from every lane, so all that follows waits. */
static void fill_window(void)
{
    ping("a");
    ping("b");
    transcript(reader);
}

#define THEN_EXPECT(expected) \
    catch_up(reader);         \
    EXPECT(reader, expected)

static void flood(struct actor *actor, const char *class, const char *parameter)
{
    for (int i = 0; i < 2 * LARGE_TO_FILL && session_can_receive(actor->session); i++)
        interact(actor, class, world_text("%s=%0*d", parameter, LARGE, 0), 0, UNTIMED);
    ck_assert(!session_can_receive(actor->session));
}

TEST(an_urgent_message_and_its_subclasses_overtake_the_backlog_at_once)
{
    for (int i = 1; i <= 4; i++)
        chat(world_text("%d", i));
    interact(sender, "Ping.Echo", "Note=now", 0, UNTIMED);
    EXPECT(reader, "receive Chat Text=1; receive Chat Text=2; receive Ping Note=now");
    THEN_EXPECT("receive Chat Text=3; receive Chat Text=4");
}

TEST(an_update_takes_along_earlier_ones_of_its_attributes_and_the_discovery)
{
    fill_window();
    chat("bulk");
    spawn_tank(sender, "unrelated", 0);
    uint32_t tank = spawn_tank(sender, "t", 0);
    update(sender, tank, "Name=n", UNTIMED);
    update(sender, tank, "Heading=1", UNTIMED);
    update(sender, tank, "Position=p Heading=2", UNTIMED);
    THEN_EXPECT("discover t Vehicle; reflect t Heading=1; reflect t Position=p Heading=2; receive Chat Text=bulk; "
                "discover unrelated Vehicle; reflect t Name=n");
}

TEST(a_name_is_free_before_its_next_object_is_discovered)
{
    uint32_t first = spawn_tank(sender, "t", 0);
    fill_window();
    chat("bulk");
    update(sender, first, "Name=n", UNTIMED);
    delete_object(sender, first, UNTIMED);
    update(sender, spawn_tank(sender, "t", 0), "Position=p", UNTIMED);
    THEN_EXPECT("reflect t Name=n; remove t; discover t Vehicle; reflect t Position=p; receive Chat Text=bulk");
}

TEST(timestamp_order_and_the_grant_hold_while_receive_order_overtakes)
{
    uint32_t tank = spawn_tank(sender, "t", 0);
    regulate(sender, 1);
    transcript(reader);
    constrain(reader);
    request_advance(reader, 5);
    fill_window();
    chat("bulk");
    interact(sender, "Ping", "Note=late", 0, 3);
    update(sender, tank, "Heading=early", 2);
    request_advance(sender, 9);
    MUST(reader, CALL_ENABLE_ASYNCHRONOUS_DELIVERY, NOTHING);
    ping("free");
    THEN_EXPECT("reflect t Heading=early @2; receive Ping Note=late @3; receive Ping Note=free; "
                "receive Chat Text=bulk; grant 5");
}

TEST(nothing_crosses_a_synchronization)
{
    MUST(sender, CALL_REGISTER_FEDERATION_SYNCHRONIZATION_POINT, &(Hla__SynchronizationPoint){.label = "go"});
    fill_window();
    chat("before");
    Hla__SynchronizationAchieved achieved = {.label = "go", .successfully = true};
    MUST(reader, CALL_SYNCHRONIZATION_POINT_ACHIEVED, &achieved);
    MUST(sender, CALL_SYNCHRONIZATION_POINT_ACHIEVED, &achieved);
    ping("after");
    THEN_EXPECT("receive Chat Text=before; federationSynchronized go; receive Ping Note=after");
}

TEST(every_lower_lane_gets_turns_under_an_urgent_flood)
{
    uint32_t tank = spawn_tank(sender, "t", 0);
    fill_window();
    for (int i = 0; i < 3; i++) {
        chat("low");
        update(sender, tank, "Position=middle", UNTIMED);
    }
    for (int i = 0; i < 100; i++)
        ping("high");
    catch_up(reader);
    for (int i = 1; i <= 6 * 16; i++) {
        const Hla__Delivery *delivery = take_callback(reader)->arguments;
        const char *expected = i % 16 != 0 ? "high" : i % 32 != 0 ? "middle" : "low";
        ck_assert_ptr_nonnull(memmem(delivery->values.data, delivery->values.len, expected, strlen(expected)));
    }
}

TEST(a_client_with_extensions_learns_how_each_delivery_fared)
{
    MUST(sender, CALL_DESCRIBE_TRAFFIC, traffic("Vehicle", "Position", 9000, 10));
    uint32_t tank = spawn_tank(sender, "t", 0);
    fill_window();
    ck_assert(!((const Hla__Delivery *)reader->callbacks.items[1].arguments)->has_priority);
    reader->session->peer.has_extensions = true;
    update(sender, tank, "Heading=1", UNTIMED);
    update(sender, tank, "Heading=2 Position=p", UNTIMED);
    delete_object(sender, tank, UNTIMED);
    now += 70 * MICROSECOND;
    catch_up(reader);
    const Hla__Delivery *inherited = take_callback(reader)->arguments, *urgent = take_callback(reader)->arguments;
    const Hla__Removal *removal = take_callback(reader)->arguments;
    ck_assert(inherited->priority == 1 && !inherited->has_deadline && inherited->waited == 70);
    ck_assert(urgent->priority == 1 && urgent->deadline == 9000 && !urgent->has_causal_order);
    ck_assert(removal->has_priority && removal->priority == 0);
}

static void note_departure(void *context, lane_ticket ticket)
{
    *(lane_ticket *)context = ticket;
}

static lane_ticket queue(uint32_t interaction_class, struct passage passage)
{
    Hla__Delivery delivery = HLA__DELIVERY__INIT;
    delivery.subject = boxed(interaction_class);
    uint8_t packed[64];
    passage.interaction_class = interaction_class;
    struct peer *peer = &reader->session->peer;
    return peer->queue_delivery(peer, CALLBACK_RECEIVE_INTERACTION,
                                span_of(packed, hla__delivery__pack(&delivery, packed)), &passage);
}

TEST(a_further_prerequisite_inherits_the_priority)
{
    uint32_t cause = unbox_handle(interaction_class("Ping.Echo")), effect = unbox_handle(interaction_class("Ping"));
    fill_window();
    chat("bulk");
    lane_ticket departed = 0, ticket = queue(cause, (struct passage){.watch = {note_departure, &departed}});
    queue(effect, (struct passage){.urgency.priority = 4, .prerequisites = &ticket, .prerequisite_count = 1});
    ck_assert(ticket != 0 && departed == 0);
    THEN_EXPECT("receive Ping.Echo; receive Ping; receive Chat Text=bulk");
    ck_assert_uint_eq(departed, ticket);
}

TEST(a_flood_pauses_its_sender_but_not_a_more_urgent_one)
{
    struct actor *urgent = join_talking("urgent");
    flood(sender, "Chat", "Text");
    spawn_tank(urgent, "t", 0);
    interact(urgent, "Ping", "Note=a", 0, UNTIMED);
    ck_assert(session_can_receive(urgent->session));
    flood(urgent, "Ping", "Note");
    catch_up(reader);
    ck_assert(session_can_receive(urgent->session) && session_can_receive(sender->session));
    ck_assert_uint_eq(reader->callbacks.count, 2 + 2 * LARGE_TO_FILL - 1);
}

TEST(two_that_flood_each_other_without_answering_both_go_on)
{
    publish_interaction(reader, "Chat");
    subscribe_interaction(sender, "Chat", 0);
    for (int i = 0; i < 200; i++) {
        struct actor *actor = i % 2 ? sender : reader;
        if (!session_can_receive(actor->session))
            actor = i % 2 ? reader : sender;
        ck_assert(session_can_receive(actor->session));
        interact(actor, "Chat", world_text("Text=%0*d", LARGE, 0), 0, UNTIMED);
    }
    catch_up(reader);
    catch_up(sender);
    catch_up(reader);
    ck_assert_uint_eq(reader->callbacks.count + sender->callbacks.count, 200);
}

TEST(a_federate_that_never_answers_gets_everything_in_the_end)
{
    for (int i = 0; i < 1000; i++)
        chat("bulk");
    now += SECOND;
    sessions_check_silence(&world.sessions);
    world_read();
    ck_assert_uint_eq(reader->callbacks.count, 2);
    now += 3 * SECOND;
    sessions_check_silence(&world.sessions);
    world_read();
    ck_assert_uint_eq(reader->callbacks.count, 1000);
    for (int i = 0; i < 9000; i++)
        chat("unpaced");
    ck_assert_uint_eq(reader->callbacks.count, 10000);

    acknowledge(reader);
    for (int i = 0; i < 10; i++)
        chat("paced");
    ck_assert_uint_eq(reader->callbacks.count, 10002);
}

TEST(an_acknowledgement_need_not_state_an_outcome)
{
    fill_window();
    chat("waits");
    EXPECT(reader, "");
    uint8_t latest[sizeof(uint32_t)];
    store_u32(latest, reader->session->next_sequence - 1);
    actor_send_frame(reader, FRAME_CALLBACK_RESPONSE, span_of(latest, sizeof latest));
    world_read();
    EXPECT(reader, "receive Chat Text=waits");
}

TEST(a_response_passes_the_backlog_but_a_resignation_hands_it_over)
{
    fill_window();
    chat("waits");
    publish_interaction(reader, "Chat");
    EXPECT(reader, "");
    resign(reader, RESIGN_NO_ACTION);
    EXPECT(reader, "receive Chat Text=waits");
}

TEST(the_window_works_across_the_wrap_of_sequence_numbers)
{
    reader->session->next_sequence = NO_SEQUENCE - 2;
    for (int i = 0; i < 20; i++)
        chat("bulk");
    catch_up(reader);
    ck_assert_uint_eq(reader->callbacks.count, 20);
}
