#include "scenarios/object-manager/exchange.h"

/* For an object or any smaller record: each byte of its two labels may become two. */
enum { RECORD_ROOM = 48 + 4 * LONGEST_LABEL };

const char *const message_names[MESSAGE_COUNT] = {"StaticDamage", "StaticAddition", "StaticCellRequest", "StaticChange",
                                                  "StaticCellAnswer"};

rtic_status exchange_open(struct exchange *exchange, rtic_connection *rti)
{
    exchange->rti = rti;
    rtic_status status = rtic_get_object_class_handle(rti, "StaticObjectManager", &exchange->manager_class);
    if (status == RTIC_OK)
        status = rtic_get_attribute_handle(rti, exchange->manager_class, "share", &exchange->manager_share);
    if (status == RTIC_OK)
        status = rtic_get_dimension_handle(rti, "HLAfederate", &exchange->federate_dimension);
    for (size_t i = 0; i < MESSAGE_COUNT && status == RTIC_OK; i++) {
        status = rtic_get_interaction_class_handle(rti, message_names[i], &exchange->classes[i]);
        if (status == RTIC_OK)
            status = rtic_get_parameter_handle(rti, exchange->classes[i], "content", &exchange->contents[i]);
    }
    return status;
}

rtic_status exchange_create_address(const struct exchange *exchange, rtic_federate federate, rtic_region *region)
{
    uint32_t point;
    rtic_status status = rtic_normalize_federate(exchange->rti, federate, &point);
    if (status == RTIC_OK)
        status = rtic_create_region(exchange->rti, &exchange->federate_dimension, 1, region);
    if (status != RTIC_OK)
        return status;
    rtic_range range = {exchange->federate_dimension, point, point + 1};
    return rtic_modify_regions(exchange->rti, &(rtic_region_change){*region, &range, 1}, 1, rtic_no_time());
}

rtic_status exchange_become_user(const struct exchange *exchange)
{
    rtic_connection *rti = exchange->rti;
    rtic_region address;
    rtic_status status = exchange_create_address(exchange, rtic_joined_federate(rti), &address);
    if (status == RTIC_OK)
        status = rtic_subscribe_interaction_class(rti, exchange->classes[STATIC_CELL_ANSWER],
                                                  &(rtic_subscribe_options){.regions = &address, .region_count = 1});
    if (status == RTIC_OK)
        status = rtic_subscribe_attributes(rti, exchange->manager_class, &exchange->manager_share, 1, NULL);
    for (size_t i = 0; i < STATIC_CHANGE && status == RTIC_OK; i++)
        status = rtic_publish_interaction_class(rti, exchange->classes[i]);
    return status;
}

enum message exchange_identify(const struct exchange *exchange, const rtic_interaction *event, rtic_reader *content)
{
    enum message message = 0;
    while (message < MESSAGE_COUNT && exchange->classes[message].id != event->interaction_class.id)
        message++;
    *content = rtic_reader_of((rtic_bytes){0});
    for (size_t i = 0; i < event->value_count && message < MESSAGE_COUNT; i++)
        if (event->values[i].parameter.id == exchange->contents[message].id)
            *content = rtic_reader_of(event->values[i].value);
    return message;
}

static rtic_status send_to_groups(const struct exchange *exchange, enum message message, const rtic_writer *content,
                                  rtic_circle target, rtic_time time)
{
    rtic_parameter_value value = {exchange->contents[message], rtic_written(content)};
    return rtic_send_effect(exchange->rti, exchange->classes[message], &value, 1, &target, 1,
                            &(rtic_send_options){.time = time});
}

rtic_status exchange_send_object(const struct exchange *exchange, enum message message,
                                 const struct static_object *object, rtic_time time)
{
    uint8_t buffer[RECORD_ROOM];
    rtic_writer writer = rtic_writer_into(buffer, sizeof buffer);
    write_object(&writer, object);
    return send_to_groups(exchange, message, &writer, (rtic_circle){object->position, 0}, time);
}

rtic_status exchange_send_damage(const struct exchange *exchange, const struct damage *damage, rtic_time time)
{
    uint8_t buffer[RECORD_ROOM];
    rtic_writer writer = rtic_writer_into(buffer, sizeof buffer);
    write_damage(&writer, damage);
    return send_to_groups(exchange, STATIC_DAMAGE, &writer, damage->reach, time);
}

rtic_status exchange_send_request(const struct exchange *exchange, const struct cell_request *request,
                                  rtic_point inside, rtic_time time)
{
    uint8_t buffer[RECORD_ROOM];
    rtic_writer writer = rtic_writer_into(buffer, sizeof buffer);
    write_request(&writer, request);
    return send_to_groups(exchange, STATIC_CELL_REQUEST, &writer, (rtic_circle){inside, 0}, time);
}

rtic_status exchange_send_answer(const struct exchange *exchange, const struct cell_answer *answer,
                                 const struct static_object *objects, rtic_region address, rtic_time time)
{
    uint8_t buffer[(1 + MOST_OBJECTS_IN_ANSWER) * RECORD_ROOM];
    rtic_writer writer = rtic_writer_into(buffer, sizeof buffer);
    write_answer(&writer, answer);
    for (size_t i = 0; i < answer->object_count; i++)
        write_object(&writer, &objects[i]);
    rtic_parameter_value value = {exchange->contents[STATIC_CELL_ANSWER], rtic_written(&writer)};
    return rtic_send_interaction(exchange->rti, exchange->classes[STATIC_CELL_ANSWER], &value, 1,
                                 &(rtic_send_options){.time = time, .regions = &address, .region_count = 1});
}
