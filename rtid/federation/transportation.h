/* How a federate's attributes and interactions travel. A change holds from its next send. */
#ifndef RTID_FEDERATION_TRANSPORTATION_H
#define RTID_FEDERATION_TRANSPORTATION_H

#include "rtid/federation/object.h"

/* What an instance that the federate registers now starts with. */
uint32_t transportation_default(const struct federate *federate, const struct fom_class *class, uint32_t attribute);
/* Covers the subclasses that have no default of their own. */
void transportation_change_default(struct federate *federate, const struct fom_class *class,
                                   const handle_set *attributes, uint32_t transportation);

/* Each of these is answered with its callback. */
void transportation_change_attributes(struct federate *owner, struct object *object, const handle_set *attributes,
                                      uint32_t transportation);
void transportation_change_interaction(struct federate *publisher, struct publication *publication,
                                       uint32_t transportation);
/* What no one owns or publishes has the object model's transportation. */
void transportation_report_attribute(struct federate *asker, const struct object *object, uint32_t attribute);
void transportation_report_interaction(struct federate *asker, uint32_t publisher, const struct fom_class *class);

#endif
