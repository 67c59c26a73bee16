/* Filtering at the sender: deciding that no one wants a send. Whatever is not certain is sent. */
#ifndef LIBRTIC_FILTERING_H
#define LIBRTIC_FILTERING_H

#include "librtic/call.h"

static inline bool filtering_is_active(const struct call *call)
{
    return call_ok(call) && call->connection->session.filters.active;
}

/* Sees every update, interaction and deletion, after its checks and just before it would be written. `values` are
 * those of attributes or of parameters, as the call has them. */
bool filtering_drops(const struct call *call, uint32_t subject, const void *values, size_t value_count,
                     const rtic_send_options *options);

/* Follows the writing of modifyRegions. */
void filtering_doubt_regions(const struct call *call, const rtic_region_change *changes, size_t change_count);

#endif
