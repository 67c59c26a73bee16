#include "scenarios/common/membership.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "scenarios/common/roster.h"

#define TICK_SECONDS 0.25
#define PATIENCE_SECONDS 5.0
#define LAST_POINT "finished"

struct membership {
    struct federate federate; /* first, so that a pointer to either is a pointer to both */
    const struct casting *casting;
    struct roster roster;
    rtic_callbacks scenario;
    size_t points_announced, points_achieved, points_reached;
    bool finished; /* others may leave */
    bool ticking;
    double next_reminder;
};

static volatile sig_atomic_t told_to_stop;

static void on_stop_signal(int number)
{
    (void)number;
    told_to_stop = true;
}

static struct membership *membership_of(struct federate *self)
{
    return (struct membership *)self;
}

/* Whoever leaves last succeeds in destroying the federation. */
static void leave(struct membership *membership)
{
    rtic_connection *rti = membership->federate.rti;
    if (!membership->ticking && rtic_resign(rti, RTIC_RESIGN_CANCEL_THEN_DELETE_THEN_DIVEST) == RTIC_OK)
        rtic_destroy_federation(rti, membership->casting->federation);
    rtic_free(rti);
}

static void report(const struct membership *membership, json_t *value)
{
    json_dumpfd(value, membership->casting->report, JSON_ENCODE_ANY);
    json_decref(value);
}

static _Noreturn void give_up(struct membership *membership, int status, const char *reason)
{
    report(membership, json_from_text(reason));
    leave(membership);
    _exit(status);
}

void federate_fail(struct federate *self, const char *format, ...)
{
    struct sentence reason;
    SENTENCE_FROM_ARGUMENTS(&reason, format);
    give_up(membership_of(self), EXIT_FAILURE, reason.text);
}

static void on_discovery(const rtic_discovery *event, void *context)
{
    struct membership *membership = context;
    if (!roster_take_discovery(&membership->roster, event) && membership->scenario.discover_object)
        membership->scenario.discover_object(event, context);
}

static void on_interaction(const rtic_interaction *event, void *context)
{
    struct membership *membership = context;
    if (!roster_take_interaction(&membership->roster, event) && membership->scenario.receive_interaction)
        membership->scenario.receive_interaction(event, context);
}

static void on_removal(const rtic_removal *event, void *context)
{
    struct membership *membership = context;
    if (!roster_take_removal(&membership->roster, event) && membership->scenario.remove_object)
        membership->scenario.remove_object(event, context);
}

static void on_announcement(const rtic_point_announcement *event, void *context)
{
    (void)event;
    membership_of(context)->points_announced++;
}

static void on_synchronized(const rtic_synchronization *event, void *context)
{
    struct membership *membership = context;
    membership->points_reached++;
    membership->finished = strcmp(event->label, LAST_POINT) == 0;
}

void federate_set_callbacks(struct federate *self, const rtic_callbacks *callbacks)
{
    membership_of(self)->scenario = *callbacks;
    rtic_callbacks all = *callbacks;
    all.discover_object = on_discovery;
    all.receive_interaction = on_interaction;
    all.remove_object = on_removal;
    all.announce_synchronization_point = on_announcement;
    all.federation_synchronized = on_synchronized;
    must(self, rtic_set_callbacks(self->rti, &all, self));
}

static void stop_if_run_is_over(struct membership *membership)
{
    const struct roster *roster = &membership->roster;
    if (*roster->disagreement.text)
        give_up(membership, EXIT_FAILURE, roster->disagreement.text);
    if (roster->departed && !membership->finished) {
        struct sentence reason = {0};
        sentence_add(&reason, "%s left the federation before the end", roster->departed);
        give_up(membership, EXIT_FOLLOWED, reason.text);
    }
    if (told_to_stop)
        give_up(membership, EXIT_FOLLOWED, "told to stop");
}

static void say_waiting(const struct federate *self, const char *awaited)
{
    fprintf(stderr, "%s is waiting for %s\n", self->plan->names[self->index], awaited);
}

/* Returns whether anything arrived. */
static bool tick(struct membership *membership)
{
    struct federate *self = &membership->federate;
    uint64_t before = rtic_callback_count(self->rti);
    membership->ticking = true;
    rtic_status status = rtic_tick(self->rti, TICK_SECONDS);
    membership->ticking = false;
    must(self, status);
    stop_if_run_is_over(membership);
    return rtic_callback_count(self->rti) != before;
}

void federate_tick(struct federate *self, const char *awaited)
{
    struct membership *membership = membership_of(self);
    if (tick(membership)) {
        membership->next_reminder = 0;
    } else if (membership->next_reminder == 0) {
        membership->next_reminder = seconds_now() + PATIENCE_SECONDS;
    } else if (self->narrates && seconds_now() > membership->next_reminder) {
        say_waiting(self, awaited);
        membership->next_reminder = RTIC_FOREVER;
    }
}

void federate_sleep(struct federate *self, double seconds)
{
    struct timespec delay = {.tv_sec = (time_t)seconds};
    delay.tv_nsec = (long)((seconds - (double)delay.tv_sec) * 1e9);
    if (!told_to_stop)
        nanosleep(&delay, NULL);
    stop_if_run_is_over(membership_of(self));
}

