#include "rtid/save/stand_in.h"

struct stand_in {
    struct peer peer;
    struct buffer latest_callback;
};

static uint8_t *begin_callback(struct peer *peer, enum callback_number number, size_t size)
{
    (void)number;
    struct buffer *latest = &container_of(peer, struct stand_in, peer)->latest_callback;
    buffer_consume(latest, buffer_size(latest));
    return buffer_extend(latest, size + 1);
}

static void send_delivery(struct peer *peer, byte_span envelope, struct shared_bytes *shared)
{
    (void)peer, (void)envelope, (void)shared;
}

static void hasten(struct peer *peer)
{
    (void)peer;
}

static void deliver_best_effort(struct peer *peer, enum callback_number number, byte_span arguments,
                                const struct passage *passage)
{
    (void)peer, (void)number, (void)arguments, (void)passage;
}

static lane_ticket queue_delivery(struct peer *peer, enum callback_number number, byte_span arguments,
                                  const struct passage *passage)
{
    (void)peer, (void)number, (void)arguments, (void)passage;
    return 0;
}

static void use_lanes(struct peer *peer, bool wanted)
{
    peer->has_lanes = wanted;
}

void stand_in_for(struct federate *federate)
{
    struct peer *former = federate->peer;
    bool has_lanes = former && former->has_lanes;
    if (former) {
        former->use_lanes(former, false);
        former->notes_callbacks = false;
        buffer_free(&former->noted_callbacks);
    }
    struct stand_in *stand_in = allocate(sizeof *stand_in);
    *stand_in = (struct stand_in){.peer = {.begin_callback = begin_callback,
                                           .send_delivery = send_delivery,
                                           .hasten = hasten,
                                           .queue_delivery = queue_delivery,
                                           .use_lanes = use_lanes,
                                           .deliver_best_effort = deliver_best_effort,
                                           .has_lanes = has_lanes}};
    federate->peer = &stand_in->peer;
    federate->is_lost = true;
}

static struct federate *first_lost(const struct federation *federation)
{
    vec_for_each (federate, &federation->federates)
        if ((*federate)->is_lost)
            return *federate;
    return NULL;
}

void stand_ins_resign(struct federation *federation)
{
    for (struct federate *federate; (federate = first_lost(federation));) {
        struct stand_in *stand_in = container_of(federate->peer, struct stand_in, peer);
        federate_resign(federate, federate->automatic_resign_action);
        buffer_free(&stand_in->latest_callback);
        free(stand_in);
    }
}
