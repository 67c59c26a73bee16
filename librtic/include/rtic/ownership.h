/* Ownership management (clause 7). Every `tag` may be NULL. Whoever owns HLAprivilegeToDeleteObject may delete.
 *
 * Values that wait to settle (see transportation.h) are sent before their attributes are given up. */
#ifndef RTIC_OWNERSHIP_H
#define RTIC_OWNERSHIP_H

#include <rtic/status.h>

RTIC_BEGIN_DECLARATIONS

/* Giving up */

/* The attributes are no longer this federate's, whether or not anyone takes them. */
RTIC_API rtic_status rtic_divest_unconditionally(rtic_connection *connection, rtic_object object,
                                                 const rtic_attribute *attributes, size_t attribute_count,
                                                 const rtic_bytes *tag);

/* Offers the attributes, and keeps them meanwhile. Once one has a taker, the request_divestiture_confirmation callback
 * asks for rtic_confirm_divestiture(), which hands it over. */
RTIC_API rtic_status rtic_negotiate_divestiture(rtic_connection *connection, rtic_object object,
                                                const rtic_attribute *attributes, size_t attribute_count,
                                                const rtic_bytes *tag);
RTIC_API rtic_status rtic_confirm_divestiture(rtic_connection *connection, rtic_object object,
                                              const rtic_attribute *attributes, size_t attribute_count,
                                              const rtic_bytes *tag);
RTIC_API rtic_status rtic_cancel_divestiture(rtic_connection *connection, rtic_object object,
                                             const rtic_attribute *attributes, size_t attribute_count);

/* These two answer the request_ownership_release callback. The first hands over those that another federate wants.
 * `*divested` is the caller's, to free(). It is NULL if there are none, and after a failure. */
RTIC_API rtic_status rtic_divest_if_wanted(rtic_connection *connection, rtic_object object,
                                           const rtic_attribute *attributes, size_t attribute_count,
                                           const rtic_bytes *tag, rtic_attribute **divested, size_t *divested_count);
RTIC_API rtic_status rtic_deny_release(rtic_connection *connection, rtic_object object,
                                       const rtic_attribute *attributes, size_t attribute_count, const rtic_bytes *tag);

/* Taking over */

/* Both are answered by the ownership_acquired or ownership_unavailable callback. Only the first asks an owner. */
RTIC_API rtic_status rtic_acquire_ownership(rtic_connection *connection, rtic_object object,
                                            const rtic_attribute *attributes, size_t attribute_count,
                                            const rtic_bytes *tag);
RTIC_API rtic_status rtic_acquire_ownership_if_available(rtic_connection *connection, rtic_object object,
                                                         const rtic_attribute *attributes, size_t attribute_count,
                                                         const rtic_bytes *tag);
/* Answered by the acquisition_cancelled callback or, if it is too late, by ownership_acquired. */
RTIC_API rtic_status rtic_cancel_acquisition(rtic_connection *connection, rtic_object object,
                                             const rtic_attribute *attributes, size_t attribute_count);

/* Asking */

/* Answered by the report_ownership callback, once for each owner. */
RTIC_API rtic_status rtic_query_ownership(rtic_connection *connection, rtic_object object,
                                          const rtic_attribute *attributes, size_t attribute_count);
/* By this federate. */
RTIC_API rtic_status rtic_is_attribute_owned(rtic_connection *connection, rtic_object object, rtic_attribute attribute,
                                             bool *owned);

RTIC_END_DECLARATIONS

#endif
