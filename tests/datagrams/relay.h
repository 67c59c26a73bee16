/* Stands between one federate and rtid on loopback, for both TCP and UDP, and does to the traffic what a test asks.
 * A datagram that is let through is passed on before any bytes of the stream that were sent after it. */
#ifndef TESTS_DATAGRAMS_RELAY_H
#define TESTS_DATAGRAMS_RELAY_H

#include <stdbool.h>
#include <stddef.h>

enum direction { TO_RTID, FROM_RTID, DIRECTIONS };

enum treatment {
    PASS,
    DROP,
    KEEP,   /* until relay_release() */
    MANGLE, /* each is replaced by copies that are cut short, too long, or have a wrong token or source */
    ABUSE,  /* by the seed, 30% are dropped, and others duplicated or delayed past later ones */
};

/* Its UDP port is not its TCP port. */
struct relay *relay_start(const char *rtid_address, unsigned seed);
void relay_stop(struct relay *relay);
const char *relay_stream_address(const struct relay *relay);
const char *relay_datagram_address(const struct relay *relay);

/* Each of these first deals with the datagrams that have been sent so far. */
void relay_treat(struct relay *relay, enum direction direction, enum treatment treatment);
/* Sends those that were kept, newest first and each twice, and goes back to PASS. Returns how many there were. */
size_t relay_release(struct relay *relay, enum direction direction);
void relay_stall(struct relay *relay, enum direction direction, bool stalled);

#endif
