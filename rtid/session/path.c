/* Negotiating the path, and sending on it. */
#include "rtid/session/path.h"

#include <sys/random.h>

#include "rtid/session/outbox.h"
#include "rtid/session/resume.h"
#include "rtid/session/sites.h"

struct best_effort_meter *meter_of(struct session *session)
{
    struct federate *federate = session->client.federate;
    return federate ? &federate->federation->meter.best_effort : &session->all->unjoined;
}

static void ask_for_proof(struct session *session)
{
    session_send_datagrams(session);
    session->path->state = PATH_OFFERED;
    Hla__PathSignal signal = HLA__PATH_SIGNAL__INIT;
    signal.token = span_of(session->path->token.bytes, TOKEN_SIZE);
    outbox_append_signal(session, CALLBACK_SIGNAL_PATH, &signal.base);
}

bool path_offer(struct peer *peer)
{
    struct session *session = session_of_peer(peer);
    if (session->path || !peer->wants_datagrams || !session->allows_datagrams)
        return session->path;
    struct token token;
    if (getrandom(&token, sizeof token, 0) != sizeof token || map_get(&session->all->paths, load_u64(token.bytes)))
        return false;
    session->path = allocate_zeroed(1, sizeof *session->path);
    session->path->token = token;
    session->path->examined = rope_size(&session->outbox);
    session->path->frames_examined = session->frames_sent;
    map_put(&session->all->paths, load_u64(token.bytes), session);
    ask_for_proof(session);
    return true;
}

void path_free(struct session *session)
{
    struct path *path = session->path;
    if (!path)
        return;
    map_remove(&session->all->paths, load_u64(path->token.bytes));
    intake_free(&path->intake);
    ledger_free(&path->barriers);
    free(path);
    session->path = NULL;
}

/* The answer is no larger than the hello, so a forged source address gains nothing by it. */
void path_take_hello(struct session *session, const struct return_address *from)
{
    struct path *path = session->path;
    if (path->state == PATH_OPEN)
        return;
    if (path->state == PATH_OFFERED || memcmp(from, &path->address, sizeof *from) != 0) {
        uint64_t challenge;
        if (getrandom(&challenge, sizeof challenge, 0) != sizeof challenge)
            return;
        path->challenge = challenge | 1;
        path->address = *from;
        path->state = PATH_CHALLENGED;
    }
    uint8_t answer[DATAGRAM_HEADER_SIZE];
    datagram_write_header(answer, DATAGRAM_CHALLENGE, &path->token, path->challenge);
    session->all->courier.send(session->all->courier.context, from, span_of(answer, sizeof answer));
}

void path_take_signal(struct session *session, byte_span arguments)
{
    struct path *path = session->path;
    Hla__PathSignal *signal = hla__path_signal__unpack(NULL, arguments.len, arguments.data);
    if (!signal) {
        session_end(session, "a call's arguments could not be decoded");
        return;
    }
    if (path->state != PATH_OFFERED && signal->proof == path->challenge) {
        path->state = PATH_OPEN;
    } else if (signal->proof != 0 || signal->silent ||
               (signal->sent != 0 && intake_finds_silence(&path->intake, signal->sent))) {
        ask_for_proof(session);
        outbox_pause_sender_if_full(session, (struct load){.kind = LOAD_OF_OUTBOX});
    }
    hla__path_signal__free_unpacked(signal, NULL);
}

static void put_barrier(struct path *path, uint32_t object, uint32_t attribute)
{
    if (!ledger_put(&path->barriers, ledger_key(object, attribute), path->frames_examined))
        out_of_memory();
}

