#include "rtid/session/window.h"

#include "proto/frame.h"

#define MICROSECOND UINT64_C(1000)
#define MILLISECOND UINT64_C(1000000)

#define TOLERATED_QUEUEING (1000 * MICROSECOND)
#define LONGEST_BARE_TRIP (250 * MILLISECOND)
#define SHORTEST_EPOCH (250 * MILLISECOND)
#define PATIENCE (1000 * MILLISECOND)
#define SILENCE_PER_DOUBLING (250 * MILLISECOND)

enum { LARGEST_WINDOW = 1 << 14, LATE_PER_CUT = 3, TRIPS_PER_EPOCH = 16, DOUBLINGS_TO_LIFT = 12 };

struct flight {
    uint64_t sent_at;
    uint32_t sequence;
    uint8_t priority;
    bool is_timed;
};

void window_init(struct window *window, uint64_t now)
{
    *window = (struct window){.size = SMALLEST_WINDOW,
                              .shortest_trip = LONGEST_BARE_TRIP,
                              .shortest_trip_before = LONGEST_BARE_TRIP,
                              .epoch_end = now + SHORTEST_EPOCH};
}

void window_free(struct window *window)
{
    buffer_free(&window->flights);
}

static bool is_lifted(const struct window *window)
{
    return window->doublings == DOUBLINGS_TO_LIFT;
}

bool window_has_room(const struct window *window, uint8_t priority)
{
    size_t size = window->draining ? 1 : window->size;
    return is_lifted(window) || tally_from(&window->in_flight, priority) < size << window->doublings;
}

void window_sent(struct window *window, uint32_t sequence, uint8_t priority, uint64_t queued_at, uint64_t now)
{
    if (is_lifted(window))
        return;
    /* Only a delivery that an acknowledgement has set off makes a whole trip. Any other may just catch the tick of a
     * federate that ticks once a frame, which would make all the rest look late. */
    struct flight flight = {now, sequence, priority, .is_timed = queued_at <= window->last_heard};
    memcpy(buffer_extend(&window->flights, sizeof flight), &flight, sizeof flight);
    tally_add(&window->in_flight, priority, 1);
}

static bool oldest_flight(const struct window *window, struct flight *flight)
{
    if (buffer_size(&window->flights) == 0)
        return false;
    memcpy(flight, buffer_front(&window->flights), sizeof *flight);
    return true;
}

void window_acknowledge(struct window *window, uint32_t sequence, uint64_t now)
{
    if (sequence == window->last_acknowledged) /* it reads, but handles nothing */
        return;
    window->last_acknowledged = sequence;
    window->last_heard = now;
    window->doublings = 0;
    for (struct flight flight; oldest_flight(window, &flight) && sequence_reaches(sequence, flight.sequence);) {
        buffer_consume(&window->flights, sizeof flight);
        tally_subtract(&window->in_flight, flight.priority, 1);
        window->newly_acknowledged++;
        if (!flight.is_timed)
            continue;
        window->latest_trip = now - flight.sent_at;
        if (window->latest_trip < window->shortest_trip)
            window->shortest_trip = window->latest_trip;
    }
}

void window_acknowledge_out_of_turn(struct window *window, uint32_t sequence, uint64_t now)
{
    window->last_heard = now;
    window->doublings = 0;
    struct buffer *flights = &window->flights;
    struct flight flight;
    for (size_t end = buffer_size(flights); end > 0; end -= sizeof flight) {
        uint8_t *at = buffer_front(flights) + end - sizeof flight;
        memcpy(&flight, at, sizeof flight);
        if (flight.sequence != sequence)
            continue;
        memmove(at, at + sizeof flight, buffer_size(flights) - end);
        flights->end -= sizeof flight;
        tally_subtract(&window->in_flight, flight.priority, 1);
        return;
    }
}

static uint64_t bare_trip(const struct window *window)
{
    return window->shortest_trip < window->shortest_trip_before ? window->shortest_trip : window->shortest_trip_before;
}

static void begin_epoch(struct window *window, uint64_t now)
{
    uint64_t length = TRIPS_PER_EPOCH * bare_trip(window);
    window->epoch_end = now + (length > SHORTEST_EPOCH ? length : SHORTEST_EPOCH);
    window->shortest_trip_before = window->shortest_trip;
    window->shortest_trip = LONGEST_BARE_TRIP;
    window->draining = true;
}

static void resize(struct window *window, size_t acknowledged, bool more_is_waiting)
{
    if (window->latest_trip <= 2 * bare_trip(window) + TOLERATED_QUEUEING) {
        size_t grown = window->size + (more_is_waiting ? acknowledged : 0);
        window->size = grown < LARGEST_WINDOW ? grown : LARGEST_WINDOW;
    } else if (buffer_size(&window->flights) > 0) { /* else the federate has run dry, and the delay was not a queue */
        window->late += acknowledged;
        size_t cut = window->late / LATE_PER_CUT;
        window->late %= LATE_PER_CUT;
        window->size = window->size > SMALLEST_WINDOW + cut ? window->size - cut : SMALLEST_WINDOW;
    }
}

void window_adapt(struct window *window, bool more_is_waiting, uint64_t now)
{
    if (window->newly_acknowledged == 0)
        return;
    if (!window->draining)
        resize(window, window->newly_acknowledged, more_is_waiting);
    window->newly_acknowledged = 0;
    if (more_is_waiting && now >= window->epoch_end && !window->draining)
        begin_epoch(window, now);
    if (buffer_size(&window->flights) == 0)
        window->draining = false;
}

void window_check_silence(struct window *window, uint64_t now)
{
    struct flight oldest;
    if (!oldest_flight(window, &oldest))
        return;
    uint64_t silence = now - (oldest.sent_at > window->last_heard ? oldest.sent_at : window->last_heard);
    if (silence < PATIENCE)
        return;
    uint64_t doublings = (silence - PATIENCE) / SILENCE_PER_DOUBLING;
    window->doublings = doublings < DOUBLINGS_TO_LIFT ? (unsigned)doublings : DOUBLINGS_TO_LIFT;
}
