/* How many deliveries a federate may have that it has not yet handled. Times are in nanoseconds.
 *
 * Too few, and it idles while the next ones are on their way; too many, and an urgent one queues behind them. So the
 * window grows while deliveries are acknowledged within about twice the bare round trip, and shrinks when they take
 * longer. */
#ifndef RTID_SESSION_WINDOW_H
#define RTID_SESSION_WINDOW_H

#include <stdbool.h>

#include "rtid/base/buffer.h"
#include "rtid/session/tally.h"

enum { SMALLEST_WINDOW = 2 };

struct window {
    size_t size;
    struct buffer flights; /* the unacknowledged deliveries, oldest first */
    struct tally in_flight;

    uint32_t last_acknowledged;
    uint64_t last_heard;
    unsigned doublings; /* for a federate that has fallen silent */

    size_t newly_acknowledged; /* since the size was last adapted */
    size_t late;               /* acknowledgements, since it was last cut */
    uint64_t latest_trip;

    /* The bare round trip is the shortest of this epoch and the one before. Each begins with an empty window. */
    uint64_t shortest_trip, shortest_trip_before, epoch_end;
    bool draining;
};

void window_init(struct window *window, uint64_t now);
void window_free(struct window *window);

/* Less urgent deliveries take no room from this one. */
bool window_has_room(const struct window *window, uint8_t priority);
void window_sent(struct window *window, uint32_t sequence, uint8_t priority, uint64_t queued_at, uint64_t now);

/* The federate has handled every callback up to this one. */
void window_acknowledge(struct window *window, uint32_t sequence, uint64_t now);
/* It has handled this one, while an earlier one is unfinished. That makes room, but says nothing of the round trip. */
void window_acknowledge_out_of_turn(struct window *window, uint32_t sequence, uint64_t now);
/* Follows the acknowledgements that came together. */
void window_adapt(struct window *window, bool more_is_waiting, uint64_t now);
/* Widens the window of a federate that has stopped acknowledging, in the end without limit, until it resumes. */
void window_check_silence(struct window *window, uint64_t now);

#endif
