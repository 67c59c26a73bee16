/* Updates, interactions and deletions. This is the hot path, so each is written straight into the output. */
#include "librtic/sends.h"

#include "librtic/filtering.h"
#include "librtic/logical_time.h"
#include "librtic/path.h"
#include "librtic/settling.h"
#include "proto/layouts.h"
#include "proto/values.h"

enum send_kind { UPDATE, INTERACTION, DIRECTED_INTERACTION, DELETION };

struct send {
    enum send_kind kind;
    uint32_t subject;
    uint32_t target;    /* of a directed interaction */
    const void *values; /* of attributes or of parameters */
    size_t value_count;
    size_t values_size;
    rtic_send_options options;
    uint32_t retraction_serial; /* 0 without a time */
    bool settles;
};

static enum call_number number_of(const struct send *send)
{
    bool timed = send->options.time.type != RTIC_NO_TIME;
    if (send->kind == UPDATE)
        return timed ? CALL_UPDATE_ATTRIBUTE_VALUES_WITH_TIME : CALL_UPDATE_ATTRIBUTE_VALUES;
    if (send->kind == DELETION)
        return timed ? CALL_DELETE_OBJECT_INSTANCE_WITH_TIME : CALL_DELETE_OBJECT_INSTANCE;
    if (send->kind == DIRECTED_INTERACTION)
        return timed ? CALL_SEND_DIRECTED_INTERACTION_WITH_TIME : CALL_SEND_DIRECTED_INTERACTION;
    if (send->options.region_count > 0)
        return timed ? CALL_SEND_INTERACTION_WITH_REGIONS_AND_TIME : CALL_SEND_INTERACTION_WITH_REGIONS;
    return timed ? CALL_SEND_INTERACTION_WITH_TIME : CALL_SEND_INTERACTION;
}

static struct handle_value value_at(const struct send *send, size_t index)
{
    if (send->kind == UPDATE) {
        const rtic_attribute_value *item = (const rtic_attribute_value *)send->values + index;
        return (struct handle_value){item->attribute.id, span_of(item->value.data, item->value.size)};
    }
    const rtic_parameter_value *item = (const rtic_parameter_value *)send->values + index;
    return (struct handle_value){item->parameter.id, span_of(item->value.data, item->value.size)};
}

ALWAYS_INLINE void measure_values(struct call *call, struct send *send)
{
    if (!call_require_array(call, send->values, send->value_count, "values"))
        return;
    for (size_t i = 0; i < send->value_count && send->values_size <= LARGEST_FRAME; i++) {
        byte_span value = value_at(send, i).value;
        call_require_array(call, value.data, value.len, "a value's data");
        send->values_size += values_entry_size(value.len);
    }
}

ALWAYS_INLINE void check_options(struct call *call, struct send *send)
{
    rtic_send_options *options = &send->options;
    call_require_array(call, options->tag.data, options->tag.size, "tag");
    call_require_array(call, options->regions, options->region_count, "regions");
    if (options->region_count > 0 && send->kind == DIRECTED_INTERACTION)
        call_fail(call, RTIC_E_INVALID_ARGUMENT, "a directed interaction takes no regions");
    else if (options->region_count > 0 && send->kind != INTERACTION)
        call_fail(call, RTIC_E_INVALID_ARGUMENT,
                  "only interactions take regions; see rtic_associate_regions_for_updates()");
    if (options->time.type == RTIC_NO_TIME || !call_ok(call))
        return;
    options->time = call_time(call, options->time, RTIC_E_INVALID_LOGICAL_TIME);
    /* Serial numbers wrap, past 0. One is free again as soon as every federate has passed its message. */
    send->retraction_serial = call->connection->member.last_retraction_serial % UINT32_MAX + 1;
}

static size_t regions_size(const struct send *send)
{
    return send->options.region_count * field_size(HANDLE_SET_HANDLE, BOXED_HANDLE_SIZE);
}

