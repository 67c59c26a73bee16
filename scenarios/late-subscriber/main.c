/* Figure 3 of the paper "Synchronized Data Distribution Management in Distributed Simulations".
 *
 * Only the red tank regulates time, so nothing stops it from running ahead of the blue one. */
#include <inttypes.h>

#include "scenarios/common/run.h"

enum { RED, BLUE };
enum { MEETING_TIME = 10, LOOKAHEAD = 1 };
enum { RED_AT = 50, BLUE_BEFORE = 40, BLUE_AFTER = 44, SENSOR = 8 }; /* in km */

extern const rtic_fom_module two_tanks_fom;

struct tank {
    rtic_object_class tank_class;
    rtic_attribute kilometre;
    rtic_dimension road;
    int reports, true_reports; /* received */
};

static const struct program program = {
    .name = "late-subscriber",
    .description = "A red tank reports its position for time 10 before a blue tank, which lags, has moved its sensor\n"
                   "there. The report is lost with wall-clock DDM, and delivered with synchronized DDM.",
};

static rtic_range stretch(const struct tank *tank, uint32_t centre, uint32_t reach)
{
    return (rtic_range){tank->road, centre - reach, centre + reach + 1};
}

static void play_red(struct federate *self, const struct tank *tank)
{
    rtic_range place = stretch(tank, RED_AT, 0);
    must(self, rtic_publish_attributes(self->rti, tank->tank_class, &tank->kilometre, 1));
    rtic_object object =
        federate_new_object(self, tank->tank_class, NULL, tank->kilometre, federate_new_region(self, &place, 1));
    federate_regulate(self, LOOKAHEAD);
    federate_synchronize(self, "both are on the road");

    federate_advance(self, MEETING_TIME - LOOKAHEAD);
    uint8_t buffer[sizeof(int32_t)];
    rtic_writer writer = rtic_writer_into(buffer, sizeof buffer);
    rtic_write_int32_be(&writer, RED_AT);
    rtic_attribute_value value = {tank->kilometre, rtic_written(&writer)};
    rtic_send_options options = {.time = rtic_integer_time(MEETING_TIME)};
    must(self, rtic_update_attribute_values(self->rti, object, &value, 1, &options));
    federate_advance(self, MEETING_TIME);
    printf("  Red runs ahead. It reports \"km %d\" for time %d, and reaches time %d.\n", RED_AT, MEETING_TIME,
           MEETING_TIME);
    federate_synchronize(self, "red has reported");
}

static void on_reflection(const rtic_reflection *event, void *context)
{
    struct tank *tank = ((struct federate *)context)->state;
    rtic_reader reader = rtic_reader_of(event->value_count == 1 ? event->values[0].value : (rtic_bytes){0});
    int32_t kilometre = rtic_read_int32_be(&reader);
    int64_t time = rtic_time_as_integer(event->time);
    printf("  Blue receives red's report: \"km %" PRId32 "\" for time %" PRId64 ".\n", kilometre, time);
    tank->reports++;
    tank->true_reports += kilometre == RED_AT && time == MEETING_TIME;
}

static void play_blue(struct federate *self, const struct tank *tank)
{
    federate_set_callbacks(self, &(rtic_callbacks){.reflect_attribute_values = on_reflection});
    federate_constrain(self);
    rtic_range view = stretch(tank, BLUE_BEFORE, SENSOR);
    rtic_region sensor = federate_new_region(self, &view, 1);
    rtic_subscribe_options options = {.regions = &sensor, .region_count = 1};
    must(self, rtic_subscribe_attributes(self->rti, tank->tank_class, &tank->kilometre, 1, &options));
    printf("  Blue is at km %d and sees %d km. Red, at km %d, is out of its sight.\n", BLUE_BEFORE, SENSOR, RED_AT);
    federate_synchronize(self, "both are on the road");
    federate_synchronize(self, "red has reported");

    federate_advance(self, MEETING_TIME - 1);
    view = stretch(tank, BLUE_AFTER, SENSOR);
    rtic_region_change change = {sensor, &view, 1};
    must(self, rtic_modify_regions(self->rti, &change, 1, rtic_integer_time(MEETING_TIME)));
    printf("  Only now does blue reach time %d. It moves to km %d as of time %d, which brings red into sight.\n",
           MEETING_TIME - 1, BLUE_AFTER, MEETING_TIME);
    federate_advance(self, MEETING_TIME);
    printf("  Blue reaches time %d %s.\n", MEETING_TIME,
           tank->reports > 0 ? "and knows where red is" : "and has heard nothing: the report is lost");
    federate_set_callbacks(self, &(rtic_callbacks){0});
}

/* Returns what blue received. */
static json_t *play(struct federate *self)
{
    struct tank tank = {.tank_class = federate_object_class(self, "Tank"), .road = federate_dimension(self, "road")};
    tank.kilometre = federate_attribute(self, tank.tank_class, "kilometre");
    self->state = &tank;
    if (self->index == RED)
        play_red(self, &tank);
    else
        play_blue(self, &tank);
    self->state = NULL;
    json_t *both = federate_gather(self, json_pack("{si si}", "delivered", tank.reports, "correct", tank.true_reports));
    json_t *blue = json_incref(json_array_get(both, BLUE));
    json_decref(both);
    return blue;
}

static json_t *tell_story(const char *ddm_timing, const char *meaning)
{
    static const char *const names[] = {[RED] = "red", [BLUE] = "blue"};
    printf("With %s DDM, %s:\n", ddm_timing, meaning);
    return run_federation(&(struct federation_plan){.fom = &two_tanks_fom,
                                                    .settings = &(rtic_setting){"ddm-timing", ddm_timing},
                                                    .setting_count = 1,
                                                    .names = names,
                                                    .federate_count = COUNT_OF(names),
                                                    .play = play});
}

int main(int argc, char **argv)
{
    (void)argc;
    run_begin(&program, argv);
    json_t *wall_clock = tell_story("wall-clock", "a region changes at the moment when rtid hears of it");
    putchar('\n');
    json_t *synchronized = tell_story("synchronized", "a region changes at a logical time");

    bool lost = json_count(wall_clock, "delivered") == 0;
    bool delivered = json_count(synchronized, "delivered") == 1 && json_count(synchronized, "correct") == 1;
    if (lost && delivered)
        puts("\nCheck passed: the same calls in the same order lost the report, and then delivered it.");
    else
        puts(
            "\nCheck FAILED: the report should be lost with wall-clock DDM, and delivered once with synchronized DDM.");
    return run_end(
        json_pack("{sb so so}", "ok", lost && delivered, "wall-clock", wall_clock, "synchronized", synchronized));
}
