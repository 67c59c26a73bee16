#include "rtid/fom/model.h"

#include <assert.h>
#include <string.h>

char *model_keep(struct fom *fom, const char *text)
{
    char *kept = name_map_get(&fom->index->text_index, text);
    if (!kept) {
        kept = copy_text(text);
        name_map_add(&fom->index->text_index, kept, kept);
        vec_push(&fom->index->texts, kept);
    }
    return kept;
}

struct place model_place(struct fom *fom, const struct module *module, uint32_t line)
{
    return (struct place){model_keep(fom, module->file), line, module->source};
}

struct class_entry *model_add_class(struct fom *fom, enum class_kind kind, struct fom_class *parent, char *name,
                                    struct place place)
{
    struct class_entry *entry = allocate(sizeof *entry);
    *entry = (struct class_entry){
        .class = {.kind = kind, .name = name, .parent = parent, .order = ORDER_RECEIVE, .transportation = FOM_RELIABLE},
        .place = place,
        .own_name = parent ? name + strlen(parent->name) + 1 : name,
    };
    vec_push(&fom->classes[kind], &entry->class);
    entry->class.handle = fom->classes[kind].count;
    if (parent) {
        vec_push(&parent->children, &entry->class);
        name_map_add(&class_entry(parent)->subclasses, entry->own_name, entry);
    }
    return entry;
}

struct member_entry *model_add_member(struct fom *fom, struct class_entry *owner, char *name, struct place place)
{
    struct member_entry *entry = allocate(sizeof *entry);
    *entry = (struct member_entry){
        .member = {.name = name, .order = ORDER_RECEIVE, .transportation = FOM_RELIABLE},
        .place = place,
        .owner = owner,
    };
    vec_push(&fom->members[owner->class.kind], &entry->member);
    entry->member.handle = fom->members[owner->class.kind].count;
    name_map_add(&owner->own_members, name, entry);
    handle_set_add(&owner->class.members, entry->member.handle);
    return entry;
}

void model_add_dimension(struct fom *fom, struct dimension_entry dimension)
{
    struct dimension_entry *entry = allocate(sizeof *entry);
    *entry = dimension;
    vec_push(&fom->dimensions, &entry->dimension);
    entry->dimension.handle = fom->dimensions.count;
    name_map_add(&fom->index->dimensions, entry->dimension.name, entry);
}

void model_add_transportation(struct fom *fom, struct transportation_entry transportation)
{
    struct transportation_entry *entry = allocate(sizeof *entry);
    *entry = transportation;
    vec_push(&fom->transportations, &entry->transportation);
    entry->transportation.handle = fom->transportations.count;
    name_map_add(&fom->index->transportations, entry->transportation.name, entry);
}

void model_add_update_rate(struct fom *fom, struct update_rate_entry update_rate)
{
    struct update_rate_entry *entry = allocate(sizeof *entry);
    *entry = update_rate;
    vec_push(&fom->update_rates, &entry->update_rate);
    name_map_add(&fom->index->update_rates, entry->update_rate.name, entry);
}

static struct fom *create_empty(void)
{
    struct fom *fom = allocate_zeroed(1, sizeof *fom);
    fom->index = allocate_zeroed(1, sizeof *fom->index);
    return fom;
}

struct fom *fom_create(void)
{
    struct fom *fom = create_empty();
    struct place standard = STANDARD_PLACE;
    struct class_entry *objects =
        model_add_class(fom, OBJECT_CLASS, NULL, model_keep(fom, root_names[OBJECT_CLASS]), standard);
    model_add_class(fom, INTERACTION_CLASS, NULL, model_keep(fom, root_names[INTERACTION_CLASS]), standard);
    model_add_member(fom, objects, model_keep(fom, "HLAprivilegeToDeleteObject"), standard)->member.order =
        ORDER_TIMESTAMP;
    model_add_transportation(
        fom, (struct transportation_entry){{.name = model_keep(fom, "HLAreliable"), .reliable = true}, standard});
    model_add_transportation(fom, (struct transportation_entry){{.name = model_keep(fom, "HLAbestEffort")}, standard});
    fom->switches[SWITCH_NON_REGULATED_GRANT] = true;
    fom->automatic_resign_action = RESIGN_CANCEL_THEN_DELETE_THEN_DIVEST;
    return fom;
}

