#include "rtid/net/server.h"

#include <errno.h>
#include <netdb.h>
#include <signal.h>
#include <string.h>
#include <sys/resource.h>
#include <time.h>

#include <event2/listener.h>

#include "rtid/mom/mom.h"
#include "rtid/net/connection.h"
#include "rtid/net/hub.h"
#include "rtid/save/store.h"

enum { ACCEPT_RETRY_MICROSECONDS = 200000, SILENCE_CHECK_MICROSECONDS = 250000 };

struct server {
    struct connections connections;
    struct evconnlistener *listener;
    struct event *accept_retry, *silence_check, *report;
    uint64_t report_due; /* what that timer is set for, or 0 */
    bool silence_check_is_set, stopping;
};

static uint64_t monotonic_nanoseconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint64_t)now.tv_sec * UINT64_C(1000000000) + (uint64_t)now.tv_nsec;
}

static void on_accept(struct evconnlistener *listener, evutil_socket_t socket, struct sockaddr *address, int size,
                      void *context)
{
    (void)listener;
    struct server *server = context;
    connection_open(&server->connections, socket, address_text(address, (socklen_t)size));
}

/* Out of descriptors, the listener stays readable, and would be tried without pause. */
static void on_accept_error(struct evconnlistener *listener, void *context)
{
    struct server *server = context;
    log_message(LOG_WARNING, "cannot accept a connection: %s", strerror(errno));
    evconnlistener_disable(listener);
    event_add(server->accept_retry, &(struct timeval){.tv_usec = ACCEPT_RETRY_MICROSECONDS});
}

static void on_accept_retry(evutil_socket_t unused, short events, void *context)
{
    (void)unused;
    (void)events;
    evconnlistener_enable(((struct server *)context)->listener);
}

static void on_silence_check(evutil_socket_t unused, short events, void *context)
{
    (void)unused;
    (void)events;
    struct server *server = context;
    server->silence_check_is_set = false;
    sessions_check_silence(&server->connections.sessions);
}

static void on_report(evutil_socket_t unused, short events, void *context)
{
    (void)unused;
    (void)events;
    struct server *server = context;
    server->report_due = 0;
    mom_send_periodic_reports(&server->connections.sessions.executive);
}

static void set_report_timer(struct server *server)
{
    uint64_t due = server->connections.sessions.executive.next_report;
    if (due == 0 || due == server->report_due)
        return;
    uint64_t now = monotonic_nanoseconds(), microseconds = due > now ? (due - now) / 1000 + 1 : 0;
    event_add(server->report,
              &(struct timeval){(time_t)(microseconds / 1000000), (suseconds_t)(microseconds % 1000000)});
    server->report_due = due;
}

static void end_turn(struct server *server)
{
    connections_flush(&server->connections);
    set_report_timer(server);
    if (server->silence_check_is_set || !sessions_have_lanes(&server->connections.sessions))
        return;
    event_add(server->silence_check, &(struct timeval){.tv_usec = SILENCE_CHECK_MICROSECONDS});
    server->silence_check_is_set = true;
}

static void on_stop_signal(evutil_socket_t signal_number, short events, void *context)
{
    (void)events;
    log_message(LOG_INFO, "stopping on %s", signal_number == SIGTERM ? "SIGTERM" : "SIGINT");
    ((struct server *)context)->stopping = true;
}

static bool listen_on(struct server *server, const struct addrinfo *address)
{
    server->listener = evconnlistener_new_bind(server->connections.events, on_accept, server,
                                               LEV_OPT_CLOSE_ON_FREE | LEV_OPT_CLOSE_ON_EXEC | LEV_OPT_REUSEABLE,
                                               SOMAXCONN, address->ai_addr, (int)address->ai_addrlen);
    return server->listener;
}

