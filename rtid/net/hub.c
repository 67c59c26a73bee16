#include "rtid/net/hub.h"

#include <sys/random.h>

#include "proto/nats/link.h"
#include "rtid/session/sites.h"

struct hub {
    struct nats_link *link;
    struct sessions *sessions;
    struct event *check;
    struct link_text logged;
};

static bool is_up(void *link)
{
    return nats_link_is_up(link, NULL);
}

static void publish(void *link, const char *subject, byte_span message)
{
    nats_link_publish(link, subject, message);
}

static void on_check(evutil_socket_t unused, short events, void *context)
{
    (void)unused;
    (void)events;
    struct hub *hub = context;
    struct link_text news;
    bool up = nats_link_is_up(hub->link, &news);
    if (strcmp(news.text, hub->logged.text) != 0)
        log_message(up ? LOG_INFO : LOG_WARNING, "%s%s", news.text, up ? "" : "; rtid delivers everything itself");
    hub->logged = news;
    sites_check(hub->sessions);
}

static struct nats_link *open_link(const struct config *config, uint64_t *run, struct link_text *problem)
{
    if (!config->nats)
        *problem = (struct link_text){"nats-credentials is given, but no nats address"};
    else if (!config->datagrams)
        *problem = (struct link_text){"nats needs datagrams to be on"};
    else if (getrandom(run, sizeof *run, 0) != sizeof *run)
        *problem = (struct link_text){"there is no randomness for the subjects of NATS"};
    else
        return nats_link_open(config->nats, config->nats_credentials, problem);
    return NULL;
}

struct hub *hub_open(struct event_base *events, struct sessions *sessions, const struct config *config)
{
    struct link_text problem;
    uint64_t run = 0;
    struct nats_link *link = open_link(config, &run, &problem);
    if (!link) {
        fprintf(stderr, "rtid: %s\n", problem.text);
        return NULL;
    }
    struct hub *hub = allocate(sizeof *hub);
    *hub = (struct hub){link, sessions, allocated(event_new(events, -1, EV_PERSIST, on_check, hub)), {""}};
    event_add(hub->check, &(struct timeval){.tv_usec = SITES_CHECK_MICROSECONDS});
    sites_open(sessions, (struct publisher){is_up, publish, link}, run);
    return hub;
}

void hub_close(struct hub *hub)
{
    if (!hub)
        return;
    sites_close(hub->sessions);
    event_free(hub->check);
    nats_link_close(hub->link);
    free(hub);
}
