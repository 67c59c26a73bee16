/* Hearing best-effort updates through the NATS leaf of the federate's own site; see docs/sites.md. */
#ifndef RTIC_SITES_H
#define RTIC_SITES_H

#include <rtic/status.h>

RTIC_BEGIN_DECLARATIONS

typedef struct rtic_site_options {
    const char *credentials_file; /* a NATS .creds file, or one line with USER:PASSWORD or a token */
} rtic_site_options;

RTIC_API rtic_status rtic_join_site_sized(rtic_connection *connection, const char *leaf_address,
                                          const rtic_site_options *options, size_t options_size);

/* Listens to the working set at this leaf, until a resignation or a restore. Call it after rtic_set_map_corners().
 * `leaf_address` is "HOST:PORT" or a URL, such as "nats://USER:PASSWORD@HOST:PORT".
 *
 * It fails with RTIC_E_CONNECTION_FAILED if the leaf cannot be reached or refuses the credentials, and with
 * RTIC_E_INVALID_ARGUMENT if librtic or rtid has no NATS. Everything then goes on coming from rtid. */
static inline rtic_status rtic_join_site(rtic_connection *connection, const char *leaf_address,
                                         const rtic_site_options *options)
{
    return rtic_join_site_sized(connection, leaf_address, options, sizeof *options);
}

typedef enum rtic_site_state {
    RTIC_SITE_NONE,        /* it has joined none */
    RTIC_SITE_FALLBACK,    /* it has yet to prove that it hears rtid through its leaf, or has ceased to */
    RTIC_SITE_CATCHING_UP, /* the groups that it has only just joined still come from rtid */
    RTIC_SITE_LISTENING,   /* its whole working set comes through its leaf */
} rtic_site_state;

/* Does not ask rtid. It changes as the federate ticks or makes calls. */
RTIC_API rtic_site_state rtic_get_site_state(const rtic_connection *connection);

RTIC_END_DECLARATIONS

#endif
