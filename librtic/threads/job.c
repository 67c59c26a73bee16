#include "librtic/threads/job.h"

#include <stdlib.h>

#include "librtic/urgency.h"

enum { HANDLE_BITS = 32, REMOVAL_RECEIVED_ORDER = 6 };

/* The fields that decide a callback's chains, apart from its subject, which is always the first. 0 for none. */
struct layout {
    bool has_subject;
    uint32_t sender, received_order;
};

static struct layout layout_of(uint32_t number)
{
    switch (number) {
    case CALLBACK_REFLECT_ATTRIBUTE_VALUES:
    case CALLBACK_REFLECT_ATTRIBUTE_VALUES_WITH_TIME:
        return (struct layout){true, 0, DELIVERY_RECEIVED_ORDER};
    case CALLBACK_RECEIVE_INTERACTION:
    case CALLBACK_RECEIVE_INTERACTION_WITH_TIME:
        return (struct layout){true, DELIVERY_PRODUCER, DELIVERY_RECEIVED_ORDER};
    case CALLBACK_REMOVE_OBJECT_INSTANCE:
    case CALLBACK_REMOVE_OBJECT_INSTANCE_WITH_TIME:
        return (struct layout){true, 0, REMOVAL_RECEIVED_ORDER};
    case CALLBACK_DISCOVER_OBJECT_INSTANCE:
    case CALLBACK_ATTRIBUTES_IN_SCOPE:
    case CALLBACK_ATTRIBUTES_OUT_OF_SCOPE:
    case CALLBACK_PROVIDE_ATTRIBUTE_VALUE_UPDATE:
    case CALLBACK_TURN_UPDATES_ON_FOR_OBJECT_INSTANCE:
    case CALLBACK_TURN_UPDATES_ON_FOR_OBJECT_INSTANCE_WITH_RATE:
    case CALLBACK_TURN_UPDATES_OFF_FOR_OBJECT_INSTANCE:
        return (struct layout){true, 0, 0};
    default:
        return (struct layout){false, 0, 0};
    }
}

/* A malformed callback may land in any chain. It loses the connection when its turn comes. */
static void classify(struct job *job, struct layout layout, byte_span rest)
{
    struct urgency urgency = {0};
    for (struct field field; rest.len > 0 && any_field_take(&rest, &field);) {
        if (field.number == DELIVERY_SUBJECT)
            job->subject |= unbox_handle(field.content);
        else if (field.number == layout.sender)
            job->subject |= (uint64_t)unbox_handle(field.content) << HANDLE_BITS;
        else if (field.number == layout.received_order)
            job->in_chain[TIMESTAMP_CHAIN] = field.value != 0;
        else
            urgency_take(&urgency, field);
    }
    job->barrier = false;
    job->in_chain[SUBJECT_CHAIN] = true;
    job->in_chain[CAUSAL_CHAIN] = urgency.causal;
    job->priority = urgency.priority;
    job->prioritized = urgency.prioritized;
}

struct job *job_new(const struct frame *frame, double arrived)
{
    struct job *job = malloc(sizeof *job + frame->header.size);
    if (!job)
        return NULL;
    *job = (struct job){.barrier = true, .arrived = arrived};
    span_copy(frame_header_write(job->frame, frame->header), frame->body);
    uint32_t number;
    byte_span arguments;
    if (frame->header.type == FRAME_CALLBACK && envelope_open(frame->body, &number, &arguments) &&
        layout_of(number).has_subject)
        classify(job, layout_of(number), arguments);
    return job;
}
