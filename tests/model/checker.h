/* Holds rtid's callbacks against the rules, and enters them in the model. */
#ifndef TESTS_MODEL_CHECKER_H
#define TESTS_MODEL_CHECKER_H

/* How often the cases that matter came up, by the model's own count. */
struct tally {
    int deliveries;
    int replays;            /* delivered, though not wanted when it was sent */
    int withdrawals;        /* wanted when it was sent, and rightly not delivered */
    int retractions;        /* retracted before it was delivered */
    int retraction_notices; /* retracted after */
    int flushed_too_soon;   /* flushed, and then taken out of scope */
    int ties;               /* delivered before one with the same stamp that was sent earlier */
    int zero_lookahead;     /* delivered with the very stamp that its sender's time had */
    int early_grants;       /* of next-message requests */
    int removals;
    int advisories;
};

extern struct tally tally;

/* After each call: the callbacks that came are right, and none is overdue. */
void check_callbacks(void);
void check_galt(int federate);
/* Once every federate is past every timestamp. */
void check_end(void);

#endif