ALWAYS_INLINE uint64_t encoded_size(const struct send *send)
{
    uint32_t field = SEND_SUBJECT;
    uint64_t size = field_size(field, BOXED_HANDLE_SIZE);
    if (send->kind == DIRECTED_INTERACTION)
        size += field_size(++field, BOXED_HANDLE_SIZE);
    if (send->kind != DELETION)
        size += field_size(++field, send->values_size);
    if (send->options.region_count > 0)
        size += field_size(++field, regions_size(send));
    if (send->options.tag.size > 0)
        size += field_size(++field, send->options.tag.size);
    if (send->retraction_serial != 0)
        size += field_size(++field, BOXED_U64_SIZE) + number_field_size(SEND_RETRACTION, send->retraction_serial);
    return size + (send->settles ? number_field_size(SEND_SETTLES, 1) : 0);
}

ALWAYS_INLINE void encode(uint8_t *at, const struct send *send)
{
    const rtic_send_options *options = &send->options;
    uint32_t field = SEND_SUBJECT;
    at = write_handle_field(at, field, send->subject);
    if (send->kind == DIRECTED_INTERACTION)
        at = write_handle_field(at, ++field, send->target);
    if (send->kind != DELETION) {
        at = field_begin(at, ++field, send->values_size);
        for (size_t i = 0; i < send->value_count; i++)
            at = values_write(at, value_at(send, i));
    }
    if (options->region_count > 0) {
        at = field_begin(at, ++field, regions_size(send));
        for (size_t i = 0; i < options->region_count; i++)
            at = write_handle_field(at, HANDLE_SET_HANDLE, options->regions[i].id);
    }
    field++;
    if (options->tag.size > 0)
        at = write_bytes_field(at, field, span_of(options->tag.data, options->tag.size));
    if (send->settles)
        at = write_number_field(at, SEND_SETTLES, 1);
    if (send->retraction_serial != 0)
        write_number_field(write_time_field(at, field + 1, options->time), SEND_RETRACTION, send->retraction_serial);
}

ALWAYS_INLINE void tend_timers(struct call *call, struct send *send)
{
    if (send->kind == UPDATE)
        send->settles = settling_note_update(call, send->subject, send->values, send->value_count, &send->options);
    else if (send->kind == DELETION && call_ok(call))
        settling_note_deletion(call->connection, send->subject, send->retraction_serial != 0);
}

/* Returns false if it must go by the stream after all. */
static bool write_datagram(struct call *call, const struct send *send)
{
    uint8_t *at = path_write(&call->connection->session, call->number, encoded_size(send));
    if (at)
        encode(at, send);
    return at;
}

static size_t count_routed(const struct send *update, struct attribute_set routed)
{
    size_t count = 0;
    for (size_t i = 0; i < update->value_count; i++)
        count += attribute_set_has(routed, value_at(update, i).handle);
    return count;
}

static struct send part_of(const struct send *update, struct attribute_set routed, bool wanted,
                           rtic_attribute_value *room)
{
    struct send part = *update;
    part.values = room;
    part.value_count = part.values_size = 0;
    for (size_t i = 0; i < update->value_count; i++) {
        struct handle_value entry = value_at(update, i);
        if (attribute_set_has(routed, entry.handle) != wanted)
            continue;
        room[part.value_count++] = ((const rtic_attribute_value *)update->values)[i];
        part.values_size += values_entry_size(entry.value.len);
    }
    return part;
}

/* Puts what is best-effort in a datagram, and leaves the rest in `send`. Returns whether that was all. */
static bool divert(struct call *call, struct send *send)
{
    struct session *session = &call->connection->session;
    const struct routes *routes = &session->path->routes;
    if (send->kind == DELETION || send->kind == DIRECTED_INTERACTION || send->retraction_serial != 0 || send->settles)
        return false;
    if (send->kind == INTERACTION)
        return routes_have_interaction(routes, send->subject) && path_is_usable(session) && write_datagram(call, send);
    if (count_routed(send, routes_of_object(routes, send->subject)) == 0 || !path_is_usable(session))
        return false;
    struct attribute_set routed = routes_of_object(routes, send->subject);
    if (count_routed(send, routed) == send->value_count)
        return write_datagram(call, send);
    rtic_attribute_value *room = call_alloc(call, send->value_count, sizeof *room);
    if (!room)
        return false;
    struct send first = part_of(send, routed, true, room),
                rest = part_of(send, routed, false, room + first.value_count);
    if (first.value_count > 0 && write_datagram(call, &first))
        *send = rest;
    return false;
}

