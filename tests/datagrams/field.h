/* A real rtid, and a sender and a receiver in the federation "Field", made from field.xml. */
#ifndef TESTS_DATAGRAMS_FIELD_H
#define TESTS_DATAGRAMS_FIELD_H

#include "tests/datagrams/relay.h"
#include "tests/librtic/steps.h"
#include "tests/librtic/transcript.h"
#include "tests/support/daemon.h"

struct player {
    rtic_connection *rti;
    struct transcript heard;
    struct relay *relay; /* or NULL */
};

struct arrangement {
    const char *const *flags; /* rtid's */
    const char *host;         /* at which to reach it, if not the one that it names */
    bool relayed, no_datagrams;
    enum treatment treatment; /* of all four directions, from the start */
    unsigned seed;
    const rtic_setting *setting;
};

extern struct daemon rtid;
extern struct player sender, receiver;
extern rtic_object_class drone_class;
extern rtic_attribute position, heading, status;
extern rtic_interaction_class beep;
extern rtic_parameter pitch;
extern rtic_object drone;

/* Both have joined, and declared nothing. */
void field_join(struct arrangement arrangement);
/* They declare everything, and the receiver discovers `drone`. */
void field_declare(void);
/* Both of those, and the two paths are open. */
void field_open(struct arrangement arrangement);
void field_stop(void);

/* Until it has datagrams, and rtid knows so. */
void await_path(struct player *player);

/* Runs the callbacks that all calls so far have caused. */
void settle(void);
/* Ticks until something is heard. */
void await_news(struct player *player);
/* The receiver's own counter of this name or, for the hop to rtid, rtid's. */
uint64_t dropped_on(enum direction direction, const char *counter_name);

#define HEARD(player, ...)                         \
    do {                                           \
        settle();                                  \
        EXPECT_TEXT(&(player).heard, __VA_ARGS__); \
    } while (0)
#define HEARD_NOTHING(player) HEARD(player, "%s", "")

/* The sender's. */
void set(rtic_attribute attribute, const char *text);
/* With a tag that makes it too large for a datagram. The transcript shows it as " #". */
void set_by_stream(rtic_attribute attribute, const char *text);
void send_beep(const char *text);

#endif
