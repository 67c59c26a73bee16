/* The calls that send messages: updates, interactions and deletions, with and without a time. */
#include "rtid/federation/sending.h"
#include "proto/values.h"
#include "rtid/services/region_arguments.h"

enum { SMALLEST_ENTRY = 2 + 2 + BOXED_HANDLE_SIZE };

static bool read_values(struct call *call, const struct fom_class *class, byte_span values, struct dispatch *dispatch)
{
    uint32_t *handles = call_alloc(call, values.len / SMALLEST_ENTRY, sizeof *handles);
    dispatch->values = values;
    dispatch->handles = handles;
    while (values.len > 0) {
        struct handle_value entry;
        if (!values_take(&values, &entry))
            return refuse(call, E_RTI_INTERNAL_ERROR, "the map of values is not encoded as the protocol says");
        if (!check_member(call, class, entry.handle))
            return false;
        handles[dispatch->value_count++] = entry.handle;
    }
    return true;
}

static uint32_t free_serial(const struct federate *sender)
{
    uint32_t serial = sender->last_serial + 1;
    while (serial == 0 || map_get(&sender->retractable, serial))
        serial++;
    return serial;
}

static bool read_stamp(struct call *call, byte_span time, uint32_t chosen_serial, struct dispatch *dispatch)
{
    dispatch->timed = true;
    dispatch->serial = chosen_serial ? chosen_serial : free_serial(call->federate);
    if (chosen_serial && map_get(&call->federate->retractable, dispatch->serial))
        return refuse(call, E_RTI_INTERNAL_ERROR, "retraction serial number %u is in use", dispatch->serial);
    return read_time(call, time, &dispatch->time);
}

/* For a message that will go in timestamp order. */
static bool check_stamp(struct call *call, logical_time time)
{
    const struct clock *clock = &call->federate->clock;
    time_bound bound = clock_send_bound(clock);
    if (closed_at(time) < bound)
        return refuse(call, E_INVALID_LOGICAL_TIME,
                      "timestamp %s is too early: at time %s with lookahead %s, \"%s\" can only send %s %s",
                      TIME_TEXT(call, time), TIME_TEXT(call, clock->requested), TIME_TEXT(call, clock->lookahead),
                      call->federate->name, bound & 1 ? "after" : "from", TIME_TEXT(call, bound_time(bound)));
    if (call->federation->settings.ddm_timing == DDM_BOUNDED && time > bound_time(bound))
        return refuse(call, E_INVALID_LOGICAL_TIME,
                      "timestamp %s is too late: with ddm-timing = bounded, \"%s\" cannot send beyond its time plus "
                      "its lookahead, %s",
                      TIME_TEXT(call, time), call->federate->name, TIME_TEXT(call, bound_time(bound)));
    return true;
}

static bool reply_sent(struct call *call, const struct dispatch *dispatch, bool in_timestamp_order)
{
    traffic_count(&call->federation->meter.sent, call->encoded_size);
    if (!dispatch->timed)
        return true;
    call->federate->last_serial = dispatch->serial;
    if (call->one_way)
        return true;
    Hla__Retraction retraction = HLA__RETRACTION__INIT;
    retraction.valid = in_timestamp_order;
    retraction.handle = BOXED_U64(retraction_handle(call->federate->handle, dispatch->serial));
    Hla__Sent result = HLA__SENT__INIT;
    result.retraction = &retraction;
    return reply(call, &result.base);
}

static bool update(struct call *call)
{
    const Hla__Send *arguments = call->arguments;
    struct dispatch dispatch = {.tag = arguments->tag};
    const struct knowledge *knowledge = read_object(call, arguments->subject);
    if (!knowledge || !read_values(call, knowledge->class, arguments->values, &dispatch))
        return false;
    if (call->number == CALL_UPDATE_ATTRIBUTE_VALUES_WITH_TIME &&
        !read_stamp(call, arguments->time, arguments->retraction, &dispatch))
        return false;
    bool in_timestamp_order = false;
    for (uint32_t i = 0; i < dispatch.value_count; i++) {
        if (!check_owned(call, knowledge->object, dispatch.handles[i]))
            return false;
        enum order_type order = object_attribute(knowledge->object, dispatch.handles[i])->order;
        in_timestamp_order |= goes_in_timestamp_order(call->federate, &dispatch, order);
    }
    if (in_timestamp_order && !check_stamp(call, dispatch.time))
        return false;
    send_update(call->federate, knowledge->object, &dispatch);
    return reply_sent(call, &dispatch, in_timestamp_order);
}

