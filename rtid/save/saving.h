/* The course of a save and of a restore. docs/save-restore.md is its manual. The calls have been checked.
 *
 * Every federate is told to save at one moment, when each constrained one has halted in an advance. From then on
 * nothing changes and nothing is delivered, so rtid's state is just what the federates had been told. */
#ifndef RTID_SAVE_SAVING_H
#define RTID_SAVE_SAVING_H

#include "rtid/federation/federate.h"

/* Replaces any that is pending. `time` may be NEVER. */
void saving_request(struct federation *federation, const char *label, logical_time time);
void saving_request_restore(struct federate *requester, const char *label);
void saving_report_save_status(struct federate *asker);
void saving_report_restore_status(struct federate *asker);

/* These are for whichever of the two is in progress. */
void saving_complete(struct federate *federate, bool successfully);
void saving_abort(struct federate *federate);
/* Comes before every resignation. The caller settles time afterwards. */
void saving_interrupt(struct federate *resigner);

/* Returns whether a save goes on without the federate. If so, the federate resigns when that has ended. */
bool saving_outlasts(struct federate *lost);

/* Begins or ends what is due. Follows anything but a plain send, once nothing refers to the federation or to its
 * federates any more: a restore frees them. Returns the federation that goes on. */
struct federation *saving_follow(struct federation *federation);

#endif
