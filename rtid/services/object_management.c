/* Clause 6, but for what sends messages: names, registration, local deletion and requests for updates. */
#include <string.h>

#include "rtid/federation/callbacks.h"
#include "rtid/federation/names.h"
#include "rtid/federation/ownership.h"
#include "rtid/federation/removal.h"
#include "rtid/federation/requests.h"
#include "rtid/services/region_arguments.h"
#include "rtid/services/room.h"

static bool check_legal(struct call *call, const char *name)
{
    if (*name == '\0')
        return refuse(call, E_ILLEGAL_NAME, "an object's name cannot be empty");
    return strncmp(name, "HLA", strlen("HLA")) != 0 ||
           refuse(call, E_ILLEGAL_NAME, "\"%s\" begins with \"HLA\", which is kept for the RTI's own names", name);
}

static struct object_name *read_reserved(struct call *call, const char *text)
{
    struct object_name *name = name_find(call->federation, text);
    if (name && name->reserver == call->federate)
        return name;
    set_refusal(call, E_OBJECT_INSTANCE_NAME_NOT_RESERVED, "\"%s\" has not reserved the name \"%s\"",
                call->federate->name, text);
    return NULL;
}

static bool reserve_name(struct call *call)
{
    const char *name = ((const Hla__Name *)call->arguments)->name;
    if (!check_legal(call, name) || !check_room_for_names(call, 1))
        return false;
    call_back_name(call->federate->peer,
                   name_reserve(call->federate, name) ? CALLBACK_OBJECT_INSTANCE_NAME_RESERVATION_SUCCEEDED
                                                      : CALLBACK_OBJECT_INSTANCE_NAME_RESERVATION_FAILED,
                   name);
    return true;
}

/* All of them or none. */
static bool reserve_names(struct call *call)
{
    const Hla__Names *names = call->arguments;
    if (names->n_names == 0)
        return refuse(call, E_NAME_SET_WAS_EMPTY, "give at least one name to reserve");
    if (!check_room_for_names(call, names->n_names))
        return false;
    bool all_are_free = true;
    for (size_t i = 0; i < names->n_names; i++) {
        if (!check_legal(call, names->names[i]))
            return false;
        all_are_free &= !name_find(call->federation, names->names[i]);
    }
    for (size_t i = 0; i < names->n_names && all_are_free; i++)
        name_reserve(call->federate, names->names[i]);
    Hla__Names outcome = HLA__NAMES__INIT;
    outcome.n_names = names->n_names;
    outcome.names = names->names;
    call_back(call->federate->peer,
              all_are_free ? CALLBACK_MULTIPLE_OBJECT_INSTANCE_NAME_RESERVATION_SUCCEEDED
                           : CALLBACK_MULTIPLE_OBJECT_INSTANCE_NAME_RESERVATION_FAILED,
              &outcome.base);
    return true;
}

static bool release(struct call *call, char *const *texts, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (!read_reserved(call, texts[i]))
            return false;
    for (size_t i = 0; i < count; i++) {
        struct object_name *name = name_find(call->federation, texts[i]);
        if (name) /* unless it was listed twice */
            name_release(call->federation, name);
    }
    return true;
}

static bool release_name(struct call *call)
{
    return release(call, &((const Hla__Name *)call->arguments)->name, 1);
}

static bool release_names(struct call *call)
{
    const Hla__Names *names = call->arguments;
    return release(call, names->names, names->n_names);
}

static bool check_published(struct call *call, const struct publication *publication, struct region_pairs pairs)
{
    for (size_t i = 0; i < pairs.count; i++)
        vec_for_each (attribute, &pairs.items[i].attributes)
            if (!handle_set_has(&publication->attributes, *attribute))
                return refuse(call, E_ATTRIBUTE_NOT_PUBLISHED, "\"%s\" must first publish attribute %s of %s",
                              call->federate->name, fom_member(call->federation->fom, OBJECT_CLASS, *attribute)->name,
                              publication->class->name);
    return true;
}

