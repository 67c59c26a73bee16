#include "rtid/causal/causal.h"

/* What travels with a message: its sender's vector time and barrier, just after the send. */
struct causal_message {
    struct causal_member *sender; /* until its deliveries are over */
    vector_time time;
    causal_barrier barrier;
    uint32_t deliveries; /* that are not over */
    uint32_t holders;    /* members that have it unmerged, and one for all its deliveries */
};

/* Spare items keep their arrays, so that a steady run allocates nothing. */
#define take_spare(spares) \
    ((spares)->count > 0 ? (spares)->items[--(spares)->count] : allocate_zeroed(1, sizeof **(spares)->items))

#define copy_items(to, from)                            \
    do {                                                \
        vec_reserve(to, (from)->count);                 \
        (to)->count = (from)->count;                    \
        for (uint32_t i_ = 0; i_ < (from)->count; i_++) \
            (to)->items[i_] = (from)->items[i_];        \
    } while (0)

static void widen(vector_time *time, uint32_t slots)
{
    while (time->count < slots)
        vec_push(time, 0);
}

static bool is_in_past(const struct causal_delivery *delivery, const vector_time *time)
{
    return delivery->sender < time->count && delivery->time <= time->items[delivery->sender];
}

static void release(struct causal_order *order, struct causal_message *message)
{
    if (--message->holders == 0)
        vec_push(&order->spare_messages, message);
}

/* An entry that one side knows of, yet no longer has, has been superseded there. So an entry stays if both sides have
 * it, or if the other side does not know of it. */
static void merge_barrier(struct causal_member *member, const struct causal_message *message)
{
    uint64_t search = ++member->order->searches;
    vec_for_each (dependency, &message->barrier)
        if (causal_pending(*dependency))
            dependency->delivery->search = search;
    uint32_t kept = 0;
    vec_for_each (dependency, &member->barrier) {
        const struct causal_delivery *own = causal_pending(*dependency);
        if (own && (own->search == search || !is_in_past(own, &message->time)))
            member->barrier.items[kept++] = *dependency;
    }
    member->barrier.count = kept;
    vec_for_each (dependency, &message->barrier)
        if (causal_pending(*dependency) && !is_in_past(dependency->delivery, &member->time))
            vec_push(&member->barrier, *dependency);
}

static void merge_time(vector_time *own, const vector_time *other)
{
    widen(own, other->count);
    for (uint32_t slot = 0; slot < other->count; slot++)
        if (own->items[slot] < other->items[slot])
            own->items[slot] = other->items[slot];
}

static void merge_unmerged(struct causal_member *member)
{
    while (member->unmerged_count > 0) {
        struct causal_message *message = member->unmerged[--member->unmerged_count].message;
        merge_barrier(member, message);
        merge_time(&member->time, &message->time);
        release(member->order, message);
    }
}

static void add_to_past(struct causal_member *member, struct causal_message *message)
{
    uint64_t origin = message->sender->origin;
    message->holders++;
    for (struct unmerged *earlier = member->unmerged; earlier < member->unmerged + member->unmerged_count; earlier++) {
        if (earlier->origin == origin) {
            release(member->order, earlier->message);
            earlier->message = message;
            return;
        }
    }
    if (member->unmerged_count == MOST_UNMERGED)
        merge_unmerged(member);
    member->unmerged[member->unmerged_count++] = (struct unmerged){origin, message};
}

void causal_order_free(struct causal_order *order)
{
    vec_for_each (message, &order->spare_messages) {
        vec_free(&(*message)->time);
        vec_free(&(*message)->barrier);
        free(*message);
    }
    vec_for_each (delivery, &order->spare_deliveries) {
        vec_free(&(*delivery)->causes);
        free(*delivery);
    }
    vec_free(&order->spare_messages);
    vec_free(&order->spare_deliveries);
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
    *member = (struct causal_member){.order = order, .slot = slot, .origin = ++order->joins};
    list_init(&member->deliveries);
    widen(&member->time, slot + 1);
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
    free(member);
}

static void recycle(struct causal_delivery *delivery)
{
    struct causal_order *order = delivery->destination->order;
    struct causal_message *message = delivery->message;
    delivery->time = 0;
    list_remove(&delivery->in_destination);
    vec_push(&order->spare_deliveries, delivery);
    if (--message->deliveries > 0)
        return;
    order->messages--;
    message->sender->messages--;
    vacate_if_done(message->sender);
    release(order, message);
}

