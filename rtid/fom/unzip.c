#include "rtid/fom/read.h"

#include <string.h>

#include <zip.h>

#include "rtid/fom/bounds.h"

enum { CHUNK_SIZE = 64 * 1024 };

static bool fail_to_unzip(const struct module *module, zip_error_t *error)
{
    return module_fail(module, FOM_UNREADABLE, 1, "cannot unzip the module: %s", zip_error_strerror(error));
}

/* Archivers add entries for folders, and on macOS for file properties. */
static bool is_file(const char *name)
{
    static const char properties[] = "__MACOSX/";
    return name && *name && name[strlen(name) - 1] != '/' && strncmp(name, properties, sizeof properties - 1) != 0;
}

static bool find_only_file(struct module *module, zip_t *archive, zip_uint64_t *index)
{
    size_t files = 0;
    for (zip_int64_t i = zip_get_num_entries(archive, 0) - 1; i >= 0; i--) {
        if (is_file(zip_get_name(archive, (zip_uint64_t)i, 0))) {
            *index = (zip_uint64_t)i;
            files++;
        }
    }
    if (files != 1)
        return module_fail(module, FOM_UNREADABLE, 1, "a zipped module must hold one file, not %zu", files);
    module_set_file(module, zip_get_name(archive, *index, 0));
    return true;
}

/* The size that an archive states may be false, so only what comes out of it counts. */
static bool extract(const struct module *module, zip_t *archive, zip_uint64_t index, unzipped *content)
{
    zip_file_t *file = zip_fopen_index(archive, index, 0);
    if (!file)
        return fail_to_unzip(module, zip_get_error(archive));
    zip_int64_t size;
    do {
        vec_reserve(content, (size_t)content->count + CHUNK_SIZE);
        size = zip_fread(file, content->items + content->count, CHUNK_SIZE);
        content->count += size > 0 ? (uint32_t)size : 0;
    } while (size > 0 && content->count <= module->allowance->bytes);
    bool extracted = size >= 0 || fail_to_unzip(module, zip_file_get_error(file));
    zip_fclose(file);
    return extracted;
}

/* libzip reads the whole directory for each record that might end it, so those and its entries are counted first. */
static bool has_small_directory(const struct fom_source *source)
{
    size_t records = 0;
    for (size_t at = 0; at + 4 <= source->size; at++)
        records += memcmp(source->data + at, "PK\1\2", 4) == 0 || memcmp(source->data + at, "PK\5\6", 4) == 0;
    return records <= FOM_MOST_ZIP_RECORDS;
}

bool module_unzip(struct module *module, const struct fom_source *source, unzipped *content)
{
    if (source->size > module->allowance->bytes)
        return module_refuse_size(module, 1);
    if (!has_small_directory(source))
        return module_fail(module, FOM_UNREADABLE, 1,
                           "a zipped module must hold one file; this passes the limit of %d directory records",
                           FOM_MOST_ZIP_RECORDS);
    zip_error_t error;
    zip_error_init(&error);
    zip_source_t *bytes = zip_source_buffer_create(source->data, source->size, 0, &error);
    zip_t *archive = bytes ? zip_open_from_source(bytes, ZIP_RDONLY, &error) : NULL;
    bool extracted;
    if (archive) {
        zip_uint64_t index = 0;
        extracted = find_only_file(module, archive, &index) && extract(module, archive, index, content);
        zip_discard(archive);
    } else {
        extracted = fail_to_unzip(module, &error);
        zip_source_free(bytes);
    }
    zip_error_fini(&error);
    return extracted;
}
