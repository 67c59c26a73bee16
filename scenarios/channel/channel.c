/* channel ADDRESS FOM. A ship sails down a channel, and a lookout sees part of it. docs/tutorial.md explains. */
#include <err.h>
#include <rtic/rtic.h>
#include <stdio.h>

enum { HOURS = 9, KM_PER_HOUR = 10 };

struct federate {
    rtic_connection *rti;
    rtic_object_class ship;
    rtic_attribute position;
    rtic_dimension km;
    rtic_region region;
};

static void check(const struct federate *self, rtic_status status)
{
    if (status != RTIC_OK && status != RTIC_E_FEDERATION_EXECUTION_ALREADY_EXISTS)
        errx(1, "%s", rtic_error_text(self->rti));
}

static struct federate join(const char *address, const char *fom, const char *name)
{
    struct federate self = {.rti = rtic_new()};
    check(&self, rtic_connect(self.rti, address, NULL));
    check(&self, rtic_create_federation(self.rti, "Channel", &(rtic_fom_module){.path = fom}, 1, NULL));
    check(&self, rtic_join(self.rti, "Channel", name, NULL));
    check(&self, rtic_get_object_class_handle(self.rti, "Ship", &self.ship));
    check(&self, rtic_get_attribute_handle(self.rti, self.ship, "position", &self.position));
    check(&self, rtic_get_dimension_handle(self.rti, "km", &self.km));
    check(&self, rtic_create_region(self.rti, &self.km, 1, &self.region));
    return self;
}

static void cover(const struct federate *self, uint32_t lower, uint32_t upper, rtic_time from)
{
    rtic_region_change change = {self->region, &(rtic_range){self->km, lower, upper}, 1};
    check(self, rtic_modify_regions(self->rti, &change, 1, from));
}

static void advance(const struct federate *self, int hour)
{
    check(self, rtic_time_advance_request(self->rti, rtic_float_time(hour)));
    check(self, rtic_wait_for_grant(self->rti, RTIC_FOREVER));
}

static void sail(const struct federate *self)
{
    rtic_object ship;
    cover(self, 0, 1, rtic_no_time());
    check(self, rtic_publish_attributes(self->rti, self->ship, &self->position, 1));
    rtic_attribute_regions pair = {&self->position, 1, &self->region, 1};
    check(self, rtic_register_object_with_regions(self->rti, self->ship, NULL, &pair, 1, &ship));
    check(self, rtic_enable_time_regulation(self->rti, rtic_float_time(1)));
    check(self, rtic_wait_for_grant(self->rti, RTIC_FOREVER));
    for (int hour = 1; hour <= HOURS; hour++) {
        uint32_t km = (uint32_t)hour * KM_PER_HOUR;
        uint8_t room[sizeof km];
        rtic_writer writer = rtic_writer_into(room, sizeof room);
        rtic_write_int32_be(&writer, (int32_t)km);
        rtic_attribute_value value = {self->position, rtic_written(&writer)};
        rtic_send_options options = {.time = rtic_float_time(hour)};
        cover(self, km, km + 1, options.time);
        check(self, rtic_update_attribute_values(self->rti, ship, &value, 1, &options));
        advance(self, hour);
    }
}

static void on_position(const rtic_reflection *event, void *context)
{
    (void)context;
    rtic_reader reader = rtic_reader_of(event->values[0].value);
    printf("Hour %g: a ship at km %d\n", rtic_time_as_float(event->time), rtic_read_int32_be(&reader));
}

static void take_post(const struct federate *self)
{
    check(self, rtic_set_callbacks(self->rti, &(rtic_callbacks){.reflect_attribute_values = on_position}, NULL));
    cover(self, 20, 40, rtic_no_time());
    rtic_subscribe_options options = {.regions = &self->region, .region_count = 1};
    check(self, rtic_subscribe_attributes(self->rti, self->ship, &self->position, 1, &options));
    check(self, rtic_enable_time_constrained(self->rti));
    check(self, rtic_wait_for_grant(self->rti, RTIC_FOREVER));
}

static void watch(const struct federate *self)
{
    advance(self, 4);
    cover(self, 50, 90, rtic_float_time(7));
    advance(self, HOURS);
}

int main(int argc, char **argv)
{
    if (argc != 3)
        errx(1, "usage: channel HOST:PORT FOM");
    struct federate lookout = join(argv[1], argv[2], "lookout"), ship = join(argv[1], argv[2], "ship");
    take_post(&lookout);
    sail(&ship);
    watch(&lookout);
    check(&ship, rtic_resign(ship.rti, RTIC_RESIGN_DELETE_OBJECTS));
    check(&lookout, rtic_resign(lookout.rti, RTIC_RESIGN_NO_ACTION));
    check(&lookout, rtic_destroy_federation(lookout.rti, "Channel"));
    rtic_free(ship.rti);
    rtic_free(lookout.rti);
}
