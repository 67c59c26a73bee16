/* Stands between librtic and the world's rtid, on loopback sockets of its own, and changes some of what rtid says.
 *
 * It runs within librtic's every send(), which the linker wraps. So answers are there before librtic waits for them,
 * no thread is needed, and an input does the same each time. */
#ifndef TESTS_FUZZ_RELAY_H
#define TESTS_FUZZ_RELAY_H

#include "tests/support/loopback.h"

struct relay_addresses {
    char stream[LOOPBACK_TEXT_SIZE], datagrams[LOOPBACK_TEXT_SIZE];
};

/* Between exercise_begin() and exercise_end(). It is faithful at first. */
struct relay_addresses relay_open(void);
void relay_close(void);

void relay_set_faithful(bool is_faithful);
/* Passes on what the players have caused. */
void relay_pass_on(void);

#endif
