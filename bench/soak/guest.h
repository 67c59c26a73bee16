/* A federate with the memory benchmark's FOM. Unlike those of federate.h it may come and go alone, and a process may
 * have several. A failure ends the process. */
#ifndef BENCH_SOAK_GUEST_H
#define BENCH_SOAK_GUEST_H

#include <rtic/rtic.h>

#include "scenarios/common/children.h"

struct guest {
    rtic_connection *rti;
    rtic_object_class thing;
    rtic_attribute step;
    rtic_dimension axes[2];
    rtic_region region; /* all guests' regions overlap */
};

/* As child_fork(), but a failure fails the run. Returns true in the new process. */
bool guest_fork(struct child *child, const char *name);

void guest_must(const struct guest *guest, rtic_status status);

struct guest guest_connect(const char *address, bool datagrams);

/* With integer time. `setting` may be NULL. */
void guest_create(const struct guest *guest, const char *federation, const rtic_setting *setting);

/* Also publishes, and makes the region. */
void guest_join(struct guest *guest, const char *federation);

/* Resigns and frees. */
void guest_leave(const struct guest *guest);

void guest_subscribe(const struct guest *guest);
void guest_regulate(const struct guest *guest); /* with a lookahead of 1 */
void guest_constrain(const struct guest *guest);

/* For the objects that it registers later. Waits for a datagram path. */
void guest_use_datagrams(const struct guest *guest);

rtic_object guest_register(const struct guest *guest);
rtic_status guest_update(const struct guest *guest, rtic_object object, rtic_bytes value, rtic_time time);
rtic_status guest_move(const struct guest *guest, uint32_t lower, rtic_time time);

#endif
