#include "scenarios/sites/servers.h"

#include <arpa/inet.h>
#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "scenarios/common/loopback.h"
#include "scenarios/sites/failure.h"

enum { CLIENTS, MONITOR, LEAVES, PORTS };

static const char *const names[SERVERS] = {"hub", "east", "west"};

static struct {
    struct child process;
    int reservations[PORTS];
    uint16_t ports[PORTS];
    struct sentence address, configuration;
} servers[SERVERS];

static struct sentence folder;

/* A socket that is bound but does not listen keeps the port from others, and lets the server have it. */
static int reserve_port(uint16_t *port)
{
    struct sockaddr_in address = loopback(0);
    socklen_t size = sizeof address;
    int fd = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
    if (fd < 0 || setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &(int){1}, sizeof(int)) != 0 ||
        bind(fd, (struct sockaddr *)&address, size) != 0 || getsockname(fd, (struct sockaddr *)&address, &size) != 0)
        sites_fail("cannot find a free port: %s", strerror(errno));
    *port = ntohs(address.sin_port);
    return fd;
}

struct sentence servers_write_file(const char *name, const char *text)
{
    struct sentence path = {0};
    sentence_add(&path, "%s/%s", folder.text, name);
    FILE *file = fopen(path.text, "we");
    if (file)
        fputs(text, file);
    if (!file || !close_written(file))
        sites_fail("cannot write %s: %s", path.text, strerror(errno));
    return path;
}

static void configure(enum server server, const char *client_settings)
{
    uint16_t *ports = servers[server].ports;
    for (int port = 0; port < PORTS; port++)
        servers[server].reservations[port] = reserve_port(&ports[port]);
    sentence_add(&servers[server].address, "127.0.0.1:%u", ports[CLIENTS]);
    struct sentence text = {0};
    sentence_add(&text, "server_name: %s\nlisten: \"127.0.0.1:%u\"\nhttp: \"127.0.0.1:%u\"\nlog_file: \"%s/%s.log\"\n",
                 names[server], ports[CLIENTS], ports[MONITOR], folder.text, names[server]);
    if (server == HUB)
        sentence_add(&text, "leafnodes { listen: \"127.0.0.1:%u\", authorization { user: leaf, password: twig } }\n",
                     ports[LEAVES]);
    else
        sentence_add(&text, "leafnodes { remotes: [{ url: \"nats-leaf://leaf:twig@127.0.0.1:%u\" }] }\n",
                     servers[HUB].ports[LEAVES]);
    sentence_add(&text, "%s\n", client_settings);
    servers[server].configuration = servers_write_file(names[server], text.text);
}

void server_start(enum server server)
{
    struct child *process = &servers[server].process;
    const char *const arguments[] = {"nats-server", "-c", servers[server].configuration.text, NULL};
    if (child_fork(process, "nats-server") < 0)
        sites_fail("cannot start nats-server: %s", strerror(errno));
    if (process->pid == 0) {
        setsid();
        execvp(arguments[0], (char *const *)arguments);
        execv("/usr/sbin/nats-server", (char *const *)arguments); /* where Debian has it, off a user's PATH */
        perror("cannot run nats-server");
        _exit(EXIT_FAILURE);
    }
    const uint16_t *ports = servers[server].ports;
    double deadline = seconds_now() + SECONDS_TO_WAIT;
    while (!is_listening_on_loopback(ports[CLIENTS]) || !is_listening_on_loopback(ports[MONITOR]) ||
           (server == HUB && !is_listening_on_loopback(ports[LEAVES]))) {
        if (!child_is_running(process) || seconds_now() > deadline)
            sites_fail("the NATS server \"%s\" did not start; is nats-server installed?", names[server]);
        sites_pause();
    }
}

void server_kill(enum server server)
{
    struct child *process = &servers[server].process;
    if (!child_is_running(process))
        return;
    kill(process->pid, SIGKILL);
    waitpid(process->pid, &process->status, 0);
    process->running = false;
}

void servers_start(const char *client_settings)
{
    const char *temporary = getenv("TMPDIR");
    sentence_add(&folder, "%s/rtid-sites-XXXXXX", temporary && *temporary ? temporary : "/tmp");
    if (!mkdtemp(folder.text))
        sites_fail("cannot make %s: %s", folder.text, strerror(errno));
    for (enum server server = HUB; server < SERVERS; server++) {
        configure(server, client_settings);
        server_start(server);
    }
}

void servers_stop(void)
{
    for (enum server server = HUB; server < SERVERS; server++)
        server_kill(server);
    remove_flat_folder(folder.text);
}

pid_t server_pid(enum server server)
{
    return servers[server].process.pid;
}

const char *server_address(enum server server)
{
    return servers[server].address.text;
}

json_t *server_report(enum server server, const char *path)
{
    FILE *answer = fetch_from_loopback(servers[server].ports[MONITOR], path);
    if (!answer)
        sites_fail("the monitoring endpoint of \"%s\" does not serve %s", names[server], path);
    json_t *report = json_loadf(answer, 0, NULL);
    fclose(answer);
    if (!report)
        sites_fail("\"%s\" gave no JSON for %s", names[server], path);
    return report;
}

static json_int_t messages_received(enum server leaf)
{
    json_t *report = server_report(leaf, "/leafz");
    json_int_t count = json_sum(json_object_get(report, "leafs"), "in_msgs");
    json_decref(report);
    return count;
}

static json_int_t probes_delivered(enum server leaf)
{
    json_t *report = server_report(leaf, "/connz?subs=detail");
    const json_t *clients = json_object_get(report, "connections");
    json_int_t count = 0;
    for (size_t i = 0; i < json_array_size(clients); i++) {
        const json_t *subscriptions = json_object_get(json_array_get(clients, i), "subscriptions_list_detail");
        for (size_t j = 0; j < json_array_size(subscriptions); j++) {
            const json_t *subscription = json_array_get(subscriptions, j);
            if (strstr(json_text(subscription, "subject"), ".probe."))
                count += json_count(subscription, "msgs");
        }
    }
    json_decref(report);
    return count;
}

/* Two reports cannot be taken at one moment, so they are taken until both have stood still for a while. */
json_int_t server_updates_received(enum server leaf)
{
    enum { AGREEING_LOOKS = 3 };
    json_int_t messages = -1, probes = -1;
    double deadline = seconds_now() + SECONDS_TO_WAIT;
    for (int agreed = 0; agreed < AGREEING_LOOKS; sites_pause()) {
        json_int_t messages_now = messages_received(leaf), probes_now = probes_delivered(leaf);
        agreed = messages_now == messages && probes_now == probes ? agreed + 1 : 0;
        messages = messages_now;
        probes = probes_now;
        if (seconds_now() > deadline)
            sites_fail("the counters of \"%s\" never stand still", names[leaf]);
    }
    return messages - probes;
}
