/* A merge is tried on a copy of the model. The same steps then cannot fail on the model itself. */
#include "rtid/fom/merge.h"

#include "rtid/fom/bounds.h"
#include "rtid/fom/read.h"

typedef VEC(struct module) module_list;

bool merge_has_room(const struct module *module, struct mention name, uint32_t count, uint32_t limit, const char *what)
{
    return count < limit ||
           module_fail(module, FOM_INVALID, name.line, "with %.64s, the object model passes the limit of %u %s",
                       name.text, limit, what);
}

bool merge_conflict(const struct restatement *again, const char *trait, const char *here, const char *there)
{
    return module_fail(again->module, FOM_INCONSISTENT, again->name.line,
                       "%s %.64s has %s %.64s here, but %.64s at %s:%u", again->what, again->name.text, trait, here,
                       there, again->first.file, again->first.line);
}

/* Returns the size of all that the classes then have. Stops early once that is past the limit. */
static size_t inherit(struct fom *fom, enum class_kind kind)
{
    vec_for_each (member, &fom->members[kind])
        handle_set_add_all(&member_entry(*member)->owner->class.available_dimensions, &(*member)->dimensions);
    size_t size = 0;
    /* A superclass has a lower handle, so it is complete before its subclasses. */
    for (uint32_t i = 0; i < fom->classes[kind].count && size <= FOM_MOST_INHERITED; i++) {
        struct fom_class *class = fom->classes[kind].items[i];
        if (class->parent) {
            handle_set_add_all(&class->members, &class->parent->members);
            handle_set_add_all(&class->dimensions, &class->parent->dimensions);
            handle_set_add_all(&class->available_dimensions, &class->parent->available_dimensions);
        }
        handle_set_add_all(&class->available_dimensions, &class->dimensions);
        size += class->members.count + class->available_dimensions.count;
    }
    return size;
}

/* Of two members with one name, the later is at fault. It is from this merge, or an earlier one would have failed. */
static bool refuse_redeclaration(const module_list *modules, const struct member_entry *a, const struct member_entry *b)
{
    const struct member_entry *later = a->member.handle > b->member.handle ? a : b, *earlier = later == a ? b : a;
    return module_fail(
        &modules->items[later->place.source], FOM_INVALID, later->place.line,
        "%.64s is also declared in the %s %.100s at %s:%u; a subclass inherits it, and may not declare it again",
        later->member.name, later == a ? "superclass" : "subclass", earlier->owner->class.name, earlier->place.file,
        earlier->place.line);
}

static bool check_redeclarations(const struct fom *fom, enum class_kind kind, const module_list *modules)
{
    vec_for_each (member, &fom->members[kind]) {
        const struct member_entry *own = member_entry(*member);
        const struct fom_member *inherited = fom_member_named(fom, own->owner->class.parent, own->member.name);
        if (inherited)
            return refuse_redeclaration(modules, own, (const struct member_entry *)inherited);
    }
    return true;
}

static bool apply(struct fom *fom, const module_list *modules)
{
    vec_for_each (module, modules)
        if (!merge_tables(fom, module))
            return false;
    vec_for_each (module, modules)
        if (!merge_classes(fom, module))
            return false;
    for (enum class_kind kind = 0; kind < CLASS_KINDS; kind++)
        if (!check_redeclarations(fom, kind, modules))
            return false;
    return inherit(fom, OBJECT_CLASS) + inherit(fom, INTERACTION_CLASS) <= FOM_MOST_INHERITED ||
           module_fail(&modules->items[modules->count - 1], FOM_INVALID, 1,
                       "the classes pass the limit of %d members and dimensions, inherited ones included",
                       FOM_MOST_INHERITED);
}

static bool read_all(module_list *modules, const struct fom_source *sources, size_t count, struct fom_error *error)
{
    size_t room = (size_t)FOM_MOST_MEBIBYTES << 20;
    for (size_t i = 0; i < count; i++) {
        vec_push(modules, (struct module){.source = i, .error = error});
        struct module *module = &modules->items[i];
        module_set_file(module, sources[i].name && *sources[i].name ? sources[i].name : "(unnamed module)");
        if (i == FOM_MOST_MODULES)
            return module_fail(module, FOM_INVALID, 1, "this passes the limit of %d modules given together",
                               FOM_MOST_MODULES);
        if (!module_read(module, &sources[i], &room))
            return false;
    }
    return true;
}

static bool would_apply(const struct fom *fom, const module_list *modules)
{
    struct fom *trial = model_copy(fom);
    bool applied = apply(trial, modules);
    fom_destroy(trial);
    return applied;
}

bool fom_merge(struct fom *fom, const struct fom_source *sources, size_t count, struct fom_error *error)
{
    if (count == 0)
        return true;
    module_list modules = {0};
    bool merged = read_all(&modules, sources, count, error) && would_apply(fom, &modules) && apply(fom, &modules);
    vec_for_each (module, &modules)
        module_free(module);
    vec_free(&modules);
    return merged;
}
