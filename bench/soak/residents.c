#include "bench/soak/residents.h"

#include "scenarios/common/run.h"

/* Long, so that they soon overtake whatever visitors have sent. */
enum { TIME_STEP = 1000 };

static void on_discovery(const rtic_discovery *event, void *context)
{
    struct residents *residents = context;
    residents->strangers += event->object.id != residents->objects[1].id;
}

static void on_removal(const rtic_removal *event, void *context)
{
    (void)event;
    ((struct residents *)context)->strangers--;
}

void residents_start(struct residents *residents)
{
    *residents = (struct residents){0};
    for (size_t i = 0; i < COUNT_OF(residents->guests); i++) {
        struct guest *guest = &residents->guests[i];
        *guest = guest_connect(run_rtid_address(), false);
        if (i == 0)
            guest_create(guest, LASTING_FEDERATION, NULL);
        guest_join(guest, LASTING_FEDERATION);
        guest_must(guest, rtic_enable_asynchronous_delivery(guest->rti));
        guest_constrain(guest);
        guest_regulate(guest);
        guest_subscribe(guest);
        residents->objects[i] = guest_register(guest);
    }
    rtic_callbacks callbacks = {.discover_object = on_discovery, .remove_object = on_removal};
    guest_must(residents->guests, rtic_set_callbacks(residents->guests[0].rti, &callbacks, residents));
}

void residents_chatter(const struct residents *residents)
{
    const rtic_bytes value = {&residents->steps, sizeof residents->steps};
    for (size_t i = 0; i < COUNT_OF(residents->guests); i++) {
        const struct guest *guest = &residents->guests[i];
        guest_must(guest, guest_update(guest, residents->objects[i], value, rtic_no_time()));
    }
}

void residents_step(struct residents *residents)
{
    const rtic_bytes value = {&residents->steps, sizeof residents->steps};
    for (size_t i = 0; i < COUNT_OF(residents->guests); i++) {
        const struct guest *guest = &residents->guests[i];
        guest_must(guest, rtic_tick(guest->rti, 0));
        if (rtic_awaiting_grant(guest->rti))
            continue;
        rtic_time next = rtic_integer_time(rtic_granted_time(guest->rti).integer64 + TIME_STEP);
        guest_must(guest, guest_update(guest, residents->objects[i], value, next));
        guest_must(guest, rtic_time_advance_request(guest->rti, next));
        residents->steps += i == 0;
    }
}

void residents_leave(struct residents *residents)
{
    for (size_t i = 0; i < COUNT_OF(residents->guests); i++)
        guest_leave(&residents->guests[i]);
}
