/* How a manager joins its federation, waits in it and leaves it. */
#include <signal.h>
#include <stdlib.h>
#include <string.h>

#include "scenarios/common/digest.h"
#include "scenarios/object-manager/manager.h"

/* Waits that no callback ends are polled this often, and a signal that comes just before a tick is seen this late. */
#define TICK_SECONDS 0.05

static volatile sig_atomic_t told_to_stop;

/* A manager's federate type is the program's name and a digest of all that managers must agree on. */
static struct {
    char own_type[64];
    bool reported;
    struct sentence dissenter;
} agreement;

static void on_stop_signal(int number)
{
    (void)number;
    told_to_stop = true;
}

void manager_leave(struct manager *manager)
{
    rtic_resign(manager->rti, RTIC_RESIGN_CANCEL_THEN_DELETE_THEN_DIVEST);
    rtic_free(manager->rti);
    for (size_t i = 0; manager->holdings && i < (size_t)manager->map->columns * manager->map->rows; i++)
        free(manager->holdings[i].objects);
    free(manager->holdings);
    free(manager->askers);
    free(manager->tasks);
    free(manager->map);
    free(manager->charter.terrain.objects);
}

void manager_fail(struct manager *manager, const char *format, ...)
{
    struct sentence reason;
    SENTENCE_FROM_ARGUMENTS(&reason, format);
    fprintf(stderr, PROGRAM_NAME ": %s\n", reason.text);
    manager_leave(manager);
    exit(EXIT_FAILURE);
}

void manager_must(struct manager *manager, rtic_status status)
{
    if (status != RTIC_OK)
        manager_fail(manager, "%s", rtic_error_text(manager->rti));
}

bool manager_tick(struct manager *manager)
{
    manager_must(manager, rtic_tick(manager->rti, TICK_SECONDS));
    return !told_to_stop;
}

static void tick_or_leave(struct manager *manager)
{
    if (!manager_tick(manager)) {
        manager_leave(manager);
        exit(EXIT_SUCCESS);
    }
}

/* A manager has no phases of its own, and must not hold up those of others. */
static void on_announcement(const rtic_point_announcement *event, void *context)
{
    struct manager *manager = context;
    manager_must(manager, rtic_synchronization_point_achieved(manager->rti, event->label, true));
}

static void on_resigned(const rtic_reason_event *event, void *context)
{
    manager_fail(context, "rtid has resigned this federate: %s", event->reason);
}

void manager_set_callbacks(struct manager *manager, rtic_callbacks callbacks)
{
    callbacks.announce_synchronization_point = on_announcement;
    callbacks.federate_resigned = on_resigned;
    manager_must(manager, rtic_set_callbacks(manager->rti, &callbacks, manager));
}

static void digest_real(uint64_t *digest, double value)
{
    int64_t bits;
    memcpy(&bits, &value, sizeof bits);
    digest_number(digest, bits);
}

static uint64_t digest_of(const struct charter *charter)
{
    uint64_t digest = DIGEST_START;
    const double settings[] = {charter->share.count,  (double)charter->dense, rtic_time_as_float(charter->lookahead),
                               charter->south_west.x, charter->south_west.y,  charter->north_east.x,
                               charter->north_east.y};
    for (size_t i = 0; i < COUNT_OF(settings); i++)
        digest_real(&digest, settings[i]);
    for (size_t i = 0; i < charter->terrain.count; i++) {
        const struct static_object *object = &charter->terrain.objects[i];
        digest_text(&digest, object->name);
        digest_text(&digest, object->kind);
        digest_real(&digest, object->position.x);
        digest_real(&digest, object->position.y);
        digest_real(&digest, object->strength);
    }
    return digest;
}

static void on_members(const rtic_members_report *event, void *context)
{
    (void)context;
    for (const rtic_listing *member = event->members; member < event->members + event->member_count; member++)
        if (strncmp(member->type, PROGRAM_NAME " ", strlen(PROGRAM_NAME " ")) == 0 &&
            strcmp(member->type, agreement.own_type) != 0 && !*agreement.dissenter.text)
            sentence_add(&agreement.dissenter, "%s", member->name);
    agreement.reported = true;
}

/* Managers that differed would leave some objects with two managers, and some with none. */
static void check_agreement(struct manager *manager)
{
    manager_must(manager, rtic_list_federation_members(manager->rti, manager->charter.federation));
    while (!agreement.reported)
        tick_or_leave(manager);
    if (*agreement.dissenter.text)
        manager_fail(manager, "%s has another table, or other --managers, --dense, --corners or --lookahead",
                     agreement.dissenter.text);
}

