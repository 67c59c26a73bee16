/* The HTTP server of a real rtid, and `rtid status`. */
#include <sys/wait.h>
#include <unistd.h>

#include "tests/net/raw_client.h"

enum { LARGEST_ANSWER = 1 << 16 };

static struct daemon rtid;

static void begin(void)
{
    world_begin();
    rtid = daemon_start((const char *[]){"--http", "127.0.0.1:0", NULL});
    raw_join(rtid.address, "<b>tank</b>");
}

static void end(void)
{
    daemon_stop(&rtid);
    world_end();
}

FIXTURE(begin, end);

static const struct {
    const char *request, *status, *content;
} exchanges[] = {
    {"GET /", " 200 ", "default-src 'none'"},
    {"GET /", " 200 ", "<script src=\"page.js\">"},
    {"GET /page.js", " 200 ", "refresh();\n"},
    {"GET /status", " 200 ", "\"name\":\"<b>tank</b>\""},
    {"HEAD /status", " 200 ", "application/json"},
    {"GET /metrics", " 200 ", "\nrtid_federation_federates{federation=\"exercise\"} 1\n"},
    {"GET /regions?federation=exerc%69se&x=X&y=Y", " 200 ", "\"regions\":[]"},
    {"GET /regions?federation=exercise&x=X&y=W", " 404 ", "no such dimension"},
    {"GET /regions?federation=other&x=X&y=Y", " 404 ", "no such federation"},
    {"GET /regions", " 400 ", "federation=NAME"},
    {"GET /regions?=&&", " 400 ", "federation=NAME"},
    {"GET /other", " 404 ", "/status, /metrics"},
    {"DELETE /status", " 501 ", ""},
};

TEST_LOOP(each_route_answers, COUNT_OF(exchanges))
{
    struct raw_client client = raw_dial(rtid.http_address);
    raw_write(&client, text_span(world_text("%s HTTP/1.0\r\n\r\n", exchanges[_i].request)));
    char *answer = world_alloc(LARGEST_ANSWER);
    ck_assert_int_gt(recv(client.socket, answer, LARGEST_ANSWER - 1, MSG_WAITALL), 0);
    ck_assert_mem_eq(answer + strlen("HTTP/1.0"), exchanges[_i].status, strlen(exchanges[_i].status));
    assert_contains(answer, exchanges[_i].content);
    close(client.socket);
}

TEST(idle_connections_make_way_for_new_ones)
{
    enum { LIMIT = 64, EXCESS = 3 };
    struct raw_client clients[LIMIT + EXCESS];
    for (size_t i = 0; i < COUNT_OF(clients); i++)
        clients[i] = raw_dial(rtid.http_address);
    for (size_t i = 0; i < EXCESS; i++)
        raw_await_end(&clients[i]);
    for (size_t i = EXCESS; i < COUNT_OF(clients); i++) {
        char answer[sizeof "HTTP/1.0 200"] = "";
        raw_write(&clients[i], text_span("HEAD /status HTTP/1.0\r\n\r\n"));
        recv(clients[i].socket, answer, sizeof answer - 1, MSG_WAITALL);
        ck_assert_str_eq(answer, "HTTP/1.0 200");
        close(clients[i].socket);
    }
}

static const char *run_status(const char *address, int expected)
{
    int ends[2], status = 0;
    ck_assert_int_eq(socketpair(AF_UNIX, SOCK_STREAM, 0, ends), 0);
    pid_t pid = fork();
    if (pid == 0) {
        dup2(ends[1], STDOUT_FILENO);
        dup2(ends[1], STDERR_FILENO);
        execl(RTID_PATH, RTID_PATH, "status", address, NULL);
        abort();
    }
    close(ends[1]);
    char *output = world_alloc(LARGEST_ANSWER);
    ck_assert_int_gt(recv(ends[0], output, LARGEST_ANSWER - 1, MSG_WAITALL), 0);
    ck_assert_int_eq(waitpid(pid, &status, 0), pid);
    ck_assert_int_eq(WEXITSTATUS(status), expected);
    close(ends[0]);
    return output;
}

TEST(rtid_status_prints_a_table_or_says_why_not)
{
    assert_contains(run_status(rtid.http_address, 0), "\n  <b>tank</b>  0     -  ");
    assert_contains(run_status(rtid.address, 1), "give the address of a running rtid's --http");
    assert_contains(run_status("a b", 2), "HOST:PORT");
    daemon_stop(&rtid);
    assert_contains(run_status(rtid.http_address, 1), "no HTTP server answers on 127.0.0.1");
}
