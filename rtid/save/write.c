/* Saving what belongs to the federation as a whole. */
#include "rtid/federation/priorities.h"
#include "rtid/federation/synchronization.h"
#include "rtid/save/writer.h"

void *new_record(struct writer *writer, const ProtobufCMessageDescriptor *type)
{
    void *record = allocated(arena_alloc(&writer->memory, type->sizeof_message));
    protobuf_c_message_init(type, record);
    return record;
}

void *with_room(struct writer *writer, void *items, size_t count, size_t size)
{
    if ((count & (count - 1)) != 0) /* there is room up to each power of two */
        return items;
    uint8_t *larger = allocated(arena_alloc(&writer->memory, (count > 0 ? 2 * count : 1) * size));
    span_copy(larger, span_of(items, count * size));
    return larger;
}

uint32_t rate_handle(const struct writer *writer, const struct fom_update_rate *rate)
{
    const struct fom *fom = writer->federation->fom;
    for (uint32_t i = 0; rate && i < fom->update_rates.count; i++)
        if (fom->update_rates.items[i] == rate)
            return i + 1;
    return 0;
}

static Saved__Named *named(struct writer *writer, uint32_t handle, char *name, enum order_type order,
                           uint32_t transportation)
{
    Saved__Named *saved = NEW(writer, named);
    saved->handle = handle;
    saved->name = name;
    saved->timestamp_order = order == ORDER_TIMESTAMP;
    saved->transportation = transportation;
    return saved;
}

static void write_class(struct writer *writer, Saved__Model *model, const struct fom_class *class)
{
    Saved__Class *saved = ADD(writer, model, classes, class);
    saved->of_interactions = class->kind == INTERACTION_CLASS;
    saved->self = named(writer, class->handle, class->name, class->order, class->transportation);
    vec_for_each (handle, &class->members) {
        const struct fom_member *member = fom_member(writer->federation->fom, class->kind, *handle);
        if (!class->parent || !handle_set_has(&class->parent->members, *handle))
            APPEND(writer, saved, members, named(writer, *handle, member->name, member->order, member->transportation));
    }
}

static void write_model(struct writer *writer, const struct fom *fom)
{
    Saved__Model *model = writer->root->model = NEW(writer, model);
    model->module_count = fom->modules.count;
    for (int kind = 0; kind < CLASS_KINDS; kind++)
        vec_for_each (class, &fom->classes[kind])
            write_class(writer, model, *class);
    vec_for_each (each, &fom->dimensions) {
        const struct fom_dimension *dimension = *each;
        Saved__Dimension *saved = ADD(writer, model, dimensions, dimension);
        saved->handle = dimension->handle;
        saved->name = dimension->name;
        saved->upper_bound = dimension->upper_bound;
        saved->default_lower = dimension->has_default ? dimension->default_lower : 0;
        saved->default_upper = dimension->has_default ? dimension->default_upper : 0;
    }
    vec_for_each (each, &fom->transportations)
        APPEND(writer, model, transportations, named(writer, (*each)->handle, (*each)->name, ORDER_RECEIVE, 0));
    for (uint32_t i = 0; i < fom->update_rates.count; i++)
        APPEND(writer, model, rates, named(writer, i + 1, fom->update_rates.items[i]->name, ORDER_RECEIVE, 0));
}

static void write_spaces(struct writer *writer, const struct ddm *ddm)
{
    struct map by_first_axis = {0};
    for (uint32_t i = 0; i < ddm->dimensions.count; i++) {
        const handle_set *axes = ddm_axes_of(&ddm->dimensions.items[i]);
        if (!axes)
            continue;
        Saved__Space *saved = map_get(&by_first_axis, axes->items[0]);
        if (!saved) {
            saved = ADD(writer, writer->root, spaces, space);
            BORROW(saved, axes, axes);
            map_put(&by_first_axis, axes->items[0], saved);
        }
        APPEND(writer, saved, dimensions, i + 1);
    }
    map_free(&by_first_axis);
}

static void write_point(struct writer *writer, const struct synchronization_point *point)
{
    Saved__Point *saved = ADD(writer, writer->root, points, point);
    saved->label = point->label;
    saved->tag = point->tag;
    saved->includes_joiners = point->includes_joiners;
    BORROW(saved, members, &point->members);
    BORROW(saved, awaited, &point->awaited);
    BORROW(saved, failed, &point->failed);
}

static void write_description(struct writer *writer, const struct description *description)
{
    Saved__Description *saved = ADD(writer, writer->root, descriptions, description);
    saved->federate = description->federate;
    saved->of_interactions = description->traffic.class->kind == INTERACTION_CLASS;
    saved->class_handle = description->traffic.class->handle;
    BORROW(saved, attributes, &description->traffic.attributes);
    saved->period = description->task.period;
    saved->deadline = description->task.deadline;
    saved->cost = description->task.cost;
    saved->importance = description->task.importance;
}

static void write_own_state(struct writer *writer, const struct federation *federation)
{
    Saved__Federation *root = writer->root;
    root->name = federation->name;
    root->last_federate = federation->last_federate;
    root->last_object = federation->last_object;
    root->last_region = federation->last_region;
    root->arrivals = federation->arrivals;
    root->routed_until = federation->routed_until;
    root->auto_provide = federation->switches[SWITCH_AUTO_PROVIDE];
    root->tracks_scope = federation->tracks_scope;
    root->reduces_rates = federation->reduces_rates;
    vec_for_each (producer, &federation->producers) {
        Saved__Producer *saved = ADD(writer, root, producers, producer);
        saved->handle = (*producer)->handle;
        saved->name = (*producer)->name;
    }
    vec_for_each (old, &federation->old_versions.slots) {
        Saved__Moment *saved = ADD(writer, root, old_versions, moment);
        saved->handle = name_region(writer, old->item);
        saved->at = bound_time(old->key);
    }
    vec_for_each (point, &federation->synchronization_points)
        write_point(writer, *point);
    vec_for_each (description, &federation->priorities->descriptions)
        write_description(writer, description);
}

byte_span snapshot_write(const struct federation *federation, const char *label, logical_time time)
{
    struct writer writer = {.federation = federation};
    Saved__Federation *root = writer.root = NEW(&writer, federation);
    root->label = (char *)label;
    root->time = time;
    struct terms terms = terms_of(federation);
    for (struct term *term = terms.items; term < terms.items + terms.count; term++) {
        Saved__Term *saved = ADD(&writer, root, terms, term);
        saved->key = (char *)term->key;
        saved->value = term->value;
    }
    write_model(&writer, federation->fom);
    write_spaces(&writer, &federation->ddm);
    write_own_state(&writer, federation);
    vec_for_each (federate, &federation->federates)
        write_federate(&writer, *federate);
    vec_for_each (state, &federation->classes[OBJECT_CLASS])
        list_for_each (object, &(*state)->objects, struct object, in_class)
            write_object(&writer, object);
    write_log(&writer);
    write_postponed(&writer);

    uint8_t *packed = allocate(saved__federation__get_packed_size(root));
    byte_span content = span_of(packed, saved__federation__pack(root, packed));
    map_free(&writer.finished_objects);
    map_free(&writer.deleted_regions);
    map_free(&writer.versions);
    arena_free(&writer.memory);
    return content;
}
