/* The RTI as an owner of objects and a sender of messages. What it says is the business of rtid/mom. */
#ifndef RTID_FEDERATION_MANAGEMENT_H
#define RTID_FEDERATION_MANAGEMENT_H

#include "rtid/federation/message.h"

/* The handle of the federation's own object. That of a federate's is higher by the federate's handle. */
#define FEDERATION_OBJECT UINT32_C(0x80000000)

/* The owners of the attributes have been asked for their values, and one of them is the RTI. */
struct value_request {
    uint32_t object;
    handle_set attributes;
};

/* Whom a message of the RTI is for, among those who subscribe to it. */
struct addressing {
    uint32_t federate; /* along the dimension HLAfederate, or 0 for anywhere */
    bool has_service_group;
    uint32_t service_group;
    enum { ANY_EDITION, EDITION_2010, EDITION_2025 } edition; /* where their encodings differ */
};

/* Follows the federation's creation. */
void management_init(struct federation *federation);
void management_free(struct federation *federation);

/* The RTI owns the privilege to delete and `attributes`. The caller reviews its scope. */
struct object *management_register(struct federation *federation, uint32_t handle, const struct fom_class *class,
                                   const char *name, const handle_set *attributes);
void management_remove(struct federation *federation, struct object *object);

/* Sends an update of `object` or, if that is NULL, an interaction of `class`. */
void management_send(struct federation *federation, struct object *object, const struct fom_class *class,
                     byte_span values, const handle_set *handles, struct addressing addressing);

/* Its switches, its state in time or its part in a save may be different. */
static inline void management_note_change(const struct federate *federate)
{
    struct management *management = &federate->federation->management;
    if (management->object)
        handle_set_add(&management->changed_federates, federate->handle);
}

/* Whether anyone subscribes to the class or to a superclass. */
bool management_is_wanted(const struct federation *federation, const struct fom_class *class);

#endif
