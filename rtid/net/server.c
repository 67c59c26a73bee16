#include "rtid/net/server.h"

#include <signal.h>
#include <sys/resource.h>
#include <time.h>

#include "rtid/base/pool.h"
#include "rtid/mom/mom.h"
#include "rtid/monitor/watch.h"
#include "rtid/net/connection.h"
#include "rtid/net/http.h"
#include "rtid/net/hub.h"
#include "rtid/net/listener.h"
#include "rtid/save/store.h"

enum { NANOSECONDS_PER_MICROSECOND = 1000, MICROSECONDS_PER_SECOND = 1000000, LARGEST_QUICK_DRAIN = 2 << 20 };

#define SILENCE_CHECK_PERIOD (NANOSECONDS_PER_SECOND / 4)
#define CONNECTION_CHECK_PERIOD NANOSECONDS_PER_SECOND
#define TRIM_DELAY (NANOSECONDS_PER_SECOND / 2)
#define NOT_DUE UINT64_MAX

/* One timer serves all that is due at some time. It is not set while nothing is, so an idle rtid never wakes. */
struct schedule {
    struct event *timer;
    uint64_t set_for;
    uint64_t silence_check, connection_check, watch, trim;
};

struct server {
    struct connections connections;
    struct listener_socket *plain, *secure;
    struct tls_context *tls;
    struct hub *hub;
    struct http *http;
    password_list passwords;
    struct schedule schedule;
    bool stopping;
};

static uint64_t monotonic_nanoseconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint64_t)now.tv_sec * NANOSECONDS_PER_SECOND + (uint64_t)now.tv_nsec;
}

static bool take_if_due(uint64_t *due, uint64_t now)
{
    bool is_due = *due <= now;
    if (is_due)
        *due = NOT_DUE;
    return is_due;
}

/* A full pool is the mark of a large federation, and draining it would stop rtid for tenths of a second. */
static void trim(struct sessions *sessions)
{
    sessions->has_closed_some = false;
    if (pool_kept_bytes() > LARGEST_QUICK_DRAIN && sessions->count > 0)
        return;
    pool_drain();
    give_back_freed_memory();
}

static void on_timer(evutil_socket_t unused, short events, void *context)
{
    (void)unused;
    (void)events;
    struct server *server = context;
    struct sessions *sessions = &server->connections.sessions;
    uint64_t now = monotonic_nanoseconds();
    server->schedule.set_for = NOT_DUE;
    if (take_if_due(&server->schedule.silence_check, now))
        sessions_check_silence(sessions);
    if (take_if_due(&server->schedule.connection_check, now))
        connections_check(&server->connections);
    if (sessions->executive.next_report != 0 && sessions->executive.next_report <= now)
        mom_send_periodic_reports(&sessions->executive);
    sessions_expire(sessions);
    if (take_if_due(&server->schedule.trim, now))
        trim(sessions);
    if (take_if_due(&server->schedule.watch, now)) {
        bool was_active = sessions->was_active;
        sessions->was_active = false;
        if (watch_federations(sessions) || was_active)
            server->schedule.watch = now + WATCH_PERIOD;
    }
}

static void set_timer(struct server *server)
{
    struct schedule *schedule = &server->schedule;
    const struct sessions *sessions = &server->connections.sessions;
    if (schedule->silence_check == NOT_DUE && sessions_have_lanes(sessions))
        schedule->silence_check = monotonic_nanoseconds() + SILENCE_CHECK_PERIOD;
    if (schedule->connection_check == NOT_DUE && server->connections.need_check)
        schedule->connection_check = monotonic_nanoseconds() + CONNECTION_CHECK_PERIOD;
    if (schedule->watch == NOT_DUE && (sessions->was_active || server->connections.need_check))
        schedule->watch = monotonic_nanoseconds() + WATCH_PERIOD;
    if (schedule->trim == NOT_DUE && sessions->has_closed_some)
        schedule->trim = monotonic_nanoseconds() + TRIM_DELAY;
    uint64_t due =
        earlier_of(earlier_of(schedule->silence_check, schedule->connection_check), sessions_next_due(sessions));
    due = earlier_of(due, earlier_of(schedule->watch, schedule->trim));
    if (sessions->executive.next_report != 0)
        due = earlier_of(due, sessions->executive.next_report);
    if (due >= schedule->set_for)
        return;
    uint64_t now = monotonic_nanoseconds(), delay = due > now ? (due - now) / NANOSECONDS_PER_MICROSECOND + 1 : 0;
    event_add(schedule->timer, &(struct timeval){(time_t)(delay / MICROSECONDS_PER_SECOND),
                                                 (suseconds_t)(delay % MICROSECONDS_PER_SECOND)});
    schedule->set_for = due;
}

static void on_stop_signal(evutil_socket_t signal_number, short events, void *context)
{
    (void)events;
    log_message(LOG_INFO, "stopping on %s", signal_number == SIGTERM ? "SIGTERM" : "SIGINT");
    ((struct server *)context)->stopping = true;
}