static bool register_object(struct call *call, byte_span class, const char *text,
                            const Hla__AttributesAndRegionsList *list)
{
    const struct publication *publication = read_publication(call, OBJECT_CLASS, class);
    struct region_pairs pairs;
    if (!publication || !read_region_pairs(call, publication->class, list, TO_USE, &pairs) ||
        !check_published(call, publication, pairs))
        return false;
    struct object_name *name = text ? name_find(call->federation, text) : NULL;
    if (name && name->object)
        return refuse(call, E_OBJECT_INSTANCE_NAME_IN_USE, "there is an object named \"%s\" already", text);
    if ((text && !read_reserved(call, text)) || !check_room_for_object(call, text))
        return false;
    return reply_handle(call,
                        object_register(call->federate, publication->class, name, pairs.items, pairs.count)->handle);
}

static bool register_plainly(struct call *call)
{
    return register_object(call, ((const Hla__Handle *)call->arguments)->handle, NULL, NULL);
}

static bool register_with_name(struct call *call)
{
    const Hla__HandleAndName *arguments = call->arguments;
    return register_object(call, arguments->subject, arguments->name, NULL);
}

static bool register_with_regions(struct call *call)
{
    const Hla__RegionPairs *arguments = call->arguments;
    bool named = call->number == CALL_REGISTER_OBJECT_INSTANCE_WITH_NAME_AND_REGIONS;
    return register_object(call, arguments->subject, named ? arguments->name : NULL, arguments->pairs);
}

static bool delete_locally(struct call *call)
{
    const struct knowledge *knowledge = read_object(call, ((const Hla__Handle *)call->arguments)->handle);
    if (!knowledge)
        return false;
    if (object_has_owner(knowledge->object, call->federate->handle))
        return refuse(call, E_FEDERATE_OWNS_ATTRIBUTES, "\"%s\" owns attributes of \"%s\", and so cannot forget it",
                      call->federate->name, object_name(knowledge->object));
    if (ownership_is_acquiring(call->federate, knowledge->object, NULL))
        return refuse(call, E_OWNERSHIP_ACQUISITION_PENDING,
                      "\"%s\" is acquiring attributes of \"%s\", and so cannot forget it", call->federate->name,
                      object_name(knowledge->object));
    removal_local(call->federate, knowledge->object);
    return true;
}

static bool request_for_object(struct call *call)
{
    const Hla__Members *arguments = call->arguments;
    const struct knowledge *knowledge = read_object(call, arguments->subject);
    handle_set attributes;
    if (!knowledge || !read_attributes(call, knowledge->class, arguments->members, &attributes))
        return false;
    request_object_update(call->federate, knowledge->object, &attributes, arguments->tag);
    return true;
}

static bool request_for_class(struct call *call)
{
    const Hla__Members *arguments = call->arguments;
    const struct fom_class *class = read_class(call, OBJECT_CLASS, arguments->subject);
    handle_set attributes;
    if (!class || !read_attributes(call, class, arguments->members, &attributes))
        return false;
    request_class_update(call->federate, class, &attributes, arguments->tag);
    return true;
}

const struct service object_services[] = {
    {CALL_RESERVE_OBJECT_INSTANCE_NAME, JOINED, reserve_name},
    {CALL_RESERVE_MULTIPLE_OBJECT_INSTANCE_NAMES, JOINED, reserve_names},
    {CALL_RELEASE_OBJECT_INSTANCE_NAME, JOINED, release_name},
    {CALL_RELEASE_MULTIPLE_OBJECT_INSTANCE_NAMES, JOINED, release_names},
    {CALL_REGISTER_OBJECT_INSTANCE, JOINED, register_plainly},
    {CALL_REGISTER_OBJECT_INSTANCE_WITH_NAME, JOINED, register_with_name},
    {CALL_REGISTER_OBJECT_INSTANCE_WITH_REGIONS, JOINED, register_with_regions},
    {CALL_REGISTER_OBJECT_INSTANCE_WITH_NAME_AND_REGIONS, JOINED, register_with_regions},
    {CALL_LOCAL_DELETE_OBJECT_INSTANCE, JOINED, delete_locally},
    {CALL_REQUEST_INSTANCE_ATTRIBUTE_VALUE_UPDATE, JOINED, request_for_object},
    {CALL_REQUEST_CLASS_ATTRIBUTE_VALUE_UPDATE, JOINED, request_for_class},
    {0},
};
