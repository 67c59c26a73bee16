#include "rtid/federation/queued.h"

#include "rtid/federation/declarations.h"

size_t queued_exactly(struct federation *federation)
{
    federation->held_bytes = 0;
    vec_for_each (federate, &federation->federates)
        federation->held_bytes += buffer_size(&(*federate)->inbox.held);
    return queued_at_most(federation);
}

static bool may_receive(const struct federate *federate, const struct fom_class *class)
{
    for (const struct fom_class *ancestor = class; ancestor; ancestor = ancestor->parent)
        if (subscription_of(federate, ancestor))
            return true;
    return !class;
}

static const struct federate *largest_holder(const struct federation *federation, const struct fom_class *class,
                                             size_t above)
{
    const struct federate *largest = NULL;
    vec_for_each (federate, &federation->federates)
        if (buffer_size(&(*federate)->inbox.held) > (largest ? buffer_size(&largest->inbox.held) : above) &&
            may_receive(*federate, class))
            largest = *federate;
    return largest;
}

/* One that is advancing waits for the least promise, so then that is to blame. */
static const struct federate *last_in_time(const struct federation *federation)
{
    const struct heap *promises = &federation->coordinator.promises;
    time_bound least = heap_least_key(promises);
    const struct federate *last = promises->slots.count > 0
                                      ? container_of(promises->slots.items[0].item, struct federate, clock.promise_node)
                                      : NULL;
    vec_for_each (federate, &federation->federates) {
        const struct clock *clock = &(*federate)->clock;
        if (clock->constrained && clock->advance == NOT_ADVANCING && clock->frontier < least) {
            least = clock->frontier;
            last = *federate;
        }
    }
    return last;
}

const struct federate *queued_for(const struct federation *federation, const struct fom_class *class,
                                  bool waits_for_time)
{
    if (!waits_for_time) /* one that keeps up holds a little too */
        return largest_holder(federation, class, queued_at_most(federation) / 16);
    bool mostly_held = federation->held_bytes > queued_at_most(federation) / 2;
    return mostly_held ? largest_holder(federation, NULL, 0) : last_in_time(federation);
}
