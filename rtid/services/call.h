/* One call, as the handler of a service sees it. Private to this folder. */
#ifndef RTID_SERVICES_CALL_H
#define RTID_SERVICES_CALL_H

#include "rtid/federation/region.h"
#include "rtid/services/services.h"

struct refusal {
    enum exception exception;
    const char *details;
};

struct call {
    enum call_number number;
    bool one_way;
    bool is_nested; /* within another, by perform_for() */
    byte_span encoded;
    const void *arguments; /* the message that calls.def gives, unless the service reads `encoded` itself */
    bool malformed;        /* as such a service may find */
    struct client *client;
    struct federate *federate;
    struct federation *federation;
    struct arena *scratch;
    struct response response;
    struct refusal refusal;

    /* A management interaction that it has sent, to be served once it has been reported. */
    const struct fom_class *managing;
    byte_span management_values;
};

/* What the dispatcher checks before it calls a handler. Each implies those before it. */
enum precondition {
    ALWAYS_ALLOWED,
    CONNECTED,
    JOINED,
    NOT_IN_ADVANCE,
    NO_TIME_REQUEST, /* nor waiting to become constrained */
};

struct service {
    enum call_number number;
    enum precondition needs;
    /* Returns false, through refuse(), having changed nothing. */
    bool (*handle)(struct call *call);
};

/* Ends the connection, as arguments that protobuf-c cannot decode do. Returns false. */
static inline bool reject_as_malformed(struct call *call)
{
    call->malformed = true;
    return false;
}

/* Each ends with a zeroed row. */
extern const struct service connection_services[], federation_services[], declaration_services[], object_services[],
    sending_services[], time_services[], region_services[], region_use_services[], support_services[],
    switch_services[], counter_services[], scheduling_services[], region_change_services[], transportation_services[],
    group_map_services[], deletion_services[], ownership_services[], directed_services[], save_services[];

/* For a federation that is being saved or restored. Refuses the call unless it may be made meanwhile. */
bool check_interruption(struct call *call, const struct federation *federation);

/* Makes a call, within the present one, as if the client had made it. */
struct refusal perform_for(struct client *client, enum call_number number, byte_span arguments);
/* Tells the management object model how the call has ended, if its federate has asked for that. */
void report_call(const struct call *call, struct federate *federate);

void set_refusal(struct call *call, enum exception exception, const char *format, ...)
    __attribute__((format(printf, 3, 4), cold));

/* A macro, so that the compiler sees that it is false. */
#define refuse(call, ...) (set_refusal(call, __VA_ARGS__), false)

/* These return true. Without one, the result is empty. */
bool reply(struct call *call, const ProtobufCMessage *result);
bool reply_handle(struct call *call, uint32_t handle);
bool reply_handles(struct call *call, const handle_set *handles);
bool reply_name(struct call *call, const char *name);
bool reply_number(struct call *call, uint32_t number);
bool reply_time(struct call *call, logical_time time);

static inline void *call_alloc(const struct call *call, size_t count, size_t size)
{
    return allocated(arena_alloc(call->scratch, count * size));
}

/* For messages. Lasts until the end of the statement. */
#define TIME_TEXT(call, time) (time_text((call)->federation->coordinator.type, time).text)

#endif
