#include "rtid/session/sites.h"

#include "proto/publication.h"
#include "rtid/base/log.h"
#include "rtid/ddm/group_layout.h"
#include "rtid/federation/message.h"
#include "rtid/session/outbox.h"
#include "rtid/session/path.h"

enum { PROBE_NANOSECONDS = 250000000, SILENCE_NANOSECONDS = 1500000000 };

/* Half of what a server takes by default. */
enum { LARGEST_PUBLICATION = 512 << 10 };

enum { LARGEST_VARINT = 10 };

struct hearing {
    group_numbers groups;
    bool all;
};

struct site_listener {
    struct session *session;
    uint64_t number;
    char *prefix;
    uint64_t edition, proved_edition;
    struct hearing claimed, proved;
    uint64_t changed_at, probed_at, heard_at; /* `heard_at` is when the last probe that it has answered was sent */
    bool warned;                              /* of the present fallback */
};

struct sites {
    struct publisher publisher;
    uint64_t run, last_listener;
    VEC(struct site_listener *) listeners;

    /* The update that is being routed. */
    const struct federation *federation;
    const struct message *update; /* or NULL */
    bool has_groups;
    group_numbers groups, of_region, chosen;
    const char *prefix;
    struct buffer publication;
    size_t reflection_at, reflection_size; /* of the last one in it */
};

/* ---- Publishing ---- */

static void find_groups(struct sites *sites)
{
    sites->groups.count = 0;
    for (uint32_t i = 0; i < sites->update->region_count; i++) {
        if (!sites->update->regions[i].version)
            continue;
        groups_of_version(&sites->federation->ddm, sites->update->regions[i].version, &sites->of_region);
        vec_for_each (group, &sites->of_region)
            vec_push(&sites->groups, *group);
    }
    handle_set_sort(&sites->groups);
    sites->has_groups = true;
}

static bool hears(const struct hearing *hearing, uint32_t group)
{
    return hearing->all || handle_set_has(&hearing->groups, group);
}

static const uint32_t *first_heard(const struct site_listener *listener, const group_numbers *groups)
{
    vec_for_each (group, groups)
        if (hears(&listener->proved, *group))
            return group;
    return NULL;
}

bool site_can_carry(struct session *session)
{
    struct sites *sites = session->all->sites;
    if (!session->listener || !sites->update || buffer_size(&sites->publication) >= LARGEST_PUBLICATION)
        return false;
    if (!sites->has_groups)
        find_groups(sites);
    return first_heard(session->listener, &sites->groups) && sites->publisher.is_up(sites->publisher.context);
}

static uint8_t *add_field(struct buffer *buffer, uint32_t number, size_t size)
{
    return field_begin(buffer_extend(buffer, field_size(number, size)), number, size);
}

/* Receivers in a row that get the same reflection share one copy. */
static void add_reflection(struct sites *sites, byte_span arguments)
{
    struct buffer *publication = &sites->publication;
    if (buffer_size(publication) > 0 && sites->reflection_size == arguments.len &&
        memcmp(buffer_front(publication) + sites->reflection_at, arguments.data, arguments.len) == 0)
        return;
    span_copy(add_field(publication, PUBLICATION_REFLECTION, arguments.len), arguments);
    sites->reflection_size = arguments.len;
    sites->reflection_at = buffer_size(publication) - arguments.len;
}

void site_carry(struct session *session, const struct record *record, byte_span fields)
{
    struct sites *sites = session->all->sites;
    const struct site_listener *listener = session->listener;
    if (!first_heard(listener, &sites->chosen))
        vec_push(&sites->chosen, *first_heard(listener, &sites->groups));
    sites->prefix = listener->prefix;
    add_reflection(sites, record->arguments);
    size_t size = varint_size(listener->number) + varint_size(record->stamp) + varint_size(record->needs) + fields.len;
    uint8_t *at = varint_write(add_field(&sites->publication, PUBLICATION_ADDRESSEE, size), listener->number);
    span_copy(varint_write(varint_write(at, record->stamp), record->needs), fields);
}

