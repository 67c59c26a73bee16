/* Merges classes and their members. A name alone is scaffolding, and may come before or after its definition. */
#include "rtid/fom/merge.h"

#include <stdio.h>
#include <string.h>

#include "rtid/fom/bounds.h"

enum { SHOWN_LIST_SIZE = 64 };

/* How an attribute or an interaction travels. */
struct delivery {
    enum order_type order;
    uint32_t transportation;
    handle_set dimensions;
};

/* `delivery` comes with the defaults. Its dimensions must be freed, also on failure. */
static bool resolve_delivery(const struct fom *fom, const struct module *module, const struct traits *traits,
                             struct delivery *delivery)
{
    if (traits->has_order)
        delivery->order = traits->order;
    if (traits->transportation.text)
        delivery->transportation = resolve_transportation(fom, module, traits->transportation);
    if (!delivery->transportation)
        return false;
    vec_for_each (name, &traits->dimensions) {
        uint32_t dimension = resolve_dimension(fom, module, *name);
        if (!dimension)
            return false;
        handle_set_add(&delivery->dimensions, dimension);
    }
    return true;
}

static const char *show_dimensions(const struct fom *fom, const handle_set *dimensions, char text[SHOWN_LIST_SIZE])
{
    text[0] = '\0';
    vec_for_each (handle, dimensions) {
        size_t used = strlen(text);
        snprintf(text + used, SHOWN_LIST_SIZE - used, "%s%s", used ? ", " : "",
                 fom->dimensions.items[*handle - 1]->name);
    }
    return dimensions->count ? text : "none";
}

static bool deliveries_agree(const struct fom *fom, const struct restatement *again, const struct delivery *here,
                             const struct delivery *there)
{
    if (here->order != there->order)
        return merge_conflict(again, "the order", order_names[here->order], order_names[there->order]);
    if (here->transportation != there->transportation)
        return merge_conflict(again, "the transportation", fom->transportations.items[here->transportation - 1]->name,
                              fom->transportations.items[there->transportation - 1]->name);
    char ours[SHOWN_LIST_SIZE], theirs[SHOWN_LIST_SIZE];
    return handle_set_equals(&here->dimensions, &there->dimensions) ||
           merge_conflict(again, "the dimensions", show_dimensions(fom, &here->dimensions, ours),
                          show_dimensions(fom, &there->dimensions, theirs));
}

static bool is_privilege(const struct member_entry *entry)
{
    return entry->owner->class.kind == OBJECT_CLASS && entry->member.handle == FOM_PRIVILEGE_TO_DELETE;
}

/* Every file of an older dialect restates the management classes of its day, each in its own way. */
static bool is_boilerplate(const struct module *module, const struct fom_class *class)
{
    if (module->is_fed)
        return model_is_within(class, "Manager") || model_is_within(class, "RTIprivate");
    return module->is_before_2010 && model_is_within(class, "HLAmanager");
}

static bool member_agrees(const struct fom *fom, const struct module *module, const struct module_member *stated,
                          const struct delivery *delivery, const struct member_entry *known)
{
    const char *what = known->owner->class.kind == OBJECT_CLASS ? "the attribute" : "the parameter";
    struct restatement again = {module, what, stated->name, known->place};
    const char *datatype = stated->traits.datatype.text;
    if (datatype && known->datatype && strcmp(datatype, known->datatype) != 0)
        return merge_conflict(&again, "the datatype", datatype, known->datatype);
    const struct fom_member *member = &known->member;
    return deliveries_agree(fom, &again, delivery,
                            &(struct delivery){member->order, member->transportation, member->dimensions});
}

static bool define_member(struct fom *fom, const struct module *module, const struct module_member *stated,
                          const struct delivery *delivery, struct member_entry *entry)
{
    if (!entry->defined) {
        entry->defined = true;
        entry->place = model_place(fom, module, stated->name.line);
        entry->member.order = delivery->order;
        entry->member.transportation = delivery->transportation;
        handle_set_add_all(&entry->member.dimensions, &delivery->dimensions);
    } else if (!is_privilege(entry) && !is_boilerplate(module, &entry->owner->class) &&
               !member_agrees(fom, module, stated, delivery, entry)) {
        return false;
    }
    if (!entry->datatype && stated->traits.datatype.text)
        entry->datatype = model_keep(fom, stated->traits.datatype.text);
    return true;
}

static struct member_entry *find_member(const struct fom *fom, const struct module *module,
                                        const struct class_entry *owner, const char *name)
{
    if (module->is_fed && owner == model_root(fom, OBJECT_CLASS) && is_old_privilege_name(name))
        return member_entry(fom->members[OBJECT_CLASS].items[FOM_PRIVILEGE_TO_DELETE - 1]);
    return name_map_get(&owner->own_members, name);
}

static bool merge_member(struct fom *fom, const struct module *module, const struct module_member *stated,
                         struct class_entry *owner)
{
    struct member_entry *entry = find_member(fom, module, owner, stated->name.text);
    if (entry->is_standard)
        return true;
    const struct traits *traits = &stated->traits;
    if (!traits->datatype.text && !traits->has_order && !traits->transportation.text && traits->dimensions.count == 0)
        return true;
    struct delivery delivery = {.order = is_privilege(entry) ? ORDER_TIMESTAMP : ORDER_RECEIVE,
                                .transportation = FOM_RELIABLE};
    bool merged =
        resolve_delivery(fom, module, traits, &delivery) && define_member(fom, module, stated, &delivery, entry);
    vec_free(&delivery.dimensions);
    return merged;
}

