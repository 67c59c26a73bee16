#include "librtic/groups/site.h"

#include <stdlib.h>

#include "librtic/groups/groups.h"
#include "librtic/path.h"
#include "librtic/poller.h"
#include "proto/nats/link.h"
#include "proto/publication.h"

struct site {
    struct nats_link *link;
    const struct groups *groups;
    Hla__SiteNotice *answer; /* to its request to join; NULL until that has come */
    uint64_t edition, proved_edition;
    uint64_t last_stamp;
    bool said_deaf;

    /* A group that is left stays subscribed until rtid has stopped counting on it. */
    bool subscribed_to_all, has_left_some;
    bool subscribed[];
};

static bool is_admitted(const struct site *site)
{
    return site->answer && site->answer->listener != 0;
}

static void send_request(struct session *session, const Hla__SiteRequest *request)
{
    if (session->state != SESSION_OPEN)
        return;
    size_t size = hla__site_request__get_packed_size(request);
    uint8_t *body = session_write(session, FRAME_CALL, field_size(ONE_WAY + CALL_SIGNAL_SITE, size));
    if (!body) {
        session_lose(session, "out of memory for the site");
        return;
    }
    hla__site_request__pack(request, field_begin(body, ONE_WAY + CALL_SIGNAL_SITE, size));
    if (session->path)
        session->path->has_signalled = true;
    if (session->monitor)
        monitor_ask_to_write(session->monitor);
}

/* ---- Subscribing ---- */

static bool is_broad(const struct groups *groups)
{
    for (uint32_t group = 0; group < groups->atlas.map->group_count; group++)
        if (groups->working_set[group] == 0)
            return false;
    return true;
}

/* Adds the working set to what is subscribed, or with `drop_left` makes it that. */
static void mark_subscribed(struct site *site, bool drop_left)
{
    bool broad = is_broad(site->groups);
    site->subscribed_to_all = broad || (site->subscribed_to_all && !drop_left);
    site->has_left_some = site->subscribed_to_all && !broad;
    for (uint32_t group = 0; group < site->groups->atlas.map->group_count; group++) {
        bool wanted = !broad && site->groups->working_set[group] > 0;
        site->subscribed[group] = wanted || (site->subscribed[group] && !drop_left);
        site->has_left_some |= site->subscribed[group] && !wanted;
    }
}

static bool add_subject(char **subjects, size_t *count, struct subject subject)
{
    return (subjects[(*count)++] = strdup(subject.text));
}

static void subscribe(struct session *session, bool drop_left)
{
    struct site *site = session->site;
    const rtic_group_map *map = site->groups->atlas.map;
    const char *prefix = site->answer->prefix;
    mark_subscribed(site, drop_left);
    char **subjects = (char **)calloc(map->group_count + 2, sizeof *subjects);
    size_t count = 0;
    bool has_room = subjects &&
                    add_subject(subjects, &count, subject_of_probe(prefix, site->answer->listener, site->edition)) &&
                    (!site->subscribed_to_all || add_subject(subjects, &count, subject_of_group(prefix, NULL)));
    for (uint32_t group = 0; has_room && group < map->group_count; group++)
        has_room = !site->subscribed[group] ||
                   add_subject(subjects, &count, subject_of_group(prefix, map->group_names[group]));
    if (has_room) {
        nats_link_listen(site->link, subjects, count);
        return;
    }
    while (count > 0)
        free(subjects[--count]);
    free((void *)subjects);
    session_lose(session, "out of memory for the site");
}

void site_follow_working_set(struct session *session)
{
    struct site *site = session->site;
    if (!is_admitted(site))
        return;
    uint32_t group_count = site->groups->atlas.map->group_count;
    Hla__SiteListening listening = HLA__SITE_LISTENING__INIT;
    listening.edition = ++site->edition;
    listening.all_groups = is_broad(site->groups);
    listening.groups = calloc(group_count + 1, sizeof *listening.groups);
    for (uint32_t group = 0; listening.groups && !listening.all_groups && group < group_count; group++)
        if (site->groups->working_set[group] > 0)
            listening.groups[listening.n_groups++] = group;
    subscribe(session, site->proved_edition == 0);
    Hla__SiteRequest request = HLA__SITE_REQUEST__INIT;
    request.listening = &listening;
    send_request(session, &request);
    free(listening.groups);
}

/* ---- Receiving ---- */

/* The same publication may come under several subjects, one after the other. */
static void take_reflection(struct session *session, byte_span arguments, byte_span addressee)
{
    struct record record = {.number = CALLBACK_REFLECT_ATTRIBUTE_VALUES};
    if (!varint_take(&addressee, &record.stamp) || !varint_take(&addressee, &record.needs))
        return;
    record.arguments.len = arguments.len + addressee.len;
    if (field_size(record.number, record.arguments.len) > LARGEST_DATAGRAM_ENVELOPE)
        return;
    if (record.stamp == session->site->last_stamp) {
        session->path->counters.duplicates_dropped++;
        return;
    }
    session->site->last_stamp = record.stamp;
    session->path->counters.site_reflections++;
    uint8_t bytes[LARGEST_DATAGRAM];
    uint8_t *end = span_copy(span_copy(record_begin(bytes, &record), arguments), addressee);
    path_take_records(session, span_of(bytes, (size_t)(end - bytes)));
}

/* Whatever rtid published for the groups of earlier editions has come before it. */
static void take_probe(struct session *session, byte_span probe, byte_span rest)
{
    struct site *site = session->site;
    uint64_t edition;
    if (varint_take(&rest, &edition) && edition == site->edition && site->has_left_some)
        subscribe(session, true);
    Hla__SiteRequest request = HLA__SITE_REQUEST__INIT;
    request.probe = probe;
    send_request(session, &request);
    site->said_deaf = false;
}