static struct class_entry *counterpart(const struct fom *fom, const struct fom_class *class)
{
    struct fom_class **copies = fom->classes[class->kind].items;
    assert(copies); /* Classes are copied in order, and before their members. */
    return class_entry(copies[class->handle - 1]);
}

static void copy_class(struct fom *fom, const struct class_entry *original)
{
    const struct fom_class *class = &original->class;
    struct fom_class *parent = class->parent ? &counterpart(fom, class->parent)->class : NULL;
    struct class_entry *copy = model_add_class(fom, class->kind, parent, class->name, original->place);
    copy->class.order = class->order;
    copy->class.transportation = class->transportation;
    copy->is_standard = original->is_standard;
    copy->defined = original->defined;
    handle_set_add_all(&copy->own_dimensions, &original->own_dimensions);
    handle_set_add_all(&copy->own_directed, &original->own_directed);
    handle_set_add_all(&copy->defined_dimensions, &original->defined_dimensions);
}

static void copy_member(struct fom *fom, const struct member_entry *original)
{
    struct class_entry *owner = counterpart(fom, &original->owner->class);
    struct member_entry *copy = model_add_member(fom, owner, original->member.name, original->place);
    *copy = *original;
    copy->owner = owner;
    copy->member.dimensions = (handle_set){0};
    handle_set_add_all(&copy->member.dimensions, &original->member.dimensions);
}

struct fom *model_copy(const struct fom *original)
{
    struct fom *fom = create_empty();
    fom->index->has_mim = original->index->has_mim;
    fom->index->has_fed = original->index->has_fed;
    for (enum class_kind kind = 0; kind < CLASS_KINDS; kind++) {
        vec_for_each (class, &original->classes[kind])
            copy_class(fom, class_entry(*class));
        vec_for_each (member, &original->members[kind])
            copy_member(fom, member_entry(*member));
    }
    vec_for_each (dimension, &original->dimensions)
        model_add_dimension(fom, *(struct dimension_entry *)*dimension);
    vec_for_each (transportation, &original->transportations)
        model_add_transportation(fom, *(struct transportation_entry *)*transportation);
    vec_for_each (rate, &original->update_rates)
        model_add_update_rate(fom, *(struct update_rate_entry *)*rate);
    return fom;
}

static void free_class(struct class_entry *entry)
{
    vec_free(&entry->class.children);
    vec_free(&entry->class.members);
    vec_free(&entry->class.dimensions);
    vec_free(&entry->class.available_dimensions);
    vec_free(&entry->defined_dimensions);
    vec_free(&entry->class.directed_interactions);
    vec_free(&entry->own_dimensions);
    vec_free(&entry->own_directed);
    name_map_free(&entry->own_members);
    name_map_free(&entry->subclasses);
    free(entry);
}

#define free_with_items(vec)     \
    do {                         \
        vec_for_each (item, vec) \
            free(*item);         \
        vec_free(vec);           \
    } while (0)

void fom_destroy(struct fom *fom)
{
    if (!fom)
        return;
    for (enum class_kind kind = 0; kind < CLASS_KINDS; kind++) {
        vec_for_each (class, &fom->classes[kind])
            free_class(class_entry(*class));
        vec_free(&fom->classes[kind]);
        vec_for_each (member, &fom->members[kind])
            vec_free(&(*member)->dimensions);
        free_with_items(&fom->members[kind]);
    }
    vec_for_each (module, &fom->modules) {
        free(module->name);
        free(module->text);
    }
    vec_free(&fom->modules);
    name_map_free(&fom->index->module_texts);
    free_with_items(&fom->dimensions);
    free_with_items(&fom->transportations);
    free_with_items(&fom->update_rates);
    free_with_items(&fom->index->texts);
    name_map_free(&fom->index->dimensions);
    name_map_free(&fom->index->transportations);
    name_map_free(&fom->index->update_rates);
    name_map_free(&fom->index->text_index);
    free(fom->index);
    free(fom);
}