static void examine_callback(struct path *path, byte_span envelope)
{
    uint32_t number;
    byte_span arguments;
    if (!envelope_open(envelope, &number, &arguments))
        return;
    if (number == CALLBACK_DISCOVER_OBJECT_INSTANCE || number == CALLBACK_ATTRIBUTES_IN_SCOPE) {
        put_barrier(path, subject_of(arguments), WHOLE_OBJECT);
    } else if ((number == CALLBACK_REFLECT_ATTRIBUTE_VALUES || number == CALLBACK_REFLECT_ATTRIBUTE_VALUES_WITH_TIME) &&
               !reflection_gives_way(number, arguments)) {
        uint32_t object = subject_of(arguments);
        values_for_each (entry, arguments)
            put_barrier(path, object, entry.handle);
    }
}

/* A frame is filled in after it has been added, so it is read here, when it next matters. */
static void examine_outbox(struct session *session)
{
    struct path *path = session->path;
    for (byte_span run = {0}; path->examined < rope_size(&session->outbox);) {
        if (run.len == 0)
            run = rope_run_from(&session->outbox, path->examined);
        struct frame_header header = frame_header_read(run.data);
        path->examined += header.size;
        path->frames_examined++;
        if (header.type == FRAME_CALLBACK)
            examine_callback(path, span_of(run.data + FRAME_HEADER_SIZE, header.size - FRAME_HEADER_SIZE));
        run = span_after(run, header.size);
    }
}

void path_note_written(struct session *session, size_t size)
{
    examine_outbox(session);
    session->path->examined -= size;
}

void path_note_acknowledged(struct session *session, uint32_t sequence)
{
    uint64_t count = frames_through(session, sequence);
    if (count > session->path->barriers.floor)
        session->path->barriers.floor = count;
}

static uint64_t frames_needed_by_reflection(struct session *session, byte_span arguments)
{
    examine_outbox(session);
    const struct ledger *barriers = &session->path->barriers;
    uint32_t object = subject_of(arguments);
    uint64_t needs = ledger_get(barriers, ledger_key(object, WHOLE_OBJECT));
    values_for_each (entry, arguments) {
        uint64_t barrier = ledger_get(barriers, ledger_key(object, entry.handle));
        needs = barrier > needs ? barrier : needs;
    }
    return needs;
}

void session_send_datagrams(struct session *session)
{
    struct path *path = session->path;
    if (!path || path->packer.size == 0)
        return;
    const struct sessions *all = session->all;
    all->courier.send(all->courier.context, &path->address,
                      packer_finish(&path->packer, DATAGRAM_CALLBACKS, &path->token));
    meter_of(session)->datagrams_sent++;
    if (session->ended || !all->executive.clock || !packer_should_sound(&path->packer, all->executive.clock()))
        return;
    Hla__PathSignal signal = HLA__PATH_SIGNAL__INIT;
    signal.sent = path->packer.last_number;
    outbox_append_signal(session, CALLBACK_SIGNAL_PATH, &signal.base);
}

static void send_through_site(struct session *session, byte_span arguments, byte_span fields)
{
    struct record record = {.stamp = packer_stamp(&session->path->packer, session->frames_sent),
                            .needs = frames_needed_by_reflection(session, arguments),
                            .arguments = arguments};
    site_carry(session, &record, fields);
}

bool path_send(struct session *session, enum callback_number number, byte_span arguments, byte_span fields)
{
    struct path *path = session->path;
    struct record record = {.number = number, .arguments.len = arguments.len + fields.len};
    if (!path || session->owes_response ||
        !packer_accepts(&path->packer, session->frames_sent, number, record.arguments.len))
        return false;
    if (number == CALLBACK_REFLECT_ATTRIBUTE_VALUES && site_can_carry(session)) {
        client_trace_callback(&session->client, number);
        send_through_site(session, arguments, fields);
        return true;
    }
    if (path->state != PATH_OPEN)
        return false;
    client_trace_callback(&session->client, number);
    if (!packer_has_room(&path->packer, number, record.arguments.len))
        session_send_datagrams(session);
    if (number == CALLBACK_REFLECT_ATTRIBUTE_VALUES)
        record.needs = frames_needed_by_reflection(session, arguments);
    span_copy(span_copy(packer_add(&path->packer, session->frames_sent, record), arguments), fields);
    outbox_mark_changed(session);
    return true;
}
