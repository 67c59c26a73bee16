#include "rtid/fom/check.h"

#include <string.h>

#include "rtid/base/file.h"
#include "rtid/fom/model.h"

/* Reads no more than it takes for the merge to refuse the file. */
static bool load(const char *path, size_t most, struct fom_source *source, FILE *err)
{
    struct file_content file = file_read(path, most);
    if (file.error)
        fprintf(err, "rtid: cannot read %s: %s\n", path, strerror(file.error));
    *source = (struct fom_source){.name = path, .data = file.data, .size = file.size};
    return !file.error;
}

static bool is_management(const struct fom_class *class)
{
    return model_is_within(class, "HLAmanager") || model_is_within(class, "Manager");
}

static void write_class_counts(const struct fom *fom, enum class_kind kind, FILE *out)
{
    uint32_t classes = 0, members = 0;
    vec_for_each (class, &fom->classes[kind]) {
        if (is_management(*class))
            continue;
        classes += (*class)->parent != NULL;
        members += (*class)->members.count - ((*class)->parent ? (*class)->parent->members.count : 0);
    }
    if (kind == OBJECT_CLASS)
        fprintf(out, "object classes: %u\nattributes: %u\n", classes, members - 1); /* less the privilege to delete */
    else
        fprintf(out, "interaction classes: %u\nparameters: %u\n", classes, members);
}

static void write_counts(const struct fom *fom, FILE *out)
{
    write_class_counts(fom, OBJECT_CLASS, out);
    write_class_counts(fom, INTERACTION_CLASS, out);
    uint32_t dimensions = 0;
    vec_for_each (dimension, &fom->dimensions)
        dimensions += ((const struct dimension_entry *)*dimension)->is_declared;
    fprintf(out, "dimensions: %u\n", dimensions);
}

static bool check_sources(struct fom_bounds bounds, const struct fom_source *sources, size_t count, FILE *out,
                          FILE *err)
{
    struct fom *fom = fom_create();
    struct fom_error error;
    bool merged = fom_merge(bounds, fom, sources, count, &error);
    if (merged)
        write_counts(fom, out);
    else
        fprintf(err, "rtid: %s\n", error.message);
    fom_destroy(fom);
    return merged;
}

bool fom_check_files(struct fom_bounds bounds, const char *const *paths, size_t count, FILE *out, FILE *err)
{
    struct fom_source *sources = allocate_zeroed(count, sizeof *sources);
    size_t loaded = 0;
    while (loaded < count && load(paths[loaded], bounds.bytes, &sources[loaded], err))
        loaded++;
    bool sound = loaded == count && check_sources(bounds, sources, count, out, err);
    for (size_t i = 0; i < count; i++)
        free((void *)sources[i].data);
    free(sources);
    return sound;
}
