/* The agent-based scheme (the thesis's section 3.4): every subscriber keeps its filters at every publishing federate,
 * and each update is matched there, when it is sent. There are no groups. */
#include "rtid/ddm/cells.h"
#include "rtid/ddm/matches.h"
#include "rtid/ddm/roll.h"

/* A federate with update regions. Its cells hold those, and its own copy of all filters. */
struct host {
    uint32_t federate, update_count;
    struct cells cells;
};

struct agents {
    struct matcher matcher;
    const struct matcher_setup *setup;
    VEC(struct host *) hosts;
    struct map hosts_by_federate;
    version_vec filters;
};

static struct agents *agents_of(struct matcher *matcher)
{
    return container_of(matcher, struct agents, matcher);
}

static struct matcher *create(const struct matcher_setup *setup)
{
    struct agents *agents = allocate(sizeof *agents);
    *agents = (struct agents){.matcher = {&scheme_agent}, .setup = setup};
    return &agents->matcher;
}

static void destroy(struct matcher *matcher)
{
    struct agents *agents = agents_of(matcher);
    vec_free(&agents->hosts);
    map_free(&agents->hosts_by_federate);
    vec_free(&agents->filters);
    free(agents);
}

static void notify(const struct agents *agents, const struct host *host, const struct version *filter)
{
    agents->setup->counters->control_messages += host->federate != filter->history->owner;
}

static void ship(const struct agents *agents, struct host *host, struct version *filter)
{
    notify(agents, host, filter);
    cells_add(&host->cells, filter);
}

static struct host *open_host(struct agents *agents, uint32_t federate)
{
    struct host *host = map_get(&agents->hosts_by_federate, federate);
    if (host)
        return host;
    host = allocate(sizeof *host);
    *host = (struct host){.federate = federate, .cells = cells_over(grid_over(agents->setup), sizeof(struct cell))};
    vec_push(&agents->hosts, host);
    map_put(&agents->hosts_by_federate, federate, host);
    vec_for_each (filter, &agents->filters)
        ship(agents, host, *filter);
    return host;
}

static void close_host(struct agents *agents, struct host *host)
{
    vec_remove(&agents->hosts, host);
    map_remove(&agents->hosts_by_federate, host->federate);
    cells_free(&host->cells);
    free(host);
}

static void insert(struct matcher *matcher, struct version *version)
{
    struct agents *agents = agents_of(matcher);
    if (version->history->role == ROLE_SUBSCRIPTION) {
        roll_add(&agents->filters, version);
        vec_for_each (host, &agents->hosts)
            ship(agents, *host, version);
        return;
    }
    struct host *host = version->state = open_host(agents, version->history->owner);
    host->update_count++;
    cells_add(&host->cells, version);
}

static void erase(struct matcher *matcher, struct version *version)
{
    struct agents *agents = agents_of(matcher);
    if (version->history->role == ROLE_SUBSCRIPTION) {
        roll_remove(&agents->filters, version);
        vec_for_each (host, &agents->hosts) {
            cells_remove(&(*host)->cells, version);
            /* A filter that has a successor lapses without being recalled. */
            if (!version->later)
                notify(agents, *host, version);
        }
        return;
    }
    struct host *host = version->state;
    cells_remove(&host->cells, version);
    if (--host->update_count == 0)
        close_host(agents, host);
}

static void propose(struct matcher *matcher, const struct version *version, struct period during, version_vec *found)
{
    (void)during;
    const struct agents *agents = agents_of(matcher);
    uint32_t first = found->count;
    if (version->history->role == ROLE_UPDATE) {
        const struct host *own = version->state;
        cells_find(&own->cells, version, found);
    } else {
        vec_for_each (host, &agents->hosts)
            cells_find(&(*host)->cells, version, found);
    }
    keep_overlapping(agents->setup, version, found, first);
}

const struct scheme scheme_agent = {.name = "agent",
                                    .sender_filter = SENDER_RUNS_AGENTS,
                                    .create = create,
                                    .destroy = destroy,
                                    .insert = insert,
                                    .erase = erase,
                                    .propose = propose};
