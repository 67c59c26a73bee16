#include "tests/model/leftovers.h"

#include "rtid/federation/region.h"
#include "tests/support/world.h"

static bool has_old_versions(const struct federate *federate)
{
    list_for_each (region, &federate->regions, struct region, in_owner) {
        for (int role = 0; role < ROLES; role++) {
            const struct history *history = region->histories[role];
            if (history && (history->first != history->last || history->retired))
                return true;
        }
    }
    return federate->coming_versions.slots.count > 0;
}

const char *leftovers(void)
{
    const struct federation *federation = world_federation();
    if (federation->log.count > 0)
        return "logged messages";
    if (federation->old_versions.slots.count > 0)
        return "regions to be reclaimed";
    vec_for_each (member, &federation->federates) {
        const struct federate *federate = *member;
        if (has_old_versions(federate))
            return "old versions of a region";
        if (event_queue_first(&federate->inbox.messages) || event_queue_first(&federate->inbox.scope_checks))
            return "queued events";
        if (federate->retractable.count > 0)
            return "retraction handles";
    }
    return NULL;
}
