/* A whole rtid in this process, with no socket: actors send it real frames, and their callbacks are kept for the
 * test to read. Every call is served at once, so a test fixes the order of events by the order of its lines. */
#ifndef TESTS_SUPPORT_WORLD_H
#define TESTS_SUPPORT_WORLD_H

#include "proto/frame.h"
#include "rtid/session/session.h"
#include "tests/support/suite.h"

struct callback {
    enum callback_number number;
    const void *arguments; /* the message that callbacks.def gives */
};

struct actor {
    struct session *session;
    uint32_t next_sequence;
    uint32_t handle;                 /* once it has joined */
    const void *result;              /* of its last call, if that succeeded */
    const char *exception, *details; /* if it was refused */
    VEC(struct callback) callbacks;
    uint32_t callbacks_taken;
    bool stalled; /* its outbox is left unread */
};

struct world {
    /* What join() creates the federation with. Set these, and `presets.general`, before the first join. */
    const char *federation, *fom, *time_type;
    struct federation_presets presets;

    struct sessions sessions;
    VEC(struct actor *) actors;
    struct map object_names;
    struct arena memory; /* everything that is built or decoded lasts until world_end() */
};

extern struct world world;

/* For FIXTURE(). The environment variable TEST_DDM names a matching scheme to use in place of the default. */
void world_begin(void);
void world_end(void);

void *world_alloc(size_t size);
char *world_text(const char *format, ...) __attribute__((format(printf, 1, 2)));
/* The model of `world.federation`, for looking inside. */
struct federation *world_federation(void);

/* An actor with a socket but no session yet; one with a session; one that has also called connect. */
struct actor *actor_dial(void);
struct actor *actor_open(void);
struct actor *actor_connect(void);
/* The connection breaks. */
void actor_drop(struct actor *actor);

/* Returns how much rtid has consumed. */
size_t actor_send_frame(struct actor *actor, enum frame_type type, byte_span body);
/* Reads every outbox that is not stalled. Calls do this by themselves. */
void world_read(void);

/* `arguments` is the message that calls.def gives; its `base` may be left zeroed. */
enum exception try_call(struct actor *actor, uint32_t number, void *arguments);

#define MUST(actor, number, ...) expect_call_at(__FILE__, __LINE__, actor, NO_EXCEPTION, number, __VA_ARGS__)
#define REFUSED(actor, exception, number, ...) expect_call_at(__FILE__, __LINE__, actor, exception, number, __VA_ARGS__)
/* For the try_ functions of steps.h. */
#define OUTCOME_IS(actor, exception, outcome) refused_at(__FILE__, __LINE__, actor, exception, outcome)

/* These two return the result. */
const void *expect_call_at(const char *file, int line, struct actor *actor, enum exception expected, uint32_t number,
                           void *arguments);
const void *must_at(const char *file, int line, const struct actor *actor, enum exception outcome);
void refused_at(const char *file, int line, const struct actor *actor, enum exception expected, enum exception outcome);

/* The next callback that the test has not yet seen, or NULL. */
const struct callback *take_callback(struct actor *actor);

#endif
