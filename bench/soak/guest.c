#include "bench/soak/guest.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "scenarios/common/run.h"

enum { REGION_SIZE = 1000, PATIENCE_SECONDS = 30 };

extern const rtic_fom_module churn_fom;

static const char *forked_as;

bool guest_fork(struct child *child, const char *name)
{
    if (child_fork(child, name) < 0)
        run_fail("cannot start %s: %s", name, strerror(errno));
    if (child->pid == 0)
        forked_as = name;
    return child->pid == 0;
}

static _Noreturn void fail(const char *reason)
{
    if (!forked_as)
        run_fail("%s", reason);
    fprintf(stderr, "%s: %s\n", forked_as, reason);
    _exit(EXIT_FAILURE);
}

void guest_must(const struct guest *guest, rtic_status status)
{
    if (status != RTIC_OK)
        fail(rtic_error_text(guest->rti));
}

struct guest guest_connect(const char *address, bool datagrams)
{
    struct guest guest = {.rti = rtic_new()};
    guest_must(&guest, rtic_connect(guest.rti, address, &(rtic_connect_options){.no_datagrams = !datagrams}));
    return guest;
}

void guest_create(const struct guest *guest, const char *federation, const rtic_setting *setting)
{
    rtic_create_options options = {.time_type = RTIC_INTEGER64_TIME, .settings = setting, .setting_count = !!setting};
    guest_must(guest, rtic_create_federation(guest->rti, federation, &churn_fom, 1, &options));
}

void guest_join(struct guest *guest, const char *federation)
{
    guest_must(guest, rtic_join(guest->rti, federation, NULL, NULL));
    guest_must(guest, rtic_get_object_class_handle(guest->rti, "Thing", &guest->thing));
    guest_must(guest, rtic_get_attribute_handle(guest->rti, guest->thing, "step", &guest->step));
    guest_must(guest, rtic_get_dimension_handle(guest->rti, "x", &guest->axes[0]));
    guest_must(guest, rtic_get_dimension_handle(guest->rti, "y", &guest->axes[1]));
    guest_must(guest, rtic_publish_attributes(guest->rti, guest->thing, &guest->step, 1));
    guest_must(guest, rtic_create_region(guest->rti, guest->axes, COUNT_OF(guest->axes), &guest->region));
    guest_must(guest, guest_move(guest, 0, rtic_no_time()));
}

void guest_leave(const struct guest *guest)
{
    guest_must(guest, rtic_resign(guest->rti, RTIC_RESIGN_CANCEL_THEN_DELETE_THEN_DIVEST));
    rtic_free(guest->rti);
}

void guest_subscribe(const struct guest *guest)
{
    rtic_subscribe_options options = {.regions = &guest->region, .region_count = 1};
    guest_must(guest, rtic_subscribe_attributes(guest->rti, guest->thing, &guest->step, 1, &options));
}

void guest_regulate(const struct guest *guest)
{
    guest_must(guest, rtic_enable_time_regulation(guest->rti, rtic_integer_time(1)));
    guest_must(guest, rtic_wait_for_grant(guest->rti, PATIENCE_SECONDS));
}

void guest_constrain(const struct guest *guest)
{
    guest_must(guest, rtic_enable_time_constrained(guest->rti));
    guest_must(guest, rtic_wait_for_grant(guest->rti, PATIENCE_SECONDS));
}

void guest_use_datagrams(const struct guest *guest)
{
    rtic_transportation best_effort;
    guest_must(guest, rtic_get_transportation_handle(guest->rti, "HLAbestEffort", &best_effort));
    guest_must(guest,
               rtic_change_default_attribute_transportation(guest->rti, guest->thing, &guest->step, 1, best_effort));
    guest_register(guest);
    double deadline = seconds_now() + PATIENCE_SECONDS;
    while (rtic_best_effort_path(guest->rti) != RTIC_PATH_DATAGRAMS) {
        if (seconds_now() > deadline)
            fail("rtid gave no datagram path");
        guest_must(guest, rtic_tick(guest->rti, 0.001));
    }
}

rtic_object guest_register(const struct guest *guest)
{
    rtic_attribute_regions pair = {&guest->step, 1, &guest->region, 1};
    rtic_object object;
    guest_must(guest, rtic_register_object_with_regions(guest->rti, guest->thing, NULL, &pair, 1, &object));
    return object;
}

rtic_status guest_update(const struct guest *guest, rtic_object object, rtic_bytes value, rtic_time time)
{
    return rtic_update_attribute_values(guest->rti, object, &(rtic_attribute_value){guest->step, value}, 1,
                                        &(rtic_send_options){.time = time});
}

rtic_status guest_move(const struct guest *guest, uint32_t lower, rtic_time time)
{
    rtic_range ranges[] = {{guest->axes[0], lower, lower + REGION_SIZE}, {guest->axes[1], 0, REGION_SIZE}};
    return rtic_modify_regions(guest->rti, &(rtic_region_change){guest->region, ranges, COUNT_OF(ranges)}, 1, time);
}
