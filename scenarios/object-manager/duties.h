/* What a manager does about each message. Whatever it sends has `time`, which may be no time. */
#ifndef SCENARIOS_OBJECT_MANAGER_DUTIES_H
#define SCENARIOS_OBJECT_MANAGER_DUTIES_H

#include "scenarios/object-manager/manager.h"

struct task {
    enum message message;
    rtic_federate sender;
    union {
        struct damage damage;
        struct static_object addition;
        struct cell_request request;
    };
};

void task_perform(struct manager *manager, const struct task *task, rtic_time time);

/* Counts a message that cannot be acted on, and reports the first few. */
void task_ignore(struct manager *manager, const struct task *task, const char *reason);

#endif
