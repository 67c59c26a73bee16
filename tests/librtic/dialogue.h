/* A federate in tick mode and a scripted peer, whose exchanges are stated byte for byte, by the standard's numbers. */
#ifndef TESTS_LIBRTIC_DIALOGUE_H
#define TESTS_LIBRTIC_DIALOGUE_H

#include "tests/librtic/mock_peer.h"
#include "tests/librtic/transcript.h"

/* Fields, from their tag and the last byte of a handle or the first two of a time. */
#define HANDLE(tag, id) tag "\6\x0a\4\0\0\0" id
#define TIME(tag, bits) tag "\x0a\x0a\x08" bits "\0\0\0\0\0\0"
#define TWO "\x40\0"
#define FOUR "\x40\x10"

/* Handle 5, and the set of 1 and 2. */
#define MEMBERS HANDLE("\x0a", "\5") "\x12\x10" HANDLE("\x0a", "\1") HANDLE("\x0a", "\2")
#define TAG_3 "\x1a\1t"
/* "hi" for that attribute or parameter. */
#define VALUE(tag, id) tag "\x0e\x0a\x0c" HANDLE("\x0a", id) "\x12\2hi"
#define UPDATE(id) HANDLE("\x0a", "\5") VALUE("\x12", id)
#define SETTLES "\xd0\x3e\1"

extern struct mock_peer peer;
extern rtic_connection *rti;
extern struct transcript heard;
extern uint32_t next_call; /* the sequence number of the federate's next frame */

void dialogue_set_up(void);
void dialogue_tear_down(void);

void expect_call(uint32_t number, byte_span arguments);
void tick_for_callback(uint32_t number, byte_span arguments);

/* Calls function(...), which must send that call and is given that result. */
#define EXCHANGE(number, arguments, result, function, ...)                     \
    do {                                                                       \
        mock_respond(&peer, next_call, response_number(number), SPAN(result)); \
        OK(function, __VA_ARGS__);                                             \
        expect_call(number, SPAN(arguments));                                  \
    } while (0)

#define DELIVERS(number, arguments, text)           \
    do {                                            \
        tick_for_callback(number, SPAN(arguments)); \
        EXPECT_TEXT(&heard, "%s", text);            \
    } while (0)

/* The attributes of class 4 settle after `timeout`. */
void enable_settling(double timeout);
/* Sends "hi" for that attribute of object 5. */
void update(uint32_t attribute);
/* The same for attribute 1, where librtic must first ask for the object's class. */
void update_unknown_object(void);

/* Opens a datagram path, and routes attribute 1 of object 5 to it. */
void open_path(void);
/* Gathers an update and runs `call` on a thread: the peer must get a datagram, then a heartbeat, and only then that
 * call. */
void expect_datagram_before(uint32_t number, void *(*call)(void *));

#endif
