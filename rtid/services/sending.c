/* The calls that send messages: updates, interactions and deletions, with and without a time. */
#include "rtid/federation/sending.h"
#include "proto/layouts.h"
#include "proto/values.h"
#include "rtid/federation/directed.h"
#include "rtid/services/region_arguments.h"
#include "rtid/services/room.h"

enum { SMALLEST_ENTRY = 2 + 2 + BOXED_HANDLE_SIZE };

/* The parts that a call has besides its subject and tag. */
enum { WITH_VALUES = 1, WITH_REGIONS = 2, WITH_TARGET = 4 };

struct parts {
    byte_span subject, target, values, regions, tag, time;
    uint32_t serial, settles;
};

ALWAYS_INLINE bool read_parts(struct call *call, unsigned shape, struct parts *parts)
{
    const uint32_t target = SEND_SUBJECT + !!(shape & WITH_TARGET), values = target + !!(shape & WITH_VALUES);
    const uint32_t regions = values + !!(shape & WITH_REGIONS);
    *parts = (struct parts){0};
    for (struct field_reader reader = field_reader_of(call->encoded); field_pass_begins(&reader);) {
        bytes_field_take(&reader, SEND_SUBJECT, &parts->subject);
        if (shape & WITH_TARGET)
            bytes_field_take(&reader, target, &parts->target);
        if (shape & WITH_VALUES)
            bytes_field_take(&reader, values, &parts->values);
        if (shape & WITH_REGIONS)
            bytes_field_take(&reader, regions, &parts->regions);
        bytes_field_take(&reader, regions + 1, &parts->tag);
        bytes_field_take(&reader, regions + 2, &parts->time);
        number_field_take(&reader, SEND_RETRACTION, &parts->serial);
        number_field_take(&reader, SEND_SETTLES, &parts->settles);
        if (!field_pass_ends(&reader))
            return reject_as_malformed(call);
    }
    return true;
}

ALWAYS_INLINE bool read_values(struct call *call, const struct fom_class *class, byte_span values,
                               struct dispatch *dispatch)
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

static inline bool read_stamp(struct call *call, byte_span time, uint32_t chosen_serial, struct dispatch *dispatch)
{
    dispatch->timed = true;
    dispatch->serial = chosen_serial ? chosen_serial : free_serial(call->federate);
    if (chosen_serial && map_get(&call->federate->retractable, dispatch->serial))
        return refuse(call, E_RTI_INTERNAL_ERROR, "retraction serial number %u is in use", dispatch->serial);
    return read_time(call, time, &dispatch->time);
}

NEVER_INLINE bool refuse_stamp(struct call *call, logical_time time, time_bound bound)
{
    const struct clock *clock = &call->federate->clock;
    if (closed_at(time) < bound)
        return refuse(call, E_INVALID_LOGICAL_TIME,
                      "timestamp %s is too early: at time %s with lookahead %s, \"%s\" can only send %s %s",
                      TIME_TEXT(call, time), TIME_TEXT(call, clock->requested), TIME_TEXT(call, clock->lookahead),
                      call->federate->name, bound & 1 ? "after" : "from", TIME_TEXT(call, bound_time(bound)));
    return refuse(call, E_INVALID_LOGICAL_TIME,
                  "timestamp %s is too late: with ddm-timing = bounded, \"%s\" cannot send beyond its time plus "
                  "its lookahead, %s",
                  TIME_TEXT(call, time), call->federate->name, TIME_TEXT(call, bound_time(bound)));
}

/* For a message that will go in timestamp order. */
static inline bool check_stamp(struct call *call, logical_time time)
{
    time_bound bound = clock_send_bound(&call->federate->clock);
    bool too_late = call->federation->settings.ddm_timing == DDM_BOUNDED && time > bound_time(bound);
    return (closed_at(time) >= bound && !too_late) || refuse_stamp(call, time, bound);
}

