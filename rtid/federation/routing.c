#include "rtid/federation/routing.h"

#include "rtid/federation/audience.h"
#include "rtid/federation/causality.h"
#include "rtid/federation/inbox.h"
#include "rtid/federation/removal.h"
#include "rtid/federation/update_rates.h"

static void deliver_on_arrival(const struct listener *listener, struct message *message)
{
    struct federate *federate = listener->federate;
    if (!listener->knows_object && !inbox_admit(federate, message, federate->clock.frontier))
        return;
    const struct rendition *rendition = listener_rendition(listener, message, ORDER_RECEIVE);
    inbox_post(federate, message, rendition);
    if (!message->kept)
        return;
    struct recipient *recipient = message_add_recipient(message, federate->handle);
    recipient->state = DELIVERY_DONE;
    recipient->rendition = rendition;
}

static inline void queue_for(const struct listener *listener, struct message *message, struct recipient *recipient)
{
    if (!recipient)
        recipient = message_add_recipient(message, listener->federate->handle);
    recipient->state = DELIVERY_QUEUED;
    recipient->rendition = listener_rendition(listener, message, ORDER_TIMESTAMP);
    inbox_queue_message(listener->federate, message, recipient);
}

NEVER_INLINE struct message *enter_log(struct federate *sender, const struct message *sent)
{
    struct federation *federation = sender->federation;
    struct message *message = message_keep(federation, sent, federation->audience.count);
    message_log_add(&federation->log, &message->in_log, open_at(message->time));
    if (message->kind == MESSAGE_REMOVAL)
        message->object->removal = message;
    if (sent->next_passel) {
        message->next_passel = sent->next_passel->next_passel;
        sent->next_passel->next_passel = message;
    }
    /* Most are sent at the very edge of the lookahead, and can never be retracted. */
    if (message->time > bound_time(sender->clock.promised))
        map_put(&sender->retractable, message->serial, message);
    return message;
}

struct message *route(struct federate *sender, struct message *message)
{
    struct federation *federation = sender->federation;
    bool timestamp_order = message->sent_order == ORDER_TIMESTAMP;
    audience_find(federation, message, NULL);
    if (federation->reduces_rates)
        update_rates_thin(federation, message);
    if (timestamp_order) {
        federation->routed_until = later_of(federation->routed_until, open_at(message->time));
        /* The bounded variant can neither replay nor retract, so it keeps nothing but what is queued. */
        if (federation->settings.ddm_timing == DDM_BOUNDED && federation->audience.count == 0 &&
            message->kind != MESSAGE_REMOVAL)
            return NULL;
        message = enter_log(sender, message);
    }
    if (message->causal)
        causality_begin_sending(sender, message);
    const struct update_watch *watch = &federation->executive->update_watch;
    bool watched =
        watch->follow && message->kind == MESSAGE_UPDATE && message->transportation == TRANSPORTATION_BEST_EFFORT;
    if (watched)
        watch->follow(watch->context, federation, message);
    vec_for_each (listener, &federation->audience) {
        if (timestamp_order && listener->federate->clock.constrained)
            queue_for(listener, message, NULL);
        else
            deliver_on_arrival(listener, message);
    }
    if (watched)
        watch->follow(watch->context, federation, NULL);
    if (message->causal)
        causality_end_sending(federation);
    return timestamp_order ? message : NULL;
}

static void request_retraction(struct federate *federate, const struct message *message)
{
    Hla__Handle arguments = HLA__HANDLE__INIT;
    arguments.handle = BOXED_U64(retraction_handle(message->sender->handle, message->serial));
    call_back(federate->peer, CALLBACK_REQUEST_RETRACTION, &arguments.base);
}

/* Returns whether the recipient has been given the message. */
static bool withdraw(struct recipient *recipient)
{
    bool was_delivered = recipient->state == DELIVERY_FLUSHED || recipient->state == DELIVERY_DONE;
    recipient->state = DELIVERY_WITHDRAWN;
    return was_delivered;
}

/* All passels share one retraction handle, so they are taken back together. */
static void take_back(struct federate *federate, struct message *message)
{
    bool was_delivered = false;
    struct message *passel = message;
    do {
        struct recipient *recipient = message_recipient(passel, federate->handle);
        was_delivered |= recipient && withdraw(recipient);
        passel = passel->next_passel;
    } while (passel != message);
    if (was_delivered)
        request_retraction(federate, message);
    inbox_refresh(federate);
}

static bool is_ahead_of(const struct federate *federate, const struct message *message)
{
    return closed_at(message->time) >= clock_replay_bound(&federate->clock);
}

