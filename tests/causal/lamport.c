#include "tests/causal/lamport.h"

bool set_has(const struct message_set *set, int message)
{
    return set->words[message / 64] >> message % 64 & 1;
}

static void add(struct message_set *set, int message)
{
    set->words[message / 64] |= UINT64_C(1) << message % 64;
}

int lamport_send(struct lamport *lamport, int sender)
{
    int message = lamport->messages++;
    lamport->before[message] = lamport->past[sender];
    add(&lamport->past[sender], message);
    return message;
}

void lamport_address(struct lamport *lamport, int message, int destination)
{
    add(&lamport->awaited[destination], message);
}

void lamport_drop(struct lamport *lamport, int message, int destination)
{
    lamport->awaited[destination].words[message / 64] &= ~(UINT64_C(1) << message % 64);
}

void lamport_deliver(struct lamport *lamport, int message, int destination)
{
    lamport->violations += !lamport_is_ready(lamport, message, destination);
    lamport_drop(lamport, message, destination);
    add(&lamport->past[destination], message);
    for (int i = 0; i < MOST_MESSAGES / 64; i++)
        lamport->past[destination].words[i] |= lamport->before[message].words[i];
}

bool lamport_is_ready(const struct lamport *lamport, int message, int destination)
{
    for (int i = 0; i < MOST_MESSAGES / 64; i++)
        if (lamport->before[message].words[i] & lamport->awaited[destination].words[i])
            return false;
    return true;
}
