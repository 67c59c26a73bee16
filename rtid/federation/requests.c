#include "rtid/federation/requests.h"

#include "rtid/federation/callbacks.h"
#include "rtid/federation/management.h"
#include "rtid/federation/region.h"

struct request {
    struct federate *requester;
    const handle_set *attributes; /* or else: */
    const struct attributes_and_regions *pairs;
    size_t pair_count;
    byte_span tag;
};

static void ask_rti(struct federation *federation, const struct object *object, const handle_set *attributes)
{
    struct value_request request = {.object = object->handle};
    handle_set_add_all(&request.attributes, attributes);
    vec_push(&federation->management.requests, request);
}

void request_object_update(struct federate *requester, const struct object *object, const handle_set *attributes,
                           byte_span tag)
{
    struct federation *federation = requester->federation;
    handle_set owners = object_owners(federation, object, attributes);
    vec_for_each (handle, &owners) {
        struct federate *owner = federate_with_handle(federation, *handle);
        handle_set owned = object_owned_by(federation, object, attributes, *handle);
        if (*handle == RTI_ITSELF)
            ask_rti(federation, object, &owned);
        else if (owner && owner != requester && !object->removal)
            call_back_attributes(owner, CALLBACK_PROVIDE_ATTRIBUTE_VALUE_UPDATE, object->handle, &owned, tag);
    }
}

static const struct version *current_version(const struct region *region)
{
    return region->owner ? history_at(region_history(region), clock_position(&region->owner->clock)) : NULL;
}

static bool overlaps_any(const struct region *updates, const struct attributes_and_regions *pair)
{
    const struct version *offered = current_version(updates);
    vec_for_each (region, &pair->regions) {
        const struct version *asked = current_version(*region);
        if (offered && asked && ddm_extent_overlaps(&updates->federation->ddm, asked->history, asked->ranges, offered))
            return true;
    }
    return false;
}

static bool is_within(const struct object *object, uint32_t attribute, const struct attributes_and_regions *pair)
{
    for (const struct association *association = object->associations; association; association = association->next)
        if (handle_set_has(&association->attributes, attribute) && overlaps_any(association->region, pair))
            return true;
    return pair->regions.count > 0 && !object_has_region_for(object, attribute);
}

static handle_set attributes_asked(const struct request *request, const struct object *object)
{
    if (request->attributes)
        return *request->attributes;
    handle_set asked = scratch_set(request->requester->federation, object->class->members.count);
    for (size_t i = 0; i < request->pair_count; i++)
        vec_for_each (attribute, &request->pairs[i].attributes)
            if (is_within(object, *attribute, &request->pairs[i]))
                handle_set_add(&asked, *attribute);
    return asked;
}

static void ask_class(const struct request *request, const struct fom_class *class)
{
    list_for_each (object, &class_state(request->requester->federation, class)->objects, struct object, in_class) {
        handle_set asked = attributes_asked(request, object);
        request_object_update(request->requester, object, &asked, request->tag);
    }
    vec_for_each (subclass, &class->children)
        ask_class(request, *subclass);
}

void request_class_update(struct federate *requester, const struct fom_class *class, const handle_set *attributes,
                          byte_span tag)
{
    ask_class(&(struct request){.requester = requester, .attributes = attributes, .tag = tag}, class);
}

void request_region_update(struct federate *requester, const struct fom_class *class,
                           const struct attributes_and_regions *pairs, size_t count, byte_span tag)
{
    TIME_AS_DDM(requester->federation);
    ask_class(&(struct request){.requester = requester, .pairs = pairs, .pair_count = count, .tag = tag}, class);
}
