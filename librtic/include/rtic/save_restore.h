/* Saving and restoring a federation (clause 4). rtid keeps its own state, and each federate keeps its own.
 * Meanwhile most services are refused with RTIC_E_SAVE_IN_PROGRESS or RTIC_E_RESTORE_IN_PROGRESS. */
#ifndef RTIC_SAVE_RESTORE_H
#define RTIC_SAVE_RESTORE_H

#include <rtic/logical_time.h>
#include <rtic/status.h>

RTIC_BEGIN_DECLARATIONS

/* Causes the initiate_save callback at every federate: at `time` or, given rtic_no_time(), as soon as can be. One that
 * is time-constrained gets it only while it is advancing, and its request stays pending. */
RTIC_API rtic_status rtic_request_save(rtic_connection *connection, const char *label, rtic_time time);
/* A federate calls these before and after it saves its own state. The federation_saved callback ends the save. */
RTIC_API rtic_status rtic_save_begun(rtic_connection *connection);
RTIC_API rtic_status rtic_save_complete(rtic_connection *connection, bool successfully);
RTIC_API rtic_status rtic_abort_save(rtic_connection *connection);
/* Answered by the report_save_status callback. */
RTIC_API rtic_status rtic_query_save_status(rtic_connection *connection);

/* Answered by the restore_request_answered callback. Every federate then gets federation_restore_begun, and
 * initiate_restore. */
RTIC_API rtic_status rtic_request_restore(rtic_connection *connection, const char *label);
/* A federate calls this when it has restored its own state. The federation_restored callback ends the restore. From a
 * successful one on, rtic_joined_federate(), rtic_granted_time() and rtic_awaiting_grant() are as at the save. */
RTIC_API rtic_status rtic_restore_complete(rtic_connection *connection, bool successfully);
RTIC_API rtic_status rtic_abort_restore(rtic_connection *connection);
/* Answered by the report_restore_status callback. */
RTIC_API rtic_status rtic_query_restore_status(rtic_connection *connection);

RTIC_END_DECLARATIONS

#endif
