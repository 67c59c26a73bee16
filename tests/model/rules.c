#include "tests/model/rules.h"

struct area area_at(const struct model_region *region, int time)
{
    int found = 0;
    for (int i = 1; i < region->count; i++)
        if (region->versions[i].time <= time && region->versions[i].time >= region->versions[found].time)
            found = i;
    return region->versions[found].area;
}

bool is_advancing(int federate)
{
    return model.federates[federate].request != IDLE && model.federates[federate].request <= FLUSH;
}

int furthest_time(int federate)
{
    return is_advancing(federate) ? model.federates[federate].requested : model.federates[federate].time;
}

bool is_before(int message, int other)
{
    const struct model_message *a = &model.messages[message], *b = &model.messages[other];
    if (a->time != b->time)
        return a->time < b->time;
    if (a->sender != b->sender)
        return model.federates[a->sender].name[0] < model.federates[b->sender].name[0];
    return message < other;
}

static bool overlap(struct area a, struct area b)
{
    return a.lower[0] < b.upper[0] && b.lower[0] < a.upper[0] && a.lower[1] < b.upper[1] && b.lower[1] < a.upper[1];
}

static bool regions_meet(const struct model_federate *federate, int topic, int time, const struct area *areas,
                         int count)
{
    unsigned regions = federate->subscriptions[topic].regions;
    for (int r = 0; r < REGIONS_EACH; r++)
        for (int i = 0; i < count && has(regions, r); i++)
            if (overlap(area_at(&federate->regions[r], time), areas[i]))
                return true;
    return regions && count == 0;
}

static bool class_is_visible(int federate, int object)
{
    return model.objects[object].tank || !model.federates[federate].sees_tanks;
}

unsigned matching(int federate, int message, int time)
{
    const struct model_federate *f = &model.federates[federate];
    const struct model_message *m = &model.messages[message];
    if (m->sender == federate || (m->kind == UPDATE && !class_is_visible(federate, m->object)))
        return 0;
    unsigned topics = 0;
    for (int topic = 0; topic < TOPICS; topic++) {
        bool covered = f->subscriptions[topic].whole && f->subscriptions[topic].since <= message;
        if (has(m->topics, topic) &&
            (covered || regions_meet(f, topic, time, m->extents[topic].areas, m->extents[topic].count)))
            topics |= 1U << topic;
    }
    return topics;
}

static bool follows_deletion(int message)
{
    int deletion = model.objects[model.messages[message].object].deletion;
    return deletion >= 0 && is_before(deletion, message);
}

unsigned wanted(int federate, int message)
{
    const struct model_federate *f = &model.federates[federate];
    const struct model_message *m = &model.messages[message];
    if (m->retracted || (m->kind == UPDATE && (f->saw_removal[m->object] || follows_deletion(message))))
        return 0;
    if (m->kind == DELETION)
        return f->knows[m->object] ? m->topics : 0;
    return matching(federate, message, m->time);
}

unsigned outstanding(int federate, int message, enum certainty certainty)
{
    const struct model_federate *f = &model.federates[federate];
    const struct model_message *m = &model.messages[message];
    const struct receipt *receipt = &m->receipts[federate];
    if (m->retracted || (m->kind == INTERACTION && receipt->delivered))
        return 0;
    if (receipt->on_arrival) {
        if (m->kind != INTERACTION && f->saw_removal[m->object])
            return 0;
        if (m->kind == DELETION)
            return wanted(federate, message);
        return (certainty == MUST_COME ? receipt->owed : receipt->may) & ~receipt->delivered;
    }
    if (at(m->time) < f->reach || (receipt->optional && certainty == MUST_COME))
        return 0;
    return wanted(federate, message) & ~receipt->delivered;
}

/* Whether a deletion concerns a federate, and which updates it makes void, may only be settled on getting there. */
static bool may_be_queued(int federate, int message)
{
    const struct model_message *m = &model.messages[message];
    if (m->retracted || m->sender == federate || at(m->time) < model.federates[federate].reach)
        return false;
    return (m->kind == DELETION ? m->topics : matching(federate, message, m->time)) & ~m->receipts[federate].delivered;
}

int next_message_time(int federate, enum certainty certainty)
{
    int time = FOREVER;
    for (int m = 0; m < model.message_count; m++)
        if (model.messages[m].time < time && !model.messages[m].receipts[federate].on_arrival &&
            (certainty == MAY_COME ? may_be_queued(federate, m) : outstanding(federate, m, MUST_COME)))
            time = model.messages[m].time;
    return time;
}

unsigned scope(int federate, int object, int own_time, int owner_time)
{
    const struct model_federate *f = &model.federates[federate];
    const struct model_object *o = &model.objects[object];
    const struct model_federate *owner = &model.federates[o->owner];
    if (o->owner == federate || (!owner->joined && o->deletion < 0) || !class_is_visible(federate, object))
        return 0;
    unsigned topics = 0;
    for (int topic = 0; topic < ATTRIBUTES; topic++) {
        struct area areas[REGIONS_EACH];
        int count = 0;
        for (int r = 0; r < REGIONS_EACH; r++)
            if (has(o->regions[topic], r))
                areas[count++] = area_at(&owner->regions[r], owner_time);
        if (f->subscriptions[topic].whole || regions_meet(f, topic, own_time, areas, count))
            topics |= 1U << topic;
    }
    return topics;
}

/* If the federate were granted `instant` for its pending request. */
static int promise_from(const struct model_federate *f, int instant)
{
    bool complete = f->request == TO_TIME || f->request == NEXT;
    if (f->lookahead == 0 && complete)
        instant = after(time_of(instant));
    return greatest(f->promise, instant + at(f->lookahead));
}

int earliest_stamp(int federate)
{
    return promise_from(&model.federates[federate], at(furthest_time(federate)));
}

static bool can_be_woken(const struct model_federate *f)
{
    return f->constrained && (f->request == NEXT || f->request == NEXT_AVAILABLE);
}

static int least_of_others(const int *promises, int federate)
{
    int instant = at(FOREVER);
    for (int i = 0; i < model.federate_count; i++)
        if (i != federate)
            instant = least(instant, promises[i]);
    return instant;
}

static int promise_if_left_alone(int federate, enum certainty certainty)
{
    const struct model_federate *f = &model.federates[federate];
    if (f->joined && f->request == TO_REGULATE && certainty == MAY_COME)
        return at(f->time);
    if (!f->joined || !f->regulating)
        return at(FOREVER);
    if (can_be_woken(f))
        return promise_from(f, at(least(f->requested, next_message_time(federate, certainty))));
    return earliest_stamp(federate);
}

int bound(int federate, enum certainty certainty)
{
    int promises[MOST_FEDERATES];
    for (int i = 0; i < model.federate_count; i++)
        promises[i] = promise_if_left_alone(i, certainty);
    /* One that waits for a message may be woken by another, which was woken by a third. */
    for (int round = 0; round < model.federate_count; round++)
        for (int i = 0; i < model.federate_count; i++)
            if (promises[i] < at(FOREVER) && can_be_woken(&model.federates[i]))
                promises[i] = least(promises[i], promise_from(&model.federates[i], least_of_others(promises, i)));
    return least_of_others(promises, federate);
}
