/* An rtid with a hub and two leaves, and federates on a map whose names would mean something in a subject. */
#ifndef TESTS_SITES_STAGE_H
#define TESTS_SITES_STAGE_H

#include "scenarios/sites/members.h"
#include "scenarios/sites/servers.h"
#include "tests/support/daemon.h"
#include "tests/support/suite.h"

extern const rtic_setting *stage_setting;

/* `flags` are rtid's, as for daemon_start(). */
void stage_start_rtid(const char *const *flags);
/* The servers, with no credentials, and rtid. */
void stage_open(void);
void stage_close(void);

/* Whether rtid has logged this. */
bool is_logged(const char *text);

struct member *join(void);
/* Returns once it listens there. */
struct member *join_at(enum server leaf, size_t attribute_count, int group);
bool is_in_state(const struct member *member, rtic_site_state state);
uint64_t counter_of(const struct member *member, const char *name);

/* Sends one update, and waits for it. Returns whether it came through the receiver's leaf. */
bool comes_through_nats(struct member *sender, rtic_object truck, struct member *receiver);

#endif
