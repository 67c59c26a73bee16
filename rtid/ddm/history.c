#include <string.h>

#include "rtid/base/pool.h"
#include "rtid/ddm/space.h"

struct history *history_create(const handle_set *dimensions, uint32_t owner, void *region)
{
    /* The dimensions never change, so they share the allocation. */
    size_t size = dimensions->count * sizeof *dimensions->items;
    struct history *history = allocate(sizeof *history + size);
    *history = (struct history){.region = region, .owner = owner, .born = NEVER};
    history->dimensions = (handle_set){.items = (uint32_t *)(history + 1), .count = dimensions->count};
    if (size > 0)
        memcpy(history->dimensions.items, dimensions->items, size);
    list_init(&history->in_space);
    return history;
}

static void work_out_period(struct version *version)
{
    if (version)
        version->period = (struct period){version->earlier ? version->from : version->history->born,
                                          version->later ? version->later->from : NEVER};
}

static size_t version_size(const struct history *history)
{
    return sizeof(struct version) + history->dimensions.count * sizeof(struct range);
}

void history_backdate(struct history *history, logical_time born)
{
    history->born = born;
    work_out_period(history->first);
}

struct history *history_copy(const struct history *history)
{
    struct history *copy = history_create(&history->dimensions, history->owner, history->region);
    for (const struct version *version = history->first; version; version = version->later)
        history_change(copy, version->from, version->ranges);
    history_backdate(copy, history->born);
    return copy;
}

static void free_if_unused(struct history *history)
{
    if (history->region || history->retired)
        return;
    list_remove(&history->in_space);
    free(history);
}

static void list_as_retired(struct version *version)
{
    struct history *history = version->history;
    version->retired = true;
    version->period = (struct period){0, 0};
    version->earlier = NULL;
    version->later = history->retired;
    if (history->retired)
        history->retired->earlier = version;
    history->retired = version;
}

static void retire(struct version *version)
{
    struct history *history = version->history;
    bool logged = !list_is_empty(&version->log);
    if (!logged)
        space_erase(version);
    *(version->earlier ? &version->earlier->later : &history->first) = version->later;
    *(version->later ? &version->later->earlier : &history->last) = version->earlier;
    work_out_period(version->earlier);
    work_out_period(version->later);
    if (logged)
        list_as_retired(version);
    else
        pool_give(version, version_size(history));
}

struct version *history_add_retired(struct history *history, const struct range *ranges, struct list *entry)
{
    struct version *version = pool_take(version_size(history));
    *version = (struct version){.history = history, .owner = history->owner};
    memcpy(version->ranges, ranges, history->dimensions.count * sizeof *ranges);
    list_init(&version->log);
    list_append(&version->log, entry);
    list_as_retired(version);
    return version;
}

void version_unlog(struct version *version, struct list *entry)
{
    list_remove(entry);
    if (!version->retired || !list_is_empty(&version->log))
        return;
    struct history *history = version->history;
    space_erase(version);
    *(version->earlier ? &version->earlier->later : &history->retired) = version->later;
    if (version->later)
        version->later->earlier = version->earlier;
    pool_give(version, version_size(history));
    free_if_unused(history);
}

void history_release(struct history *history)
{
    for (struct version *version = history->first, *later; version; version = later) {
        later = version->later;
        retire(version);
    }
    history->region = NULL;
    free_if_unused(history);
}

struct version *history_change(struct history *history, logical_time from, const struct range *ranges)
{
    struct version *earlier = history->first && history->first->from <= from ? history_at(history, from) : NULL;
    struct version *version = pool_take(version_size(history));
    struct version **link = earlier ? &earlier->later : &history->first;
    *version =
        (struct version){.from = from, .history = history, .earlier = earlier, .later = *link, .owner = history->owner};
    list_init(&version->log);
    memcpy(version->ranges, ranges, history->dimensions.count * sizeof *ranges);
    *link = version;
    *(version->later ? &version->later->earlier : &history->last) = version;
    history->born = earlier_of(history->born, from);
    work_out_period(version->earlier);
    work_out_period(version);
    work_out_period(version->later);
    space_insert(version);
    /* Only now, so that the region never drops out of its groups. */
    if (earlier && earlier->from == from)
        retire(earlier);
    return version;
}

void history_reclaim(struct history *history, logical_time time)
{
    for (struct version *version = history->first, *later; version; version = later) {
        later = version->later;
        if (!later || later->from > time)
            return;
        retire(version);
    }
}
