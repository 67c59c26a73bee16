#include "tests/fom/support.h"

#include <stdio.h>

#include <zip.h>

struct fom *fom;
struct fom_error error;

void create_model(void)
{
    fom = fom_create();
}

void destroy_model(void)
{
    fom_destroy(fom);
}

static void describe_set(FILE *out, const handle_set *set)
{
    fputs(" {", out);
    vec_for_each (handle, set)
        fprintf(out, " %u", *handle);
}

static void describe_classes(FILE *out, enum class_kind kind)
{
    vec_for_each (item, &fom->classes[kind]) {
        const struct fom_class *class = *item;
        fprintf(out, "\n%s %u %d %u", class->name, class->children.count, class->order, class->transportation);
        describe_set(out, &class->members);
        describe_set(out, &class->dimensions);
        describe_set(out, &class->directed_interactions);
        describe_set(out, &class->available_dimensions);
    }
    vec_for_each (member, &fom->members[kind]) {
        fprintf(out, "\n%s %d %u", (*member)->name, (*member)->order, (*member)->transportation);
        describe_set(out, &(*member)->dimensions);
    }
}

char *describe_model(void)
{
    char *text;
    size_t size;
    FILE *out = open_memstream(&text, &size);
    describe_classes(out, OBJECT_CLASS);
    describe_classes(out, INTERACTION_CLASS);
    vec_for_each (dimension, &fom->dimensions)
        fprintf(out, "\n%s %u", (*dimension)->name, (*dimension)->upper_bound);
    fprintf(out, "\n%u %u %d ", fom->transportations.count, fom->update_rates.count, fom->automatic_resign_action);
    for (size_t i = 0; i < SWITCH_COUNT; i++)
        fprintf(out, "%d", fom->switches[i]);
    fclose(out);
    return text;
}

bool merge_sources(const struct fom_source *sources, size_t count)
{
    char *before = describe_model();
    bool merged = fom_merge(DEFAULT_FOM_BOUNDS, fom, sources, count, &error);
    if (!merged) {
        char *after = describe_model();
        ck_assert_msg(strcmp(before, after) == 0, "a failed merge changed the model: %s", error.message);
        free(after);
    }
    free(before);
    return merged;
}

bool merge_bytes(const void *data, size_t size, bool zipped)
{
    return merge_sources(&(struct fom_source){"a.xml", data, size, .zipped = zipped}, 1);
}

bool merge_texts(const char *const *texts)
{
    static const char *const names[] = {"a.xml", "b.xml", "c.xml"};
    struct fom_source sources[COUNT_OF(names)];
    size_t count = 0;
    for (; texts[count]; count++)
        sources[count] =
            (struct fom_source){names[count], (const uint8_t *)texts[count], strlen(texts[count]), .zipped = false};
    return merge_sources(sources, count);
}

void assert_error(enum fom_fault fault, const char *place, const char *part)
{
    assert_contains(error.message, part);
    ck_assert_msg(strncmp(error.message, place, strlen(place)) == 0, "\"%s\" is not at %s", error.message, place);
    ck_assert_int_eq(error.fault, fault);
}

static const void *found(const void *thing, const char *name)
{
    ck_assert_msg(thing, "the model has no %s", name);
    return thing;
}

const struct fom_class *class_named(enum class_kind kind, const char *name)
{
    return found(fom_class_named(fom, kind, name), name);
}

const struct fom_member *attribute_named(const char *class, const char *name)
{
    return found(fom_member_named(fom, class_named(OBJECT_CLASS, class), name), name);
}

const struct fom_dimension *dimension_named(const char *name)
{
    return found(fom_dimension_named(fom, name), name);
}

struct fom_source zip_of(const struct zip_entry *entries, size_t count)
{
    zip_source_t *buffer = zip_source_buffer_create(NULL, 0, 0, NULL);
    zip_source_keep(buffer);
    zip_t *archive = zip_open_from_source(buffer, ZIP_TRUNCATE, NULL);
    for (size_t i = 0; i < count; i++) {
        zip_source_t *content = zip_source_buffer(archive, entries[i].text, strlen(entries[i].text), 0);
        ck_assert_int_ge(zip_file_add(archive, entries[i].name, content, 0), 0);
    }
    ck_assert_int_eq(zip_close(archive), 0);
    zip_stat_t status;
    zip_source_stat(buffer, &status);
    uint8_t *data = allocate(status.size);
    zip_source_open(buffer);
    ck_assert_int_eq(zip_source_read(buffer, data, status.size), status.size);
    zip_source_close(buffer);
    zip_source_free(buffer);
    return (struct fom_source){"a.zip", data, status.size, .zipped = true};
}
