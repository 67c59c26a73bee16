/* Clause 4, second part: federations, membership and synchronization points. */
#include <string.h>

#include "rtid/federation/callbacks.h"
#include "rtid/federation/synchronization.h"
#include "rtid/save/saving.h"
#include "rtid/services/arguments.h"
#include "rtid/services/fom_modules.h"
#include "rtid/services/group_maps.h"
#include "rtid/services/room.h"

static struct federation *federation_named(const struct call *call, const char *name)
{
    return name_map_get(&call->client->executive->federations_by_name, name);
}

static struct federation *read_federation(struct call *call, const char *name)
{
    struct federation *federation = federation_named(call, name);
    if (!federation)
        set_refusal(call, E_FEDERATION_EXECUTION_DOES_NOT_EXIST, "no federation named \"%s\" has been created", name);
    return federation;
}

static bool read_settings(struct call *call, const Hla__CreateWithSettings *request,
                          struct federation_settings *settings)
{
    *settings = federation_presets_for(call->client->executive->presets, request->federation);
    struct setting_problem problem;
    for (size_t i = 0; i < request->n_settings; i++)
        if (!federation_settings_set(settings, request->settings[i]->key, request->settings[i]->value, &problem))
            return refuse(call, E_INVALID_ARGUMENT, "%s", problem.message);
    return true;
}

/* Every form of the call is a part of the extended one. */
static bool create(struct call *call, const Hla__CreateWithSettings *request)
{
    enum time_type time_type;
    struct federation_settings settings;
    if (*request->federation == '\0')
        return refuse(call, E_RTI_INTERNAL_ERROR, "a federation needs a name");
    if (federation_named(call, request->federation))
        return refuse(call, E_FEDERATION_EXECUTION_ALREADY_EXISTS,
                      "\"%s\" exists already; join it, or destroy it first", request->federation);
    if (!time_type_named(request->time_type, &time_type))
        return refuse(call, E_COULD_NOT_CREATE_LOGICAL_TIME_FACTORY, "the time types are %s and %s, not \"%s\"",
                      time_type_name(TIME_FLOAT64), time_type_name(TIME_INTEGER64), request->time_type);
    if (!check_room_for_federation(call) || !read_settings(call, request, &settings))
        return false;
    if (!request->modules || request->modules->n_modules == 0)
        return refuse(call, E_COULD_NOT_OPEN_FOM, "a federation needs at least one FOM module");
    struct fom *fom = fom_create();
    struct group_layout layout;
    if (!merge_modules(call, fom, request->mim, request->modules) ||
        !read_group_layout(call, request->group_map, settings.group_map, fom, &layout)) {
        fom_destroy(fom);
        return false;
    }
    federation_create(call->client->executive, request->federation, fom, time_type, settings)->ddm.layout = layout;
    return true;
}

static bool create_with_module(struct call *call)
{
    const Hla__Create *request = call->arguments;
    Hla__FomModule *module = request->module;
    Hla__FomModuleSet modules = {.n_modules = module ? 1 : 0, .modules = &module};
    return create(call, &(Hla__CreateWithSettings){
                            .federation = request->federation, .modules = &modules, .time_type = request->time_type});
}

static bool create_with_modules(struct call *call)
{
    const Hla__CreateWithModules *request = call->arguments;
    return create(call, &(Hla__CreateWithSettings){.federation = request->federation,
                                                   .modules = request->modules,
                                                   .time_type = request->time_type});
}

static bool create_with_mim(struct call *call)
{
    const Hla__CreateWithMim *request = call->arguments;
    return create(call, &(Hla__CreateWithSettings){.federation = request->federation,
                                                   .modules = request->modules,
                                                   .mim = request->mim,
                                                   .time_type = request->time_type});
}

static bool create_with_settings(struct call *call)
{
    return create(call, call->arguments);
}

static bool destroy(struct call *call)
{
    struct federation *federation = read_federation(call, ((const Hla__Name *)call->arguments)->name);
    if (!federation)
        return false;
    if (federation->federates.count > 0)
        return refuse(call, E_FEDERATES_CURRENTLY_JOINED, "\"%s\" still has %u joined, such as \"%s\"",
                      federation->name, federation->federates.count, federation->federates.items[0]->name);
    federation_destroy(federation);
    return true;
}

