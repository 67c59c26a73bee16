/* The field numbers of the messages that both ends read and write directly. Tests hold them to the schema. */
#ifndef PROTO_LAYOUTS_H
#define PROTO_LAYOUTS_H

/* Send, SendDirected, SendWithRegions and Delete have these parts in this order, numbered from 1 without those that
 * they lack: subject, target, values, regions, tag, time. */
enum { SEND_SUBJECT = 1, SEND_RETRACTION = 1001, SEND_SETTLES };

enum {
    DELIVERY_SUBJECT = 1,
    DELIVERY_VALUES,
    DELIVERY_TAG,
    DELIVERY_TRANSPORTATION,
    DELIVERY_PRODUCER,
    DELIVERY_REGIONS,
    DELIVERY_TIME,
    DELIVERY_SENT_ORDER,
    DELIVERY_RECEIVED_ORDER,
    DELIVERY_RETRACTION,
};

/* What a Delivery or a Removal gains in rtid's lanes. */
enum { DELIVERY_PRIORITY = 1001, DELIVERY_DEADLINE, DELIVERY_WAITED, DELIVERY_CAUSAL_ORDER };

enum {
    REMOVAL_TAG = 2,
    REMOVAL_PRODUCER,
    REMOVAL_TIME,
    REMOVAL_SENT_ORDER,
    REMOVAL_RECEIVED_ORDER,
    REMOVAL_RETRACTION
};
/* DirectedDelivery. Its class, and its fields from the time on, are numbered as in a Delivery. */
enum { DIRECTED_OBJECT = 2, DIRECTED_VALUES, DIRECTED_TAG, DIRECTED_TRANSPORTATION, DIRECTED_PRODUCER };
enum { DISCOVERY_NAME = 3 };
enum { HANDLE_SET_HANDLE = 1 };
enum { MODIFY_REGIONS_CHANGE = 1, MODIFY_REGIONS_TIME = 2 };
enum { REGION_CHANGE_REGION = 1, REGION_CHANGE_RANGE = 2 };
enum { DIMENSION_RANGE_DIMENSION = 1, DIMENSION_RANGE_RANGE = 2 };
enum { RANGE_LOWER = 1, RANGE_UPPER = 2 };

#endif
