/* Finding the saved object model's parts in the present one, by name. That may have more, and other handles. */
#include "rtid/save/reader.h"

/* The MIM may differ between releases, so its parts are missed only if the save makes use of them. */
static bool is_management_class(const char *name)
{
    const char *below_root = strchr(name, '.');
    return below_root && strncmp(below_root, ".HLAmanager", strlen(".HLAmanager")) == 0;
}

static _Noreturn void reject_as_missing(struct reader *reader, const char *what, const char *name)
{
    reject(reader, "the federation's FOM lacks the %s %.200s; give it every module that the saved one had", what, name);
}

static void check_manner(struct reader *reader, const Saved__Named *saved, enum order_type order,
                         uint32_t transportation)
{
    if (order_of(saved->timestamp_order) != order ||
        take_transportation(reader, saved->transportation) != transportation)
        reject(reader, "the federation's FOM gives %.200s another order or transportation", saved->name);
}

static void read_class(struct reader *reader, const Saved__Class *saved)
{
    const struct fom *fom = reader->federation->fom;
    DEMAND(reader, saved->self, "a class has no name");
    enum class_kind kind = kind_of(saved->of_interactions);
    const struct fom_class *class = fom_class_named(fom, kind, saved->self->name);
    bool must_agree = !is_management_class(saved->self->name);
    if (!class && must_agree)
        reject_as_missing(reader, "class", saved->self->name);
    if (!class)
        return;
    map_put(&reader->classes[kind], saved->self->handle, (void *)class);
    if (must_agree && kind == INTERACTION_CLASS && class->parent)
        check_manner(reader, saved->self, class->order, class->transportation);
    saved_for_each (named, saved, members) {
        const struct fom_member *member = fom_member_named(fom, class, named->name);
        if (!member && must_agree)
            reject_as_missing(reader, kind == OBJECT_CLASS ? "attribute" : "parameter", named->name);
        if (!member)
            continue;
        map_put(&reader->members[kind], named->handle, (void *)member);
        if (must_agree && kind == OBJECT_CLASS)
            check_manner(reader, named, member->order, member->transportation);
    }
}

static void read_dimension(struct reader *reader, const Saved__Dimension *saved)
{
    const struct fom_dimension *dimension = fom_dimension_named(reader->federation->fom, saved->name);
    if (dimension)
        map_put(&reader->dimensions, saved->handle, (void *)dimension);
    if (strncmp(saved->name, "HLA", strlen("HLA")) == 0)
        return;
    if (!dimension)
        reject_as_missing(reader, "dimension", saved->name);
    bool same_default = dimension->has_default ? dimension->default_lower == saved->default_lower &&
                                                     dimension->default_upper == saved->default_upper
                                               : saved->default_upper == 0;
    if (dimension->upper_bound != saved->upper_bound || !same_default)
        reject(reader, "the federation's FOM gives %.200s another upper bound or default range", saved->name);
}

void read_model(struct reader *reader, const Saved__Model *model)
{
    const struct fom *fom = reader->federation->fom;
    reader->federation->management.conditions.modules = model->module_count;
    saved_for_each (named, model, transportations) {
        const struct fom_transportation *transportation = fom_transportation_named(fom, named->name);
        if (!transportation)
            reject_as_missing(reader, "transportation", named->name);
        map_put(&reader->transportations, named->handle, (void *)transportation);
    }
    saved_for_each (named, model, rates) {
        const struct fom_update_rate *rate = fom_update_rate_named(fom, named->name);
        if (!rate)
            reject_as_missing(reader, "update rate", named->name);
        map_put(&reader->rates, named->handle, (void *)rate);
    }
    saved_for_each (class, model, classes)
        read_class(reader, class);
    saved_for_each (dimension, model, dimensions)
        read_dimension(reader, dimension);
}

static const void *take_part(struct reader *reader, const struct map *parts, uint32_t handle, const char *what)
{
    const void *part = map_get(parts, handle);
    if (!part)
        reject(reader, "it uses %s %u, which the federation's FOM does not have", what, handle);
    return part;
}

const struct fom_class *take_class(struct reader *reader, enum class_kind kind, uint32_t handle)
{
    return take_part(reader, &reader->classes[kind], handle, "class");
}

uint32_t take_member(struct reader *reader, const struct fom_class *class, uint32_t handle)
{
    const struct fom_member *member =
        take_part(reader, &reader->members[class->kind], handle, "attribute or parameter");
    DEMAND(reader, handle_set_has(&class->members, member->handle), "a member is not of its class");
    return member->handle;
}

uint32_t take_attribute(struct reader *reader, const struct fom_class *class, uint32_t handle)
{
    return class->kind == OBJECT_CLASS ? take_member(reader, class, handle) : WHOLE_INTERACTION;
}

static handle_set set_with_room(struct reader *reader, size_t count)
{
    return (handle_set){reader_alloc(reader, count, sizeof(uint32_t)), (uint32_t)count, (uint32_t)count};
}

handle_set take_attributes(struct reader *reader, const struct fom_class *class, const uint32_t *handles, size_t count)
{
    handle_set set = set_with_room(reader, count);
    for (size_t i = 0; i < count; i++)
        set.items[i] = take_attribute(reader, class, handles[i]);
    handle_set_sort(&set);
    return set;
}

static const struct fom_dimension *take_dimension(struct reader *reader, uint32_t handle)
{
    return take_part(reader, &reader->dimensions, handle, "dimension");
}

handle_set take_dimensions(struct reader *reader, const uint32_t *handles, size_t count)
{
    handle_set set = set_with_room(reader, count);
    for (size_t i = 0; i < count; i++)
        set.items[i] = take_dimension(reader, handles[i])->handle;
    handle_set_sort(&set);
    DEMAND(reader, set.count == count, "a dimension is repeated");
    return set;
}

struct range *take_ranges(struct reader *reader, const uint32_t *dimensions, size_t count, const uint32_t *bounds,
                          size_t bound_count, bool may_be_unset)
{
    DEMAND(reader, bound_count == 2 * count, "an extent does not have one range for each dimension");
    handle_set present = take_dimensions(reader, dimensions, count);
    struct range *ranges = reader_alloc(reader, count, sizeof *ranges);
    for (size_t i = 0; i < count; i++) {
        const struct fom_dimension *dimension = take_dimension(reader, dimensions[i]);
        struct range range = {bounds[2 * i], bounds[2 * i + 1]};
        bool is_unset = may_be_unset && range.lower == 0 && range.upper == 0;
        DEMAND(reader, is_unset || (range.lower < range.upper && range.upper <= dimension->upper_bound),
               "a range is empty, or beyond its dimension");
        ranges[handle_set_position(&present, dimension->handle)] = range;
    }
    return ranges;
}

uint32_t take_transportation(struct reader *reader, uint32_t handle)
{
    const struct fom_transportation *found = take_part(reader, &reader->transportations, handle, "transportation");
    return found->handle;
}

const struct fom_update_rate *take_rate(struct reader *reader, uint32_t handle)
{
    const struct fom_update_rate *rate = handle ? take_part(reader, &reader->rates, handle, "update rate") : NULL;
    return rate && rate->rate > 0 ? rate : NULL;
}
