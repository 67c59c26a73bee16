/* What a player may do in a turn. Random calls alone would seldom get this far. All but the first need it joined. */
#ifndef TESTS_FUZZ_TURNS_H
#define TESTS_FUZZ_TURNS_H

#include "tests/fuzz/player.h"

/* Any call at all. */
void turn_call(struct player *player);
/* Publishes, subscribes, makes a region and a tank, and enables time management. */
void turn_take_part(struct player *player);
/* About any class, those of the management object model too. */
void turn_declare(struct player *player);
void turn_send(struct player *player);
void turn_move(struct player *player);
void turn_retract(struct player *player);
void turn_advance(struct player *player);
void turn_transfer(struct player *player);
void turn_manage(struct player *player);
void turn_switch(struct player *player);
void turn_describe_traffic(struct player *player);
void turn_save_or_restore(struct player *player);
void turn_acknowledge(struct player *player);

/* An update of its tank or an interaction, without a time. `*number` is its call. */
Hla__Send *some_send(const struct player *player, enum call_number *number);

#endif
