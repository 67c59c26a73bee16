/* Admitting federates by their credentials. */
#include "tests/support/files.h"
#include "tests/support/pacing.h"
#include "tests/support/text.h"

#define BYTES(literal)                            \
    {                                             \
        sizeof(literal) - 1, (uint8_t *)(literal) \
    }

static password_list passwords;

static void begin(void)
{
    pacing_begin();
    world.sessions.executive.passwords = &passwords;
}

static void end(void)
{
    world_end();
    vec_free(&passwords);
}

FIXTURE(begin, end);

static enum exception try_connect(struct actor *actor, const char *type, byte_span data)
{
    Hla__Credentials credentials = HLA__CREDENTIALS__INIT;
    credentials.type = (char *)type;
    credentials.data = data;
    return try_call(actor, CALL_CONNECT_WITH_CREDENTIALS, &(Hla__ConnectWithCredentials){.credentials = &credentials});
}

static const byte_span right = BYTES("\0\0\0\3\0s\0\xe9\0z");

static const struct {
    const char *type;
    byte_span data;
    enum exception outcome;
} wrong[] = {
    {PASSWORD_TYPE, BYTES("\0\0\0\3\0s\0e\0z"), E_UNAUTHORIZED},
    {PASSWORD_TYPE, BYTES("\0\0\0\2\0s\0\xe9"), E_UNAUTHORIZED},
    {PASSWORD_TYPE, BYTES("\0\0\0\4\0s\0\xe9\0z\0\0"), E_UNAUTHORIZED},
    {PASSWORD_TYPE, BYTES("\0\0\0\0"), E_UNAUTHORIZED},
    {"HLAnoCredentials", BYTES(""), E_UNAUTHORIZED},
    {PASSWORD_TYPE, BYTES("\x80\0\0\3\0s\0\xe9\0z"), E_INVALID_CREDENTIALS},
    {PASSWORD_TYPE, BYTES("s"), E_INVALID_CREDENTIALS},
    {"Token", BYTES("\0\0\0\3\0s\0\xe9\0z"), E_INVALID_CREDENTIALS},
};

TEST_LOOP(only_the_password_admits, COUNT_OF(wrong))
{
    passwords_add(&passwords, "séz");
    passwords_add(&passwords, "another");
    struct actor *actor = actor_open();
    REFUSED(actor, E_UNAUTHORIZED, CALL_CONNECT, NOTHING);
    OUTCOME_IS(actor, wrong[_i].outcome, try_connect(actor, wrong[_i].type, wrong[_i].data));
    REFUSED(actor, E_NOT_CONNECTED, CALL_LIST_FEDERATION_EXECUTIONS, NOTHING);
    OUTCOME_IS(actor, NO_EXCEPTION, try_connect(actor, PASSWORD_TYPE, right));
    now += 60 * SECOND;
    sessions_expire(&world.sessions);
    MUST(actor, CALL_LIST_FEDERATION_EXECUTIONS, NOTHING);
}

TEST(a_session_without_a_password_gets_little_time_little_room_and_few_tries)
{
    passwords_add(&passwords, "séz");
    struct actor *idle = actor_open(), *large = actor_open(), *guesser = actor_open();
    for (int i = 0; i < 3; i++)
        OUTCOME_IS(guesser, E_UNAUTHORIZED, try_connect(guesser, PASSWORD_TYPE, wrong[i].data));
    assert_contains(guesser->session->fault, "refused 3 times");
    session_receive(large->session, span_of("\0\1\0\1", 4));
    assert_contains(large->session->fault, "before it had given a password");
    ck_assert(!session_suspend(idle->session));
    now += 10 * SECOND;
    sessions_expire(&world.sessions);
    assert_contains(idle->session->fault, "not given a password within 10 s");
}

TEST(a_session_without_a_password_makes_way)
{
    passwords_add(&passwords, "séz");
    world.sessions.executive.limits.connections = 1;
    struct actor *idle = actor_open(), *federate = actor_open();
    assert_contains(idle->session->fault, "max-connections");
    OUTCOME_IS(federate, NO_EXCEPTION, try_connect(federate, PASSWORD_TYPE, right));
    ck_assert(actor_open()->session->ended);
}

static bool read_file(byte_span content, struct text_problem *problem)
{
    return passwords_read(&passwords, file_of_bytes(content.data, content.len), problem);
}

static const byte_span files[] = {
    BYTES("séz"),      BYTES("\xef\xbb\xbfséz\r\n"),          BYTES("\n\nold one\n  séz \t\n\n"),
    BYTES("s\xe9z\r"), BYTES("\xff\xfes\0\xe9\0z\0\r\0\n\0"),
};

TEST_LOOP(a_password_file_reads_the_same_however_it_was_saved, COUNT_OF(files))
{
    ck_assert(read_file(files[_i], &(struct text_problem){0}));
    ck_assert(passwords_include(&passwords, right.data + 4, right.len - 4));
    ck_assert(!passwords_include(&passwords, right.data, 0));
}

TEST(a_file_without_a_password_is_refused)
{
    struct text_problem problem;
    ck_assert(!read_file(text_span(" \r\n"), &problem));
    assert_contains(problem.message, "has no password");
    ck_assert(!passwords_read(&passwords, "/no/such/file", &problem));
    assert_contains(problem.message, "No such file");
}
