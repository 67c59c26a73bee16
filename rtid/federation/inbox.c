#include "rtid/federation/inbox.h"

#include "rtid/federation/causality.h"
#include "rtid/federation/removal.h"
#include "rtid/federation/scope.h"

bool inbox_admit(struct federate *federate, const struct message *message, time_bound at)
{
    if (message->kind == MESSAGE_REMOVAL)
        return removal_take_effect(federate, message->object);
    if (message->kind == MESSAGE_DIRECTED)
        return scope_knows(federate, message->object, at);
    return !message->object || scope_introduce(federate, message->object, at);
}

static void deliver_consignment(struct federate *federate, struct consignment consignment, byte_span arguments)
{
    traffic_count(&federate->federation->meter.delivered, arguments.len);
    if (federate->peer->has_lanes || consignment.best_effort)
        pass_through_lanes(federate, &consignment, arguments);
    else if (consignment.causal_order)
        causality_send_without_lanes(federate, &consignment, arguments);
    else
        call_back_encoded(federate->peer, consignment.number, arguments);
}

/* Out of line, so that a plain delivery need not make room for a consignment. */
NEVER_INLINE void consign(struct federate *federate, const struct message *message, const struct rendition *rendition)
{
    deliver_consignment(federate, consignment_of(federate, message, rendition), rendition->encoded);
}

static inline void deliver(struct federate *federate, const struct message *message, const struct rendition *rendition)
{
    if (federate->peer->queues || message->transportation == TRANSPORTATION_BEST_EFFORT || message->causal) {
        consign(federate, message, rendition);
        return;
    }
    traffic_count(&federate->federation->meter.delivered, rendition->encoded.len);
    federate->peer->send_delivery(federate->peer, rendition->envelope, rendition->shared);
}

/* What the RTI itself sends is not reported, or else reports could feed on each other. */
NEVER_INLINE void note_delivery(struct federate *federate, const struct message *message,
                                const struct rendition *rendition)
{
    if (message->sender->handle != RTI_ITSELF)
        span_copy(note_callback(federate->peer, message_callback(message), rendition->encoded.len), rendition->encoded);
}

static inline void count_delivery(struct federate *federate, const struct message *message,
                                  const struct rendition *rendition)
{
    count_for_class(&federate->activity.received[message->kind], message->class, message->transportation);
    if (federate->peer->notes_callbacks)
        note_delivery(federate, message, rendition);
}

static void held_add(struct buffer *held, struct held_callback callback, const uint8_t *arguments)
{
    uint8_t *at = buffer_extend(held, sizeof callback + callback.size);
    span_copy(span_copy(at, span_of(&callback, sizeof callback)), span_of(arguments, callback.size));
}

void inbox_hold(struct federate *federate, struct held_callback callback, const uint8_t *arguments)
{
    held_add(&federate->inbox.held, callback, arguments);
    federate->federation->held_bytes += sizeof callback + callback.size;
}

bool held_take(struct buffer *rest, struct held_callback *callback, byte_span *arguments)
{
    if (buffer_size(rest) == 0)
        return false;
    memcpy(callback, buffer_front(rest), sizeof *callback);
    *arguments = span_of(buffer_front(rest) + sizeof *callback, callback->size);
    rest->begin += sizeof *callback + callback->size;
    return true;
}

NEVER_INLINE void hold_delivery(struct federate *federate, const struct message *message,
                                const struct rendition *rendition)
{
    struct held_callback callback = {consignment_of(federate, message, rendition),
                                     message->object ? message->object->handle : 0, (uint32_t)rendition->encoded.len};
    inbox_hold(federate, callback, rendition->encoded.data);
}

void inbox_post(struct federate *federate, const struct message *message, const struct rendition *rendition)
{
    count_delivery(federate, message, rendition);
    if (!federate->clock.constrained || federate->clock.advance != NOT_ADVANCING || federate->inbox.asynchronous)
        deliver(federate, message, rendition);
    else
        hold_delivery(federate, message, rendition);
}

void inbox_release_held(struct federate *federate)
{
    struct buffer *held = &federate->inbox.held;
    if (buffer_size(held) == 0)
        return;
    struct held_callback callback;
    byte_span arguments;
    for (struct buffer rest = *held; held_take(&rest, &callback, &arguments);)
        deliver_consignment(federate, callback.consignment, arguments);
    buffer_consume(held, buffer_size(held));
}

void inbox_drop_held(struct federate *federate, uint32_t object)
{
    struct buffer all = federate->inbox.held;
    federate->inbox.held = (struct buffer){0};
    struct held_callback callback;
    for (byte_span arguments; held_take(&all, &callback, &arguments);) {
        if (callback.object != object)
            held_add(&federate->inbox.held, callback, arguments.data);
        else
            causality_discard(&callback.consignment);
    }
    buffer_free(&all);
}

static struct recipient *recipient_of(const struct event *event)
{
    return &((struct message *)event->subject)->recipients.items[event->detail];
}

ALWAYS_INLINE struct event take_message(struct inbox *inbox)
{
    struct event event = event_queue_pop(&inbox->messages);
    recipient_of(&event)->in_queue = false;
    return event;
}

ALWAYS_INLINE const struct event *first_message(struct inbox *inbox)
{
    const struct event *first;
    while ((first = event_queue_first(&inbox->messages)) && recipient_of(first)->state != DELIVERY_QUEUED)
        take_message(inbox);
    return first;
}

static logical_time time_of(const struct event *event)
{
    return event ? bound_time(event->at) : NEVER;
}

void inbox_refresh(struct federate *federate)
{
    logical_time next_message = time_of(first_message(&federate->inbox));
    logical_time next_check = time_of(event_queue_first(&federate->inbox.scope_checks));
    clock_expect(&federate->clock, next_message, earlier_of(next_message, next_check));
}

