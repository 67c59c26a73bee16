/* A federate's end of a session in the world's rtid. Unlike an actor it expects no outcome: it may be refused, paused
 * or thrown out. It only insists that what rtid sends is well-formed. */
#ifndef TESTS_FUZZ_PLAYER_H
#define TESTS_FUZZ_PLAYER_H

#include "tests/fuzz/distort.h"

enum { PLAYERS = 4 };

struct player {
    struct session *session; /* NULL while it has no connection */
    uint32_t next_sequence, last_received;
    struct buffer unserved;
    bool stalled;          /* its outbox is left unread */
    bool is_cut;           /* its session waits to be resumed */
    uint32_t tank, region; /* its own, at first */
};

extern struct player players[PLAYERS];
/* Calls that were answered with a result. */
extern unsigned calls_served;

/* NULL unless it is joined. */
struct federate *federate_of(const struct player *player);

/* Asks for a new session, on a new connection. */
void player_open(struct player *player);
void player_drop(struct player *player);

/* Some of what was on its way is lost. */
void player_cut(struct player *player);
/* Says that it has had the frames up to `last_received`, which need not be true. It may come without a cut. */
void player_resume(struct player *player, uint32_t last_received);

/* Takes the next sequence number. */
byte_span player_frame(struct player *player, enum frame_type type, byte_span body);
void player_send(struct player *player, byte_span bytes);
/* `arguments` is the message that calls.def gives; its `base` may be left zeroed. */
void player_call(struct player *player, uint32_t number, void *arguments);

/* Lets rtid serve and write all that it can. Sending does this by itself. */
void players_exchange(void);

/* Whether it decodes as one. */
bool is_callback(uint32_t number, byte_span arguments);

#endif