static void follow_update(void *context, const struct federation *federation, const struct message *update)
{
    struct sites *sites = context;
    byte_span publication = span_of(buffer_front(&sites->publication), buffer_size(&sites->publication));
    vec_for_each (group, &sites->chosen)
        sites->publisher.publish(sites->publisher.context,
                                 subject_of_group(sites->prefix, group_name(&federation->ddm.layout, *group)).text,
                                 publication);
    sites->publication.end = sites->publication.begin;
    sites->chosen.count = 0;
    sites->federation = federation;
    sites->update = update;
    sites->has_groups = false;
}

/* ---- Proving that a federate hears ---- */

static void set_proved_edition(struct site_listener *listener, uint64_t edition)
{
    Hla__SiteNotice notice = HLA__SITE_NOTICE__INIT;
    notice.proved_edition = listener->proved_edition = edition;
    outbox_append_signal(listener->session, CALLBACK_SIGNAL_SITE, &notice.base);
}

static void fall_back(struct site_listener *listener, const char *reason)
{
    const struct federate *federate = listener->session->client.federate;
    if (!listener->warned)
        log_message(LOG_WARNING, "federate \"%s\" of \"%s\" falls back from NATS to rtid: %s", federate->name,
                    federate->federation->name, reason);
    listener->warned = true;
    listener->proved.all = false;
    listener->proved.groups.count = 0;
    if (listener->proved_edition != 0)
        set_proved_edition(listener, 0);
}

static void probe(struct sites *sites, struct site_listener *listener, uint64_t now)
{
    uint8_t content[3 * LARGEST_VARINT], message[sizeof content + 2];
    uint8_t *end = varint_write(varint_write(varint_write(content, listener->number), listener->edition), now);
    end = write_bytes_field(message, PUBLICATION_PROBE, span_of(content, (size_t)(end - content)));
    sites->publisher.publish(sites->publisher.context,
                             subject_of_probe(listener->prefix, listener->number, listener->edition).text,
                             span_of(message, (size_t)(end - message)));
    listener->probed_at = now;
}

void sites_check(struct sessions *all)
{
    struct sites *sites = all->sites;
    uint64_t now = all->executive.clock();
    bool is_up = sites->publisher.is_up(sites->publisher.context);
    vec_for_each (each, &sites->listeners) {
        struct site_listener *listener = *each;
        if (!listener->session->client.federate || listener->edition == 0)
            continue;
        bool is_new = listener->proved_edition != listener->edition && now - listener->changed_at < PROBE_NANOSECONDS;
        if (!is_up)
            fall_back(listener, "rtid cannot publish");
        else if (now - listener->heard_at > SILENCE_NANOSECONDS)
            fall_back(listener, "it does not answer probes through its leaf");
        if (is_up && (is_new || now - listener->probed_at >= PROBE_NANOSECONDS))
            probe(sites, listener, now);
    }
}

/* It subscribed to the probe's subject after those of its groups, so they have reached the hub too. */
static void take_probe(struct site_listener *listener, byte_span probe)
{
    const struct federate *federate = listener->session->client.federate;
    uint64_t number, edition, sent_at;
    if (!varint_take(&probe, &number) || !varint_take(&probe, &edition) || !varint_take(&probe, &sent_at) ||
        number != listener->number || sent_at > listener->probed_at ||
        listener->session->all->executive.clock() - sent_at > SILENCE_NANOSECONDS)
        return;
    listener->heard_at = sent_at;
    if (edition != listener->edition || edition == listener->proved_edition)
        return;
    if (listener->proved_edition == 0)
        log_message(listener->warned ? LOG_WARNING : LOG_INFO, "federate \"%s\" of \"%s\" hears rtid through NATS%s",
                    federate->name, federate->federation->name, listener->warned ? " again" : "");
    listener->warned = false;
    listener->proved.all = listener->claimed.all;
    listener->proved.groups.count = 0;
    vec_for_each (group, &listener->claimed.groups)
        vec_push(&listener->proved.groups, *group);
    set_proved_edition(listener, edition);
}

