#include "tests/model/model.h"

#include "tests/model/rules.h"

struct model model;

void model_begin(bool delays_evaluation)
{
    model.delays_evaluation = delays_evaluation;
    model.federate_count = model.object_count = model.message_count = 0;
    model.latest_stamp = NO_TIME;
}

static struct receipt *receipt_of(int federate, int message)
{
    return &model.messages[message].receipts[federate];
}

static void join(const struct action *action)
{
    model.federates[model.federate_count++] =
        (struct model_federate){.name = {action->name}, .joined = true, .sees_tanks = action->tanks};
}

/* A federate in the middle of an advance is somewhere between its time and the one that it asked for. */
static void route_on_arrival(int federate, int message)
{
    const struct model_federate *f = &model.federates[federate];
    struct receipt *receipt = receipt_of(federate, message);
    int first = greatest(f->time, model.messages[message].stamped ? model.messages[message].time : 0);
    receipt->owed = receipt->may = matching(federate, message, first);
    for (int time = first + 1; is_advancing(federate) && time <= f->requested; time++) {
        receipt->owed &= matching(federate, message, time);
        receipt->may |= matching(federate, message, time);
    }
}

static void send(const struct action *action)
{
    const struct model_federate *sender = &model.federates[action->federate];
    int message = model.message_count++;
    struct model_message *m = &model.messages[message];
    *m = (struct model_message){
        .kind = action->kind,
        .sender = action->federate,
        .object = action->object,
        .time = action->time == NO_TIME ? sender->time : action->time,
        .stamped = action->time != NO_TIME,
        .ordered = action->time != NO_TIME && sender->regulating,
        .topics = action->kind == DELETION ? ALL_ATTRIBUTES : action->topics,
    };
    if (m->ordered)
        model.latest_stamp = greatest(model.latest_stamp, m->time);
    if (m->kind == DELETION)
        model.objects[m->object].deletion = message;
    for (int topic = 0; topic < TOPICS; topic++) {
        unsigned regions = topic < ATTRIBUTES ? model.objects[m->object].regions[topic] : action->regions;
        for (int r = 0; r < REGIONS_EACH; r++)
            if (has(m->topics, topic) && has(regions, r))
                m->extents[topic].areas[m->extents[topic].count++] = area_at(&sender->regions[r], m->time);
    }
    for (int f = 0; f < MOST_FEDERATES; f++) {
        bool present = f < model.federate_count && model.federates[f].joined;
        m->receipts[f].on_arrival = !present || !m->ordered || !model.federates[f].constrained;
        if (present && m->receipts[f].on_arrival)
            route_on_arrival(f, message);
        else if (present)
            m->receipts[f].when_sent = wanted(f, message);
    }
}

static void resign(const struct action *action)
{
    for (int o = 0; o < model.object_count && action->deletes; o++)
        if (model.objects[o].owner == action->federate && model.objects[o].deletion < 0)
            send(&(struct action){.federate = action->federate, .kind = DELETION, .object = o, .time = NO_TIME});
    model.federates[action->federate].joined = false;
}

/* The latest time that a plain change may no longer reach: see the end of "Regions in logical time" in docs/ddm.md. */
static int time_passed(int federate)
{
    const struct model_federate *f = &model.federates[federate];
    return is_advancing(federate) ? least(f->requested, f->safe_so_far) : NO_TIME;
}

static void retract(int message)
{
    struct model_message *m = &model.messages[message];
    m->retracted = true;
    for (int f = 0; f < model.federate_count; f++)
        m->receipts[f].retraction_owed = m->receipts[f].retraction_allowed = m->receipts[f].delivered != 0;
    if (m->kind != DELETION)
        return;
    model.objects[m->object].deletion = -1;
    for (int f = 0; f < model.federate_count; f++) {
        /* One who was flushed the removal has dropped the updates that it has passed since. */
        for (int other = 0; other < model.message_count && model.federates[f].saw_removal[m->object]; other++)
            if (model.messages[other].kind == UPDATE && model.messages[other].object == m->object)
                receipt_of(f, other)->optional |= model.messages[other].time <= time_passed(f);
        model.federates[f].saw_removal[m->object] = false;
    }
}

static void release_queue(int federate)
{
    for (int m = 0; m < model.message_count; m++) {
        struct receipt *receipt = receipt_of(federate, m);
        if (receipt->on_arrival)
            continue;
        receipt->owed = outstanding(federate, m, MUST_COME);
        receipt->may = outstanding(federate, m, MAY_COME);
        receipt->on_arrival = true;
    }
    model.federates[federate].constrained = false;
}

static void excuse_what_was_passed(int federate, int passed)
{
    for (int m = 0; m < model.message_count; m++) {
        struct receipt *receipt = receipt_of(federate, m);
        bool had_in_time = receipt->delivered && model.messages[m].time <= model.federates[federate].time;
        receipt->optional |= had_in_time || model.messages[m].time <= passed;
        receipt->owed = 0; /* what was routed on arrival and is being held */
    }
}

