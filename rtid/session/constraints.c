#include "rtid/session/constraints.h"

#include "proto/layouts.h"
#include "proto/values.h"

enum subject_kind { OF_OBJECT, OF_INTERACTION_CLASS, OF_OBJECT_NAME, OF_TIME, SUBJECT_KINDS };

static void begin(struct constraints *constraints, enum precedence precedence)
{
    constraints->precedence = precedence;
    constraints->claims.count = constraints->prerequisites.count = 0;
}

static void claim(struct constraints *constraints, enum subject_kind kind, uint64_t which, uint32_t part)
{
    vec_push(&constraints->claims, (struct claim){which * SUBJECT_KINDS + kind, part});
}

static uint32_t object_of(const struct parcel *parcel)
{
    return unbox_handle(field_find(parcel->arguments, DELIVERY_SUBJECT));
}

static void claim_attributes(struct constraints *constraints, const struct parcel *parcel)
{
    uint32_t object = object_of(parcel);
    struct handle_value entry;
    for (byte_span rest = field_find(parcel->arguments, DELIVERY_VALUES); rest.len > 0 && values_take(&rest, &entry);)
        claim(constraints, OF_OBJECT, object, entry.handle);
}

void constrain_delivery(struct constraints *constraints, const struct parcel *parcel, const struct passage *passage)
{
    begin(constraints, BY_CLAIMS);
    switch (parcel->number) {
    case CALLBACK_REFLECT_ATTRIBUTE_VALUES:
    case CALLBACK_REFLECT_ATTRIBUTE_VALUES_WITH_TIME:
        claim_attributes(constraints, parcel);
        break;
    case CALLBACK_REMOVE_OBJECT_INSTANCE:
    case CALLBACK_REMOVE_OBJECT_INSTANCE_WITH_TIME:
        claim(constraints, OF_OBJECT, object_of(parcel), 0);
        claim(constraints, OF_OBJECT_NAME, passage->removed_name, 0);
        break;
    case CALLBACK_RECEIVE_DIRECTED_INTERACTION:
    case CALLBACK_RECEIVE_DIRECTED_INTERACTION_WITH_TIME:
        claim(constraints, OF_OBJECT, unbox_handle(field_find(parcel->arguments, DIRECTED_OBJECT)), 0);
        claim(constraints, OF_INTERACTION_CLASS, passage->interaction_class, 0);
        break;
    default:
        claim(constraints, OF_INTERACTION_CLASS, passage->interaction_class, 0);
    }
    if (passage->timestamp_order)
        claim(constraints, OF_TIME, 0, 0);
    for (uint32_t i = 0; i < passage->prerequisite_count; i++)
        vec_push(&constraints->prerequisites, passage->prerequisites[i]);
}

/* An object that has taken over a name is discovered only after the removal of the one that had it. */
static void claim_name(struct constraints *constraints, const struct parcel *parcel)
{
    byte_span name = field_find(parcel->arguments, DISCOVERY_NAME);
    claim(constraints, OF_OBJECT_NAME, bytes_hash(name.data, name.len), 0);
}

void constrain_notice(struct constraints *constraints, const struct parcel *parcel, bool time_constrained)
{
    if (is_notice_about_object(parcel->number)) {
        begin(constraints, BY_CLAIMS);
        claim(constraints, OF_OBJECT, object_of(parcel), 0);
        if (parcel->number == CALLBACK_DISCOVER_OBJECT_INSTANCE)
            claim_name(constraints, parcel);
        if (time_constrained) /* they have their place in logical time, and runs must repeat */
            claim(constraints, OF_TIME, 0, 0);
        return;
    }
    switch (parcel->number) {
    case CALLBACK_TIME_ADVANCE_GRANT:
    case CALLBACK_FLUSH_QUEUE_GRANT:
    case CALLBACK_TIME_REGULATION_ENABLED:
    case CALLBACK_REQUEST_RETRACTION:
        begin(constraints, AFTER_ALL);
        claim(constraints, OF_TIME, 0, 0);
        return;
    case CALLBACK_REPORT_FEDERATION_EXECUTIONS:
    case CALLBACK_REPORT_FEDERATION_EXECUTION_MEMBERS:
    case CALLBACK_REPORT_FEDERATION_EXECUTION_DOES_NOT_EXIST:
    case CALLBACK_SYNCHRONIZATION_POINT_REGISTRATION_SUCCEEDED:
    case CALLBACK_SYNCHRONIZATION_POINT_REGISTRATION_FAILED:
    case CALLBACK_ANNOUNCE_SYNCHRONIZATION_POINT:
    case CALLBACK_START_REGISTRATION_FOR_OBJECT_CLASS:
    case CALLBACK_STOP_REGISTRATION_FOR_OBJECT_CLASS:
    case CALLBACK_TURN_INTERACTIONS_ON:
    case CALLBACK_TURN_INTERACTIONS_OFF:
    case CALLBACK_OBJECT_INSTANCE_NAME_RESERVATION_SUCCEEDED:
    case CALLBACK_OBJECT_INSTANCE_NAME_RESERVATION_FAILED:
    case CALLBACK_MULTIPLE_OBJECT_INSTANCE_NAME_RESERVATION_SUCCEEDED:
    case CALLBACK_MULTIPLE_OBJECT_INSTANCE_NAME_RESERVATION_FAILED:
        begin(constraints, AFTER_ALL);
        return;
    default:
        begin(constraints, FENCE);
    }
}