/* The groups that it keeps stay proved. */
static void take_listening(struct site_listener *listener, const Hla__SiteListening *listening)
{
    struct hearing *claimed = &listener->claimed, *proved = &listener->proved;
    uint32_t group_count = listener->session->client.federate->federation->ddm.layout.map->names.count;
    listener->edition = listening->edition;
    listener->changed_at = listener->session->all->executive.clock();
    claimed->all = listening->all_groups;
    claimed->groups.count = 0;
    for (size_t i = 0; i < listening->n_groups && i < group_count; i++)
        vec_push(&claimed->groups, listening->groups[i]);
    handle_set_sort(&claimed->groups);
    if (claimed->all)
        return;
    struct hearing kept = {0};
    vec_for_each (group, &claimed->groups)
        if (hears(proved, *group))
            vec_push(&kept.groups, *group);
    vec_free(&proved->groups);
    *proved = kept;
}

/* ---- Coming and going ---- */

static const char *obstacle_to_joining(struct session *session)
{
    const struct federate *federate = session->client.federate;
    if (!session->all->sites)
        return "rtid was started without --nats";
    if (!federate || !federate->federation->ddm.layout.map)
        return "the federate must have joined a federation with a group map";
    if (strlen(federate->federation->name) > LONGEST_SUBJECT_NAME)
        return "the federation's name has more than 256 bytes, too many for a subject";
    return path_offer(&session->peer) ? NULL : "sites need datagrams to be turned on, at rtid and in the federate";
}

static void join(struct session *session)
{
    site_leave(session);
    Hla__SiteNotice notice = HLA__SITE_NOTICE__INIT;
    const char *obstacle = obstacle_to_joining(session);
    if (obstacle) {
        notice.refusal = (char *)obstacle;
    } else {
        struct sites *sites = session->all->sites;
        struct site_listener *listener = session->listener = allocate_zeroed(1, sizeof *listener);
        listener->session = session;
        listener->heard_at = session->all->executive.clock();
        notice.listener = listener->number = ++sites->last_listener;
        notice.prefix = listener->prefix =
            copy_text(subject_prefix(session->client.federate->federation->name, sites->run).text);
        vec_push(&sites->listeners, listener);
    }
    outbox_append_signal(session, CALLBACK_SIGNAL_SITE, &notice.base);
}

void site_take_request(struct session *session, byte_span arguments)
{
    Hla__SiteRequest *request = hla__site_request__unpack(NULL, arguments.len, arguments.data);
    if (!session->client.federate) /* another may have resigned it */
        site_leave(session);
    struct site_listener *listener = session->listener;
    if (!request) {
        session_end(session, "a call's arguments could not be decoded");
        return;
    }
    if (request->join)
        join(session);
    else if (listener && request->listening)
        take_listening(listener, request->listening);
    else if (listener && request->deaf)
        fall_back(listener, "it has lost its leaf");
    else if (listener)
        take_probe(listener, request->probe);
    hla__site_request__free_unpacked(request, NULL);
    outbox_pause_sender_if_full(session, (struct load){.kind = LOAD_OF_OUTBOX});
}

void site_leave(struct session *session)
{
    struct site_listener *listener = session->listener;
    if (!listener)
        return;
    vec_remove(&session->all->sites->listeners, listener);
    vec_free(&listener->claimed.groups);
    vec_free(&listener->proved.groups);
    free(listener->prefix);
    free(listener);
    session->listener = NULL;
}

void sites_open(struct sessions *all, struct publisher publisher, uint64_t run)
{
    all->sites = allocate(sizeof *all->sites);
    *all->sites = (struct sites){.publisher = publisher, .run = run};
    all->executive.update_watch = (struct update_watch){follow_update, all->sites};
}

void sites_close(struct sessions *all)
{
    struct sites *sites = all->sites;
    vec_free(&sites->listeners);
    vec_free(&sites->groups);
    vec_free(&sites->of_region);
    vec_free(&sites->chosen);
    buffer_free(&sites->publication);
    free(sites);
    all->sites = NULL;
    all->executive.update_watch = (struct update_watch){0};
}
