/* The daemon's edge: the listening socket, the event loop and signals. */
#ifndef RTID_NET_SERVER_H
#define RTID_NET_SERVER_H

#include "rtid/config/config.h"

/* Serves until SIGTERM or SIGINT. Returns false, having said why, if it could not start. */
bool server_run(const struct config *config);

#endif
