#include "rtid/causal/causal.h"

#include <string.h>

#include "rtid/base/pool.h"

/* One block, since a deep backlog is bound by memory: its deliveries, their causes, and then what travels with it,
 * which is its sender's barrier and vector time just after the send. That barrier ends with the message's own
 * deliveries, which are not stored twice. */
struct causal_message {
    struct list in_order;
    struct causal_member *sender; /* until it is over */
    uint64_t time;
    uint32_t sender_slot;
    uint32_t destination_count, cause_count, barrier_count, slot_count;
    uint32_t remaining; /* deliveries that are not over */
    uint32_t holders;   /* members that have it unmerged, and one for all its deliveries */
    struct causal_delivery deliveries[];
};

static struct causal_message *message_of(struct causal_delivery *delivery)
{
    return container_of(delivery - delivery->index, struct causal_message, deliveries);
}

static struct causal_dependency *causes_of(struct causal_message *message)
{
    return (struct causal_dependency *)(message->deliveries + message->destination_count);
}

struct causal_dependency *causal_direct_causes(struct causal_delivery *delivery)
{
    return causes_of(message_of(delivery)) + delivery->first_cause;
}

static causal_barrier barrier_of(struct causal_message *message)
{
    return (causal_barrier){.items = causes_of(message) + message->cause_count, .count = message->barrier_count};
}

static vector_time time_of(struct causal_message *message)
{
    return (vector_time){.items = (uint64_t *)(barrier_of(message).items + message->barrier_count),
                         .count = message->slot_count};
}

static size_t size_of(const struct causal_message *message)
{
    return sizeof *message + message->destination_count * sizeof(struct causal_delivery) +
           ((size_t)message->cause_count + message->barrier_count) * sizeof(struct causal_dependency) +
           message->slot_count * sizeof(uint64_t);
}

static void release(struct causal_message *message)
{
    if (--message->holders == 0)
        pool_give(message, size_of(message));
}

static void raise_time(vector_time *vector, uint32_t slot, uint64_t time)
{
    while (vector->count <= slot)
        vec_push(vector, 0);
    if (vector->items[slot] < time)
        vector->items[slot] = time;
}

static bool is_covered(const struct causal_dependency *dependency, const vector_time *vector)
{
    return dependency->sender < vector->count && dependency->time <= vector->items[dependency->sender];
}

/* One sender's messages end at one destination in the order in which they were sent. */
static bool is_spent(const struct causal_order *order, const struct causal_dependency *dependency)
{
    const struct causal_member *destination = order->slots.items[dependency->destination];
    return !destination || destination->resigned || dependency->time < destination->joined ||
           is_covered(dependency, &destination->reached);
}

static bool comes_before(const struct causal_dependency *a, const struct causal_dependency *b)
{
    return a->time != b->time ? a->time < b->time : a->delivery < b->delivery;
}

/* Adds the entries for the message's own deliveries, which are the latest. */
static void add_own_entries(causal_barrier *barrier, struct causal_message *message)
{
    for (uint32_t i = 0; i < message->destination_count; i++)
        vec_push(barrier, (struct causal_dependency){&message->deliveries[i], message->time, message->sender_slot,
                                                     message->deliveries[i].destination});
}

static causal_barrier whole_barrier_of(struct causal_order *order, struct causal_message *message)
{
    const causal_barrier stored = barrier_of(message);
    order->unpacked.count = 0;
    vec_for_each (entry, &stored)
        vec_push(&order->unpacked, *entry);
    add_own_entries(&order->unpacked, message);
    return order->unpacked;
}

/* An entry that one side knows of, yet no longer has, has been superseded there. So an entry stays if both sides have
 * it, or if the other side does not know of it. */
static void merge(struct causal_member *member, struct causal_message *message)
{
    const causal_barrier own = member->barrier, other = whole_barrier_of(member->order, message);
    const vector_time other_time = time_of(message);
    causal_barrier merged = member->order->merged;
    merged.count = 0;
    for (uint32_t i = 0, j = 0; i < own.count || j < other.count;) {
        bool in_own = j == other.count || (i < own.count && !comes_before(&other.items[j], &own.items[i]));
        bool in_other = i == own.count || (j < other.count && !comes_before(&own.items[i], &other.items[j]));
        const struct causal_dependency *entry = in_own ? &own.items[i] : &other.items[j];
        bool stays = (in_own && in_other) || !is_covered(entry, in_own ? &other_time : &member->time);
        if (stays && !is_spent(member->order, entry))
            vec_push(&merged, *entry);
        i += in_own;
        j += in_other;
    }
    member->barrier = merged;
    member->order->merged = own;
    for (uint32_t slot = 0; slot < other_time.count; slot++)
        raise_time(&member->time, slot, other_time.items[slot]);
}

