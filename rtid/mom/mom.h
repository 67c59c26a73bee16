/* The management object model: what the RTI tells federates about their federation. docs/management.md is its manual.
 *
 * Its objects come into being when somebody first subscribes to them, so other federations pay nothing for them. */
#ifndef RTID_MOM_MOM_H
#define RTID_MOM_MOM_H

#include "rtid/mom/parameters.h"

/* Brings the objects up to date, answers requests for their values, and reports callbacks. Follows anything that may
 * have changed a federate; after a plain send it is needed only if mom_is_at_work(). */
void mom_follow(struct federation *federation);

static inline bool mom_is_at_work(const struct federation *federation)
{
    return federation->management.reported_federates > 0 || federation->management.requests.count > 0;
}

/* For a restored federation, whose objects had last said what is now so. */
void mom_resume(struct federation *federation);

/* 0 turns the periodic updates of the federate's object off. */
void mom_set_report_period(struct federate *federate, uint32_t seconds);
/* Sends those that are due, and sets the executive's `next_report`. Not during a call. */
void mom_send_periodic_reports(struct executive *executive);

/* Answers one of the HLArequest interactions, named without its superclasses. Returns false for any other. */
bool mom_answer_request(struct request *request, const char *class_name);

/* A call as it ended. */
struct invocation {
    uint32_t number;
    byte_span arguments, result;
    enum exception exception;
    const char *details; /* of the exception */
};

/* As far as the federate's switches ask for it. */
void mom_report_call(struct federate *federate, const struct invocation *invocation);
void mom_report_callbacks(struct federate *federate);
/* Before it resigns. */
void mom_report_lost(struct federate *federate, const char *fault);
/* `about` is its subject, if it has one, or else its sender. */
void mom_report_fault(const struct request *request, const struct federate *about);

#endif