void inbox_queue_message(struct federate *federate, struct message *message, struct recipient *recipient)
{
    if (!recipient->in_queue)
        event_queue_push(&federate->inbox.messages,
                         &(struct event){closed_at(message->time), &message->sender->rank, message->arrival, message,
                                         (uint32_t)(recipient - message->recipients.items)});
    recipient->in_queue = true;
    if (message->time < federate->clock.next_message)
        inbox_refresh(federate);
}

void inbox_queue_check(struct federate *federate, struct object *object, time_bound at)
{
    event_queue_push(&federate->inbox.scope_checks,
                     &(struct event){at, &object->registrar->rank, object->handle, object_retain(object), 0});
    if (bound_time(at) < federate->clock.next_event)
        inbox_refresh(federate);
}

static void run_first_check(struct federate *federate)
{
    struct event check = event_queue_pop(&federate->inbox.scope_checks);
    scope_check(federate, check.subject, federate->clock.constrained ? check.at : federate->clock.frontier);
    object_release(federate->federation, check.subject);
}

/* Returns false if the message has become void. */
ALWAYS_INLINE bool deliver_first_message(struct federate *federate, enum order_type received_order,
                                         enum delivery_state state)
{
    struct event event = take_message(&federate->inbox);
    struct message *message = event.subject;
    struct recipient *recipient = recipient_of(&event);
    if (message->object && !inbox_admit(federate, message, event.at)) {
        recipient->state = DELIVERY_WITHDRAWN;
        return false;
    }
    recipient->state = state;
    if (recipient->rendition->received_order != received_order) {
        struct rendition wanted = *recipient->rendition;
        wanted.received_order = received_order;
        recipient->rendition = message_render(federate->federation, message, &wanted);
    }
    count_delivery(federate, message, recipient->rendition);
    deliver(federate, message, recipient->rendition);
    return true;
}

void inbox_deliver_due(struct federate *federate)
{
    struct clock *clock = &federate->clock;
    for (logical_time passed = NEVER;;) {
        const struct event *message = first_message(&federate->inbox);
        const struct event *check = event_queue_first(&federate->inbox.scope_checks);
        bool check_is_first = check && (!message || check->at <= message->at);
        logical_time time = time_of(check_is_first ? check : message);
        /* What has let one message through lets through the others of its time. */
        if ((time != passed || time == NEVER || check) && !clock_can_pass(clock, time, time_of(message)))
            break;
        clock_pass(clock, time);
        passed = check ? NEVER : time;
        if (check_is_first)
            run_first_check(federate);
        else if (deliver_first_message(federate, ORDER_TIMESTAMP, DELIVERY_DONE))
            clock_received(clock, time);
    }
    inbox_refresh(federate);
}

static void pass_checks(struct federate *federate, logical_time up_to)
{
    for (const struct event *check;
         (check = event_queue_first(&federate->inbox.scope_checks)) && check->at <= closed_at(up_to);) {
        clock_pass(&federate->clock, time_of(check));
        run_first_check(federate);
    }
}

static bool removes_unknown_object(const struct federate *federate, const struct message *message)
{
    return message->kind == MESSAGE_REMOVAL && !knowledge_of(federate, message->object->handle);
}

logical_time inbox_flush(struct federate *federate, logical_time safe)
{
    logical_time earliest = NEVER;
    VEC(struct event) kept = {0};
    for (const struct event *message; (message = first_message(&federate->inbox));) {
        logical_time time = time_of(message);
        pass_checks(federate, earlier_of(safe, time));
        /* The federate may yet discover the object, and will then need its removal. */
        if (time > safe && removes_unknown_object(federate, message->subject)) {
            vec_push(&kept, event_queue_pop(&federate->inbox.messages));
        } else if (deliver_first_message(federate, ORDER_TIMESTAMP, DELIVERY_FLUSHED)) {
            earliest = earlier_of(earliest, time);
            safe = earlier_of(safe, time);
        }
    }
    pass_checks(federate, safe);
    vec_for_each (event, &kept)
        event_queue_push(&federate->inbox.messages, event);
    vec_free(&kept);
    inbox_refresh(federate);
    return earliest;
}

void inbox_release_queue(struct federate *federate)
{
    while (first_message(&federate->inbox))
        deliver_first_message(federate, ORDER_RECEIVE, DELIVERY_DONE);
}

void inbox_run_checks(struct federate *federate, time_bound up_to)
{
    for (const struct event *check; (check = event_queue_first(&federate->inbox.scope_checks)) && check->at <= up_to;)
        run_first_check(federate);
    inbox_refresh(federate);
}

uint32_t inbox_count_held(const struct federate *federate)
{
    uint32_t count = 0;
    for (struct buffer rest = federate->inbox.held; held_take(&rest, &(struct held_callback){0}, &(byte_span){0});)
        count++;
    return count;
}

uint32_t inbox_count_queued(const struct federate *federate)
{
    const struct event_queue *queue = &federate->inbox.messages;
    uint32_t count = 0;
    for (uint32_t i = queue->run_taken; i < queue->run.count; i++)
        count += recipient_of(&queue->run.items[i])->state == DELIVERY_QUEUED;
    vec_for_each (event, &queue->heap)
        count += recipient_of(event)->state == DELIVERY_QUEUED;
    return count;
}

void inbox_free(struct federate *federate)
{
    while (event_queue_first(&federate->inbox.scope_checks))
        object_release(federate->federation, event_queue_pop(&federate->inbox.scope_checks).subject);
    event_queue_free(&federate->inbox.scope_checks);
    event_queue_free(&federate->inbox.messages);
    buffer_free(&federate->inbox.held);
}
