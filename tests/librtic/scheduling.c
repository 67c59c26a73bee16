#include <math.h>
#include <pthread.h>
#include <stdlib.h>

#include "tests/librtic/world.h"

static void begin(void)
{
    static const rtic_setting settings[] = {
        {"scheduling", "importance"}, {"priority.Tank.fuel", "9"}, {"priority.Jet", "2"}};
    world_start_with(&(rtic_create_options){.settings = settings, .setting_count = 3});
}

FIXTURE(begin, world_stop);

TEST(the_schedule_shows_descriptions_and_settings)
{
    rtic_traffic shots = {.interaction_class = fire, .period = 0.01, .worst_case_time = 100e-6, .importance = 7};
    OK(rtic_describe_traffic, alice.rti, &shots);
    OK(rtic_describe_traffic, bob.rti, &(rtic_traffic){{0}, tank, &position, 1, 0.02, 0.005, 0.001, 1});
    rtic_schedule *schedule;
    OK(rtic_query_schedule, alice.rti, &schedule);
    ck_assert_str_eq(schedule->policy, "importance");
    ck_assert_uint_eq(schedule->entry_count, 3);
    const rtic_scheduled_traffic *const *entries = schedule->entries;
    ck_assert(entries[0]->traffic->interaction_class.id == fire.id && entries[0]->traffic->deadline == 0.01);
    ck_assert(entries[0]->priority == 2 && entries[0]->response_time == 0.0011 && entries[0]->traffic->importance == 7);
    ck_assert(entries[1]->federate.id == rtic_joined_federate(bob.rti).id && entries[1]->priority == 1);
    ck_assert(entries[1]->traffic->attribute_count == 1 && entries[1]->traffic->attributes[0].id == position.id);
    ck_assert(entries[2]->federate.id == 0 && entries[2]->priority == 9);
    ck_assert_uint_eq(entries[2]->traffic->attributes[0].id, fuel.id);
    ck_assert_uint_eq(schedule->unmatched_name_count, 1);
    ck_assert_str_eq(schedule->unmatched_names[0], "Jet");
    free(schedule);

    OK(rtic_withdraw_traffic, alice.rti, &(rtic_traffic){.interaction_class = fire});
    OK(rtic_query_schedule, bob.rti, &schedule);
    ck_assert_uint_eq(schedule->entry_count, 2);
    free(schedule);
}

TEST(a_description_that_cannot_be_met_or_understood_is_refused)
{
    rtic_traffic shots = {.interaction_class = fire, .period = 0.01, .deadline = 0.001, .worst_case_time = 0.003};
    GIVES(RTIC_E_NOT_SCHEDULABLE, rtic_describe_traffic, alice.rti, &shots);
    ERROR_MENTIONS(alice.rti, "Fire, as \"alice\" describes it, would miss its deadline of 1000 us by 2000 us");
    const double periods[] = {0, -1, 1e-7, 3601, NAN, INFINITY};
    for (size_t i = 0; i < sizeof periods / sizeof *periods; i++) {
        shots.period = periods[i];
        GIVES(RTIC_E_INVALID_ARGUMENT, rtic_describe_traffic, alice.rti, &shots);
        ERROR_MENTIONS(alice.rti, "period must be");
    }
    GIVES(RTIC_E_INVALID_ARGUMENT, rtic_withdraw_traffic, alice.rti,
          &(rtic_traffic){.interaction_class = fire, .object_class = tank});
    GIVES(RTIC_E_INVALID_ARGUMENT, rtic_describe_traffic, alice.rti, NULL);
    GIVES(RTIC_E_INVALID_ARGUMENT, rtic_query_schedule, alice.rti, NULL);
}

struct progress {
    int shots, shots_before_reflection;
};

static void count_shot(const rtic_interaction *shot, void *progress)
{
    (void)shot;
    ((struct progress *)progress)->shots++;
}

static void note_reflection(const rtic_reflection *reflection, void *context)
{
    (void)reflection;
    struct progress *progress = context;
    progress->shots_before_reflection = progress->shots;
}

static const rtic_callbacks counting = {.receive_interaction = count_shot, .reflect_attribute_values = note_reflection};

TEST(an_urgent_update_overtakes_a_backlog_that_ticks_then_bring)
{
    enum { SHOTS = 2000 };
    struct progress progress = {0, SHOTS};
    OK(rtic_describe_traffic, alice.rti, &(rtic_traffic){.object_class = tank, .period = 1, .worst_case_time = 0.001});
    rtic_object object = share_tank();
    OK(rtic_set_callbacks, bob.rti, &counting, &progress);
    for (int i = 0; i < SHOTS; i++)
        shoot("bulk", NULL);
    report(object, "urgent", NULL);
    OK(rtic_wait_until_handled, alice.rti);
    while (progress.shots < SHOTS)
        OK(rtic_tick, bob.rti, RTIC_FOREVER);
    ck_assert_int_lt(progress.shots_before_reflection, SHOTS / 10);
}

enum { FLOOD = 300 };

static void *flood_then_tick(void *rti)
{
    static const char text[100000];
    struct progress progress = {0};
    rtic_status status = rtic_set_callbacks(rti, &counting, &progress);
    for (int i = 0; i < FLOOD && status == RTIC_OK; i++)
        status = rtic_send_interaction(rti, fire, &(rtic_parameter_value){target, {text, sizeof text}}, 1, NULL);
    while (progress.shots < FLOOD && status == RTIC_OK)
        status = rtic_tick(rti, RTIC_FOREVER);
    return status == RTIC_OK ? rti : NULL;
}

TEST(two_that_flood_each_other_through_lanes_do_not_deadlock)
{
    for (int i = 0; i < 2; i++) {
        OK(rtic_publish_interaction_class, (i ? alice : bob).rti, fire);
        OK(rtic_subscribe_interaction_class, (i ? alice : bob).rti, fire, NULL);
    }
    pthread_t thread;
    void *result;
    ck_assert_int_eq(pthread_create(&thread, NULL, flood_then_tick, bob.rti), 0);
    ck_assert_ptr_nonnull(flood_then_tick(alice.rti));
    pthread_join(thread, &result);
    ck_assert_ptr_nonnull(result);
}
