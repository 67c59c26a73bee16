/* The classes of static_objects.xml, for the manager and for those who use it. Errors are librtic's. */
#ifndef SCENARIOS_OBJECT_MANAGER_EXCHANGE_H
#define SCENARIOS_OBJECT_MANAGER_EXCHANGE_H

#include "scenarios/object-manager/records.h"

extern const rtic_fom_module static_objects_fom;

/* A manager receives those before STATIC_CHANGE, and sends the rest. */
enum message { STATIC_DAMAGE, STATIC_ADDITION, STATIC_CELL_REQUEST, STATIC_CHANGE, STATIC_CELL_ANSWER, MESSAGE_COUNT };

extern const char *const message_names[MESSAGE_COUNT];

struct exchange {
    rtic_connection *rti;
    rtic_interaction_class classes[MESSAGE_COUNT];
    rtic_parameter contents[MESSAGE_COUNT];
    rtic_object_class manager_class;
    rtic_attribute manager_share;
    rtic_dimension federate_dimension;
};

rtic_status exchange_open(struct exchange *exchange, rtic_connection *rti);

/* Publishes what a manager receives, and subscribes to managers and to the answers for this federate. Changes come
 * through an area of the caller's. */
rtic_status exchange_become_user(const struct exchange *exchange);

/* Makes the region that only this federate's answers have. */
rtic_status exchange_create_address(const struct exchange *exchange, rtic_federate federate, rtic_region *region);

/* Returns MESSAGE_COUNT for an interaction of some other class. */
enum message exchange_identify(const struct exchange *exchange, const rtic_interaction *event, rtic_reader *content);

/* `time` may be rtic_no_time(). `message` is STATIC_ADDITION or STATIC_CHANGE, and `inside` is a point of the cell. */
rtic_status exchange_send_object(const struct exchange *exchange, enum message message,
                                 const struct static_object *object, rtic_time time);
rtic_status exchange_send_damage(const struct exchange *exchange, const struct damage *damage, rtic_time time);
rtic_status exchange_send_request(const struct exchange *exchange, const struct cell_request *request,
                                  rtic_point inside, rtic_time time);
rtic_status exchange_send_answer(const struct exchange *exchange, const struct cell_answer *answer,
                                 const struct static_object *objects, rtic_region address, rtic_time time);

#endif
