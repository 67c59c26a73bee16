/* A manager's subscriptions. */
#ifndef SCENARIOS_OBJECT_MANAGER_LISTENING_H
#define SCENARIOS_OBJECT_MANAGER_LISTENING_H

#include "scenarios/object-manager/manager.h"

/* Subscribes in every group of which it manages a cell. Returns how many those are. */
uint32_t listen_to_own_groups(struct manager *manager);

#endif
