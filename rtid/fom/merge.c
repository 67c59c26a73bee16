/* A merge is tried on a copy of the model. The same steps then cannot fail on the model itself. */
#include "rtid/fom/merge.h"

#include <string.h>

#include "rtid/fom/bounds.h"
#include "rtid/fom/mim.h"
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
        struct class_entry *entry = class_entry(class);
        handle_set_sort(&entry->own_directed);
        handle_set_add_all(&class->directed_interactions, &entry->own_directed);
        handle_set_add_all(&class->dimensions, &entry->own_dimensions);
        if (class->parent) {
            handle_set_add_all(&class->directed_interactions, &class->parent->directed_interactions);
            handle_set_add_all(&class->members, &class->parent->members);
            handle_set_add_all(&class->dimensions, &class->parent->dimensions);
            handle_set_add_all(&class->available_dimensions, &class->parent->available_dimensions);
        }
        handle_set_add_all(&class->available_dimensions, &class->dimensions);
        size += class->members.count + class->available_dimensions.count + class->directed_interactions.count;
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

/* The MIM's members are exempt: a module cannot be expected to avoid the names of every edition. */
static bool check_redeclarations(const struct fom *fom, enum class_kind kind, const module_list *modules)
{
    vec_for_each (member, &fom->members[kind]) {
        const struct member_entry *own = member_entry(*member);
        const struct member_entry *inherited =
            (const struct member_entry *)model_member_named(own->owner->class.parent, own->member.name);
        if (inherited && !own->is_standard && !inherited->is_standard)
            return refuse_redeclaration(modules, own, inherited);
    }
    return true;
}

static bool apply(struct fom *fom, const module_list *modules)
{
    vec_for_each (module, modules)
        if (!merge_tables(fom, module))
            return false;
    vec_for_each (module, modules)
        if (!merge_names(fom, module))
            return false;
    if (!fom->index->has_mim)
        mim_add(fom);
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

static bool decode_all(module_list *modules, const struct fom_source *sources, size_t count,
                       struct allowance *allowance, struct fom_error *error)
{
    for (size_t i = 0; i < count; i++) {
        vec_push(modules,
                 (struct module){.is_mim = sources[i].is_mim, .allowance = allowance, .source = i, .error = error});
        struct module *module = &modules->items[i];
        module_set_file(module, sources[i].name && *sources[i].name ? sources[i].name : "(unnamed module)");
        if (i == FOM_MOST_MODULES)
            return module_fail(module, FOM_INVALID, 1, "this passes the limit of %d modules given together",
                               FOM_MOST_MODULES);
        if (!module_decode(module, &sources[i]))
            return false;
    }
    return true;
}

/* A module that came before can add nothing, so it is left empty. Returns whether any other remains. */
static bool drop_repeats(const struct fom *fom, module_list *modules)
{
    struct name_map seen = {0};
    bool any_is_new = false;
    vec_for_each (module, modules) {
        uint64_t hash = name_hash(module->text);
        if (name_map_get_hashed(&fom->index->module_texts, module->text, hash) ||
            name_map_get_hashed(&seen, module->text, hash)) {
            free(module->text);
            module->text = NULL;
        } else {
            name_map_add(&seen, module->text, module);
            any_is_new = true;
        }
    }
    name_map_free(&seen);
    return any_is_new;
}

static bool read_all(const struct fom *fom, module_list *modules)
{
    size_t count = fom->modules.count, bytes = fom->index->module_bytes;
    vec_for_each (module, modules) {
        if (!module->text)
            continue;
        bytes += strlen(module->text) + strlen(module->designator);
        if (++count > FOM_MOST_KEPT_MODULES || bytes > (size_t)FOM_MOST_KEPT_MEBIBYTES << 20)
            return module_fail(module, FOM_INVALID, 1,
                               "the object model passes the limit of %d different modules, with %d MiB in all",
                               FOM_MOST_KEPT_MODULES, FOM_MOST_KEPT_MEBIBYTES);
        if (!module_read(module))
            return false;
    }
    return true;
}

static void keep_texts(struct fom *fom, module_list *modules)
{
    uint32_t merge = fom->modules.count ? fom->modules.items[fom->modules.count - 1].merge + 1 : 0;
    vec_for_each (module, modules) {
        if (!module->text)
            continue;
        vec_push(&fom->modules, (struct fom_module_text){module->designator, module->text, module->is_mim, merge});
        name_map_add(&fom->index->module_texts, module->text, module->text);
        fom->index->module_bytes += strlen(module->text) + strlen(module->designator);
        module->designator = module->text = NULL;
    }
}

static bool would_apply(const struct fom *fom, const module_list *modules)
{
    struct fom *trial = model_copy(fom);
    bool applied = apply(trial, modules);
    fom_destroy(trial);
    return applied;
}

/* Nothing refers to a model before its first merge, so the trial can take its place. */
static bool apply_first(struct fom *fom, const module_list *modules)
{
    struct fom *trial = fom_create();
    bool applied = apply(trial, modules);
    if (applied) {
        struct fom original = *fom;
        *fom = *trial;
        *trial = original;
    }
    fom_destroy(trial);
    return applied;
}

static bool apply_all_or_none(struct fom *fom, const module_list *modules)
{
    return fom->modules.count == 0 ? apply_first(fom, modules) : would_apply(fom, modules) && apply(fom, modules);
}

bool fom_merge(struct fom_bounds bounds, struct fom *fom, const struct fom_source *sources, size_t count,
               struct fom_error *error)
{
    module_list modules = {0};
    struct allowance allowance = {bounds.bytes, FOM_MOST_ITEMS, bounds};
    bool merged = decode_all(&modules, sources, count, &allowance, error);
    if (merged && drop_repeats(fom, &modules))
        merged = read_all(fom, &modules) && apply_all_or_none(fom, &modules);
    if (merged)
        keep_texts(fom, &modules);
    vec_for_each (module, &modules)
        module_free(module);
    vec_free(&modules);
    return merged;
}