/* Follows the writing of a send to the stream. No datagram may pass one that has a time. */
static void protect_from_datagrams(struct session *session, const struct send *send)
{
    bool timed = send->retraction_serial != 0;
    if (send->kind == DELETION && !timed)
        routes_forget_object(&session->path->routes, send->subject);
    if (send->kind == INTERACTION || send->kind == DIRECTED_INTERACTION || !timed)
        return;
    struct attribute_set routed = routes_of_object(&session->path->routes, send->subject);
    if (send->kind == UPDATE ? count_routed(send, routed) > 0 : routed.count > 0)
        path_raise_barrier(session);
}

/* Each kind of send gets its own copy of this and of its steps, without the branches of the others. */
ALWAYS_INLINE rtic_status send_one_way(rtic_connection *connection, struct send *send, const rtic_send_options *options,
                                       size_t options_size)
{
    LOCKED(connection);
    bool understood = copy_sized(&send->options, sizeof send->options, options, options_size);
    rtic_retraction *retraction = send->options.retraction;
    if (retraction)
        retraction->id = 0;
    struct call call = call_begin(connection, number_of(send));
    if (!understood)
        call_fail(&call, RTIC_E_INVALID_ARGUMENT, UNKNOWN_MEMBERS);
    bool timers = call_ok(&call) && connection->settling;
    if (timers && send->kind == UPDATE)
        settling_identify(&call, send->subject);
    measure_values(&call, send);
    check_options(&call, send);
    if (timers)
        tend_timers(&call, send);
    if (filtering_is_active(&call) && !send->settles &&
        filtering_drops(&call, send->subject, send->values, send->value_count, &send->options))
        return call_send(&call);
    if (call_ok(&call) && connection->session.path && divert(&call, send))
        return call_send_datagram(&call);
    uint8_t *at = call_write_one_way(&call, encoded_size(send));
    if (!at)
        return call.status;
    encode(at, send);
    if (connection->session.path)
        protect_from_datagrams(&connection->session, send);
    if (send->retraction_serial != 0) {
        connection->member.last_retraction_serial = send->retraction_serial;
        if (retraction)
            retraction->id = retraction_handle(connection->member.federate.id, send->retraction_serial);
    }
    return call_send(&call);
}

rtic_status rtic_update_attribute_values_sized(rtic_connection *connection, rtic_object object,
                                               const rtic_attribute_value *values, size_t value_count,
                                               const rtic_send_options *options, size_t options_size)
{
    struct send send = {.kind = UPDATE, .subject = object.id, .values = values, .value_count = value_count};
    return send_one_way(connection, &send, options, options_size);
}

rtic_status write_settling_update(rtic_connection *connection, rtic_object object, const rtic_attribute_value *values,
                                  size_t value_count, const rtic_send_options *options)
{
    struct send send = {.kind = UPDATE,
                        .subject = object.id,
                        .values = values,
                        .value_count = value_count,
                        .options = *options,
                        .settles = true};
    struct call call = call_begin(connection, CALL_UPDATE_ATTRIBUTE_VALUES);
    measure_values(&call, &send);
    uint8_t *at = call_write_one_way(&call, encoded_size(&send));
    if (at)
        encode(at, &send);
    return call.status;
}

rtic_status rtic_send_interaction_sized(rtic_connection *connection, rtic_interaction_class interaction_class,
                                        const rtic_parameter_value *values, size_t value_count,
                                        const rtic_send_options *options, size_t options_size)
{
    struct send send = {
        .kind = INTERACTION, .subject = interaction_class.id, .values = values, .value_count = value_count};
    return send_one_way(connection, &send, options, options_size);
}

rtic_status rtic_send_directed_interaction_sized(rtic_connection *connection, rtic_interaction_class interaction_class,
                                                 rtic_object object, const rtic_parameter_value *values,
                                                 size_t value_count, const rtic_send_options *options,
                                                 size_t options_size)
{
    struct send send = {.kind = DIRECTED_INTERACTION,
                        .subject = interaction_class.id,
                        .target = object.id,
                        .values = values,
                        .value_count = value_count};
    return send_one_way(connection, &send, options, options_size);
}

rtic_status rtic_delete_object_sized(rtic_connection *connection, rtic_object object, const rtic_send_options *options,
                                     size_t options_size)
{
    struct send send = {.kind = DELETION, .subject = object.id};
    return send_one_way(connection, &send, options, options_size);
}
