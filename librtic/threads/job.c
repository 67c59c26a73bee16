#include "librtic/threads/job.h"

#include <stdlib.h>

#include "librtic/urgency.h"

enum { HANDLE_BITS = 32 };

/* A directed interaction names its target after its class, and has its orders where a delivery has them. */
enum { DIRECTED_TARGET = DELIVERY_SUBJECT + 1 };

/* The fields that decide a callback's chains. 0 for none. */
struct layout {
    uint32_t subject, sender, received_order;
};

static struct layout layout_of(uint32_t number)
{
    switch (number) {
    case CALLBACK_REFLECT_ATTRIBUTE_VALUES:
    case CALLBACK_REFLECT_ATTRIBUTE_VALUES_WITH_TIME:
        return (struct layout){DELIVERY_SUBJECT, 0, DELIVERY_RECEIVED_ORDER};
    case CALLBACK_RECEIVE_INTERACTION:
    case CALLBACK_RECEIVE_INTERACTION_WITH_TIME:
        return (struct layout){DELIVERY_SUBJECT, DELIVERY_PRODUCER, DELIVERY_RECEIVED_ORDER};
    case CALLBACK_RECEIVE_DIRECTED_INTERACTION:
    case CALLBACK_RECEIVE_DIRECTED_INTERACTION_WITH_TIME:
        return (struct layout){DIRECTED_TARGET, 0, DELIVERY_RECEIVED_ORDER};
    case CALLBACK_REMOVE_OBJECT_INSTANCE:
    case CALLBACK_REMOVE_OBJECT_INSTANCE_WITH_TIME:
        return (struct layout){DELIVERY_SUBJECT, 0, REMOVAL_RECEIVED_ORDER};
    default:
        return (struct layout){is_notice_about_object(number) ? DELIVERY_SUBJECT : 0, 0, 0};
    }
}

/* A malformed callback may land in any chain. It loses the connection when its turn comes. */
static void classify(struct job *job, struct layout layout, byte_span arguments)
{
    struct urgency urgency = {0};
    for (struct field_reader reader = field_reader_of(arguments); field_pass_begins(&reader);) {
        byte_span boxed;
        uint32_t order;
        if (bytes_field_take(&reader, layout.subject, &boxed))
            job->subject |= unbox_handle(boxed);
        if (layout.sender && bytes_field_take(&reader, layout.sender, &boxed))
            job->subject |= (uint64_t)unbox_handle(boxed) << HANDLE_BITS;
        if (layout.received_order && number_field_take(&reader, layout.received_order, &order))
            job->in_chain[TIMESTAMP_CHAIN] = order != 0;
        urgency_take(&urgency, &reader);
        if (!field_pass_ends(&reader))
            break;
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
    if (frame->header.type != FRAME_CALLBACK || !envelope_open(frame->body, &number, &arguments))
        return job;
    struct layout layout = layout_of(number);
    if (layout.subject)
        classify(job, layout, arguments);
    return job;
}