static bool define_interaction(struct fom *fom, const struct module *module, const struct module_class *stated,
                               const struct delivery *delivery, struct class_entry *entry)
{
    struct fom_class *class = &entry->class;
    if (entry->defined) {
        struct restatement again = {module, "the interaction class", stated->name, entry->place};
        struct delivery known = {class->order, class->transportation, entry->defined_dimensions};
        return !class->parent || is_boilerplate(module, class) || deliveries_agree(fom, &again, delivery, &known);
    }
    entry->defined = true;
    entry->place = model_place(fom, module, stated->name.line);
    class->order = delivery->order;
    class->transportation = delivery->transportation;
    handle_set_add_all(&entry->defined_dimensions, &delivery->dimensions);
    return true;
}

/* They are put in order once all are there. */
static bool merge_directed(const struct fom *fom, const struct module *module, const struct module_class *stated,
                           struct class_entry *entry)
{
    vec_for_each (name, &stated->directed_interactions) {
        const struct fom_class *interaction = fom_class_named(fom, INTERACTION_CLASS, name->text);
        if (!interaction)
            return module_fail(module, FOM_INVALID, name->line, "no module declares the interaction class %.200s",
                               name->text);
        vec_push(&entry->own_directed, interaction->handle);
    }
    return true;
}

/* Dimensions that come without an order or a transportation extend a class, and do not restate it. */
static bool merge_class_traits(struct fom *fom, const struct module *module, const struct module_class *stated,
                               struct class_entry *entry)
{
    struct delivery delivery = {.order = ORDER_RECEIVE, .transportation = FOM_RELIABLE};
    bool defines = stated->traits.has_order || stated->traits.transportation.text;
    if (defines && entry->is_standard)
        return true;
    bool merged = resolve_delivery(fom, module, &stated->traits, &delivery) &&
                  (!defines || define_interaction(fom, module, stated, &delivery, entry));
    handle_set_add_all(&entry->own_dimensions, &delivery.dimensions);
    vec_free(&delivery.dimensions);
    return merged;
}

static bool merge_class(struct fom *fom, const struct module *module, const struct module_class *stated,
                        struct class_entry *entry)
{
    if (!merge_class_traits(fom, module, stated, entry))
        return false;
    vec_for_each (member, &stated->members)
        if (!merge_member(fom, module, member, entry))
            return false;
    return merge_directed(fom, module, stated, entry);
}

static bool add_members(struct fom *fom, const struct module *module, const struct module_class *stated,
                        struct class_entry *owner)
{
    vec_for_each (member, &stated->members) {
        struct mention name = member->name;
        if (find_member(fom, module, owner, name.text))
            continue;
        if (!merge_has_room(module, name, fom->members[stated->kind].count, FOM_MOST_MEMBERS,
                            stated->kind == OBJECT_CLASS ? "attributes" : "parameters"))
            return false;
        model_add_member(fom, owner, model_keep(fom, name.text), model_place(fom, module, name.line));
    }
    return true;
}

static struct class_entry *find_or_add_subclass(struct fom *fom, const struct module *module,
                                                const struct module_class *stated, struct fom_class *parent)
{
    struct mention name = stated->name;
    struct class_entry *known = name_map_get(&class_entry(parent)->subclasses, name.text);
    if (known)
        return known;
    char full[FOM_LONGEST_CLASS_NAME + 1];
    if (strchr(name.text, '.')) {
        module_fail(module, FOM_INVALID, name.line,
                    "the class name %s has a dot; nest a subclass inside its superclass instead", name.text);
        return NULL;
    }
    if ((size_t)snprintf(full, sizeof full, "%s.%s", parent->name, name.text) >= sizeof full) {
        module_fail(module, FOM_INVALID, name.line, "the full name of this class passes the limit of %d bytes",
                    FOM_LONGEST_CLASS_NAME);
        return NULL;
    }
    const char *what = stated->kind == OBJECT_CLASS ? "object classes" : "interaction classes";
    if (!merge_has_room(module, name, fom->classes[stated->kind].count, FOM_MOST_CLASSES, what))
        return NULL;
    return model_add_class(fom, stated->kind, parent, model_keep(fom, full), model_place(fom, module, name.line));
}

/* The older dialects may leave the root class out. */
static struct class_entry *find_outermost(struct fom *fom, const struct module *module,
                                          const struct module_class *stated)
{
    struct class_entry *root = model_root(fom, stated->kind);
    const char *name = stated->name.text;
    if (strcmp(name, root->own_name) == 0 ||
        (module->is_before_2010 && is_old_root_name(stated->kind, name, strlen(name))))
        return root;
    if (module->is_before_2010)
        return find_or_add_subclass(fom, module, stated, &root->class);
    module_fail(module, FOM_INVALID, stated->name.line, "the class %s must be inside %s", name, root->own_name);
    return NULL;
}

typedef bool class_step(struct fom *fom, const struct module *module, const struct module_class *stated,
                        struct class_entry *entry);

static bool for_each_class(struct fom *fom, const struct module *module, class_step *step)
{
    struct class_entry **entries = allocate_zeroed(module->classes.count, sizeof *entries);
    bool merged = true;
    for (uint32_t i = 0; merged && i < module->classes.count; i++) {
        const struct module_class *stated = &module->classes.items[i];
        entries[i] = stated->superclass == NO_SUPERCLASS
                         ? find_outermost(fom, module, stated)
                         : find_or_add_subclass(fom, module, stated, &entries[stated->superclass]->class);
        merged = entries[i] && step(fom, module, stated, entries[i]);
    }
    free(entries);
    return merged;
}

bool merge_names(struct fom *fom, const struct module *module)
{
    return for_each_class(fom, module, add_members);
}

bool merge_classes(struct fom *fom, const struct module *module)
{
    return for_each_class(fom, module, merge_class);
}