/* A flushed message must be taken back if it has lost something. It may be if it has gained, and then comes anew. */
static void review_flushed(int federate)
{
    for (int m = 0; m < model.message_count; m++) {
        const struct model_message *message = &model.messages[m];
        struct receipt *receipt = receipt_of(federate, m);
        if (!receipt->early || message->kind == DELETION || message->time <= model.federates[federate].time)
            continue;
        unsigned kept = matching(federate, m, message->time);
        bool lost = message->kind == INTERACTION ? !kept : receipt->delivered & ~kept;
        bool may_be_removed = message->kind == UPDATE && model.objects[message->object].deletion >= 0;
        receipt->retraction_owed =
            lost && !(kept && may_be_removed) && !receipt->on_arrival && !receipt->optional &&
            (message->kind == INTERACTION || !model.federates[federate].saw_removal[message->object]);
        receipt->retraction_allowed = kept != receipt->delivered;
    }
}

static void change_region(const struct action *action)
{
    struct model_federate *f = &model.federates[action->federate];
    struct model_region *region = &f->regions[action->region];
    int time = action->time == NO_TIME ? f->time : action->time;
    if (action->verb == CREATE_REGION) {
        region->count = 0;
        time = NO_TIME;
    }
    region->versions[region->count].time = time;
    region->versions[region->count++].area = action->area;
}

static void change_subscriptions(const struct action *action)
{
    struct model_federate *f = &model.federates[action->federate];
    f->ever_subscribed |= action->regions;
    for (int topic = 0; topic < TOPICS; topic++) {
        if (!has(action->topics, topic))
            continue;
        if (action->verb == UNSUBSCRIBE)
            f->subscriptions[topic].regions &= ~action->regions;
        else
            f->subscriptions[topic].regions |= action->regions;
        if (action->regions)
            continue;
        if (!f->subscriptions[topic].whole)
            f->subscriptions[topic].since = model.delays_evaluation ? 0 : model.message_count;
        f->subscriptions[topic].whole = action->verb == SUBSCRIBE;
    }
}

static void change_interest(const struct action *action)
{
    excuse_what_was_passed(action->federate, action->time == NO_TIME ? time_passed(action->federate) : NO_TIME);
    if (action->verb == MOVE)
        change_region(action);
    else
        change_subscriptions(action);
    review_flushed(action->federate);
}

static void change_associations(const struct action *action)
{
    struct model_object *object = &model.objects[action->object];
    if (action->verb == REGISTER) {
        *object = (struct model_object){.owner = action->federate, .tank = action->tanks, .deletion = -1};
        model.object_count++;
    }
    if (action->regions & model.federates[action->federate].ever_subscribed)
        object->seen_from = greatest(object->seen_from, furthest_time(action->federate));
    for (int topic = 0; topic < ATTRIBUTES; topic++) {
        unsigned regions = has(action->topics, topic) ? action->regions : 0;
        object->regions[topic] =
            action->verb == UNASSOCIATE ? object->regions[topic] & ~regions : object->regions[topic] | regions;
    }
}

static void begin_request(struct model_federate *f, enum request request, int time)
{
    f->request = request;
    f->requested = time;
    f->last_delivered = -1;
    f->first_time = FOREVER;
    f->safe_so_far = f->time;
}

void model_apply(const struct action *action)
{
    struct model_federate *f = &model.federates[action->federate];
    switch (action->verb) {
    case JOIN:
        join(action);
        break;
    case RESIGN:
        resign(action);
        break;
    case REGULATE:
        f->lookahead = action->time;
        f->promise = 0;
        f->regulates_since = model.message_count;
        begin_request(f, TO_REGULATE, FOREVER);
        break;
    case STOP_REGULATING:
        f->regulating = false;
        break;
    case CONSTRAIN:
        begin_request(f, TO_BE_CONSTRAINED, f->time);
        break;
    case STOP_BEING_CONSTRAINED:
        release_queue(action->federate);
        break;
    case MODIFY_LOOKAHEAD:
        f->promise = earliest_stamp(action->federate);
        f->lookahead = action->time;
        break;
    case ADVANCE:
        begin_request(f, action->request, action->time);
        break;
    case ADVISE:
        f->advised = true;
        break;
    case DELIVER_ASYNCHRONOUSLY:
        f->asynchronous = true;
        break;
    case CREATE_REGION:
        change_region(action);
        break;
    case MOVE:
    case SUBSCRIBE:
    case UNSUBSCRIBE:
        change_interest(action);
        break;
    case REGISTER:
    case ASSOCIATE:
    case UNASSOCIATE:
        change_associations(action);
        break;
    case SEND:
        send(action);
        break;
    case RETRACT:
        retract(action->message);
        break;
    }
}
