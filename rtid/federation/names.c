#include "rtid/federation/names.h"

#include <string.h>

static struct object_name *add_name(struct federation *federation, const char *text)
{
    if (name_find(federation, text))
        return NULL;
    size_t size = strlen(text) + 1;
    struct object_name *name = allocate_zeroed(1, sizeof *name + size);
    list_init(&name->in_reserver);
    memcpy(name->text, text, size);
    name_map_add(&federation->object_names, name->text, name);
    return name;
}

static void free_if_unused(struct federation *federation, struct object_name *name)
{
    if (name->reserver || name->object)
        return;
    name_map_remove(&federation->object_names, name->text);
    free(name);
}

bool name_reserve(struct federate *federate, const char *text)
{
    struct object_name *name = add_name(federate->federation, text);
    if (!name)
        return false;
    name->reserver = federate;
    list_append(&federate->reserved_names, &name->in_reserver);
    return true;
}

void name_release(struct federation *federation, struct object_name *name)
{
    name->reserver = NULL;
    list_remove(&name->in_reserver);
    free_if_unused(federation, name);
}

struct object_name *name_use(struct federate *registrar, struct object_name *reserved, struct object *object)
{
    struct object_name *name = reserved;
    while (!name) {
        char *text = format_text("HLAobject.%s.%u", registrar->name, ++registrar->objects_named);
        name = add_name(registrar->federation, text);
        free(text);
    }
    name->object = object;
    return name;
}

struct object_name *name_use_for_rti(struct federation *federation, const char *text, struct object *object)
{
    struct object_name *name = add_name(federation, text);
    name->object = object;
    return name;
}

void name_stop_using(struct federation *federation, struct object_name *name)
{
    name->object = NULL;
    free_if_unused(federation, name);
}

void names_drop(struct federate *resigner)
{
    list_for_each (name, &resigner->reserved_names, struct object_name, in_reserver)
        name_release(resigner->federation, name);
}