static bool start_listening(struct server *server, const struct config *config)
{
    char port[sizeof "65535"];
    snprintf(port, sizeof port, "%u", config->port);
    struct addrinfo *found, hints = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV};
    int failure = getaddrinfo(config->host, port, &hints, &found);
    if (failure) {
        fprintf(stderr, "rtid: cannot listen on \"%s\": %s\n", config->host, gai_strerror(failure));
        return false;
    }
    /* A name's next address is not tried if this one is in use: two daemons would then share out its federates. */
    const struct addrinfo *address = found;
    while (!listen_on(server, address) && errno != EADDRINUSE && address->ai_next)
        address = address->ai_next;
    failure = errno;
    if (server->listener)
        evconnlistener_set_error_cb(server->listener, on_accept_error);
    else
        fprintf(stderr, "rtid: cannot listen on %s: %s%s\n", address_text(address->ai_addr, address->ai_addrlen).text,
                strerror(failure), failure == EADDRINUSE ? "; is another rtid running? See --listen" : "");
    freeaddrinfo(found);
    return server->listener;
}

/* Scripts read the port from this line. */
static void announce(const struct server *server)
{
    struct sockaddr_storage storage = {0};
    struct sockaddr *address = (struct sockaddr *)&storage;
    socklen_t size = sizeof storage;
    getsockname(evconnlistener_get_fd(server->listener), address, &size);
    printf("rtid " PROJECT_VERSION " listening on %s", address_text(address, size).text);
    if (address_is_loopback(address))
        printf(" (this host only; --listen 0.0.0.0:%u opens it to the network)", address_port(address));
    putchar('\n');
    fflush(stdout);
}

/* The usual soft limit of 1024 is there for select(), which rtid does not use. */
static void raise_descriptor_limit(void)
{
    struct rlimit limit;
    if (getrlimit(RLIMIT_NOFILE, &limit) != 0)
        return;
    limit.rlim_cur = limit.rlim_max;
    setrlimit(RLIMIT_NOFILE, &limit);
}

static struct event *watch_signal(struct server *server, int signal_number)
{
    struct event *event = allocated(evsignal_new(server->connections.events, signal_number, on_stop_signal, server));
    event_add(event, NULL);
    return event;
}

static void serve(struct server *server)
{
    struct event *terminate = watch_signal(server, SIGTERM), *interrupt = watch_signal(server, SIGINT);
    server->accept_retry = allocated(evtimer_new(server->connections.events, on_accept_retry, server));
    server->silence_check = allocated(evtimer_new(server->connections.events, on_silence_check, server));
    server->report = allocated(evtimer_new(server->connections.events, on_report, server));
    announce(server);
    while (!server->stopping && event_base_loop(server->connections.events, EVLOOP_ONCE) == 0)
        end_turn(server);
    connections_close(&server->connections);
    evconnlistener_free(server->listener);
    event_free(server->accept_retry);
    event_free(server->silence_check);
    event_free(server->report);
    event_free(interrupt);
    event_free(terminate);
}

bool server_run(const struct config *config)
{
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN); /* a save that is too large for the limit only fails */
    raise_descriptor_limit();
    struct server *server = allocate_zeroed(1, sizeof *server);
    server->connections.events = allocated(event_base_new());
    sessions_init(&server->connections.sessions, &config->federations);
    server->connections.sessions.executive.clock = monotonic_nanoseconds;
    server->connections.sessions.executive.state_dir = config->state_dir;
    if (config->state_dir)
        store_check_folder(config->state_dir);
    server->connections.sessions.write_early = connection_write_early;
    list_init(&server->connections.open);
    struct connections *all = &server->connections;
    bool wants_hub = config->nats || config->nats_credentials;
    struct hub *hub = wants_hub ? hub_open(all->events, &all->sessions, config) : NULL;
    bool started = (hub || !wants_hub) && start_listening(server, config);
    if (started && config->datagrams)
        all->udp = datagram_socket_open(all->events, &all->sessions, evconnlistener_get_fd(server->listener));
    if (started)
        serve(server);
    hub_close(hub);
    datagram_socket_close(all->udp);
    sessions_free(&server->connections.sessions);
    event_base_free(server->connections.events);
    free(server);
    return started;
}
