#include <signal.h>

#include <event2/buffer.h>
#include <event2/http.h>

#include "rtid/monitor/status.h"
#include "rtid/net/http.h"

enum { PATIENCE_SECONDS = 10, LARGEST_STATUS = 256 << 20 };

struct enquiry {
    struct event_base *events;
    bool was_answered;
    json_t *status;
};

static void on_response(struct evhttp_request *response, void *context)
{
    struct enquiry *enquiry = context;
    int code = response ? evhttp_request_get_response_code(response) : 0;
    enquiry->was_answered = code != 0;
    if (code == HTTP_OK) {
        struct evbuffer *body = evhttp_request_get_input_buffer(response);
        enquiry->status = json_loadb((const char *)evbuffer_pullup(body, -1), evbuffer_get_length(body), 0, NULL);
    }
    event_base_loopexit(enquiry->events, NULL);
}

bool http_show_status(struct endpoint endpoint)
{
    signal(SIGPIPE, SIG_IGN);
    struct enquiry enquiry = {.events = allocated(event_base_new())};
    struct evhttp_connection *connection =
        allocated(evhttp_connection_base_new(enquiry.events, NULL, endpoint.host, endpoint.port));
    evhttp_connection_set_timeout(connection, PATIENCE_SECONDS);
    evhttp_connection_set_max_body_size(connection, LARGEST_STATUS);
    struct evhttp_request *request = allocated(evhttp_request_new(on_response, &enquiry));
    evhttp_add_header(evhttp_request_get_output_headers(request), "Host", endpoint.host);
    if (evhttp_make_request(connection, request, EVHTTP_REQ_GET, "/status") == 0)
        event_base_dispatch(enquiry.events);
    evhttp_connection_free(connection);
    event_base_free(enquiry.events);

    bool is_status = json_is_array(json_object_get(enquiry.status, "federations"));
    if (is_status)
        status_write_table(enquiry.status, stdout);
    else
        fprintf(stderr, "rtid: %s %s, port %u; give the address of a running rtid's --http\n",
                enquiry.was_answered ? "something other than rtid answers on" : "no HTTP server answers on",
                endpoint.host, endpoint.port);
    json_decref(enquiry.status);
    return is_status;
}