static void take_publication(struct session *session, byte_span publication)
{
    byte_span reflection = {0};
    for (struct field field; publication.len > 0 && any_field_take(&publication, &field);) {
        byte_span rest = field.content;
        uint64_t listener;
        if (field.number == PUBLICATION_REFLECTION)
            reflection = field.content;
        else if (!varint_take(&rest, &listener) || listener != session->site->answer->listener)
            continue;
        else if (field.number == PUBLICATION_ADDRESSEE)
            take_reflection(session, reflection, rest);
        else if (field.number == PUBLICATION_PROBE)
            take_probe(session, field.content, rest);
    }
}

void site_receive(struct session *session)
{
    struct site *site = session->site;
    byte_span messages = nats_link_take(site->link), rest = messages;
    for (struct field field; is_admitted(site) && rest.len > 0 && any_field_take(&rest, &field);)
        take_publication(session, field.content);
    free(messages.data);
    if (!is_admitted(site) || site->said_deaf || nats_link_is_up(site->link, NULL))
        return;
    Hla__SiteRequest request = HLA__SITE_REQUEST__INIT;
    request.deaf = site->said_deaf = true;
    send_request(session, &request);
}

int site_descriptor(const struct session *session)
{
    return nats_link_descriptor(session->site->link);
}

void site_take_notice(struct session *session, byte_span arguments)
{
    struct site *site = session->site;
    Hla__SiteNotice *notice = hla__site_notice__unpack(NULL, arguments.len, arguments.data);
    if (!notice) {
        session_lose(session, MALFORMED_CALLBACK);
    } else if (site && !site->answer && (notice->listener != 0 || *notice->refusal)) {
        site->answer = notice;
    } else {
        if (site && site->answer)
            site->proved_edition = notice->proved_edition;
        hla__site_notice__free_unpacked(notice, NULL);
    }
}

/* ---- Coming and going ---- */

void site_free(struct session *session)
{
    struct site *site = session->site;
    if (!site)
        return;
    poller_remove(session, site_descriptor(session));
    nats_link_close(site->link);
    if (site->answer)
        hla__site_notice__free_unpacked(site->answer, NULL);
    free(site);
    session->site = NULL;
}

void site_abandon(struct session *session)
{
    Hla__SiteRequest request = HLA__SITE_REQUEST__INIT;
    request.deaf = true;
    if (session->site)
        send_request(session, &request);
    site_free(session);
}

static void ask_to_join(struct call *call)
{
    struct session *session = &call->connection->session;
    Hla__SiteRequest request = HLA__SITE_REQUEST__INIT;
    request.join = true;
    send_request(session, &request);
    call->status = rtic_wait_until_handled(call->connection);
    const struct site *site = session->site;
    if (!call_ok(call))
        return;
    if (!site || !is_admitted(site))
        call_fail(call, RTIC_E_INVALID_ARGUMENT, "%s",
                  site && site->answer ? site->answer->refusal : "the RTI does not offer sites");
    else if (!session->path || !poller_add(session, site_descriptor(session)))
        call_fail(call, RTIC_E_LIMIT_EXCEEDED, "there is no memory or descriptor for a datagram path");
}

/* Takes over `link`. */
static rtic_status join_through(rtic_connection *connection, struct nats_link *link)
{
    TAKE_TURN(connection, CALL_SIGNAL_SITE);
    struct session *session = &connection->session;
    const struct groups *groups = call_groups(&call);
    if (groups && session->site)
        call_fail(&call, RTIC_E_INVALID_ARGUMENT, "this federate has joined a site already");
    struct site *site =
        groups && call_ok(&call) ? calloc(1, sizeof *site + groups->atlas.map->group_count * sizeof(bool)) : NULL;
    if (!site) {
        call_has_room(&call, false);
        nats_link_close(link);
        return call.status;
    }
    site->link = link;
    site->groups = groups;
    session->site = site;
    ask_to_join(&call);
    if (call_ok(&call)) {
        site_follow_working_set(session);
        session_nudge(session);
    } else {
        site_free(session);
    }
    return call.status;
}

/* The leaf is dialled without the connection's lock, so that callbacks go on meanwhile. */
rtic_status rtic_join_site_sized(rtic_connection *connection, const char *leaf_address,
                                 const rtic_site_options *options, size_t options_size)
{
    struct call call = call_begin(connection, CALL_SIGNAL_SITE);
    rtic_site_options given = {0};
    call_options(&call, &given, sizeof given, options, options_size);
    if (!call_require(&call, leaf_address, "leaf_address"))
        return call.status;
    struct link_text problem;
    struct nats_link *link = nats_link_open(leaf_address, given.credentials_file, &problem);
    if (link)
        nats_link_await_attempt(link);
    if (link && nats_link_is_up(link, &problem))
        return join_through(connection, link);
    call_fail(&call, link ? RTIC_E_CONNECTION_FAILED : RTIC_E_INVALID_ARGUMENT, "%s", problem.text);
    nats_link_close(link);
    return call.status;
}

rtic_site_state rtic_get_site_state(const rtic_connection *connection)
{
    LOCKED(connection);
    const struct site *site = connection && connection->session.state == SESSION_OPEN ? connection->session.site : NULL;
    if (!site)
        return RTIC_SITE_NONE;
    if (site->proved_edition == 0)
        return RTIC_SITE_FALLBACK;
    return site->proved_edition == site->edition ? RTIC_SITE_LISTENING : RTIC_SITE_CATCHING_UP;
}
