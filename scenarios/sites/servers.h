/* A real NATS hub and two leaves, on free ports of the loopback interface. None outlives this process. */
#ifndef SCENARIOS_SITES_SERVERS_H
#define SCENARIOS_SITES_SERVERS_H

#include "scenarios/common/children.h"

enum server { HUB, EAST, WEST, SERVERS };

/* `client_settings` are added to each server's configuration. */
void servers_start(const char *client_settings);
/* Also removes their folder. */
void servers_stop(void);

/* One of them, always on the same ports. Returns once it listens. */
void server_start(enum server server);
void server_kill(enum server server);
pid_t server_pid(enum server server);

/* HOST:PORT, for clients. */
const char *server_address(enum server server);
/* What its monitoring endpoint says at `path`, such as "/leafz". A new value. */
json_t *server_report(enum server server, const char *path);
/* The messages that have come to a leaf from the hub, not counting rtid's probes. */
json_int_t server_updates_received(enum server leaf);

/* Writes a file in their folder. Returns its path. */
struct sentence servers_write_file(const char *name, const char *text);

#endif