static void warn_if_exposed(const struct server *server, const struct listener_socket *listener)
{
    struct bound_address bound = listener_address(listener);
    if (!bound.is_loopback && server->passwords.count == 0)
        log_message(LOG_WARNING, "anyone who can reach %s can join, since there is no password; see --password-file",
                    bound.address.text);
    if (!bound.is_loopback && listener == server->plain)
        log_message(LOG_WARNING, "%s has no TLS, so the network can read all traffic%s; see --tls-listen",
                    bound.address.text, server->passwords.count > 0 ? ", passwords too" : "");
}

/* Scripts read the ports from these lines. */
static void announce(const struct server *server)
{
    warn_if_exposed(server, server->plain);
    if (server->secure)
        warn_if_exposed(server, server->secure);
    if (server->http && !http_address(server->http).is_loopback)
        log_message(LOG_WARNING, "anyone who can reach %s can see the federations' names and state; see --http",
                    http_address(server->http).address.text);
    struct bound_address plain = listener_address(server->plain);
    printf("rtid " PROJECT_VERSION " listening on %s", plain.address.text);
    if (plain.is_loopback)
        printf(" (this host only; --listen 0.0.0.0:%u opens it to the network)", plain.port);
    putchar('\n');
    if (server->secure)
        printf("rtid " PROJECT_VERSION " serving TLS on %s\n", listener_address(server->secure).address.text);
    if (server->http)
        printf("rtid " PROJECT_VERSION " serving HTTP on %s\n", http_address(server->http).address.text);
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
    struct event *timer = allocated(evtimer_new(server->connections.events, on_timer, server));
    server->schedule = (struct schedule){timer, NOT_DUE, NOT_DUE, NOT_DUE, NOT_DUE, NOT_DUE};
    announce(server);
    while (!server->stopping && event_base_loop(server->connections.events, EVLOOP_ONCE) == 0) {
        connections_flush(&server->connections);
        set_timer(server);
    }
    connections_close(&server->connections);
    event_free(server->schedule.timer);
    event_free(interrupt);
    event_free(terminate);
}

static void accept_plain(void *context, int socket, struct address_text address)
{
    connection_open(&((struct server *)context)->connections, socket, address, NULL);
}

static void accept_secure(void *context, int socket, struct address_text address)
{
    struct server *server = context;
    connection_open(&server->connections, socket, address, allocated(tls_open(server->tls, socket, NULL)));
}

static bool read_passwords(struct server *server, const char *path)
{
    struct text_problem problem;
    if (!passwords_read(&server->passwords, path, &problem)) {
        fprintf(stderr, "rtid: cannot use the password file %s: %s\n", path, problem.message);
        return false;
    }
    server->connections.sessions.executive.passwords = &server->passwords;
    return true;
}

static bool start_tls(struct server *server, const struct config *config)
{
    struct tls_problem problem;
    server->tls = tls_context_for_server(config->tls_certificate,
                                         config->tls_key ? config->tls_key : config->tls_certificate, &problem);
    if (!server->tls) {
        fprintf(stderr, "rtid: %s\n", problem.text);
        return false;
    }
    server->secure =
        listener_open(server->connections.events, config_tls_endpoint(config), "tls-listen", accept_secure, server);
    return server->secure;
}

static bool start(struct server *server, const struct config *config)
{
    struct connections *all = &server->connections;
    if (config->state_dir)
        store_check_folder(config->state_dir);
    if ((config->password_file && !read_passwords(server, config->password_file)) ||
        (config->tls_certificate && !start_tls(server, config)))
        return false;
    if (config->nats || config->nats_credentials) {
        server->hub = hub_open(all->events, &all->sessions, config);
        if (!server->hub)
            return false;
    }
    if (config->http.host) {
        server->http = http_open(all->events, &all->sessions, config->http);
        if (!server->http)
            return false;
    }
    server->plain = listener_open(all->events, config->listen, "listen", accept_plain, server);
    if (server->plain && config->datagrams)
        all->udp = datagram_socket_open(all->events, &all->sessions, listener_descriptor(server->plain));
    return server->plain;
}

bool server_run(const struct config *config)
{
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN); /* a save that is too large for the limit only fails */
    raise_descriptor_limit();
    keep_freed_memory_at_hand();
    struct server *server = allocate_zeroed(1, sizeof *server);
    struct connections *all = &server->connections;
    all->events = allocated(event_base_new());
    list_init(&all->open);
    sessions_init(&all->sessions, &config->federations);
    all->sessions.write_early = connection_write_early;
    all->sessions.executive.clock = monotonic_nanoseconds;
    all->sessions.executive.state_dir = config->state_dir;
    all->sessions.executive.limits = config->limits;
    all->sessions.executive.traces = config->traces;
    bool started = start(server, config);
    if (started)
        serve(server);
    listener_close(server->plain);
    listener_close(server->secure);
    http_close(server->http);
    hub_close(server->hub);
    datagram_socket_close(all->udp);
    sessions_free(&all->sessions);
    tls_context_free(server->tls);
    vec_free(&server->passwords);
    event_base_free(all->events);
    free(server);
    return started;
}
