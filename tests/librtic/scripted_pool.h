/* A federate whose callbacks come from a mock peer, numbered by the test. */
#ifndef TESTS_LIBRTIC_SCRIPTED_POOL_H
#define TESTS_LIBRTIC_SCRIPTED_POOL_H

#include "tests/librtic/latch.h"
#include "tests/librtic/mock_peer.h"

enum kind { INTERACTION, DISCOVERY, REFLECTION, REMOVAL, GRANT, DIRECTED, ACQUISITION, KINDS };

struct message {
    enum kind kind;
    uint32_t id;              /* what its callback is known by */
    uint32_t subject, sender; /* 1 by default */
    uint32_t priority;        /* 0 leaves out all the fields of the lanes */
    uint32_t deadline, waited;
    bool timestamp, causal;
    size_t padding;
};

extern struct mock_peer peer;
extern rtic_connection *rti;

/* What each callback does; by default, note_and_hold(). */
extern void (*on_callback)(uint32_t id);
extern _Thread_local uint32_t event_priority;

/* Raised before and after it. */
extern struct latch begun, ended;

/* Ids from HELD up wait until `gate` has been raised. */
enum { HELD = 100 };
extern struct latch gate, losses;
void note_and_hold(uint32_t id);

/* The ids noted so far, such as "3 1 2 ". */
const char *noted(void);

void scripted_set_up(void);
void scripted_tear_down(void);

void post(struct message message);
#define POST(...) post((struct message){__VA_ARGS__})

/* Passes over other frames. */
void answer_heartbeat(void);
/* Returns once all that was posted is in the pool. */
void await_arrival(void);

#define START_LANES(...)                                           \
    OK(rtic_start_threads, rti,                                    \
       &(rtic_thread_options){.lanes = (rtic_lane[]){__VA_ARGS__}, \
                              .lane_count = sizeof((rtic_lane[]){__VA_ARGS__}) / sizeof(rtic_lane)})

#endif
