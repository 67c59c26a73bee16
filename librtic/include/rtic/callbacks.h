/* What rtid tells a federate. Callbacks run inside rtic_tick(), in the order that rtid sent them, or else as
 * threads.h says.
 *
 * An event, and all that it points to, belongs to librtic and lasts until the callback returns, even if that calls
 * services. Events grow at their end. No string in one is NULL. */
#ifndef RTIC_CALLBACKS_H
#define RTIC_CALLBACKS_H

#include <rtic/logical_time.h>
#include <rtic/status.h>

RTIC_BEGIN_DECLARATIONS

/* rtid has refused a one-way call. */
typedef struct rtic_refusal {
    rtic_status status;
    const char *service; /* the standard's name, such as "updateAttributeValues" */
    uint64_t call_id;    /* what rtic_last_call_id() gave after that call */
    const char *reason;
} rtic_refusal;

typedef struct rtic_reason_event {
    const char *reason;
} rtic_reason_event;

/* A federation and the name of its time type, or a federate and its type. */
typedef struct rtic_listing {
    const char *name;
    const char *type;
} rtic_listing;

typedef struct rtic_federations_report {
    const rtic_listing *federations;
    size_t federation_count;
} rtic_federations_report;

typedef struct rtic_members_report {
    const char *federation;
    bool exists;
    const rtic_listing *members;
    size_t member_count;
} rtic_members_report;

typedef enum rtic_registration_outcome {
    RTIC_POINT_REGISTERED = 0,
    RTIC_POINT_LABEL_NOT_UNIQUE = 1,
    RTIC_POINT_MEMBER_NOT_JOINED = 2,
} rtic_registration_outcome;

typedef struct rtic_point_registration {
    const char *label;
    rtic_registration_outcome outcome;
} rtic_point_registration;

typedef struct rtic_point_announcement {
    const char *label;
    rtic_bytes tag;
} rtic_point_announcement;

typedef struct rtic_synchronization {
    const char *label;
    const rtic_federate *failed; /* those that achieved the point unsuccessfully */
    size_t failed_count;
} rtic_synchronization;

typedef struct rtic_object_class_advisory {
    rtic_object_class object_class;
    bool relevant; /* start registration, or stop it */
} rtic_object_class_advisory;

typedef struct rtic_interaction_advisory {
    rtic_interaction_class interaction_class;
    bool relevant; /* turn interactions on, or off */
} rtic_interaction_advisory;

typedef struct rtic_attribute_advisory {
    rtic_object object;
    const rtic_attribute *attributes;
    size_t attribute_count;
    bool relevant;           /* in scope or out of it; turn updates on or off */
    const char *update_rate; /* with updates on, the highest that is subscribed with; else, or for no limit, empty */
} rtic_attribute_advisory;

typedef struct rtic_name_reservation {
    const char *const *names;
    size_t name_count;
    bool succeeded;
} rtic_name_reservation;

typedef struct rtic_discovery {
    rtic_object object;
    rtic_object_class object_class;
    const char *name;
    rtic_federate producer;
} rtic_discovery;

typedef struct rtic_conveyed_region {
    const rtic_range *ranges;
    size_t range_count;
} rtic_conveyed_region;

typedef struct rtic_reflection {
    rtic_object object;
    const rtic_attribute_value *values;
    size_t value_count;
    rtic_bytes tag;
    rtic_federate producer;
    rtic_time time; /* no time if it was sent without one */
    rtic_order sent_order, received_order;
    rtic_retraction retraction;
    rtic_transportation transportation;
    const rtic_conveyed_region *regions; /* the sender's, under RTIC_SWITCH_CONVEY_REGION_DESIGNATOR_SETS */
    size_t region_count;
    uint32_t priority; /* higher is more urgent; 0 in a federation without priorities */
} rtic_reflection;

/* See rtic_reflection. */
typedef struct rtic_interaction {
    rtic_interaction_class interaction_class;
    const rtic_parameter_value *values;
    size_t value_count;
    rtic_bytes tag;
    rtic_federate producer;
    rtic_time time;
    rtic_order sent_order, received_order;
    rtic_retraction retraction;
    rtic_transportation transportation;
    const rtic_conveyed_region *regions;
    size_t region_count;
    uint32_t priority;
} rtic_interaction;

/* See rtic_reflection. */
typedef struct rtic_removal {
    rtic_object object;
    rtic_bytes tag;
    rtic_federate producer;
    rtic_time time;
    rtic_order sent_order, received_order;
    rtic_retraction retraction;
    uint32_t priority;
} rtic_removal;

typedef struct rtic_update_request {
    rtic_object object;
    const rtic_attribute *attributes;
    size_t attribute_count;
    rtic_bytes tag;
} rtic_update_request;

