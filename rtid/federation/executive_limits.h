/* What rtid allows, and how long it waits. Each is a setting, which docs/operating.md explains. */
#ifndef RTID_FEDERATION_EXECUTIVE_LIMITS_H
#define RTID_FEDERATION_EXECUTIVE_LIMITS_H

#include "rtid/base/timers.h"
#include "rtid/fom/fom.h"

#define MEBIBYTES(count) ((uint64_t)(count) << 20)

struct limits {
    uint64_t resume_timeout, handshake_timeout, stall_timeout, stall_warning; /* in nanoseconds */
    uint64_t resume_bytes, frame_bytes, queued_bytes, fom_bytes;
    uint64_t fom_depth, connections, federations, objects, regions;
};

#define DEFAULT_LIMITS                                    \
    ((struct limits){                                     \
        .resume_timeout = 10 * NANOSECONDS_PER_SECOND,    \
        .handshake_timeout = 10 * NANOSECONDS_PER_SECOND, \
        .stall_timeout = 600 * NANOSECONDS_PER_SECOND,    \
        .stall_warning = 10 * NANOSECONDS_PER_SECOND,     \
        .resume_bytes = MEBIBYTES(32),                    \
        .frame_bytes = MEBIBYTES(64),                     \
        .queued_bytes = MEBIBYTES(128),                   \
        .fom_bytes = DEFAULT_FOM_BOUNDS.bytes,            \
        .fom_depth = DEFAULT_FOM_BOUNDS.depth,            \
        .connections = 10000,                             \
        .federations = 1000,                              \
        .objects = 10000000,                              \
        .regions = 10000000,                              \
    })

static inline struct fom_bounds fom_bounds_of(const struct limits *limits)
{
    return (struct fom_bounds){limits->fom_bytes, (uint32_t)limits->fom_depth};
}

#endif
