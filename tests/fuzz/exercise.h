/* A live federation, whose settings and whose every turn are chosen by random_below(). */
#ifndef TESTS_FUZZ_EXERCISE_H
#define TESTS_FUZZ_EXERCISE_H

#include "tests/fuzz/player.h"

/* The players join, each with an object, a region, subscriptions and a part in time management. */
void exercise_begin(byte_span choices);
void exercise_end(void);

struct player *some_player(void);
/* Something that a federate might do, well-formed as a rule. */
void exercise_turn(void);
/* Turns look names up in the federation's model, so it is created again as soon as it has been destroyed. */
void exercise_keep_federation(void);
/* Plays everybody's part in a save or a restore that is under way. */
void exercise_finish_interruption(void);

#endif
