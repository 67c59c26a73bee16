/* What rtid was asked to do, by its flags and its configuration file. */
#ifndef RTID_CONFIG_CONFIG_H
#define RTID_CONFIG_CONFIG_H

#include <stdio.h>

#include "rtid/base/log.h"
#include "rtid/federation/executive_limits.h"
#include "rtid/federation/settings.h"

#define MONITOR_PORT 15166

struct endpoint {
    char *host; /* an IPv6 address has no brackets */
    uint16_t port;
};

struct config {
    struct endpoint listen, tls_listen;              /* the second may have no host */
    char *tls_certificate, *tls_key, *password_file; /* paths, or NULL */
    struct limits limits;
    struct endpoint http; /* has no host if there is no monitor */
    bool shows_status;    /* of the rtid at `http`, and does not serve */
    bool traces;
    bool datagrams;
    char *nats, *nats_credentials;      /* or NULL. The address may hold a password */
    char *state_dir;                    /* the folder for federation saves, or NULL */
    VEC(const char *) modules_to_check; /* borrowed from the arguments; with any, rtid does not serve */
    enum log_level log_level;
    struct federation_presets federations;
};

enum config_outcome {
    CONFIG_RUN,
    CONFIG_DONE, /* the help or the version was written to `out` */
    CONFIG_BAD,  /* the reason was written to `err` */
};

/* Only CONFIG_RUN leaves anything to free, but config_free is safe after any outcome. */
enum config_outcome config_read(struct config *config, int argc, char **argv, FILE *out, FILE *err);
void config_free(struct config *config);

/* Borrows the host. */
struct endpoint config_tls_endpoint(const struct config *config);

#endif
