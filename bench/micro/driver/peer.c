#include "bench/micro/driver/peer.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "scenarios/common/loopback.h"
#include "scenarios/common/run.h"

enum { SECONDS_TO_LISTEN = 30, SECONDS_WITH_UNKNOWN_PORT = 2 };

static const char port_mark[] = "{port}";

/* $1 is the prefix, $2 the program and $3 the user's flags. */
static const char compile_script[] =
    "exec ${CXX:-c++} -std=c++14 -O2 -w -pthread -o \"$2\" peer_bench.cpp -I\"$1/include\" -I\"$1/include/rti1516e\" "
    "-L\"$1/lib\" -L\"$1/lib64\" -Wl,--disable-new-dtags \"-Wl,-rpath,$1/lib:$1/lib64\" $3";

static void compile(struct peer *peer, const char *prefix)
{
    const char *temporary = getenv("TMPDIR");
    sentence_add(&peer->folder, "%s/peer_bench.XXXXXX", temporary && temporary[0] == '/' ? temporary : "/tmp");
    if (!mkdtemp(peer->folder.text))
        run_fail("cannot make %s: %s", peer->folder.text, strerror(errno));
    sentence_add(&peer->program, "%s/peer_bench", peer->folder.text);
    printf("Compiling peer_bench.cpp against %s.\n", prefix);
    run_start_command(
        "the C++ compiler, which needs the peer's IEEE 1516-2010 headers and libraries,", MICRO_FOLDER,
        (const char *[]){"/bin/sh", "-c", compile_script, "sh", prefix, peer->program.text, peer->flags, NULL});
    run_await_commands();
}

static void add_with_port(struct sentence *text, const char *pattern, const struct sockaddr_in *address)
{
    for (const char *mark; (mark = strstr(pattern, port_mark)); pattern = mark + strlen(port_mark))
        sentence_add(text, "%.*s%d", (int)(mark - pattern), pattern, ntohs(address->sin_port));
    sentence_add(text, "%s", pattern);
}

static void await_server(struct peer *peer, const struct sockaddr_in *address)
{
    bool port_is_known = strstr(peer->server_pattern, port_mark) != NULL;
    double deadline = seconds_now() + (port_is_known ? SECONDS_TO_LISTEN : SECONDS_WITH_UNKNOWN_PORT);
    while (seconds_now() < deadline) {
        if (children_interruption() || (port_is_known && is_listening_on_loopback(ntohs(address->sin_port))))
            return;
        if (!child_is_running(&peer->server)) {
            struct sentence reason = {0};
            child_describe_end(&peer->server, &reason);
            run_fail("%s; --peer-server gives its command, which must stay in the foreground", reason.text);
        }
        children_wait(-1, 0.02);
    }
    if (port_is_known)
        run_fail("the peer's server does not listen on 127.0.0.1:%d", ntohs(address->sin_port));
}

static void start_server(struct peer *peer, const char *prefix, const struct sockaddr_in *address)
{
    struct sentence script = {"cd \"$1\" && exec env "};
    add_with_port(&script, peer->server_pattern, address);
    pid_t pid = child_fork(&peer->server, "the peer's server");
    if (pid < 0)
        run_fail("cannot start the peer's server: %s", strerror(errno));
    if (pid == 0) {
        setsid();
        dup2(STDERR_FILENO, STDOUT_FILENO);
        child_execute(MICRO_FOLDER, (const char *[]){"/bin/sh", "-c", script.text, "sh", prefix, NULL});
    }
    await_server(peer, address);
}

void peer_start(struct peer *peer)
{
    char prefix[PATH_MAX];
    if (!realpath(peer->prefix, prefix))
        run_refuse("--peer must be the folder where an RTI is installed; %s: %s", peer->prefix, strerror(errno));
    if (strstr(peer->address_pattern, port_mark) && !strstr(peer->server_pattern, port_mark))
        run_refuse("--peer-server has no %s, so --peer-address must say where the server is", port_mark);
    compile(peer, prefix);
    struct sockaddr_in address;
    int listener = listen_on_loopback(&address);
    if (listener < 0)
        run_fail("cannot find a free port: %s", strerror(errno));
    close(listener);
    add_with_port(&peer->address, peer->address_pattern, &address);
    if (strcmp(peer->server_pattern, "none") != 0)
        start_server(peer, prefix, &address);
}

void peer_stop(struct peer *peer)
{
    children_stop(&peer->server, 1);
    if (peer->program.text[0]) {
        unlink(peer->program.text);
        rmdir(peer->folder.text);
    }
}
