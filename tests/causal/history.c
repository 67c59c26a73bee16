#include "tests/causal/history.h"

bool set_has(const struct message_set *set, int message)
{
    return set->words[message / 64] >> message % 64 & 1;
}

static void add(struct message_set *set, int message)
{
    set->words[message / 64] |= UINT64_C(1) << message % 64;
}

int history_send(struct history *history, int sender)
{
    int message = history->messages++;
    history->before[message] = history->past[sender];
    add(&history->past[sender], message);
    return message;
}

void history_address(struct history *history, int message, int destination)
{
    add(&history->awaited[destination], message);
}

void history_drop(struct history *history, int message, int destination)
{
    history->awaited[destination].words[message / 64] &= ~(UINT64_C(1) << message % 64);
}

void history_deliver(struct history *history, int message, int destination)
{
    history->violations += !history_is_ready(history, message, destination);
    history_drop(history, message, destination);
    add(&history->past[destination], message);
    for (int i = 0; i < MOST_MESSAGES / 64; i++)
        history->past[destination].words[i] |= history->before[message].words[i];
}

bool history_is_ready(const struct history *history, int message, int destination)
{
    for (int i = 0; i < MOST_MESSAGES / 64; i++)
        if (history->before[message].words[i] & history->awaited[destination].words[i])
            return false;
    return true;
}
