#include "rtid/session/lanes.h"

#include "rtid/base/pool.h"

enum { MOST_OVERTAKINGS = 15 };

/* The latest entries with a claim on one subject. Those in `parts` came after `whole`. */
struct subject {
    struct lane_entry *whole;
    struct map parts;
};

void lanes_init(struct lanes *lanes, lane_ticket last_ticket)
{
    *lanes = (struct lanes){.last_ticket = last_ticket};
    list_init(&lanes->in_order);
    for (int priority = 0; priority < PRIORITIES; priority++)
        list_init(&lanes->by_priority[priority]);
}

void lanes_free(struct lanes *lanes)
{
    map_free(&lanes->entries);
    map_free(&lanes->subjects);
    vec_free(&lanes->raised);
}

static void require(struct constraints *constraints, const struct lane_entry *earlier)
{
    uint32_t count = constraints->prerequisites.count;
    if (earlier && (count == 0 || constraints->prerequisites.items[count - 1] != earlier->ticket))
        vec_push(&constraints->prerequisites, earlier->ticket);
}

struct lane_entry *lanes_latest_rival(const struct lanes *lanes, struct claim claim)
{
    const struct subject *subject = map_get(&lanes->subjects, claim.subject);
    if (!subject)
        return NULL;
    struct lane_entry *rival = map_get(&subject->parts, claim.part);
    return rival ? rival : subject->whole;
}

static void require_rivals(const struct lanes *lanes, struct constraints *constraints, struct claim claim)
{
    if (claim.part != 0) {
        require(constraints, lanes_latest_rival(lanes, claim));
        return;
    }
    const struct subject *subject = map_get(&lanes->subjects, claim.subject);
    if (!subject)
        return;
    require(constraints, subject->whole);
    map_for_each (rival, &subject->parts, const struct lane_entry)
        require(constraints, rival);
}

static void stake(struct lanes *lanes, struct lane_entry *entry, struct claim claim)
{
    struct subject *subject = map_get(&lanes->subjects, claim.subject);
    if (!subject) {
        subject = allocate_zeroed(1, sizeof *subject);
        map_put(&lanes->subjects, claim.subject, subject);
    }
    if (claim.part != 0) {
        map_put(&subject->parts, claim.part, entry);
    } else {
        map_free(&subject->parts);
        subject->whole = entry;
    }
}

void lanes_give_up(struct lanes *lanes, const struct lane_entry *entry, struct claim claim)
{
    struct subject *subject = map_get(&lanes->subjects, claim.subject);
    if (!subject)
        return;
    if (subject->whole == entry)
        subject->whole = NULL;
    if (map_get(&subject->parts, claim.part) == entry)
        map_remove(&subject->parts, claim.part);
    if (!subject->whole && subject->parts.count == 0) {
        map_free(&subject->parts);
        free(map_remove(&lanes->subjects, claim.subject));
    }
}

static struct lane_entry *entry_create(const struct parcel *parcel, const struct constraints *constraints)
{
    byte_span claims = span_of(constraints->claims.items, constraints->claims.count * sizeof(struct claim));
    byte_span tickets =
        span_of(constraints->prerequisites.items, constraints->prerequisites.count * sizeof(lane_ticket));
    size_t size = sizeof(struct lane_entry) + claims.len + tickets.len + parcel->arguments.len;
    struct lane_entry *entry = pool_take(size);
    *entry = (struct lane_entry){.parcel = *parcel, .constraints = *constraints, .size = size};
    uint8_t *at = (uint8_t *)(entry + 1);
    entry->constraints.claims.items = (void *)at;
    at = span_copy(at, claims);
    entry->constraints.prerequisites.items = (void *)at;
    entry->parcel.arguments.data = span_copy(at, tickets);
    span_copy(entry->parcel.arguments.data, parcel->arguments);
    return entry;
}

static void raise_to(struct lanes *lanes, struct lane_entry *entry, uint8_t priority)
{
    if (!entry || entry->parcel.priority >= priority)
        return;
    entry->parcel.priority = priority;
    list_remove(&entry->in_lane);
    vec_push(&lanes->raised, entry);
}

static void raise_all_before(struct lanes *lanes, lane_ticket end, uint8_t priority)
{
    list_for_each (entry, &lanes->in_order, struct lane_entry, in_order) {
        if (entry->ticket >= end)
            return;
        raise_to(lanes, entry, priority);
    }
}

static int by_ticket(const void *a, const void *b)
{
    lane_ticket first = (*(struct lane_entry *const *)a)->ticket, second = (*(struct lane_entry *const *)b)->ticket;
    return (first > second) - (first < second);
}

