#include "rtid/federation/update_rates.h"

#include "rtid/federation/audience.h"

static const struct interest *known_interest(const struct federate *federate, const struct knowledge *knowledge,
                                             uint32_t attribute)
{
    const struct subscription *subscription = subscription_of(federate, knowledge->class);
    return subscription ? interest_in(subscription, attribute) : NULL;
}

const struct fom_update_rate *update_rate_subscribed(const struct federate *federate, const struct knowledge *knowledge,
                                                     uint32_t attribute)
{
    const struct interest *interest = known_interest(federate, knowledge, attribute);
    return interest ? interest->rate : NULL;
}

/* NULL unless the federate subscribes actively, and has the attribute in scope as far as that is tracked. */
static const struct interest *active_interest(const struct federate *federate, const struct object *object,
                                              uint32_t attribute)
{
    const struct knowledge *knowledge = knowledge_of(federate, object->handle);
    if (!knowledge || knowledge->removed || federate->handle == object_owner(object, attribute) ||
        (federate->federation->tracks_scope && !handle_set_has(&knowledge->watched, attribute)))
        return NULL;
    const struct interest *interest = known_interest(federate, knowledge, attribute);
    return interest && !interest->passive ? interest : NULL;
}

const struct fom_update_rate *update_rate_wanted(const struct federation *federation, const struct object *object,
                                                 uint32_t attribute)
{
    if (!federation->reduces_rates)
        return NULL;
    const struct fom_update_rate *highest = NULL;
    vec_for_each (federate, &federation->federates) {
        const struct interest *interest = active_interest(*federate, object, attribute);
        if (interest && !interest->rate)
            return NULL;
        if (interest && (!highest || interest->rate->rate > highest->rate))
            highest = interest->rate;
    }
    return highest;
}

/* Turns keep their beat unless an update is half a period late, or else jitter would cost an owner that sends at the
 * very rate every other update. */
static bool take_turn(struct attribute_record *record, double rate, uint64_t now)
{
    double period = (double)NANOSECONDS_PER_SECOND / rate, elapsed = (double)(now - record->turn_began);
    if (record->has_had_turn && elapsed < period)
        return false;
    bool on_beat = record->has_had_turn && elapsed - period < period / 2;
    record->turn_began = on_beat ? record->turn_began + (uint64_t)period : now;
    record->has_had_turn = true;
    return true;
}

static void thin(struct listener *listener, const struct message *message, uint64_t now)
{
    struct knowledge *knowledge = knowledge_of(listener->federate, message->object->handle);
    for (uint32_t i = 0; i < message->value_count; i++) {
        uint32_t attribute = message->handles[i];
        const struct fom_update_rate *rate =
            listener->wanted[i] ? update_rate_subscribed(listener->federate, knowledge, attribute) : NULL;
        if (rate && !take_turn(knowledge_record(knowledge, attribute), rate->rate, now)) {
            listener->wanted[i] = false;
            listener->wanted_count--;
            listener->takes_whole = false;
            audience_forget(listener->federate->federation);
        }
    }
}

void update_rates_thin(struct federation *federation, const struct message *message)
{
    if (message->kind != MESSAGE_UPDATE || message->sent_order != ORDER_RECEIVE || message->settles ||
        fom_transportation(federation->fom, message->transportation)->reliable || !federation->executive->clock)
        return;
    uint64_t now = federation->executive->clock();
    vec_for_each (listener, &federation->audience)
        if (listener->knows_object)
            thin(listener, message, now);
    audience_drop_uninterested(federation);
}