static bool interact(struct call *call, const Hla__SendWithRegions *arguments, bool timed, bool with_regions)
{
    struct dispatch dispatch = {.tag = arguments->tag};
    struct attributes_and_regions pair = {0};
    const struct publication *publication = read_publication(call, INTERACTION_CLASS, arguments->interaction_class);
    if (!publication || !read_values(call, publication->class, arguments->values, &dispatch) ||
        (timed && !read_stamp(call, arguments->time, arguments->retraction, &dispatch)) ||
        (with_regions && !read_interaction_regions(call, publication->class, arguments->regions, TO_USE, &pair)))
        return false;
    bool in_timestamp_order = goes_in_timestamp_order(call->federate, &dispatch, publication->order);
    if (in_timestamp_order && !check_stamp(call, dispatch.time))
        return false;
    /* An empty set of regions overlaps nothing, unlike no set at all. */
    if (!with_regions || pair.regions.count > 0)
        send_interaction(call->federate, publication, pair.regions.items, pair.regions.count, &dispatch);
    return reply_sent(call, &dispatch, in_timestamp_order);
}

static bool interact_plainly(struct call *call)
{
    const Hla__Send *arguments = call->arguments;
    const Hla__SendWithRegions general = {.interaction_class = arguments->subject,
                                          .values = arguments->values,
                                          .tag = arguments->tag,
                                          .time = arguments->time,
                                          .retraction = arguments->retraction};
    return interact(call, &general, call->number == CALL_SEND_INTERACTION_WITH_TIME, false);
}

static bool interact_with_regions(struct call *call)
{
    return interact(call, call->arguments, call->number == CALL_SEND_INTERACTION_WITH_REGIONS_AND_TIME, true);
}

static bool delete_object(struct call *call)
{
    const Hla__Delete *arguments = call->arguments;
    struct dispatch dispatch = {.tag = arguments->tag};
    const struct knowledge *knowledge = read_object(call, arguments->object);
    if (!knowledge || (call->number == CALL_DELETE_OBJECT_INSTANCE_WITH_TIME &&
                       !read_stamp(call, arguments->time, arguments->retraction, &dispatch)))
        return false;
    const struct instance_attribute *privilege = object_attribute(knowledge->object, FOM_PRIVILEGE_TO_DELETE);
    if (privilege->owner != call->federate->handle)
        return refuse(call, E_DELETE_PRIVILEGE_NOT_HELD, "\"%s\" does not own HLAprivilegeToDeleteObject of \"%s\"",
                      call->federate->name, object_name(knowledge->object));
    bool in_timestamp_order = goes_in_timestamp_order(call->federate, &dispatch, privilege->order);
    if (in_timestamp_order && !check_stamp(call, dispatch.time))
        return false;
    send_removal(call->federate, knowledge->object, &dispatch);
    return reply_sent(call, &dispatch, in_timestamp_order);
}

const struct service sending_services[] = {
    {CALL_UPDATE_ATTRIBUTE_VALUES, JOINED, update},
    {CALL_UPDATE_ATTRIBUTE_VALUES_WITH_TIME, JOINED, update},
    {CALL_SEND_INTERACTION, JOINED, interact_plainly},
    {CALL_SEND_INTERACTION_WITH_TIME, JOINED, interact_plainly},
    {CALL_SEND_INTERACTION_WITH_REGIONS, JOINED, interact_with_regions},
    {CALL_SEND_INTERACTION_WITH_REGIONS_AND_TIME, JOINED, interact_with_regions},
    {CALL_DELETE_OBJECT_INSTANCE, JOINED, delete_object},
    {CALL_DELETE_OBJECT_INSTANCE_WITH_TIME, JOINED, delete_object},
    {0},
};
