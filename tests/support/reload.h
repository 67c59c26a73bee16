/* A save and a restore that no federate notices, at any moment at all. */
#ifndef TESTS_SUPPORT_RELOAD_H
#define TESTS_SUPPORT_RELOAD_H

/* Replaces `world.federation` with what a save of it holds. */
void reload_federation(void);

#endif
