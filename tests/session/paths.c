/* To whom rtid sends datagrams, and whose it serves. */
#include "rtid/session/path.h"
#include "tests/support/transcript.h"

static const struct return_address home = {{1}}, victim = {{2}};

static struct actor *stock, *client;
static uint32_t tank;
static struct token token;

static struct {
    size_t bytes[3]; /* by address */
    struct datagram last;
} sent;

static void note_sent(void *context, const struct return_address *to, byte_span datagram)
{
    (void)context;
    sent.bytes[to->bytes[0]] += datagram.len;
    ck_assert(datagram_read(datagram, &sent.last));
}

static const Hla__PathSignal *take_signal(void)
{
    world_read();
    for (const struct callback *callback; (callback = take_callback(client));)
        if (callback->number == CALLBACK_SIGNAL_PATH)
            return callback->arguments;
    return NULL;
}

static void begin(void)
{
    world_begin();
    memset(&sent, 0, sizeof sent);
    world.sessions.courier.send = note_sent;
    stock = join("stock");
    client = join("client");
    stock->session->allows_datagrams = client->session->allows_datagrams = true;
    client->session->peer.has_extensions = client->session->peer.wants_datagrams = true;
    subscribe_attributes(stock, "Vehicle", "Name Noise", 0);
    subscribe_attributes(client, "Vehicle", "Noise", 0);
    span_copy(token.bytes, take_signal()->token);
    tank = spawn_tank(stock, "t1", 0);
    transcript(client);
}

FIXTURE(begin, world_end);

static void say_hello(const struct return_address *from, const struct token *with)
{
    uint8_t hello[DATAGRAM_HEADER_SIZE];
    datagram_write_header(hello, DATAGRAM_HELLO, with, 0);
    sessions_receive_datagram(&world.sessions, from, span_of(hello, sizeof hello));
}

static void prove(uint64_t challenge)
{
    MUST(client, ONE_WAY + CALL_SIGNAL_PATH, &(Hla__PathSignal){.proof = challenge});
}

static void make_noise(void)
{
    update(stock, tank, "Noise=a", UNTIMED);
    session_send_datagrams(client->session);
}

TEST(an_unproved_address_gets_no_more_than_came_from_it)
{
    say_hello(&victim, &token);
    make_noise();
    EXPECT(client, "reflect t1 Noise=a");
    prove(sent.last.number ^ 2);
    ck_assert_uint_eq(take_signal()->token.len, TOKEN_SIZE);
    make_noise();
    EXPECT(client, "reflect t1 Noise=a");
    ck_assert_uint_eq(sent.bytes[2], DATAGRAM_HEADER_SIZE);
}

TEST(one_address_cannot_prove_another)
{
    say_hello(&home, &token);
    uint64_t challenge = sent.last.number;
    say_hello(&victim, &token);
    prove(challenge);
    make_noise();
    ck_assert_uint_eq(sent.bytes[2], DATAGRAM_HEADER_SIZE);
}

TEST(an_open_path_stays_with_its_address)
{
    say_hello(&home, &token);
    prove(sent.last.number);
    say_hello(&victim, &token);
    make_noise();
    EXPECT(client, "");
    ck_assert_int_eq(sent.last.kind, DATAGRAM_CALLBACKS);
    ck_assert_uint_eq(sent.bytes[2], 0);
}

TEST(a_wrong_or_expired_token_gets_no_answer)
{
    for (size_t i = 0; i < TOKEN_SIZE; i++) {
        struct token wrong = token;
        wrong.bytes[i] ^= 1;
        say_hello(&victim, &wrong);
    }
    actor_drop(client);
    say_hello(&victim, &token);
    ck_assert_uint_eq(sent.bytes[2], 0);
}

TEST(a_stock_client_is_offered_nothing)
{
    update(client, spawn_tank(client, "t2", 0), "Noise=a", UNTIMED);
    EXPECT(stock, "discover t2 Vehicle; reflect t2 Noise=a");
    ck_assert_ptr_null(stock->session->path);
}

static byte_span pack_call(struct packer *packer, uint32_t number, uint32_t object, const char *values)
{
    Hla__Send send = HLA__SEND__INIT;
    send.subject = boxed(object);
    send.values = values_of(OBJECT_CLASS, values);
    struct record record = {.number = number, .arguments.len = hla__send__get_packed_size(&send)};
    hla__send__pack(&send, packer_add(packer, client->session->frames_received, record));
    return packer_finish(packer, DATAGRAM_CALLS, &token);
}

TEST(only_best_effort_sends_are_served_from_datagrams)
{
    uint32_t own = spawn_tank(client, "t2", 0);
    say_hello(&home, &token);
    struct packer packer = {0};
    sessions_receive_datagram(&world.sessions, &home,
                              pack_call(&packer, ONE_WAY + CALL_UPDATE_ATTRIBUTE_VALUES, own, "Name=a"));
    sessions_receive_datagram(&world.sessions, &home,
                              pack_call(&packer, ONE_WAY + CALL_DELETE_OBJECT_INSTANCE, own, ""));
    sessions_receive_datagram(&world.sessions, &home, pack_call(&packer, CALL_UPDATE_ATTRIBUTE_VALUES, own, "Noise=a"));
    sessions_receive_datagram(&world.sessions, &home,
                              pack_call(&packer, ONE_WAY + CALL_UPDATE_ATTRIBUTE_VALUES, own, "Noise=b"));
    world_read();
    EXPECT(stock, "discover t2 Vehicle; reflect t2 Noise=b");
}

/* Or else the monitor would stop sampling a federation that sends nothing but datagrams. */
TEST(a_datagram_counts_as_activity)
{
    uint32_t own = spawn_tank(client, "t2", 0);
    say_hello(&home, &token);
    world.sessions.was_active = false;
    sessions_receive_datagram(&world.sessions, &home,
                              pack_call(&(struct packer){0}, ONE_WAY + CALL_UPDATE_ATTRIBUTE_VALUES, own, "Noise=a"));
    ck_assert(world.sessions.was_active);
}

TEST(garbled_datagrams_end_nothing)
{
    uint32_t own = spawn_tank(client, "t2", 0);
    say_hello(&home, &token);
    client->stalled = true;
    struct packer packer = {0};
    unsigned seed = 1;
    for (int i = 0; i < 20000; i++) {
        byte_span datagram = pack_call(&packer, ONE_WAY + CALL_UPDATE_ATTRIBUTE_VALUES, own, "Noise=a Noise=b");
        datagram.data[DATAGRAM_HEADER_SIZE + rand_r(&seed) % (datagram.len - DATAGRAM_HEADER_SIZE)] =
            (uint8_t)rand_r(&seed);
        sessions_receive_datagram(&world.sessions, &home, datagram);
    }
    world_read();
    ck_assert(session_can_receive(client->session));
    ck_assert_uint_gt(meter_of(client->session)->datagrams_received, 10000);
    ck_assert_uint_lt(rope_size(&client->session->outbox), 100000);
}
