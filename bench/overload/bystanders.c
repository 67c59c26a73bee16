#include "bench/overload/bystanders.h"

#include "scenarios/common/run.h"

enum { ROUND_TRIPS = 301, VALUE_SIZE = 64, PATIENCE_SECONDS = 10 };

struct bystanders bystanders_start(const char *address)
{
    struct bystanders bystanders;
    for (size_t i = 0; i < COUNT_OF(bystanders.guests); i++) {
        struct guest *guest = &bystanders.guests[i];
        *guest = guest_connect(address, false);
        if (i == 0)
            guest_create(guest, "bystanders", NULL);
        guest_join(guest, "bystanders");
        guest_subscribe(guest);
        bystanders.objects[i] = guest_register(guest);
    }
    for (size_t i = 0; i < COUNT_OF(bystanders.guests); i++) {
        const struct guest *guest = &bystanders.guests[i];
        guest_must(guest, rtic_wait_until_handled(guest->rti));
        guest_must(guest, rtic_tick(guest->rti, 0));
    }
    return bystanders;
}

void bystanders_leave(const struct bystanders *bystanders)
{
    for (size_t i = 0; i < COUNT_OF(bystanders->guests); i++)
        guest_leave(&bystanders->guests[i]);
}

static double time_round_trip(const struct bystanders *bystanders)
{
    static const uint8_t value[VALUE_SIZE];
    double start = seconds_now();
    for (size_t i = 0; i < COUNT_OF(bystanders->guests); i++) {
        const struct guest *from = &bystanders->guests[i], *to = &bystanders->guests[1 - i];
        uint64_t before = rtic_callback_count(to->rti);
        guest_must(from, guest_update(from, bystanders->objects[i], (rtic_bytes){value, sizeof value}, rtic_no_time()));
        while (rtic_callback_count(to->rti) == before) {
            if (seconds_now() > start + PATIENCE_SECONDS)
                run_fail("the other federation has stood still for %d s", PATIENCE_SECONDS);
            guest_must(to, rtic_tick(to->rti, PATIENCE_SECONDS));
        }
    }
    return seconds_now() - start;
}

double bystanders_compare(const struct bystanders *tested, const struct bystanders *control)
{
    double times[ROUND_TRIPS], control_times[ROUND_TRIPS];
    for (size_t i = 0; i < ROUND_TRIPS; i++) {
        times[i] = time_round_trip(tested);
        control_times[i] = time_round_trip(control);
    }
    return sort_for_median(times, ROUND_TRIPS) / sort_for_median(control_times, ROUND_TRIPS);
}
