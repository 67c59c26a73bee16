/* Starting and stopping the daemon. */
#include <signal.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "tests/net/raw_client.h"
#include "tests/support/files.h"
#include "tests/support/loopback.h"

enum { OUTPUT_SIZE = 4096 };

FIXTURE(world_begin, world_end);

struct run {
    const char *first_line, *log;
    int status;
};

/* Runs rtid until it exits or has printed a line, and then, if it listens, interrupts it. */
static struct run run_rtid(const char *flag, const char *value)
{
    int output[2], log = memfd_create("log", 0), status = 0;
    ck_assert_int_eq(pipe(output), 0);
    pid_t pid = fork();
    if (pid == 0) {
        prctl(PR_SET_PDEATHSIG, SIGKILL);
        dup2(output[1], STDOUT_FILENO);
        dup2(log, STDERR_FILENO);
        execl(RTID_PATH, RTID_PATH, flag, value, NULL);
        abort();
    }
    ck_assert_int_gt(pid, 0);
    close(output[1]);
    char *line = world_alloc(OUTPUT_SIZE), *logged = world_alloc(OUTPUT_SIZE);
    FILE *stream = fdopen(output[0], "r");
    if (fgets(line, OUTPUT_SIZE, stream) && strstr(line, "listening"))
        kill(pid, SIGINT);
    ck_assert_int_eq(waitpid(pid, &status, 0), pid);
    ck_assert(WIFEXITED(status));
    ck_assert_int_ge(pread(log, logged, OUTPUT_SIZE - 1, 0), 0);
    fclose(stream);
    close(log);
    return (struct run){line, logged, WEXITSTATUS(status)};
}

TEST(the_start_up_line_gives_the_port_and_says_how_to_open_it)
{
    struct run run = run_rtid("--listen", "127.0.0.1:0");
    const char *start = "rtid " PROJECT_VERSION " listening on 127.0.0.1:";
    assert_contains(run.first_line, start);
    long port = strtol(run.first_line + strlen(start), NULL, 10);
    ck_assert_int_gt(port, 0);
    assert_contains(run.first_line, world_text("--listen 0.0.0.0:%ld ", port));
    assert_contains(run.log, "info: stopping on SIGINT");
    ck_assert_int_eq(run.status, 0);
}

TEST(help_version_and_a_mistake_exit_without_listening)
{
    struct run help = run_rtid("--help", NULL), version = run_rtid("--version", NULL), bad = run_rtid("--port", "1");
    assert_contains(help.first_line, "Usage: rtid");
    ck_assert_str_eq(version.first_line, "rtid " PROJECT_VERSION "\n");
    ck_assert_int_eq(help.status | version.status, 0);
    ck_assert_str_eq(bad.first_line, "");
    assert_contains(bad.log, "--port");
    ck_assert_int_eq(bad.status, 2);
}

TEST(the_configuration_file_sets_the_address_and_the_log_level)
{
    const char *file = file_of("[rtid]\nlisten = 127.0.0.2:0\nlog-level = error\n");
    struct run run = run_rtid("--config", file);
    assert_contains(run.first_line, "listening on 127.0.0.2:");
    ck_assert_str_eq(run.log, "");
}

TEST_LOOP(a_protection_that_cannot_be_set_up_stops_rtid, 3)
{
    static const char *const cases[][2] = {
        {"password-file = /no/such", "cannot use the password file /no/such: No such file"},
        {"tls-certificate = /no/such", "cannot use the certificate in /no/such: No such file"},
        {"tls-certificate = /dev/null", "must be in PEM form"},
    };
    const char *file = file_of(world_text("[rtid]\nlisten = 127.0.0.1:0\n%s\n", cases[_i][0]));
    struct run run = run_rtid("--config", file);
    assert_contains(run.log, cases[_i][1]);
    ck_assert_int_eq(run.status, 1);
}

/* A name may have two addresses, and a second rtid must not settle for the other one. */
TEST_LOOP(a_port_in_use_is_reported, 2)
{
    const char *host = _i ? "localhost" : "127.0.0.1";
    struct daemon first = daemon_start((const char *[]){"--listen", world_text("%s:0", host), NULL});
    struct run second = run_rtid("--listen", world_text("%s%s", host, strrchr(first.address, ':')));
    assert_contains(second.log, world_text("cannot listen on %s: ", first.address));
    assert_contains(second.log, "another rtid");
    ck_assert_int_eq(second.status, 1);
    daemon_stop(&first);
}

TEST(federates_join_over_ipv6)
{
    if (skips_ipv6())
        return;
    struct daemon daemon = daemon_start((const char *[]){"--listen", "[::1]:0", NULL});
    assert_contains(daemon.address, "[::1]:");
    close(raw_join(daemon.address, "a").socket);
    daemon_stop(&daemon);
}

/* In a sanitized build, the clean exit also shows that nothing has leaked. */
TEST(it_stops_cleanly_with_federates_joined_and_can_start_again_on_its_port)
{
    struct daemon daemon = daemon_start(NULL);
    struct raw_client clients[] = {raw_dial(daemon.address), raw_join(daemon.address, "a"),
                                   raw_join(daemon.address, "b")};
    raw_call(&clients[1], CALL_CREATE_REGION, &(Hla__Handles){.set = set_of(1)});
    raw_write(&clients[2], span_of("\0\0\1\0half", 8));
    daemon_stop(&daemon);
    for (size_t i = 0; i < COUNT_OF(clients); i++) {
        if (i > 0)
            ck_assert_str_eq(((const Hla__Name *)raw_callback(&clients[i], CALLBACK_CONNECTION_LOST))->name,
                             "rtid is stopping");
        raw_await_end(&clients[i]);
    }
    daemon = daemon_start((const char *[]){"--listen", world_text("%s", daemon.address), NULL});
    daemon_stop(&daemon);
}
