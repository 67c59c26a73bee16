/* The engine under arbitrary delays, with joins, resigns and drops, against brute force. */
#include "rtid/causal/causal.h"
#include "scenarios/common/random.h"
#include "tests/causal/lamport.h"
#include "tests/support/suite.h"

enum { SEEDS = 100, SEATS = MOST_UNMERGED + 4, LONGEST_DELAY = 120 };

struct seat {
    struct causal_member *member; /* NULL while it is empty */
    int process;
};

struct flight {
    struct causal_delivery *delivery;
    int message, seat;
    int64_t arrival;
};

static struct trial {
    struct random random;
    int size;
    bool consults_barrier;
    struct causal_order order;
    struct lamport lamport;
    struct seat seats[SEATS];
    int64_t delays[SEATS][SEATS], now;
    VEC(struct flight) flights;
    int processes, held, needlessly_held, indirect_causes;
} trial;

static int64_t pick(int64_t count)
{
    return random_between(&trial.random, 0, count - 1);
}

static void count_indirect_causes(struct causal_delivery *delivery)
{
    const struct causal_dependency *end = causal_direct_causes(delivery) + delivery->cause_count;
    for (const struct causal_dependency *a = causal_direct_causes(delivery); a < end; a++)
        for (const struct causal_dependency *b = causal_direct_causes(delivery); b < end; b++)
            trial.indirect_causes += set_has(&trial.lamport.before[a->delivery->label], (int)b->delivery->label);
}

static void send_from(int sender)
{
    struct causal_member *destinations[SEATS];
    struct causal_delivery *deliveries[SEATS];
    int seats[SEATS];
    uint32_t count = 0;
    int64_t breadth = 1 + pick(4);
    for (int seat = 0; seat < SEATS; seat++) {
        if (seat != sender && trial.seats[seat].member && pick(4) < breadth) {
            seats[count] = seat;
            destinations[count++] = trial.seats[seat].member;
        }
    }
    causal_send(trial.seats[sender].member, destinations, count, deliveries);
    int message = count > 0 ? lamport_send(&trial.lamport, trial.seats[sender].process) : 0;
    for (uint32_t i = 0; i < count; i++) {
        lamport_address(&trial.lamport, message, trial.seats[seats[i]].process);
        deliveries[i]->label = (uint64_t)message;
        count_indirect_causes(deliveries[i]);
        /* Not even one pair's messages keep their order. */
        int64_t arrival = trial.now + pick(trial.delays[sender][seats[i]]);
        vec_push(&trial.flights, (struct flight){deliveries[i], message, seats[i], arrival});
    }
}

static void take_seat(int seat)
{
    trial.seats[seat] = (struct seat){causal_join(&trial.order), trial.processes++};
    for (int other = 0; other < SEATS; other++) {
        trial.delays[seat][other] = 1 + pick(pick(2) ? LONGEST_DELAY : 4);
        trial.delays[other][seat] = 1 + pick(pick(2) ? LONGEST_DELAY : 4);
    }
}

static void leave_seat(int seat)
{
    causal_resign(trial.seats[seat].member);
    trial.seats[seat].member = NULL;
    for (uint32_t i = trial.flights.count; i-- > 0;)
        if (trial.flights.items[i].seat == seat)
            vec_remove_at(&trial.flights, i);
}

static void drop_one(void)
{
    uint32_t at = (uint32_t)pick(trial.flights.count);
    struct flight flight = trial.flights.items[at];
    causal_drop(flight.delivery);
    lamport_drop(&trial.lamport, flight.message, trial.seats[flight.seat].process);
    vec_remove_at(&trial.flights, at);
}

static bool try_to_deliver(struct flight flight)
{
    int process = trial.seats[flight.seat].process;
    if (flight.arrival > trial.now)
        return false;
    if (trial.consults_barrier && causal_awaited(flight.delivery)->count > 0) {
        trial.held++;
        trial.needlessly_held += lamport_is_ready(&trial.lamport, flight.message, process);
        return false;
    }
    causal_deliver(flight.delivery);
    lamport_deliver(&trial.lamport, flight.message, process);
    return true;
}

static void pass_a_moment(void)
{
    trial.now++;
    for (uint32_t before = 0; before != trial.flights.count;) {
        before = trial.flights.count;
        for (uint32_t i = before; i-- > 0;)
            if (try_to_deliver(trial.flights.items[i]))
                vec_remove_at(&trial.flights, i);
    }
}

static void act(void)
{
    int seat = (int)pick(trial.size);
    if (!trial.seats[seat].member)
        take_seat(seat);
    else if (pick(25) == 0 && trial.processes < MOST_PROCESSES - SEATS)
        leave_seat(seat);
    else if (pick(4) == 0 && trial.flights.count > 0)
        drop_one();
    else
        send_from(seat);
}

static void run_trial(int seed, bool consults_barrier)
{
    trial = (struct trial){
        .random = {(uint64_t)seed}, .size = 3 + seed % (SEATS - 2), .consults_barrier = consults_barrier};
    causal_order_init(&trial.order);
    while (trial.lamport.messages < MOST_MESSAGES) {
        act();
        pass_a_moment();
    }
    for (int i = 0; i < LONGEST_DELAY; i++)
        pass_a_moment();
    ck_assert_uint_eq(trial.flights.count, 0);
    ck_assert(causal_is_idle(&trial.order));
    for (int seat = 0; seat < SEATS; seat++)
        if (trial.seats[seat].member)
            leave_seat(seat);
    vec_for_each (member, &trial.order.slots)
        ck_assert_ptr_null(*member);
    causal_order_free(&trial.order);
    vec_free(&trial.flights);
}

TEST_LOOP(a_message_waits_for_its_causes_and_for_nothing_else, SEEDS)
{
    run_trial(_i, true);
    ck_assert_int_eq(trial.lamport.violations, 0);
    ck_assert_int_eq(trial.needlessly_held, 0);
    ck_assert_int_eq(trial.indirect_causes, 0);
    ck_assert_int_gt(trial.held, 0);
    ck_assert_int_gt(trial.processes, trial.size);
}

TEST_LOOP(the_checker_reports_violations_if_the_barrier_is_not_consulted, 10)
{
    run_trial(_i, false);
    ck_assert_int_gt(trial.lamport.violations, 0);
}
