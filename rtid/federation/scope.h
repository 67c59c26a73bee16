/* Which attributes of which objects a federate has in scope, and so what it discovers.
 *
 * A constrained federate sees every region as it is at the federate's own logical time. A change ahead of it puts a
 * check into its inbox, so discoveries and advisories come at the same point among its messages in every run. An
 * unconstrained federate sees each region as it is at its owner's time. A check only compares the truth with what the
 * federate has been told, so one too many does no harm. */
#ifndef RTID_FEDERATION_SCOPE_H
#define RTID_FEDERATION_SCOPE_H

#include "rtid/federation/object.h"

/* Checks as of `at`, which the federate has reached. */
void scope_check(struct federate *federate, struct object *object, time_bound at);
/* Checks when the federate reaches `time`, if that could tell it anything. If it is there already, the check waits
 * for scope_run_due_checks(), so that several objects come in the same order however they were found. */
void scope_check_at(struct federate *federate, struct object *object, logical_time time);
void scope_run_due_checks(struct federate *federate);

/* After a change in the object's owners or update regions. */
void scope_review_object(struct federation *federation, struct object *object);
/* After a change in the federate's subscription to the class. Subclasses are included. */
void scope_review_class(struct federate *federate, const struct fom_class *class);
/* After the federate has become constrained, or ceased to be. */
void scope_review_federate(struct federate *federate);

/* Whether the federate knows the object, and has not come to its end by `at`. */
bool scope_knows(const struct federate *federate, const struct object *object, time_bound at);
/* Has the federate discover the object, if need be, for a reflection at `at`. Returns whether it now knows it. */
bool scope_introduce(struct federate *federate, struct object *object, time_bound at);

/* Takes everything out of scope, without telling the federate. */
void scope_clear(struct federate *federate, struct knowledge *knowledge);

/* Tells a federate that has just asked for scope advisories what is in scope already. */
void scope_announce(struct federate *federate);

/* Until the first advisory is asked for, only discovery is worked out. */
void scope_start_tracking(struct federation *federation);

#endif