typedef struct rtic_attribute_transportation {
    rtic_object object;
    const rtic_attribute *attributes; /* one, in a report */
    size_t attribute_count;
    rtic_transportation transportation;
} rtic_attribute_transportation;

typedef struct rtic_interaction_transportation {
    rtic_federate publisher;
    rtic_interaction_class interaction_class;
    rtic_transportation transportation;
} rtic_interaction_transportation;

typedef struct rtic_grant {
    rtic_time time;            /* the federate's logical time from now on */
    rtic_time optimistic_time; /* no time unless this answers rtic_flush_queue_request() */
} rtic_grant;

typedef struct rtic_retraction_request {
    rtic_retraction retraction;
} rtic_retraction_request;

/* An interaction that is directed at `object`. See rtic_reflection. */
typedef struct rtic_directed_interaction {
    rtic_interaction_class interaction_class;
    rtic_object object;
    const rtic_parameter_value *values;
    size_t value_count;
    rtic_bytes tag;
    rtic_federate producer;
    rtic_time time;
    rtic_order sent_order, received_order;
    rtic_retraction retraction;
    rtic_transportation transportation;
    uint32_t priority;
} rtic_directed_interaction;

typedef struct rtic_ownership_event {
    rtic_object object;
    const rtic_attribute *attributes;
    size_t attribute_count;
    rtic_bytes tag;
} rtic_ownership_event;

typedef enum rtic_ownership {
    RTIC_UNOWNED = 0,
    RTIC_OWNED_BY_FEDERATE = 1,
    RTIC_OWNED_BY_RTI = 2,
} rtic_ownership;

typedef struct rtic_ownership_report {
    rtic_object object;
    const rtic_attribute *attributes;
    size_t attribute_count;
    rtic_ownership ownership;
    rtic_federate owner; /* none unless a federate owns them */
} rtic_ownership_report;

typedef struct rtic_save_initiation {
    const char *label;
    rtic_time time; /* no time if it was requested without one */
} rtic_save_initiation;

typedef enum rtic_save_failure {
    RTIC_SAVE_RTI_UNABLE = 0,
    RTIC_SAVE_FEDERATE_REPORTED_FAILURE = 1,
    RTIC_SAVE_FEDERATE_RESIGNED = 2,
    RTIC_SAVE_RTI_DETECTED_FAILURE = 3,
    RTIC_SAVE_TIME_CANNOT_BE_HONORED = 4,
    RTIC_SAVE_ABORTED = 5,
} rtic_save_failure;

typedef struct rtic_save_outcome {
    bool succeeded;
    rtic_save_failure reason; /* unless it succeeded */
} rtic_save_outcome;

typedef enum rtic_save_status {
    RTIC_NO_SAVE_IN_PROGRESS = 0,
    RTIC_INSTRUCTED_TO_SAVE = 1,
    RTIC_SAVING = 2,
    RTIC_WAITING_FOR_FEDERATION_TO_SAVE = 3,
} rtic_save_status;

typedef struct rtic_federate_save_status {
    rtic_federate federate;
    rtic_save_status status;
} rtic_federate_save_status;

typedef struct rtic_save_report {
    const rtic_federate_save_status *federates;
    size_t federate_count;
} rtic_save_report;

typedef struct rtic_restore_answer {
    const char *label;
    bool succeeded;
} rtic_restore_answer;

typedef struct rtic_restore_beginning {
    rtic_federate federate; /* this one, as it is known until the restore has succeeded */
} rtic_restore_beginning;

/* The federate is to become the one that had this name and handle at the save. */
typedef struct rtic_restore_initiation {
    const char *label;
    const char *federate_name;
    rtic_federate federate;
} rtic_restore_initiation;

typedef enum rtic_restore_failure {
    RTIC_RESTORE_RTI_UNABLE = 0,
    RTIC_RESTORE_FEDERATE_REPORTED_FAILURE = 1,
    RTIC_RESTORE_FEDERATE_RESIGNED = 2,
    RTIC_RESTORE_RTI_DETECTED_FAILURE = 3,
    RTIC_RESTORE_ABORTED = 4,
} rtic_restore_failure;

typedef struct rtic_restore_outcome {
    bool succeeded;
    rtic_restore_failure reason; /* unless it succeeded */
} rtic_restore_outcome;

typedef enum rtic_restore_status {
    RTIC_NO_RESTORE_IN_PROGRESS = 0,
    RTIC_RESTORE_REQUEST_PENDING = 1,
    RTIC_WAITING_FOR_RESTORE_TO_BEGIN = 2,
    RTIC_PREPARED_TO_RESTORE = 3,
    RTIC_RESTORING = 4,
    RTIC_WAITING_FOR_FEDERATION_TO_RESTORE = 5,
} rtic_restore_status;