void federate_synchronize(struct federate *self, const char *label)
{
    struct membership *membership = membership_of(self);
    struct sentence awaited = {0};
    sentence_add(&awaited, "the other federates to reach \"%s\"", label);
    if (self->index == 0)
        must(self, rtic_register_synchronization_point(self->rti, label, NULL, 0, NULL));
    while (membership->points_announced == membership->points_achieved)
        federate_tick(self, awaited.text);
    must(self, rtic_synchronization_point_achieved(self->rti, label, true));
    membership->points_achieved++;
    while (membership->points_reached < membership->points_achieved)
        federate_tick(self, awaited.text);
}

json_t *federate_gather(struct federate *self, json_t *value)
{
    struct roster *roster = &membership_of(self)->roster;
    struct sentence silent;
    roster_offer(roster, value);
    while (roster_list_silent(roster, &silent))
        federate_tick(self, silent.text);
    return roster_take_offers(roster);
}

const char *federate_name_of(const struct federate *self, rtic_federate federate)
{
    const struct roster *roster = &((const struct membership *)self)->roster;
    for (size_t i = 0; i < self->plan->federate_count; i++)
        if (roster->members[i].federate.id == federate.id)
            return self->plan->names[i];
    return NULL;
}

json_t *federate_save_roster(struct federate *self)
{
    const struct member *members = membership_of(self)->roster.members;
    json_t *saved = json_array();
    for (size_t i = 0; i < self->plan->federate_count; i++)
        json_array_append_new(saved, json_pack("{sI sI}", "federate", (json_int_t)members[i].federate.id, "object",
                                               (json_int_t)members[i].object.id));
    return saved;
}

void federate_restore_roster(struct federate *self, const json_t *saved)
{
    struct member *members = membership_of(self)->roster.members;
    for (size_t i = 0; i < self->plan->federate_count; i++) {
        members[i].federate.id = (uint32_t)json_count(json_array_get(saved, i), "federate");
        members[i].object.id = (uint32_t)json_count(json_array_get(saved, i), "object");
    }
}

static void join(struct federate *self, const char *federation)
{
    const struct federation_plan *plan = self->plan;
    const rtic_fom_module modules[] = {*plan->fom, roster_fom};
    const rtic_create_options options = {.time_type = RTIC_INTEGER64_TIME,
                                         .settings = plan->settings,
                                         .setting_count = plan->setting_count,
                                         .group_map = plan->group_map};
    /* A killed run leaves an empty federation, perhaps with other settings. One that has members is not destroyed. */
    rtic_destroy_federation(self->rti, federation);
    rtic_status status;
    do { /* Another federate may destroy it in the same way before this one has joined. */
        status = rtic_create_federation(self->rti, federation, modules, COUNT_OF(modules), &options);
        if (status != RTIC_E_FEDERATION_EXECUTION_ALREADY_EXISTS)
            must(self, status);
        status = rtic_join(self->rti, federation, plan->names[self->index], NULL);
    } while (status == RTIC_E_FEDERATION_EXECUTION_DOES_NOT_EXIST);
    if (status == RTIC_E_FEDERATE_NAME_ALREADY_IN_USE)
        federate_fail(self,
                      "federate %zu is already in federation \"%s\"; choose another --federate or --federation (%s)",
                      self->index, federation, rtic_error_text(self->rti));
    must(self, status);
}

/* Someone who starts federates by hand is told whenever the list of those still to start has changed. */
static void await_everyone(struct membership *membership)
{
    struct sentence absent, told = {0};
    while (roster_list_absent(&membership->roster, &absent)) {
        if (!membership->casting->by_hand) {
            federate_tick(&membership->federate, absent.text);
        } else if (!tick(membership) && strcmp(absent.text, told.text) != 0) {
            told = absent;
            sentence_add(&absent, " to join \"%s\"", membership->casting->federation);
            say_waiting(&membership->federate, absent.text);
        }
    }
}

void membership_play(const struct casting *casting)
{
    struct membership membership = {
        .federate = {.rti = rtic_new(),
                     .plan = casting->plan,
                     .federation = casting->federation,
                     .index = casting->index,
                     .narrates = casting->by_hand || casting->index == 0},
        .casting = casting,
    };
    struct federate *self = &membership.federate;
    must(self, rtic_connect(self->rti, casting->address, casting->plan->connect_options));
    sigaction(SIGTERM, &(struct sigaction){.sa_handler = on_stop_signal}, NULL);
    join(self, casting->federation);
    roster_enter(&membership.roster, self, options_as_json(casting->options, true));
    federate_set_callbacks(self, &(rtic_callbacks){0});
    await_everyone(&membership);

    json_t *result = casting->plan->play(self);

    federate_set_callbacks(self, &(rtic_callbacks){0});
    federate_synchronize(self, LAST_POINT);
    report(&membership, result);
    leave(&membership);
    roster_free(&membership.roster);
    exit(EXIT_SUCCESS);
}