static Hla__ListingSet begin_listing(const struct call *call, size_t capacity)
{
    Hla__ListingSet set = HLA__LISTING_SET__INIT;
    set.listings = call_alloc(call, capacity, sizeof(Hla__Listing *));
    return set;
}

static void add_listing(const struct call *call, Hla__ListingSet *set, const char *name, const char *type)
{
    Hla__Listing *listing = call_alloc(call, 1, sizeof *listing);
    hla__listing__init(listing);
    listing->name = (char *)name;
    listing->type = (char *)type;
    set->listings[set->n_listings++] = listing;
}

static bool list_federations(struct call *call)
{
    const struct executive *executive = call->client->executive;
    Hla__ListingSet set = begin_listing(call, executive->federations.count);
    vec_for_each (federation, &executive->federations)
        add_listing(call, &set, (*federation)->name, time_type_name((*federation)->coordinator.type));
    Hla__FederationReport report = HLA__FEDERATION_REPORT__INIT;
    report.federations = &set;
    call_back(call->client->peer, CALLBACK_REPORT_FEDERATION_EXECUTIONS, &report.base);
    return true;
}

static bool list_members(struct call *call)
{
    const char *name = ((const Hla__Name *)call->arguments)->name;
    const struct federation *federation = federation_named(call, name);
    if (!federation) {
        call_back_name(call->client->peer, CALLBACK_REPORT_FEDERATION_EXECUTION_DOES_NOT_EXIST, name);
        return true;
    }
    Hla__ListingSet set = begin_listing(call, federation->federates.count);
    vec_for_each (federate, &federation->federates)
        add_listing(call, &set, (*federate)->name, (*federate)->type);
    Hla__MemberReport report = HLA__MEMBER_REPORT__INIT;
    report.federation = federation->name;
    report.members = &set;
    call_back(call->client->peer, CALLBACK_REPORT_FEDERATION_EXECUTION_MEMBERS, &report.base);
    return true;
}

static bool check_name_is_free(struct call *call, const struct federation *federation, const char *name)
{
    const struct federate *holder = federate_named(federation, name);
    if (!holder)
        return true;
    uint64_t until = holder->peer->resumable_until, now = executive_now(federation->executive);
    if (until == 0)
        return refuse(call, E_FEDERATE_NAME_ALREADY_IN_USE, "\"%s\" already has a federate named \"%s\"",
                      federation->name, name);
    return refuse(call, E_FEDERATE_NAME_ALREADY_IN_USE,
                  "the federate named \"%s\" has lost its connection, and may still resume; if it does not, the name "
                  "is free in %.1f s (resume-timeout)",
                  name, seconds_of(until > now ? until - now : 0));
}

static bool join(struct call *call, const Hla__JoinWithName *request)
{
    if (call->federate)
        return refuse(call, E_FEDERATE_ALREADY_EXECUTION_MEMBER, "this connection has joined \"%s\" as \"%s\"",
                      call->federation->name, call->federate->name);
    struct federation *federation = read_federation(call, request->federation);
    if (!federation || (federation->saves.phase != FEDERATION_RUNNING && !check_interruption(call, federation)))
        return false;
    if (!check_name_is_free(call, federation, request->federate) || !check_room_for_federate(call, federation))
        return false;
    uint32_t first_module = federation->fom->modules.count;
    if (!merge_modules(call, federation->fom, NULL, request->modules))
        return false;
    federation_adopt_model(federation);
    call->client->federate = federate_join(federation, call->client->peer, request->federate, request->federate_type);
    call->client->federate->managed.first_module = first_module;
    call->client->federate->managed.modules_end = federation->fom->modules.count;

    Hla__JoinResult outcome = HLA__JOIN_RESULT__INIT;
    outcome.federate = BOXED_HANDLE(call->client->federate->handle);
    outcome.time_type = (char *)time_type_name(federation->coordinator.type);
    Hla__Joined result = HLA__JOINED__INIT;
    result.result = &outcome;
    return reply(call, &result.base);
}

