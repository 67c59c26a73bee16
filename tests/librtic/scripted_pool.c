#include "tests/librtic/scripted_pool.h"

#include <stdio.h>

#include "proto/boxed.h"
#include "proto/layouts.h"

struct mock_peer peer;
rtic_connection *rti;
void (*on_callback)(uint32_t id);
_Thread_local uint32_t event_priority;
struct latch begun, ended, gate, losses;

static pthread_mutex_t notes_mutex = PTHREAD_MUTEX_INITIALIZER;
static char notes[256];

void note_and_hold(uint32_t id)
{
    if (id >= HELD)
        latch_await(&gate, 1);
    pthread_mutex_lock(&notes_mutex);
    size_t used = strlen(notes);
    snprintf(notes + used, sizeof notes - used, "%u ", id);
    pthread_mutex_unlock(&notes_mutex);
}

const char *noted(void)
{
    return notes;
}

static void run(uint32_t id, uint32_t priority)
{
    event_priority = priority;
    latch_raise(&begun);
    on_callback(id);
    latch_raise(&ended);
}

static void on_interaction(const rtic_interaction *event, void *context)
{
    (void)context;
    run(load_u32(event->tag.data), event->priority);
}

static void on_reflection(const rtic_reflection *event, void *context)
{
    (void)context;
    run(load_u32(event->tag.data), event->priority);
}

static void on_removal(const rtic_removal *event, void *context)
{
    (void)context;
    run(load_u32(event->tag.data), event->priority);
}

static void on_directed(const rtic_directed_interaction *event, void *context)
{
    (void)context;
    run(load_u32(event->tag.data), event->priority);
}

static void on_acquisition(const rtic_ownership_event *event, void *context)
{
    (void)context;
    run(load_u32(event->tag.data), 0);
}

static void on_discovery(const rtic_discovery *event, void *context)
{
    (void)context;
    run(event->object_class.id - 1, 0);
}

static void on_grant(const rtic_grant *event, void *context)
{
    (void)context;
    run((uint32_t)rtic_time_as_integer(event->time), 0);
}

static void on_loss(const rtic_reason_event *event, void *context)
{
    (void)event, (void)context;
    ck_assert_uint_eq(latch_count(&begun), latch_count(&ended));
    latch_raise(&losses);
}

void scripted_set_up(void)
{
    static const rtic_callbacks callbacks = {.receive_interaction = on_interaction,
                                             .reflect_attribute_values = on_reflection,
                                             .remove_object = on_removal,
                                             .discover_object = on_discovery,
                                             .time_advance_grant = on_grant,
                                             .connection_lost = on_loss,
                                             .receive_directed_interaction = on_directed,
                                             .ownership_acquired = on_acquisition};
    on_callback = note_and_hold;
    peer = mock_listen();
    rti = rtic_new();
    OK(rtic_set_callbacks, rti, &callbacks, NULL);
    mock_join(&peer, rti);
}

void scripted_tear_down(void)
{
    mock_close(&peer);
    rtic_free(rti);
}

static uint8_t *write_data(uint8_t *at, struct message message)
{
    static uint8_t tag[MOCK_BODY_SIZE / 2];
    bool removal = message.kind == REMOVAL;
    store_u32(tag, message.id);
    uint32_t shift = message.kind == DIRECTED; /* by its target */
    at = write_bytes_field(at, removal ? 2 : DELIVERY_TAG + shift, span_of(tag, sizeof message.id + message.padding));
    at = write_handle_field(at, removal ? 3 : DELIVERY_PRODUCER + shift, message.sender ? message.sender : 1);
    at = write_number_field(at, removal ? 6 : DELIVERY_RECEIVED_ORDER, message.timestamp);
    if (message.causal)
        at = write_number_field(at, DELIVERY_CAUSAL_ORDER, 1);
    if (message.priority == 0)
        return at;
    at = write_number_field(at, DELIVERY_PRIORITY, message.priority);
    at = write_number_field(at, DELIVERY_DEADLINE, message.deadline);
    return write_number_field(at, DELIVERY_WAITED, message.waited);
}

void post(struct message message)
{
    static const uint32_t numbers[KINDS] = {CALLBACK_RECEIVE_INTERACTION,
                                            CALLBACK_DISCOVER_OBJECT_INSTANCE,
                                            CALLBACK_REFLECT_ATTRIBUTE_VALUES,
                                            CALLBACK_REMOVE_OBJECT_INSTANCE,
                                            CALLBACK_TIME_ADVANCE_GRANT,
                                            CALLBACK_RECEIVE_DIRECTED_INTERACTION,
                                            CALLBACK_ATTRIBUTE_OWNERSHIP_ACQUISITION_NOTIFICATION};
    static uint8_t arguments[MOCK_BODY_SIZE];
    uint8_t *at = arguments;
    if (message.kind == GRANT) {
        at = write_u64_field(at, 1, (uint64_t)rtic_float_time(message.id).integer64);
    } else if (message.kind == DIRECTED) {
        at = write_handle_field(write_handle_field(at, 1, 77), 2, message.subject ? message.subject : 1);
        at = write_data(write_handle_field(field_begin(at, 3, 0), 5, TRANSPORTATION_RELIABLE), message);
    } else {
        at = write_handle_field(at, DELIVERY_SUBJECT, message.subject ? message.subject : 1);
        at = message.kind == DISCOVERY ? write_handle_field(at, 2, message.id + 1) : write_data(at, message);
    }
    mock_callback(&peer, numbers[message.kind], span_of(arguments, at - arguments));
}

void answer_heartbeat(void)
{
    struct mock_frame frame;
    while ((frame = mock_read(&peer)).header.type != FRAME_HEARTBEAT)
        continue;
    uint8_t sequence[sizeof(uint32_t)], response[FRAME_HEADER_SIZE + sizeof sequence];
    store_u32(sequence, frame.header.sequence);
    mock_frame(&peer, response, FRAME_HEARTBEAT_RESPONSE, span_of(sequence, sizeof sequence));
    mock_write(&peer, span_of(response, sizeof response));
}

static void *send_heartbeat(void *unused)
{
    OK(rtic_wait_until_handled, rti);
    return unused;
}

void await_arrival(void)
{
    pthread_t thread = start_thread(send_heartbeat, NULL);
    answer_heartbeat();
    pthread_join(thread, NULL);
}
