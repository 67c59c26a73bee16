/* Finds the parts of a model by name. */
#include <string.h>
#include <strings.h>

#include "rtid/fom/bounds.h"
#include "rtid/fom/model.h"

/* `path` is the names of the classes on the way down, with dots between them. */
static const struct fom_class *descend(const struct class_entry *entry, const char *path)
{
    for (char name[FOM_LONGEST_NAME + 1]; entry; path++) {
        size_t length = strcspn(path, ".");
        if (length >= sizeof name)
            return NULL;
        memcpy(name, path, length);
        name[length] = '\0';
        entry = name_map_get(&entry->subclasses, name);
        path += length;
        if (entry && *path == '\0')
            return &entry->class;
    }
    return NULL;
}

const struct fom_class *fom_class_named(const struct fom *fom, enum class_kind kind, const char *name)
{
    const struct class_entry *root = model_root(fom, kind);
    size_t length = strcspn(name, ".");
    const struct fom_class *class = NULL;
    if ((length == strlen(root->own_name) && strncmp(name, root->own_name, length) == 0) ||
        (fom->index->has_fed && is_old_root_name(kind, name, length)))
        class = name[length] ? descend(root, name + length + 1) : &root->class;
    return class ? class : descend(root, name);
}

const struct fom_member *model_member_named(const struct fom_class *class, const char *name)
{
    const struct fom_member *member = NULL;
    uint64_t hash = name_hash(name);
    for (; class && !member; class = class->parent)
        member = name_map_get_hashed(&((const struct class_entry *)class)->own_members, name, hash);
    return member;
}

const struct fom_member *fom_member_named(const struct fom *fom, const struct fom_class *class, const char *name)
{
    const struct fom_member *member = model_member_named(class, name);
    if (!member && fom->index->has_fed && class->kind == OBJECT_CLASS && is_old_privilege_name(name))
        return fom_member(fom, OBJECT_CLASS, FOM_PRIVILEGE_TO_DELETE);
    return member;
}

/* The dimension of a routing space, without the space's name, if no other space has one like it. */
static const struct fom_dimension *dimension_in_one_space(const struct fom *fom, const char *name)
{
    const struct fom_dimension *found = NULL;
    vec_for_each (dimension, &fom->dimensions) {
        const char *dot = strchr((*dimension)->name, '.');
        if (!dot || strcmp(dot + 1, name) != 0)
            continue;
        if (found)
            return NULL;
        found = *dimension;
    }
    return found;
}

const struct fom_dimension *fom_dimension_named(const struct fom *fom, const char *name)
{
    const struct fom_dimension *dimension = name_map_get(&fom->index->dimensions, name);
    return dimension ? dimension : dimension_in_one_space(fom, name);
}

const struct fom_transportation *fom_transportation_named(const struct fom *fom, const char *name)
{
    const struct fom_transportation *transportation = name_map_get(&fom->index->transportations, name);
    if (transportation || !fom->index->has_fed)
        return transportation;
    if (strcasecmp(name, "reliable") == 0)
        return fom_transportation(fom, FOM_RELIABLE);
    return strcasecmp(name, "best_effort") == 0 ? fom_transportation(fom, FOM_BEST_EFFORT) : NULL;
}

const struct fom_update_rate *fom_update_rate_named(const struct fom *fom, const char *name)
{
    return name_map_get(&fom->index->update_rates, name);
}

bool model_is_within(const struct fom_class *class, const char *name)
{
    const char *dot = strchr(class->name, '.');
    return dot && strcspn(dot + 1, ".") == strlen(name) && strncmp(dot + 1, name, strlen(name)) == 0;
}