/* Puts the entry at the end of its lane, behind whatever it needs from the lower ones. */
static void enter_lane(struct lanes *lanes, struct lane_entry *entry)
{
    uint8_t priority = entry->parcel.priority;
    lane_ticket latest_after_all = 0;
    lanes->raised.count = 0;
    vec_push(&lanes->raised, entry);
    for (uint32_t i = 0; priority > 0 && i < lanes->raised.count; i++) {
        const struct lane_entry *raised = lanes->raised.items[i];
        vec_for_each (ticket, &raised->constraints.prerequisites)
            raise_to(lanes, lanes_find(lanes, *ticket), priority);
        if (raised->constraints.precedence != BY_CLAIMS && raised->ticket > latest_after_all)
            latest_after_all = raised->ticket;
    }
    raise_all_before(lanes, latest_after_all, priority);
    if (lanes->raised.count > 1)
        qsort((void *)lanes->raised.items, lanes->raised.count, sizeof(struct lane_entry *), by_ticket);
    vec_for_each (raised, &lanes->raised)
        list_append(&lanes->by_priority[priority], &(*raised)->in_lane);
    if (priority > lanes->top)
        lanes->top = priority;
}

lane_ticket lanes_add(struct lanes *lanes, const struct parcel *parcel, struct constraints *constraints)
{
    require(constraints, lanes_find(lanes, lanes->fence));
    for (uint32_t i = 0; i < constraints->claims.count; i++)
        require_rivals(lanes, constraints, constraints->claims.items[i]);
    struct lane_entry *entry = entry_create(parcel, constraints);
    entry->ticket = ++lanes->last_ticket;
    vec_for_each (claim, &constraints->claims)
        stake(lanes, entry, *claim);
    if (constraints->precedence == FENCE)
        lanes->fence = entry->ticket;
    if (constraints->precedence != BY_CLAIMS)
        lanes->last_after_all = entry->ticket;
    map_put(&lanes->entries, entry->ticket, entry);
    list_append(&lanes->in_order, &entry->in_order);
    enter_lane(lanes, entry);
    if (!parcel->is_delivery)
        lanes->notice_bytes += entry->size;
    else if (parcel->expendable == INDISPENSABLE)
        tally_add(&lanes->delivery_bytes, parcel->urgency.priority, entry->size);
    else if (parcel->expendable == EXPENDABLE_INTERACTION)
        lanes->expendable_interaction_bytes += entry->size;
    else
        lanes->expendable_value_bytes += entry->size;
    return entry->ticket;
}

void lanes_remove(struct lanes *lanes, struct lane_entry *entry)
{
    if (!entry->parcel.is_delivery)
        lanes->notice_bytes -= entry->size;
    else if (entry->parcel.expendable == INDISPENSABLE)
        tally_subtract(&lanes->delivery_bytes, entry->parcel.urgency.priority, entry->size);
    else if (entry->parcel.expendable == EXPENDABLE_INTERACTION)
        lanes->expendable_interaction_bytes -= entry->size;
    else
        lanes->expendable_value_bytes -= entry->size;
    vec_for_each (claim, &entry->constraints.claims)
        lanes_give_up(lanes, entry, *claim);
    map_remove(&lanes->entries, entry->ticket);
    list_remove(&entry->in_order);
    list_remove(&entry->in_lane);
    pool_give(entry, entry->size);
}

static struct lane_entry *first_in_lane(const struct lanes *lanes, unsigned priority)
{
    const struct list *lane = &lanes->by_priority[priority];
    return list_is_empty(lane) ? NULL : container_of(lane->next, struct lane_entry, in_lane);
}

struct lane_entry *lanes_most_urgent(struct lanes *lanes)
{
    while (lanes->top > 0 && !first_in_lane(lanes, lanes->top))
        lanes->top--;
    return first_in_lane(lanes, lanes->top);
}

struct lane_entry *lanes_oldest(const struct lanes *lanes)
{
    return lanes_are_empty(lanes) ? NULL : container_of(lanes->in_order.next, struct lane_entry, in_order);
}

static bool is_free_to_go(const struct lanes *lanes, const struct lane_entry *entry)
{
    if (entry->constraints.precedence != BY_CLAIMS)
        return entry == lanes_oldest(lanes);
    vec_for_each (ticket, &entry->constraints.prerequisites)
        if (lanes_find(lanes, *ticket))
            return false;
    return true;
}

static bool overtakes(const struct lanes *lanes, const struct lane_entry *entry)
{
    for (unsigned priority = 0; priority < entry->parcel.priority; priority++)
        if (first_in_lane(lanes, priority))
            return true;
    return false;
}

/* The lanes below `top` take turns, downwards. */
static struct lane_entry *next_to_relieve(const struct lanes *lanes, unsigned top)
{
    unsigned priority = lanes->relieved < top ? lanes->relieved : top;
    for (unsigned tried = 0; tried < top; tried++) {
        priority = (priority == 0 ? top : priority) - 1;
        struct lane_entry *entry = first_in_lane(lanes, priority);
        if (entry && is_free_to_go(lanes, entry))
            return entry;
    }
    return NULL;
}

struct lane_entry *lanes_take_turn(struct lanes *lanes, struct lane_entry *most_urgent)
{
    if (!overtakes(lanes, most_urgent)) {
        lanes->overtakings = 0;
        return most_urgent;
    }
    if (lanes->overtakings < MOST_OVERTAKINGS) {
        lanes->overtakings++;
        return most_urgent;
    }
    struct lane_entry *relieved = next_to_relieve(lanes, most_urgent->parcel.priority);
    if (!relieved)
        return most_urgent;
    lanes->overtakings = 0;
    lanes->relieved = relieved->parcel.priority;
    return relieved;
}
