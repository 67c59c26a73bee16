/* Makes a federate's messages and checks those of the others. A value is its sender, its sequence number and a
 * pattern. */
#ifndef BENCH_MICRO_TRIAL_LEDGER_H
#define BENCH_MICRO_TRIAL_LEDGER_H

#include <rtic/rtic.h>

enum { ANY_SENDER = -1 };

struct ledger {
    uint32_t me, federates;
    int64_t only_sender;
    /* Messages are timed if `per_step` is not 0: that many share each timestamp, from `first_time` on. */
    int64_t per_step, first_time;

    size_t size;
    uint8_t *value;
    uint32_t *next; /* the sequence number that is due from each sender */
};

/* A value as it was delivered. */
struct arrival {
    rtic_bytes value;
    rtic_time time;
    rtic_order order;
    rtic_time granted; /* the receiver's time */
};

struct ledger ledger_open(uint32_t me, uint32_t federates, size_t size);
void ledger_close(struct ledger *ledger);

/* Lasts until the next call. */
rtic_bytes ledger_value(struct ledger *ledger, int64_t sequence);

/* The timestamp that a message must have, or no time. */
rtic_time ledger_time(const struct ledger *ledger, int64_t sequence);

/* Returns what is wrong with it, or NULL. */
const char *ledger_check(struct ledger *ledger, const struct arrival *arrival);

#endif
