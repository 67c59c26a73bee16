/* librtic: the client library of rtid, a Run-Time Infrastructure for HLA (IEEE 1516).
 *
 * These rules hold for every function that does not say otherwise:
 * - It returns RTIC_OK or the reason for its failure, which rtic_error_text() explains.
 * - It waits for rtid's answer, unless it is marked "one-way" (see connection.h).
 * - It keeps no pointer that it is given. A name or array that it gives out is the caller's, to free().
 * - It may be called from a callback.
 * - An options pointer may be NULL, and a zeroed member asks for the default.
 * - Strings are UTF-8. Connections share nothing. One thread at a time may use one, except as threads.h says.
 *
 * Options grow at their end. A function that takes some is an inline one, which tells its `_sized` twin how large
 * they were when the caller was compiled. Only bindings for other languages call the twin. */
#ifndef RTIC_RTIC_H
#define RTIC_RTIC_H

#include <rtic/callbacks.h>
#include <rtic/connection.h>
#include <rtic/counters.h>
#include <rtic/declarations.h>
#include <rtic/encoding.h>
#include <rtic/federation.h>
#include <rtic/groups.h>
#include <rtic/logical_time.h>
#include <rtic/objects.h>
#include <rtic/ownership.h>
#include <rtic/regions.h>
#include <rtic/save_restore.h>
#include <rtic/scheduling.h>
#include <rtic/sites.h>
#include <rtic/status.h>
#include <rtic/support.h>
#include <rtic/threads.h>
#include <rtic/time_management.h>
#include <rtic/transportation.h>
#include <rtic/types.h>

#endif
