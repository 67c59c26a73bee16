/* What the processes of a trial share in memory. It serves only to measure: states reach the receivers through rtid. */
#ifndef SCENARIOS_QUIESCENCE_BOARD_H
#define SCENARIOS_QUIESCENCE_BOARD_H

#include "scenarios/common/federate.h"
#include "scenarios/quiescence/entity.h"
#include "scenarios/quiescence/trial.h"

#define MILLISECOND 1e-3

enum { RECEIVERS = 2, FEDERATES = 1 + RECEIVERS };

struct truth {
    _Atomic uint32_t changes; /* a bit for each step in which the entity announced a new state */
    struct state latest;      /* to be read once all are at rest */
};

/* What has been counted of a stretch of the trial. */
struct totals {
    atomic_int_fast64_t sent, received, stream_bytes, datagram_bytes;
};

struct board {
    struct trial trial;
    struct relay_panel relay;
    struct totals whole, at_rest;
    _Atomic double step_began[MOVING_STEPS + 1];
    atomic_int counting; /* receivers that have begun to */
    atomic_bool resting; /* the time-out and the transit have passed since the last step */
    atomic_bool ended;
    atomic_int stopped; /* federates that have done their counting */

    /* The receivers', over all entities. Times are in microseconds. */
    atomic_int_fast64_t wrong_time, late, wrong_at_end, overwritten;
    int64_t slowest_rest[RECEIVERS];

    struct truth truths[];
};

/* The federates' processes inherit it. */
extern struct board *board;

/* What a federate has sent or received so far. */
struct count {
    int64_t sent, received, stream_bytes, datagram_bytes;
};

/* Waits for the datagram path if the mode has one, and then for the other federates. */
void get_ready(struct federate *self);

/* What has gone through this process's TCP connections, both ways. */
int64_t stream_bytes(void);

/* Adds what has passed to the board, and waits until all have, so that leaving is not counted. */
void stop_counting(struct federate *self, struct count at_start, struct count at_rest, struct count at_end);

int64_t mover_count(const struct trial *trial);

void play_owner(struct federate *self);
void play_receiver(struct federate *self);

#endif
