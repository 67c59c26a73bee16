/* Lamport's happened-before relation by brute force: every message has the whole set of those before it. */
#ifndef TESTS_CAUSAL_LAMPORT_H
#define TESTS_CAUSAL_LAMPORT_H

#include <stdbool.h>
#include <stdint.h>

enum { MOST_MESSAGES = 512, MOST_PROCESSES = 128 };

struct message_set {
    uint64_t words[MOST_MESSAGES / 64];
};

/* Starts zeroed. */
struct lamport {
    int messages;
    struct message_set before[MOST_MESSAGES];
    struct message_set past[MOST_PROCESSES], awaited[MOST_PROCESSES];
    int violations;
};

bool set_has(const struct message_set *set, int message);

/* Returns the new message's number. */
int lamport_send(struct lamport *lamport, int sender);
void lamport_address(struct lamport *lamport, int message, int destination);
/* Counts a violation if it is not ready. */
void lamport_deliver(struct lamport *lamport, int message, int destination);
void lamport_drop(struct lamport *lamport, int message, int destination);

/* Whether nothing that happened before it is still on its way to the same destination. */
bool lamport_is_ready(const struct lamport *lamport, int message, int destination);

#endif
