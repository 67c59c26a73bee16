#include "bench/soak/visit.h"

#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

#include "bench/soak/guest.h"

enum { OBJECTS = 10, VALUE_SIZE = 256, LEAST_RESUMES = 2 };

void visit_play(const struct visit *visit)
{
    static const uint8_t filler[VALUE_SIZE];
    const rtic_bytes value = {filler, sizeof filler};
    struct guest guest = guest_connect(visit->address, visit->datagrams);
    guest_join(&guest, visit->federation);
    guest_constrain(&guest);
    guest_regulate(&guest);
    guest_subscribe(&guest);
    if (visit->datagrams)
        guest_use_datagrams(&guest);
    rtic_time soon = rtic_integer_time(rtic_granted_time(guest.rti).integer64 + 2);
    guest_must(&guest, guest_move(&guest, 1, soon));
    for (int i = 0; i < OBJECTS || (visit->fate == FATE_RESUMES && rtic_resume_count(guest.rti) < LEAST_RESUMES); i++) {
        rtic_object object = guest_register(&guest);
        guest_must(&guest, guest_update(&guest, object, value, soon));
        guest_must(&guest, guest_update(&guest, object, value, rtic_no_time()));
    }
    guest_must(&guest, rtic_wait_until_handled(guest.rti));
    guest_must(&guest, rtic_tick(guest.rti, 0));
    if (visit->fate == FATE_KILLED)
        raise(SIGKILL);
    guest_leave(&guest);
    _exit(EXIT_SUCCESS);
}