static inline bool may_send(struct call *call, const struct fom_class *class, const struct dispatch *dispatch,
                            bool in_timestamp_order)
{
    return (!in_timestamp_order || check_stamp(call, dispatch->time)) &&
           check_room_to_queue(call, class, in_timestamp_order);
}

NEVER_INLINE bool reply_retraction(struct call *call, const struct dispatch *dispatch, bool in_timestamp_order)
{
    Hla__Retraction retraction = HLA__RETRACTION__INIT;
    retraction.valid = in_timestamp_order;
    byte_span handle = BOXED_U64(retraction_handle(call->federate->handle, dispatch->serial));
    if (in_timestamp_order) /* the stock C++ client ignores `valid`, and takes any handle to be so */
        retraction.handle = handle;
    Hla__Sent result = HLA__SENT__INIT;
    result.retraction = &retraction;
    return reply(call, &result.base);
}

static inline bool reply_sent(struct call *call, const struct dispatch *dispatch, bool in_timestamp_order)
{
    traffic_count(&call->federation->meter.sent, call->encoded.len);
    if (!dispatch->timed)
        return true;
    call->federate->last_serial = dispatch->serial;
    return call->one_way || reply_retraction(call, dispatch, in_timestamp_order);
}

static bool update(struct call *call)
{
    struct parts parts;
    if (!read_parts(call, WITH_VALUES, &parts))
        return false;
    struct dispatch dispatch = {.tag = parts.tag, .settles = parts.settles != 0};
    struct knowledge *knowledge = read_object(call, parts.subject);
    if (!knowledge || !read_values(call, knowledge->class, parts.values, &dispatch))
        return false;
    if (call->number == CALL_UPDATE_ATTRIBUTE_VALUES_WITH_TIME &&
        !read_stamp(call, parts.time, parts.serial, &dispatch))
        return false;
    bool in_timestamp_order = false;
    for (uint32_t i = 0; i < dispatch.value_count; i++) {
        const struct instance_attribute *attribute = read_owned(call, knowledge->object, dispatch.handles[i]);
        if (!attribute)
            return false;
        in_timestamp_order |= goes_in_timestamp_order(call->federate, &dispatch, attribute->order);
    }
    if (!may_send(call, knowledge->object->class, &dispatch, in_timestamp_order))
        return false;
    knowledge_count_once(call->federate, knowledge, &knowledge->updated, OBJECTS_UPDATED);
    send_update(call->federate, knowledge->object, &dispatch);
    return reply_sent(call, &dispatch, in_timestamp_order);
}

static bool read_send_regions(struct call *call, const struct fom_class *class, byte_span encoded,
                              struct attributes_and_regions *pair)
{
    const Hla__HandleSet *set = arena_unpack(call->scratch, &hla__handle_set__descriptor, encoded);
    return set ? read_interaction_regions(call, class, set, TO_USE, pair) : reject_as_malformed(call);
}

static bool interact(struct call *call)
{
    bool with_regions = call->number >= CALL_SEND_INTERACTION_WITH_REGIONS;
    bool timed =
        call->number == CALL_SEND_INTERACTION_WITH_TIME || call->number == CALL_SEND_INTERACTION_WITH_REGIONS_AND_TIME;
    struct parts parts;
    if (!read_parts(call, with_regions ? WITH_VALUES | WITH_REGIONS : WITH_VALUES, &parts))
        return false;
    struct dispatch dispatch = {.tag = parts.tag};
    struct attributes_and_regions pair = {0};
    const struct publication *publication = read_publication(call, INTERACTION_CLASS, parts.subject);
    if (!publication || !read_values(call, publication->class, parts.values, &dispatch) ||
        (timed && !read_stamp(call, parts.time, parts.serial, &dispatch)) ||
        (with_regions && !read_send_regions(call, publication->class, parts.regions, &pair)))
        return false;
    bool in_timestamp_order = goes_in_timestamp_order(call->federate, &dispatch, publication->order);
    if (!may_send(call, publication->class, &dispatch, in_timestamp_order))
        return false;
    /* An empty set of regions overlaps nothing, unlike no set at all. */
    if (!with_regions || pair.regions.count > 0)
        send_interaction(call->federate, publication, pair.regions.items, pair.regions.count, &dispatch);
    if (publication->concerns_rti) {
        call->managing = publication->class;
        call->management_values = parts.values;
    }
    return reply_sent(call, &dispatch, in_timestamp_order);
}