void causal_resign(struct causal_member *member)
{
    list_for_each (delivery, &member->deliveries, struct causal_delivery, in_destination)
        recycle(delivery);
    merge_unmerged(member);
    member->resigned = true;
    vacate_if_done(member);
}

static struct causal_delivery *address(struct causal_message *message, struct causal_member *destination)
{
    struct causal_order *order = destination->order;
    struct causal_delivery *delivery = take_spare(&order->spare_deliveries);
    *delivery = (struct causal_delivery){
        .message = message,
        .destination = destination,
        .time = order->sends,
        .sender = message->sender->slot,
        .causes = {.items = delivery->causes.items, .capacity = delivery->causes.capacity},
    };
    list_init(&delivery->watchers);
    list_append(&destination->deliveries, &delivery->in_destination);
    destination->latest = delivery;
    return delivery;
}

/* The entries for the new message's destinations leave the barrier, and become its direct causes there. */
static void hand_over_causes(causal_barrier *barrier)
{
    uint32_t kept = 0;
    vec_for_each (dependency, barrier) {
        const struct causal_delivery *cause = causal_pending(*dependency);
        if (cause && cause->destination->latest)
            vec_push(&cause->destination->latest->causes, *dependency);
        else if (cause)
            barrier->items[kept++] = *dependency;
    }
    barrier->count = kept;
}

void causal_send(struct causal_member *sender, struct causal_member *const *destinations, uint32_t count,
                 struct causal_delivery **deliveries)
{
    if (count == 0)
        return;
    struct causal_order *order = sender->order;
    merge_unmerged(sender);
    struct causal_message *message = take_spare(&order->spare_messages);
    message->sender = sender;
    message->deliveries = count;
    message->holders = 1;
    sender->messages++;
    order->messages++;
    sender->time.items[sender->slot] = ++order->sends;
    for (uint32_t i = 0; i < count; i++)
        deliveries[i] = address(message, destinations[i]);
    hand_over_causes(&sender->barrier);
    for (uint32_t i = 0; i < count; i++) {
        destinations[i]->latest = NULL;
        vec_push(&sender->barrier, (struct causal_dependency){deliveries[i], order->sends});
    }
    copy_items(&message->time, &sender->time);
    copy_items(&message->barrier, &sender->barrier);
}

static struct causal_delivery *first_cause(const struct causal_delivery *delivery)
{
    vec_for_each (dependency, &delivery->causes)
        if (causal_pending(*dependency))
            return dependency->delivery;
    return NULL;
}

static void find_causes(struct causal_order *order, const struct causal_delivery *delivery)
{
    vec_for_each (dependency, &delivery->causes) {
        struct causal_delivery *cause = causal_pending(*dependency);
        if (cause && cause->search != order->searches) {
            cause->search = order->searches;
            vec_push(&order->found, cause);
        }
    }
}

const causal_deliveries *causal_awaited(struct causal_delivery *delivery)
{
    struct causal_order *order = delivery->destination->order;
    causal_deliveries *found = &order->found;
    order->searches++;
    found->count = 0;
    find_causes(order, delivery);
    for (uint32_t i = 0; i < found->count;) {
        const struct causal_delivery *cause = found->items[i];
        if (cause->dropped) {
            vec_remove_at(found, i);
            find_causes(order, cause);
        } else {
            i++;
        }
    }
    return found;
}

static void watch(struct causal_delivery *dropped, struct list *watchers)
{
    list_remove(&dropped->in_watchers);
    list_append(watchers, &dropped->in_watchers);
}

/* Ends the delivery, and the dropped ones that stood in for nothing else. A chain of those may be long. */
static void finish(struct causal_delivery *delivery)
{
    struct list *woken = &delivery->watchers;
    recycle(delivery);
    while (!list_is_empty(woken)) {
        struct causal_delivery *dropped = container_of(woken->next, struct causal_delivery, in_watchers);
        struct causal_delivery *cause = first_cause(dropped);
        if (cause) {
            watch(dropped, &cause->watchers);
            continue;
        }
        list_remove(&dropped->in_watchers);
        recycle(dropped);
        list_for_each (next, &dropped->watchers, struct causal_delivery, in_watchers)
            watch(next, woken);
    }
}

void causal_deliver(struct causal_delivery *delivery)
{
    add_to_past(delivery->destination, delivery->message);
    finish(delivery);
}

void causal_drop(struct causal_delivery *delivery)
{
    struct causal_delivery *cause = first_cause(delivery);
    delivery->dropped = true;
    if (cause)
        list_append(&cause->watchers, &delivery->in_watchers);
    else
        finish(delivery);
}
