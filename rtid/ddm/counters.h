/* What matching costs a federation. Each is counted where the work is done. */
#ifndef RTID_DDM_COUNTERS_H
#define RTID_DDM_COUNTERS_H

#include <stdint.h>

struct ddm_counters {
    uint64_t comparisons;           /* of two extents, or of two endpoints */
    uint64_t irrelevant_candidates; /* proposed by the scheme, but turned down by the exact test */
    uint64_t control_messages;      /* reports of a region to its coordinator or cells, and orders to join or leave */
    uint64_t groups, groups_peak, groups_created;
};

#endif
