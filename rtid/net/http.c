#include "rtid/net/http.h"

#include <string.h>

#include <event2/buffer.h>
#include <event2/bufferevent.h>
#include <event2/http.h>
#include <event2/keyvalq_struct.h>
#include <event2/listener.h>

#include "rtid/monitor/status.h"

enum { LARGEST_REQUEST = 16 << 10, IDLE_SECONDS = 10, MOST_CONNECTIONS = 64, RATE_DIGITS = 6 };

struct http {
    struct evhttp *server;
    struct evhttp_bound_socket *socket;
    const struct sessions *sessions;
    VEC(struct bufferevent *) connections; /* a reference to each, oldest first; some may have ended */
};

static const uint8_t page_html[] = {
#include "rtid/monitor/page.html.inc"
};

static const uint8_t page_js[] = {
#include "rtid/monitor/page.js.inc"
};

static void respond(struct evhttp_request *request, int code, const char *type, byte_span body)
{
    struct evkeyvalq *headers = evhttp_request_get_output_headers(request);
    evhttp_add_header(headers, "Content-Type", type);
    evhttp_add_header(headers, "Cache-Control", "no-store");
    evhttp_add_header(headers, "X-Content-Type-Options", "nosniff");
    evhttp_add_header(
        headers, "Content-Security-Policy",
        "default-src 'none'; script-src 'self'; connect-src 'self'; style-src 'unsafe-inline'; img-src data:");
    if (evhttp_request_get_command(request) != EVHTTP_REQ_HEAD)
        evbuffer_add(evhttp_request_get_output_buffer(request), body.data, body.len);
    evhttp_send_reply(request, code, NULL, NULL);
}

static void refuse_request(struct evhttp_request *request, int code, const char *reason)
{
    respond(request, code, "text/plain; charset=utf-8", span_of(reason, strlen(reason)));
}

/* Releases it. */
static void respond_with_json(struct evhttp_request *request, json_t *json)
{
    char *text = allocated(json_dumps(json, JSON_COMPACT | JSON_REAL_PRECISION(RATE_DIGITS)));
    respond(request, HTTP_OK, "application/json", span_of(text, strlen(text)));
    free(text);
    json_decref(json);
}

static void serve_metrics(struct evhttp_request *request, const struct sessions *sessions)
{
    char *text = NULL;
    size_t size = 0;
    FILE *out = allocated(open_memstream(&text, &size));
    json_t *status = status_of(sessions);
    status_write_metrics(status, out);
    json_decref(status);
    fclose(out);
    respond(request, HTTP_OK, "text/plain; version=0.0.4; charset=utf-8", span_of(text, size));
    free(text);
}

static void serve_regions(struct evhttp_request *request, const struct sessions *sessions, const char *query)
{
    struct evkeyvalq parameters;
    evhttp_parse_query_str(query ? query : "", &parameters);
    const char *name = evhttp_find_header(&parameters, "federation");
    const char *x = evhttp_find_header(&parameters, "x"), *y = evhttp_find_header(&parameters, "y");
    const struct federation *federation = name ? name_map_get(&sessions->executive.federations_by_name, name) : NULL;
    const struct fom_dimension *across = federation && x ? fom_dimension_named(federation->fom, x) : NULL;
    const struct fom_dimension *up = federation && y ? fom_dimension_named(federation->fom, y) : NULL;
    if (!name || !x || !y)
        refuse_request(request, HTTP_BADREQUEST, "Ask for /regions?federation=NAME&x=DIMENSION&y=DIMENSION.\n");
    else if (!federation)
        refuse_request(request, HTTP_NOTFOUND, "There is no such federation.\n");
    else if (!across || !up)
        refuse_request(request, HTTP_NOTFOUND, "The federation has no such dimension.\n");
    else
        respond_with_json(request, status_of_regions(federation, across, up));
    evhttp_clear_headers(&parameters);
}

static void on_request(struct evhttp_request *request, void *context)
{
    const struct sessions *sessions = ((const struct http *)context)->sessions;
    const struct evhttp_uri *uri = evhttp_request_get_evhttp_uri(request);
    const char *path = evhttp_uri_get_path(uri) ? evhttp_uri_get_path(uri) : "";
    if (strcmp(path, "/") == 0)
        respond(request, HTTP_OK, "text/html; charset=utf-8", span_of(page_html, sizeof page_html));
    else if (strcmp(path, "/page.js") == 0)
        respond(request, HTTP_OK, "text/javascript; charset=utf-8", span_of(page_js, sizeof page_js));
    else if (strcmp(path, "/status") == 0)
        respond_with_json(request, status_of(sessions));
    else if (strcmp(path, "/metrics") == 0)
        serve_metrics(request, sessions);
    else if (strcmp(path, "/regions") == 0)
        serve_regions(request, sessions, evhttp_uri_get_query(uri));
    else
        refuse_request(request, HTTP_NOTFOUND, "rtid serves /, /status, /metrics and /regions.\n");
}

/* libevent says nothing when it ends a connection, but takes its callbacks away. */
static bool has_ended(struct bufferevent *connection)
{
    bufferevent_event_cb on_event;
    bufferevent_getcb(connection, NULL, NULL, &on_event, NULL);
    return !on_event;
}

/* Watchers must not use up the descriptors that federates need, so the oldest makes way. */
static struct bufferevent *admit_connection(struct event_base *events, void *context)
{
    struct http *http = context;
    uint32_t open = 0;
    vec_for_each (connection, &http->connections) {
        if (has_ended(*connection))
            bufferevent_decref(*connection);
        else
            http->connections.items[open++] = *connection;
    }
    http->connections.count = open;
    if (open == MOST_CONNECTIONS)
        bufferevent_trigger_event(http->connections.items[0], BEV_EVENT_ERROR, 0);
    struct bufferevent *connection = allocated(bufferevent_socket_new(events, -1, 0));
    bufferevent_incref(connection);
    vec_push(&http->connections, connection);
    return connection;
}

struct http *http_open(struct event_base *events, const struct sessions *sessions, struct endpoint endpoint)
{
    struct evconnlistener *listener = listener_bind(events, endpoint, "http");
    if (!listener)
        return NULL;
    struct http *http = allocate(sizeof *http);
    *http = (struct http){.server = allocated(evhttp_new(events)), .sessions = sessions};
    http->socket = allocated(evhttp_bind_listener(http->server, listener));
    evconnlistener_set_error_cb(listener, listener_pause);
    evhttp_set_bevcb(http->server, admit_connection, http);
    evhttp_set_allowed_methods(http->server, EVHTTP_REQ_GET | EVHTTP_REQ_HEAD);
    evhttp_set_max_headers_size(http->server, LARGEST_REQUEST);
    evhttp_set_max_body_size(http->server, 0);
    evhttp_set_timeout(http->server, IDLE_SECONDS);
    evhttp_set_gencb(http->server, on_request, http);
    return http;
}

struct bound_address http_address(const struct http *http)
{
    return bound_address_of(evhttp_bound_socket_get_fd(http->socket));
}

void http_close(struct http *http)
{
    if (!http)
        return;
    evhttp_free(http->server);
    vec_for_each (connection, &http->connections)
        bufferevent_decref(*connection);
    vec_free(&http->connections);
    free(http);
}