typedef struct rtic_federate_restore_status {
    rtic_federate before, after; /* its handles; `after` may be none */
    rtic_restore_status status;
} rtic_federate_restore_status;

typedef struct rtic_restore_report {
    const rtic_federate_restore_status *federates;
    size_t federate_count;
} rtic_restore_report;

/* Any slot may be NULL. A callback must return: no longjmp, and no C++ exception. */
typedef struct rtic_callbacks {
    /* If this is NULL, rtic_tick() returns the refusal instead. */
    void (*call_refused)(const rtic_refusal *event, void *context);
    /* Once, after every callback that had arrived before the loss. */
    void (*connection_lost)(const rtic_reason_event *event, void *context);

    void (*report_federations)(const rtic_federations_report *event, void *context);
    void (*report_federation_members)(const rtic_members_report *event, void *context);
    void (*federate_resigned)(const rtic_reason_event *event, void *context); /* by rtid, not by its own call */
    void (*synchronization_point_registration)(const rtic_point_registration *event, void *context);
    void (*announce_synchronization_point)(const rtic_point_announcement *event, void *context);
    void (*federation_synchronized)(const rtic_synchronization *event, void *context);

    void (*name_reservation)(const rtic_name_reservation *event, void *context);
    void (*discover_object)(const rtic_discovery *event, void *context);
    void (*reflect_attribute_values)(const rtic_reflection *event, void *context);
    void (*receive_interaction)(const rtic_interaction *event, void *context);
    void (*remove_object)(const rtic_removal *event, void *context);
    void (*provide_attribute_value_update)(const rtic_update_request *event, void *context);

    /* Each advisory has a switch; see support.h. */
    void (*object_class_relevance)(const rtic_object_class_advisory *event, void *context);
    void (*interaction_relevance)(const rtic_interaction_advisory *event, void *context);
    void (*attribute_relevance)(const rtic_attribute_advisory *event, void *context);
    void (*attribute_scope)(const rtic_attribute_advisory *event, void *context);

    void (*time_regulation_enabled)(const rtic_grant *event, void *context);
    void (*time_constrained_enabled)(const rtic_grant *event, void *context);
    void (*time_advance_grant)(const rtic_grant *event, void *context); /* for all five kinds of request */
    void (*request_retraction)(const rtic_retraction_request *event, void *context);

    void (*attribute_transportation_changed)(const rtic_attribute_transportation *event, void *context);
    void (*report_attribute_transportation)(const rtic_attribute_transportation *event, void *context);
    void (*interaction_transportation_changed)(const rtic_interaction_transportation *event, void *context);
    void (*report_interaction_transportation)(const rtic_interaction_transportation *event, void *context);

    void (*receive_directed_interaction)(const rtic_directed_interaction *event, void *context);

    /* See ownership.h. */
    void (*request_ownership_assumption)(const rtic_ownership_event *event, void *context); /* they are on offer */
    void (*request_divestiture_confirmation)(const rtic_ownership_event *event, void *context);
    void (*ownership_acquired)(const rtic_ownership_event *event, void *context);
    void (*ownership_unavailable)(const rtic_ownership_event *event, void *context);
    void (*request_ownership_release)(const rtic_ownership_event *event, void *context);
    void (*acquisition_cancelled)(const rtic_ownership_event *event, void *context);
    void (*report_ownership)(const rtic_ownership_report *event, void *context);

    /* See save_restore.h. */
    void (*initiate_save)(const rtic_save_initiation *event, void *context);
    void (*federation_saved)(const rtic_save_outcome *event, void *context); /* or not saved */
    void (*report_save_status)(const rtic_save_report *event, void *context);
    void (*restore_request_answered)(const rtic_restore_answer *event, void *context);
    void (*federation_restore_begun)(const rtic_restore_beginning *event, void *context);
    void (*initiate_restore)(const rtic_restore_initiation *event, void *context);
    void (*federation_restored)(const rtic_restore_outcome *event, void *context); /* or not restored */
    void (*report_restore_status)(const rtic_restore_report *event, void *context);
} rtic_callbacks;

RTIC_API rtic_status rtic_set_callbacks_sized(rtic_connection *connection, const rtic_callbacks *callbacks,
                                              size_t callbacks_size, void *context);

/* Copies the table, in place of the one before; NULL empties it. `context` stays the caller's, and is passed to every
 * callback. Works whether connected or not. In threaded mode it first waits for the callbacks that are running, unless
 * it is called from one. */
static inline rtic_status rtic_set_callbacks(rtic_connection *connection, const rtic_callbacks *callbacks,
                                             void *context)
{
    return rtic_set_callbacks_sized(connection, callbacks, sizeof *callbacks, context);
}

RTIC_END_DECLARATIONS

#endif
