#include "rtid/services/room.h"

#include <inttypes.h>

#include "rtid/base/quantity.h"
#include "rtid/federation/management.h"

/* Handles from FEDERATION_OBJECT up are the RTI's own, one for each federate. */
#define LAST_HANDLE (FEDERATION_OBJECT - 2)

static enum exception limit_exception(const struct call *call)
{
    return call->client->peer->has_extensions ? E_LIMIT_EXCEEDED : E_RTI_INTERNAL_ERROR;
}

static const struct limits *limits_for(const struct call *call)
{
    return &call->client->executive->limits;
}

static bool check_handle_left(struct call *call, uint32_t last, const char *kind)
{
    return last < LAST_HANDLE ||
           refuse(call, limit_exception(call), "the federation has used up its %u %s handles", LAST_HANDLE, kind);
}

bool check_room_for_federation(struct call *call)
{
    uint64_t limit = limits_for(call)->federations;
    return call->client->executive->federations.count < limit ||
           refuse(call, limit_exception(call), "rtid is at its limit of %" PRIu64 " federations (max-federations)",
                  limit);
}

bool check_room_for_federate(struct call *call, const struct federation *federation)
{
    return check_handle_left(call, federation->last_federate, "federate");
}

bool check_room_for_names(struct call *call, size_t count)
{
    uint64_t limit = limits_for(call)->objects;
    return call->federation->object_names.by_hash.count + count <= limit ||
           refuse(call, limit_exception(call),
                  "\"%s\" would pass its limit of %" PRIu64 " objects and reserved names (max-objects)",
                  call->federation->name, limit);
}

bool check_room_for_object(struct call *call, bool has_reserved_name)
{
    return (has_reserved_name || check_room_for_names(call, 1)) &&
           check_handle_left(call, call->federation->last_object, "object");
}

bool check_room_for_region(struct call *call)
{
    uint64_t limit = limits_for(call)->regions;
    if (call->federation->regions.count >= limit)
        return refuse(call, limit_exception(call), "\"%s\" is at its limit of %" PRIu64 " regions (max-regions)",
                      call->federation->name, limit);
    return check_handle_left(call, call->federation->last_region, "region");
}

bool check_full_queue(struct call *call, const struct fom_class *class, bool waits_for_time)
{
    struct federation *federation = call->federation;
    uint64_t limit = limits_for(call)->queued_bytes;
    size_t queued = queued_exactly(federation);
    if (queued == 0 || queued + call->encoded.len <= limit)
        return true;
    const struct federate *laggard = queued_for(federation, class, waits_for_time);
    return !laggard ||
           refuse(call, limit_exception(call),
                  "\"%s\" lags, at time %s, and what waits for it to advance is at the limit of %s (max-queued-bytes)",
                  laggard->name, TIME_TEXT(call, laggard->clock.now), size_text(limit).text);
}
