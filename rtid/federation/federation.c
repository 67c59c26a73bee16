#include "rtid/federation/federation.h"

#include <string.h>

#include "rtid/base/log.h"
#include "rtid/federation/causality.h"
#include "rtid/federation/filters.h"
#include "rtid/federation/management.h"
#include "rtid/federation/postponed.h"
#include "rtid/federation/priorities.h"
#include "rtid/federation/routing.h"
#include "rtid/federation/synchronization.h"

static struct federation *build(struct executive *executive, const char *name, struct fom *fom,
                                enum time_type time_type, const struct federation_settings *settings,
                                const bool *switches)
{
    struct federation *federation = allocate(sizeof *federation);
    *federation = (struct federation){
        .name = copy_text(name),
        .executive = executive,
        .settings = *settings,
        .scratch = &executive->scratch,
        .fom = fom,
        .coordinator = {.type = time_type, .non_regulated_grant = switches[SWITCH_NON_REGULATED_GRANT]},
        .ddm = {.options = settings->ddm},
        .meter = {.clock = executive->clock},
        .priorities = priorities_create(),
        .causality = causality_create(),
    };
    memcpy(federation->switches, switches, sizeof federation->switches);
    federation->ddm.options.relaxed = switches[SWITCH_ALLOW_RELAXED_DDM];
    federation_adopt_model(federation);
    management_init(federation);
    return federation;
}

struct federation *federation_create(struct executive *executive, const char *name, struct fom *fom,
                                     enum time_type time_type, struct federation_settings settings)
{
    struct federation *federation = build(executive, name, fom, time_type, &settings, fom->switches);
    federation->filters = filters_create(federation);
    vec_push(&executive->federations, federation);
    name_map_add(&executive->federations_by_name, federation->name, federation);
    log_message(LOG_INFO, "federation \"%s\" created", name);
    return federation;
}

struct federation *federation_create_aside(const struct federation *present)
{
    struct federation *aside = build(present->executive, present->name, present->fom, present->coordinator.type,
                                     &present->settings, present->switches);
    aside->ddm.layout = present->ddm.layout;
    group_map_retain(aside->ddm.layout.map);
    return aside;
}

void federation_adopt_model(struct federation *federation)
{
    const struct fom *fom = federation->fom;
    for (int kind = 0; kind < CLASS_KINDS; kind++) {
        while (federation->classes[kind].count < fom->classes[kind].count) {
            struct class_state *state = allocate_zeroed(1, sizeof *state);
            list_init(&state->objects);
            vec_push(&federation->classes[kind], state);
        }
    }
    vec_for_each (declared, &fom->dimensions) {
        const struct fom_dimension *dimension = *declared;
        if (dimension->handle > federation->ddm.dimensions.count)
            vec_push(&federation->ddm.dimensions,
                     (struct ddm_dimension){.upper_bound = dimension->upper_bound,
                                            .has_default = dimension->has_default,
                                            .default_range = {dimension->default_lower, dimension->default_upper}});
    }
    priorities_adopt_model(federation);
    causality_adopt_model(federation);
}

static void free_classes(struct federation *federation)
{
    for (int kind = 0; kind < CLASS_KINDS; kind++) {
        vec_for_each (state, &federation->classes[kind]) {
            list_for_each (object, &(*state)->objects, struct object, in_class)
                object_finish(federation, object);
            vec_free(&(*state)->subscriptions);
            vec_free(&(*state)->directed_interests);
            vec_free(&(*state)->plain_subscriptions);
            free(*state);
        }
        vec_free(&federation->classes[kind]);
    }
}

/* Once they are off its lists, nobody is told of the others' going. */
static void discard_federates(struct federation *federation)
{
    uint32_t count = federation->federates.count;
    federation->federates.count = 0;
    map_free(&federation->federates_by_handle);
    for (uint32_t i = 0; i < count; i++)
        federate_discard(federation->federates.items[i]);
    routing_reclaim(federation);
    regions_reclaim(federation);
}

static void free_saves(struct federation *federation)
{
    struct save_record *saves = &federation->saves;
    postponed_drop(federation);
    vec_for_each (kept, &saves->kept) {
        free(kept->label);
        free(kept->content.data);
    }
    vec_free(&saves->kept);
    free(saves->last.label);
    free(saves->next.label);
}

void federation_destroy(struct federation *federation)
{
    log_message(LOG_INFO, "federation \"%s\" destroyed", federation->name);
    vec_remove(&federation->executive->federations, federation);
    name_map_remove(&federation->executive->federations_by_name, federation->name);
    struct fom *fom = federation->fom;
    federation_dismantle(federation);
    fom_destroy(fom);
}

void federation_dismantle(struct federation *federation)
{
    filters_destroy(federation->filters);
    federation->filters = NULL;
    free_saves(federation);
    discard_federates(federation);
    vec_for_each (point, &federation->synchronization_points)
        synchronization_point_free(*point);
    management_free(federation);
    priorities_destroy(federation->priorities);
    causality_destroy(federation->causality);
    free_classes(federation);
    ddm_free(&federation->ddm);
    coordinator_free(&federation->coordinator);
    vec_free(&federation->federates);
    vec_free(&federation->producers);
    vec_free(&federation->synchronization_points);
    name_map_free(&federation->object_names);
    map_free(&federation->regions);
    heap_free(&federation->log.runs);
    heap_free(&federation->old_versions);
    vec_free(&federation->overlaps);
    vec_free(&federation->audience);
    arena_free(&federation->last_search.memory);
    free(federation->name);
    free(federation);
}

void executive_free(struct executive *executive)
{
    for (uint32_t i = executive->federations.count; i-- > 0;)
        federation_destroy(executive->federations.items[i]);
    vec_free(&executive->federations);
    name_map_free(&executive->federations_by_name);
    executive_reset_scratch(executive);
    vec_free(&executive->scratch_shares);
    arena_free(&executive->scratch);
}
