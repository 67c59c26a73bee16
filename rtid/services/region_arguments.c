#include "rtid/services/region_arguments.h"

static bool read_regions(struct call *call, const Hla__HandleSet *set, enum region_purpose purpose,
                         struct attributes_and_regions *pair)
{
    handle_set handles = read_handles(call, set);
    pair->regions.items = call_alloc(call, handles.count, sizeof(struct region *));
    pair->regions.count = pair->regions.capacity = handles.count;
    for (uint32_t i = 0; i < handles.count; i++) {
        struct region *region = read_own_region(call, BOXED_HANDLE(handles.items[i]));
        if (!region)
            return false;
        if (purpose == TO_USE && !region_history(region)->first)
            return refuse(call, E_INVALID_REGION, "region %u has no extent yet: set its ranges and commit it first",
                          region->handle);
        pair->regions.items[i] = region;
    }
    return true;
}

/* `attribute` is NULL for an interaction class. */
static bool check_context(struct call *call, const struct attributes_and_regions *pair, const struct fom_class *class,
                          const struct fom_member *attribute)
{
    vec_for_each (region, &pair->regions) {
        vec_for_each (dimension, region_dimensions(*region)) {
            if (handle_set_has(&class->dimensions, *dimension) ||
                (attribute && handle_set_has(&attribute->dimensions, *dimension)))
                continue;
            return refuse(call, E_INVALID_REGION_CONTEXT,
                          "region %u has dimension %s, which the object model does not give to %s%s%s",
                          (*region)->handle, fom_dimension(call->federation->fom, *dimension)->name, class->name,
                          attribute ? "." : "", attribute ? attribute->name : "");
        }
    }
    return true;
}

bool read_region_pairs(struct call *call, const struct fom_class *class, const Hla__AttributesAndRegionsList *list,
                       enum region_purpose purpose, struct region_pairs *pairs)
{
    pairs->count = list ? list->n_pairs : 0;
    pairs->items = call_alloc(call, pairs->count, sizeof *pairs->items);
    for (size_t i = 0; i < pairs->count; i++) {
        struct attributes_and_regions *pair = &pairs->items[i];
        if (!read_attributes(call, class, list->pairs[i]->attributes, &pair->attributes) ||
            !read_regions(call, list->pairs[i]->regions, purpose, pair))
            return false;
        vec_for_each (attribute, &pair->attributes)
            if (purpose == TO_USE &&
                !check_context(call, pair, class, fom_member(call->federation->fom, OBJECT_CLASS, *attribute)))
                return false;
    }
    return true;
}

bool read_interaction_regions(struct call *call, const struct fom_class *class, const Hla__HandleSet *set,
                              enum region_purpose purpose, struct attributes_and_regions *pair)
{
    return read_regions(call, set, purpose, pair) && (purpose != TO_USE || check_context(call, pair, class, NULL));
}