static bool join_without_name(struct call *call)
{
    const Hla__Join *request = call->arguments;
    return join(call, &(Hla__JoinWithName){.federate = "",
                                           .federate_type = request->federate_type,
                                           .federation = request->federation,
                                           .modules = request->modules});
}

static bool join_with_name(struct call *call)
{
    return join(call, call->arguments);
}

static bool resign(struct call *call)
{
    enum resign_action action;
    if (!read_resign_action(call, &action))
        return false;
    struct resign_obstacle obstacle = federate_resign_obstacle(call->federate, action);
    if (obstacle.being_acquired)
        return refuse(call, E_OWNERSHIP_ACQUISITION_PENDING,
                      "\"%s\" is acquiring attributes of \"%s\"; resign with an action that cancels",
                      call->federate->name, object_name(obstacle.being_acquired));
    if (obstacle.owned)
        return refuse(call, E_FEDERATE_OWNS_ATTRIBUTES,
                      "\"%s\" owns attributes of \"%s\"; resign with an action that deletes or divests",
                      call->federate->name, object_name(obstacle.owned));
    report_call(call, call->federate); /* while there is one */
    saving_interrupt(call->federate);
    federate_resign(call->federate, action);
    call->client->federate = NULL;
    return true;
}

static bool register_synchronization_point(struct call *call)
{
    const Hla__SynchronizationPoint *point = call->arguments;
    handle_set members = read_handles(call, point->federates);
    vec_for_each (member, &members)
        if (!check_federate_handle(call, *member))
            return false;
    synchronization_register(call->federate, point->label, point->tag, &members);
    return true;
}

static bool achieve_synchronization_point(struct call *call)
{
    const Hla__SynchronizationAchieved *achieved = call->arguments;
    return synchronization_achieve(call->federate, achieved->label, achieved->successfully) ||
           refuse(call, E_SYNCHRONIZATION_POINT_LABEL_NOT_ANNOUNCED,
                  "\"%s\" was not announced to \"%s\", or has been achieved already", achieved->label,
                  call->federate->name);
}

const struct service federation_services[] = {
    {CALL_CREATE_FEDERATION_EXECUTION, CONNECTED, create_with_module},
    {CALL_CREATE_FEDERATION_EXECUTION_WITH_TIME, CONNECTED, create_with_module},
    {CALL_CREATE_FEDERATION_EXECUTION_WITH_MODULES, CONNECTED, create_with_modules},
    {CALL_CREATE_FEDERATION_EXECUTION_WITH_MODULES_AND_TIME, CONNECTED, create_with_modules},
    {CALL_CREATE_FEDERATION_EXECUTION_WITH_MIM, CONNECTED, create_with_mim},
    {CALL_CREATE_FEDERATION_EXECUTION_WITH_MIM_AND_TIME, CONNECTED, create_with_mim},
    {CALL_CREATE_FEDERATION_EXECUTION_WITH_SETTINGS, CONNECTED, create_with_settings},
    {CALL_DESTROY_FEDERATION_EXECUTION, CONNECTED, destroy},
    {CALL_LIST_FEDERATION_EXECUTIONS, CONNECTED, list_federations},
    {CALL_LIST_FEDERATION_EXECUTION_MEMBERS, CONNECTED, list_members},
    {CALL_JOIN_FEDERATION_EXECUTION, CONNECTED, join_without_name},
    {CALL_JOIN_FEDERATION_EXECUTION_WITH_MODULES, CONNECTED, join_without_name},
    {CALL_JOIN_FEDERATION_EXECUTION_WITH_NAME, CONNECTED, join_with_name},
    {CALL_JOIN_FEDERATION_EXECUTION_WITH_NAME_AND_MODULES, CONNECTED, join_with_name},
    {CALL_RESIGN_FEDERATION_EXECUTION, JOINED, resign},
    {CALL_REGISTER_FEDERATION_SYNCHRONIZATION_POINT, JOINED, register_synchronization_point},
    {CALL_REGISTER_FEDERATION_SYNCHRONIZATION_POINT_WITH_SET, JOINED, register_synchronization_point},
    {CALL_SYNCHRONIZATION_POINT_ACHIEVED, JOINED, achieve_synchronization_point},
    {0},
};