static void merge_unmerged(struct causal_member *member)
{
    while (member->unmerged_count > 0) {
        struct causal_message *message = member->unmerged[--member->unmerged_count].message;
        merge(member, message);
        release(message);
    }
}

static void add_to_past(struct causal_member *member, struct causal_message *message)
{
    struct unmerged added = {message->sender->joined, message};
    message->holders++;
    for (struct unmerged *earlier = member->unmerged; earlier < member->unmerged + member->unmerged_count; earlier++) {
        if (earlier->sender_joined == added.sender_joined) {
            release(earlier->message);
            *earlier = added;
            return;
        }
    }
    if (member->unmerged_count == MOST_UNMERGED)
        merge_unmerged(member);
    member->unmerged[member->unmerged_count++] = added;
}

void causal_order_init(struct causal_order *order)
{
    *order = (struct causal_order){0};
    list_init(&order->messages);
}

void causal_order_free(struct causal_order *order)
{
    vec_free(&order->merged);
    vec_free(&order->unpacked);
    vec_free(&order->found);
    vec_free(&order->slots);
}

struct causal_member *causal_join(struct causal_order *order)
{
    uint32_t slot = 0;
    while (slot < order->slots.count && order->slots.items[slot])
        slot++;
    if (slot == order->slots.count)
        vec_push(&order->slots, NULL);
    struct causal_member *member = allocate(sizeof *member);
    *member = (struct causal_member){.order = order, .slot = slot, .joined = ++order->now};
    order->slots.items[slot] = member;
    return member;
}

/* Any sooner, and whoever heard from the slot's next holder would seem to have heard this one's messages too. */
static void vacate_if_done(struct causal_member *member)
{
    if (!member->resigned || member->messages > 0)
        return;
    member->order->slots.items[member->slot] = NULL;
    vec_free(&member->time);
    vec_free(&member->barrier);
    vec_free(&member->reached);
    free(member);
}

static void end(struct causal_member *destination, struct causal_delivery *delivery)
{
    struct causal_message *message = message_of(delivery);
    delivery->over = true;
    raise_time(&destination->reached, message->sender_slot, message->time);
    if (--message->remaining > 0)
        return;
    list_remove(&message->in_order);
    message->sender->messages--;
    vacate_if_done(message->sender);
    release(message);
}

static struct causal_delivery *delivery_to(const struct causal_member *member, struct causal_message *message)
{
    for (uint32_t i = 0; i < message->destination_count; i++)
        if (message->deliveries[i].destination == member->slot && !message->deliveries[i].over)
            return &message->deliveries[i];
    return NULL;
}

void causal_resign(struct causal_member *member)
{
    list_for_each (message, &member->order->messages, struct causal_message, in_order) {
        struct causal_delivery *delivery = delivery_to(member, message);
        if (delivery)
            end(member, delivery);
    }
    merge_unmerged(member);
    member->resigned = true;
    vacate_if_done(member);
}

/* Drops the spent entries, and returns how many of the rest are for the destinations of the message being sent. */
static uint32_t count_causes(const struct causal_order *order, causal_barrier *barrier)
{
    uint32_t kept = 0, causes = 0;
    vec_for_each (entry, barrier) {
        if (is_spent(order, entry))
            continue;
        barrier->items[kept++] = *entry;
        struct causal_member *destination = order->slots.items[entry->destination];
        if (destination->addressed == order->now) {
            destination->cause_count++;
            causes++;
        }
    }
    barrier->count = kept;
    return causes;
}

/* Those entries leave the barrier, and become the message's direct causes. */
static void hand_over_causes(const struct causal_order *order, causal_barrier *barrier)
{
    uint32_t kept = 0;
    vec_for_each (entry, barrier) {
        const struct causal_member *destination = order->slots.items[entry->destination];
        if (destination->addressed == order->now)
            causal_direct_causes(destination->latest)[destination->latest->cause_count++] = *entry;
        else
            barrier->items[kept++] = *entry;
    }
    barrier->count = kept;
}

