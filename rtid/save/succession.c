#include "rtid/save/succession.h"

#include "rtid/federation/datagram_routes.h"
#include "rtid/federation/filters.h"
#include "rtid/federation/priorities.h"
#include "rtid/mom/mom.h"
#include "rtid/save/stand_in.h"

/* Meanwhile a saved federate's `heir` is the joined one that has claimed it. */
static bool claim(struct federate *federate, struct federate *saved)
{
    if (saved->heir || saved->is_lost || strcmp(saved->type, federate->type) != 0)
        return false;
    federate->heir = saved;
    saved->heir = federate;
    return true;
}

static bool claim_by_type(struct federate *federate, const struct federation *restored)
{
    vec_for_each (saved, &restored->federates)
        if (claim(federate, *saved))
            return true;
    return false;
}

bool succession_match(struct federation *present, const struct federation *restored, struct save_problem *problem)
{
    vec_for_each (federate, &present->federates) {
        (*federate)->heir = NULL;
        struct federate *namesake = federate_named(restored, (*federate)->name);
        if (namesake)
            claim(*federate, namesake);
    }
    vec_for_each (federate, &present->federates)
        if (!(*federate)->heir && !claim_by_type(*federate, restored))
            return save_fail(problem, "it has no federate of type \"%.100s\" left for \"%.100s\"", (*federate)->type,
                             (*federate)->name);
    vec_for_each (saved, &restored->federates) {
        if (!(*saved)->heir && !(*saved)->is_lost)
            return save_fail(problem, "nobody has joined in place of \"%.100s\", of type \"%.100s\"", (*saved)->name,
                             (*saved)->type);
        (*saved)->heir = NULL;
    }
    return true;
}

/* Giving up the lanes sends what waits in them, while the causal engine that watches them is still there. */
static void hand_over(struct federate *federate)
{
    struct federate *heir = federate->heir;
    struct peer *peer = heir->peer = federate->peer;
    peer->use_lanes(peer, false);
    peer->become(peer, heir);
    peer->notes_callbacks = heir->switches[SWITCH_SERVICE_REPORTING];
    buffer_free(&peer->noted_callbacks);
    heir->managed.first_module = federate->managed.first_module;
    heir->managed.modules_end = federate->managed.modules_end;
}

/* The counters measure work, which a restore does not undo. */
static void carry_over(struct federation *present, struct federation *restored)
{
    uint64_t groups = restored->ddm.counters.groups;
    restored->ddm.counters = present->ddm.counters;
    restored->ddm.counters.groups = groups;
    restored->ddm.counters.groups_peak = later_of(groups, present->ddm.counters.groups_peak);
    restored->meter = present->meter;
    restored->saves.phase = present->saves.phase;
    restored->saves.changes = present->saves.changes;
    restored->saves.kept = present->saves.kept;
    memset(&present->saves.kept, 0, sizeof present->saves.kept);
}

static void relist(const struct federation *present, struct federation *restored)
{
    struct executive *executive = restored->executive;
    vec_for_each (listed, &executive->federations)
        if (*listed == present)
            *listed = restored;
    name_map_remove(&executive->federations_by_name, present->name);
    name_map_add(&executive->federations_by_name, restored->name, restored);
}

static void tell_state(struct federate *federate)
{
    const struct clock *clock = &federate->clock;
    Hla__ResumeState state = HLA__RESUME_STATE__INIT;
    state.federate = BOXED_HANDLE(federate->handle);
    state.time = BOXED_U64(clock->now);
    state.regulation_pending = clock->advance == ADVANCE_TO_REGULATION;
    state.requested_time = BOXED_U64(clock->flush_to != NEVER ? clock->flush_to : clock->requested);
    if (clock->advance == NOT_ADVANCING || state.regulation_pending)
        state.requested_time.len = 0;
    state.constrained_pending = clock->becoming_constrained;
    state.last_retraction_serial = federate->last_serial;
    call_back(federate->peer, CALLBACK_RESUME_STATE, &state.base);
}

static void renew_filters(struct federation *federation)
{
    struct sender_filters *filters = federation->filters = filters_create(federation);
    if (!filters)
        return;
    vec_for_each (each, &federation->federates) {
        struct federate *federate = *each;
        filters_joined(filters, federate);
        for (int kind = 0; kind < CLASS_KINDS; kind++)
            map_for_each (publication, &federate->publications[kind], const struct publication)
                filters_publication_changed(filters, federate, publication->class);
        list_for_each (region, &federate->regions, struct region, in_owner)
            filters_region_changed(filters, region);
    }
    vec_for_each (state, &federation->classes[OBJECT_CLASS])
        list_for_each (object, &(*state)->objects, struct object, in_class)
            if (object->associations)
                filters_object_changed(filters, object);
    filters_ship(federation);
}

void succession_install(struct federation *present, struct federation *restored)
{
    vec_for_each (federate, &present->federates)
        hand_over(*federate);
    vec_for_each (federate, &restored->federates)
        if ((*federate)->is_lost)
            stand_in_for(*federate);
    carry_over(present, restored);
    relist(present, restored);
    federation_dismantle(present);

    priorities_reschedule(restored);
    mom_resume(restored);
    vec_for_each (federate, &restored->federates) {
        if ((*federate)->peer->has_extensions)
            tell_state(*federate);
        datagram_routes_renew(*federate);
    }
    renew_filters(restored);
}