static bool direct(struct call *call)
{
    struct parts parts;
    if (!read_parts(call, WITH_TARGET | WITH_VALUES, &parts))
        return false;
    const struct fom_class *class = read_class(call, INTERACTION_CLASS, parts.subject);
    const struct knowledge *knowledge = class ? read_object(call, parts.target) : NULL;
    if (!knowledge)
        return false;
    if (!directed_is_published(call->federate, class, knowledge->class))
        return refuse(call, E_INTERACTION_CLASS_NOT_PUBLISHED, "\"%s\" must first publish %s as directed at %s",
                      call->federate->name, class->name, knowledge->class->name);
    struct dispatch dispatch = {.tag = parts.tag};
    if (!read_values(call, class, parts.values, &dispatch) ||
        (call->number == CALL_SEND_DIRECTED_INTERACTION_WITH_TIME &&
         !read_stamp(call, parts.time, parts.serial, &dispatch)))
        return false;
    const struct publication *manner = manner_of_sending(call->federate, class);
    bool in_timestamp_order = goes_in_timestamp_order(call->federate, &dispatch, manner->order);
    if (!may_send(call, NULL, &dispatch, in_timestamp_order))
        return false;
    send_directed(call->federate, manner, knowledge->object, &dispatch);
    return reply_sent(call, &dispatch, in_timestamp_order);
}

static bool delete_object(struct call *call)
{
    struct parts parts;
    if (!read_parts(call, 0, &parts))
        return false;
    struct dispatch dispatch = {.tag = parts.tag};
    const struct knowledge *knowledge = read_object(call, parts.subject);
    if (!knowledge || (call->number == CALL_DELETE_OBJECT_INSTANCE_WITH_TIME &&
                       !read_stamp(call, parts.time, parts.serial, &dispatch)))
        return false;
    const struct instance_attribute *privilege = object_attribute(knowledge->object, FOM_PRIVILEGE_TO_DELETE);
    if (privilege->owner != call->federate->handle)
        return refuse(call, E_DELETE_PRIVILEGE_NOT_HELD, "\"%s\" does not own HLAprivilegeToDeleteObject of \"%s\"",
                      call->federate->name, object_name(knowledge->object));
    bool in_timestamp_order = goes_in_timestamp_order(call->federate, &dispatch, privilege->order);
    if (!may_send(call, knowledge->object->class, &dispatch, in_timestamp_order))
        return false;
    send_removal(call->federate, knowledge->object, &dispatch);
    return reply_sent(call, &dispatch, in_timestamp_order);
}

const struct service sending_services[] = {
    {CALL_UPDATE_ATTRIBUTE_VALUES, JOINED, update},
    {CALL_UPDATE_ATTRIBUTE_VALUES_WITH_TIME, JOINED, update},
    {CALL_SEND_INTERACTION, JOINED, interact},
    {CALL_SEND_INTERACTION_WITH_TIME, JOINED, interact},
    {CALL_SEND_INTERACTION_WITH_REGIONS, JOINED, interact},
    {CALL_SEND_INTERACTION_WITH_REGIONS_AND_TIME, JOINED, interact},
    {CALL_SEND_DIRECTED_INTERACTION, JOINED, direct},
    {CALL_SEND_DIRECTED_INTERACTION_WITH_TIME, JOINED, direct},
    {0},
};

const struct service deletion_services[] = {
    {CALL_DELETE_OBJECT_INSTANCE, JOINED, delete_object},
    {CALL_DELETE_OBJECT_INSTANCE_WITH_TIME, JOINED, delete_object},
    {0},
};