static struct causal_message *message_create(struct causal_member *sender, uint32_t destination_count)
{
    struct causal_order *order = sender->order;
    struct causal_message head = {.sender = sender,
                                  .time = order->now,
                                  .sender_slot = sender->slot,
                                  .destination_count = destination_count,
                                  .cause_count = count_causes(order, &sender->barrier),
                                  .slot_count = sender->time.count,
                                  .remaining = destination_count,
                                  .holders = 1};
    head.barrier_count = sender->barrier.count - head.cause_count;
    struct causal_message *message = pool_take(size_of(&head));
    *message = head;
    list_append(&order->messages, &message->in_order);
    sender->messages++;
    return message;
}

void causal_send(struct causal_member *sender, struct causal_member *const *destinations, uint32_t count,
                 struct causal_delivery **deliveries)
{
    if (count == 0)
        return;
    struct causal_order *order = sender->order;
    merge_unmerged(sender);
    raise_time(&sender->time, sender->slot, ++order->now);
    for (uint32_t i = 0; i < count; i++) {
        destinations[i]->addressed = order->now;
        destinations[i]->cause_count = 0;
    }
    struct causal_message *message = message_create(sender, count);
    for (uint32_t i = 0, first_cause = 0; i < count; first_cause += destinations[i++]->cause_count) {
        deliveries[i] = destinations[i]->latest = &message->deliveries[i];
        *deliveries[i] =
            (struct causal_delivery){.destination = destinations[i]->slot, .first_cause = first_cause, .index = i};
    }
    hand_over_causes(order, &sender->barrier);
    for (uint32_t i = 0; i < message->barrier_count; i++)
        barrier_of(message).items[i] = sender->barrier.items[i];
    add_own_entries(&sender->barrier, message);
    memcpy(time_of(message).items, sender->time.items, message->slot_count * sizeof(uint64_t));
}

static void find_causes(struct causal_order *order, struct causal_delivery *delivery)
{
    const struct causal_dependency *first = causal_direct_causes(delivery);
    for (const struct causal_dependency *cause = first; cause < first + delivery->cause_count; cause++) {
        if (!is_spent(order, cause) && !cause->delivery->found) {
            cause->delivery->found = true;
            vec_push(&order->found, cause->delivery);
        }
    }
}

const causal_deliveries *causal_awaited(struct causal_delivery *delivery)
{
    struct causal_order *order = message_of(delivery)->sender->order;
    causal_deliveries *found = &order->found;
    found->count = 0;
    find_causes(order, delivery);
    for (uint32_t i = 0; i < found->count; i++)
        if (found->items[i]->dropped)
            find_causes(order, found->items[i]);
    uint32_t kept = 0;
    vec_for_each (cause, found) {
        (*cause)->found = false;
        if (!(*cause)->dropped)
            found->items[kept++] = *cause;
    }
    found->count = kept;
    return found;
}

static void add_watcher(struct causal_delivery **watchers, struct causal_delivery *dropped)
{
    dropped->next_watcher = *watchers;
    *watchers = dropped;
}

/* Returns false if all its causes are over. */
static bool watch_a_cause(const struct causal_order *order, struct causal_delivery *dropped)
{
    for (uint32_t i = 0; i < dropped->cause_count; i++) {
        if (!is_spent(order, &causal_direct_causes(dropped)[i])) {
            add_watcher(&causal_direct_causes(dropped)[i].delivery->watchers, dropped);
            return true;
        }
    }
    return false;
}

static struct causal_member *destination_of(struct causal_delivery *delivery)
{
    return message_of(delivery)->sender->order->slots.items[delivery->destination];
}

/* Ends the delivery if it can, and then the dropped ones that stood in for nothing else. Their chain may be long. */
static void settle(struct causal_delivery *delivery)
{
    struct causal_member *destination = destination_of(delivery);
    for (struct causal_delivery *rest = NULL; delivery; delivery = rest, rest = rest ? rest->next_watcher : NULL) {
        if (delivery->dropped && watch_a_cause(destination->order, delivery))
            continue;
        for (struct causal_delivery *watcher = delivery->watchers, *next; watcher; watcher = next) {
            next = watcher->next_watcher;
            add_watcher(&rest, watcher);
        }
        end(destination, delivery);
    }
}

void causal_deliver(struct causal_delivery *delivery)
{
    add_to_past(destination_of(delivery), message_of(delivery));
    settle(delivery);
}

void causal_drop(struct causal_delivery *delivery)
{
    delivery->dropped = true;
    settle(delivery);
}