static void join_federation(struct manager *manager)
{
    const struct charter *charter = &manager->charter;
    rtic_fom_module module = charter->fom_path ? (rtic_fom_module){.path = charter->fom_path} : static_objects_fom;
    rtic_join_options options = {.federate_type = agreement.own_type, .modules = &module, .module_count = 1};
    snprintf(agreement.own_type, sizeof agreement.own_type, PROGRAM_NAME " %016" PRIx64, digest_of(charter));
    snprintf(manager->name, sizeof manager->name, "object-manager-%u", charter->share.number);
    rtic_status status = rtic_join(manager->rti, charter->federation, manager->name, &options);
    if (status == RTIC_E_FEDERATION_EXECUTION_DOES_NOT_EXIST && charter->waits)
        printf("%s is waiting for federation \"%s\" to be created\n", manager->name, charter->federation);
    while (status == RTIC_E_FEDERATION_EXECUTION_DOES_NOT_EXIST && charter->waits) {
        tick_or_leave(manager);
        status = rtic_join(manager->rti, charter->federation, manager->name, &options);
    }
    if (status == RTIC_E_FEDERATION_EXECUTION_DOES_NOT_EXIST)
        manager_fail(manager, "there is no federation \"%s\"; create it first, or give --wait", charter->federation);
    if (status == RTIC_E_FEDERATE_NAME_ALREADY_IN_USE)
        manager_fail(manager, "%s has already joined; give each manager its own --share", manager->name);
    if (!charter->fom_path &&
        (status == RTIC_E_ERROR_READING_FOM || status == RTIC_E_INCONSISTENT_FOM || status == RTIC_E_INVALID_FOM))
        manager_fail(manager, "%s. If the map's dimensions are not X and Y, give --fom a copy with their names",
                     rtic_error_text(manager->rti));
    manager_must(manager, status);
}

static void take_map(struct manager *manager)
{
    struct charter *charter = &manager->charter;
    manager_must(manager, rtic_query_group_map(manager->rti, &manager->map));
    if (!charter->has_corners)
        charter->north_east = (rtic_point){manager->map->x.upper, manager->map->y.upper};
    manager_must(manager, rtic_set_map_corners(manager->rti, charter->south_west, charter->north_east));
}

static bool anyone_regulates(struct manager *manager)
{
    rtic_time bound;
    manager_must(manager, rtic_query_galt(manager->rti, &bound));
    return bound.type != RTIC_NO_TIME;
}

static void await_grant(struct manager *manager, rtic_status request_status)
{
    manager_must(manager, request_status);
    while (rtic_awaiting_grant(manager->rti))
        tick_or_leave(manager);
}

/* Managers follow the others' time, and by themselves would run to its end at once. So none is the first regulator. */
static void enter_time(struct manager *manager)
{
    rtic_time lookahead = manager->charter.lookahead;
    if (rtic_joined_time_type(manager->rti) == RTIC_INTEGER64_TIME &&
        rtic_time_compare(lookahead, rtic_integer_time(rtic_time_as_integer(lookahead))) != 0)
        manager_fail(manager, "--lookahead must be a whole number, since the federation has integer time");
    if (!anyone_regulates(manager))
        printf("%s is waiting for a federate to regulate time\n", manager->name);
    while (!anyone_regulates(manager))
        tick_or_leave(manager);
    await_grant(manager, rtic_enable_time_constrained(manager->rti));
    await_grant(manager, rtic_enable_time_regulation(manager->rti, lookahead));
}

void manager_join(struct manager *manager)
{
    const struct sigaction stop = {.sa_handler = on_stop_signal};
    manager->rti = rtic_new();
    manager_must(manager, rtic_connect(manager->rti, manager->charter.address, NULL));
    sigaction(SIGTERM, &stop, NULL);
    sigaction(SIGINT, &stop, NULL);
    manager_set_callbacks(manager, (rtic_callbacks){.report_federation_members = on_members});
    join_federation(manager);
    check_agreement(manager);
    take_map(manager);
    manager_must(manager, exchange_open(&manager->exchange, manager->rti));
    if (manager->charter.lookahead.type != RTIC_NO_TIME)
        enter_time(manager);
}
