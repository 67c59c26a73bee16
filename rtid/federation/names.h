/* The names of object instances, and their reservation. */
#ifndef RTID_FEDERATION_NAMES_H
#define RTID_FEDERATION_NAMES_H

#include "rtid/federation/federate.h"

/* Lasts while it is reserved or in use. */
struct object_name {
    struct federate *reserver;
    struct object *object;
    struct list in_reserver;
    char text[];
};

static inline struct object_name *name_find(const struct federation *federation, const char *text)
{
    return name_map_get(&federation->object_names, text);
}

/* Fails if the name is reserved or in use. */
bool name_reserve(struct federate *federate, const char *text);
void name_release(struct federation *federation, struct object_name *name);

/* Names an object with a reserved name or, given NULL, with a new one that is the same in every run. */
struct object_name *name_use(struct federate *registrar, struct object_name *reserved, struct object *object);
/* `text` must be neither reserved nor in use. The RTI's own names are not, since they begin with "HLA". */
struct object_name *name_use_for_rti(struct federation *federation, const char *text, struct object *object);
void name_stop_using(struct federation *federation, struct object_name *name);

void names_drop(struct federate *resigner);

#endif