/* Whether the message can still be given to the federate, or taken from it. */
static bool is_open_to_review(const struct federate *federate, const struct message *message,
                              const struct recipient *recipient, bool replay)
{
    switch (recipient ? recipient->state : DELIVERY_WITHDRAWN) {
    case DELIVERY_QUEUED:
        return true;
    case DELIVERY_WITHDRAWN:
        return replay && is_ahead_of(federate, message);
    case DELIVERY_FLUSHED:
        return message->time > federate->clock.now && is_ahead_of(federate, message);
    default:
        return false;
    }
}

static const struct listener *listener_now(struct federate *federate, const struct message *message)
{
    audience_find(federate->federation, message, federate);
    return federate->federation->audience.count > 0 ? federate->federation->audience.items : NULL;
}

static void queue_again(struct federate *federate, struct message *message)
{
    struct message *passel = message;
    do {
        const struct listener *listener = listener_now(federate, passel);
        if (listener)
            queue_for(listener, passel, message_recipient(passel, federate->handle));
        passel = passel->next_passel;
    } while (passel != message);
}

static void review(struct federate *federate, struct message *message, bool replay)
{
    if (message->retracted || message->sent_order != ORDER_TIMESTAMP)
        return;
    struct recipient *recipient = message_recipient(message, federate->handle);
    if (!is_open_to_review(federate, message, recipient, replay))
        return;
    const struct listener *listener = listener_now(federate, message);
    if (recipient && recipient->state == DELIVERY_FLUSHED) {
        /* After its object's removal, an update could be taken back but not given anew. */
        if (listener && ((message->kind == MESSAGE_UPDATE && !listener->knows_object) ||
                         listener_rendition(listener, message, ORDER_TIMESTAMP) == recipient->rendition))
            return;
        take_back(federate, message);
        queue_again(federate, message);
    } else if (listener) {
        queue_for(listener, message, recipient);
    } else if (recipient) {
        recipient->state = DELIVERY_WITHDRAWN;
        inbox_refresh(federate);
    }
}

void routing_review_log(struct federate *subscriber, const struct version *version, struct period during)
{
    if (!subscriber->clock.constrained || subscriber->federation->settings.ddm_timing != DDM_SYNCHRONIZED)
        return;
    list_for_each (carried, &version->log, struct carried_region, in_log)
        if (period_has(during, carried->message->time))
            review(subscriber, carried->message, true);
}

void routing_review_class(struct federate *subscriber, const struct fom_class *class, bool replay)
{
    if (!subscriber->clock.constrained)
        return;
    message_log_for_each(logged, &subscriber->federation->log)
    {
        struct message *message = container_of(logged, struct message, in_log);
        if (!class || (message->kind != MESSAGE_REMOVAL && fom_class_is_a(message->class, class)))
            review(subscriber, message, replay || message->kind == MESSAGE_REMOVAL);
    }
}

void routing_index_messages(struct federate *sender)
{
    message_log_for_each(logged, &sender->federation->log)
    {
        struct message *message = container_of(logged, struct message, in_log);
        if (message->sender == sender->identity && message->sent_order == ORDER_TIMESTAMP)
            map_put(&sender->retractable, message->serial, message);
    }
}

/* Every passel is withdrawn before any inbox is looked at again, and a federate that had several is asked once. */
void routing_retract(struct federation *federation, struct message *message)
{
    handle_set affected = {0}, reached = {0};
    struct message *passel = message;
    do {
        passel->retracted = true;
        vec_for_each (recipient, &passel->recipients) {
            if (recipient->state != DELIVERY_WITHDRAWN)
                handle_set_add(&affected, recipient->federate);
            if (withdraw(recipient))
                handle_set_add(&reached, recipient->federate);
        }
        passel = passel->next_passel;
    } while (passel != message);
    vec_for_each (handle, &affected) {
        struct federate *federate = federate_with_handle(federation, *handle);
        if (federate && handle_set_has(&reached, *handle))
            request_retraction(federate, message);
        if (federate)
            inbox_refresh(federate);
    }
    vec_free(&affected);
    vec_free(&reached);
    if (message->kind == MESSAGE_REMOVAL)
        removal_undo(federation, message->object);
}

static void expire(struct federation *federation, struct message *message)
{
    struct federate *sender = federate_with_handle(federation, message->sender->handle);
    if (sender && map_get(&sender->retractable, message->serial) == message)
        map_remove(&sender->retractable, message->serial);
    if (message->object && message->object->removal == message)
        removal_finish(federation, message->object);
    message_free(federation, message);
}

/* The passels of one update have one time, so they leave together and their ring needs no repair. */
void routing_reclaim(struct federation *federation)
{
    time_bound horizon = coordinator_horizon(&federation->coordinator);
    for (struct log_entry *entry, *next; (entry = message_log_take(&federation->log, horizon));) {
        for (; entry; entry = next) {
            next = entry->next;
            expire(federation, container_of(entry, struct message, in_log));
        }
    }
}
