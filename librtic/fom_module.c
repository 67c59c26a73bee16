#include "librtic/fom_module.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

enum { READ_ROOM = 64 << 10, LARGEST_FILE = 256 << 20 };

/* Returns 0 or an error number. The file may be a pipe, so its size is not asked. */
static int read_to_end(int fd, struct buffer *content)
{
    while (content->size <= LARGEST_FILE) {
        if (!buffer_reserve(content, READ_ROOM))
            return ENOMEM;
        ssize_t size = read(fd, content->data + content->size, READ_ROOM);
        if (size == 0)
            return 0;
        if (size > 0)
            content->size += (size_t)size;
        else if (errno != EINTR)
            return errno;
    }
    return EFBIG;
}

static byte_span read_file(struct call *call, const char *path, rtic_status refusal)
{
    struct buffer content = {0};
    int fd = open(path, O_RDONLY | O_CLOEXEC);
    int error = fd < 0 ? errno : read_to_end(fd, &content);
    if (fd >= 0)
        close(fd);
    if (error != 0)
        call_fail(call, error == ENOMEM ? RTIC_E_OUT_OF_MEMORY : refusal, "cannot read %s: %s", path,
                  ERROR_TEXT(error));
    byte_span copy = span_of(call_alloc(call, content.size, 1), content.size);
    if (copy.data)
        span_copy(copy.data, span_of(content.data, content.size));
    buffer_free(&content);
    return copy;
}

static bool is_zipped(byte_span content)
{
    static const uint8_t signature[] = {'P', 'K', 3, 4};
    return content.data && content.len >= sizeof signature && memcmp(content.data, signature, sizeof signature) == 0;
}

Hla__FomModule *call_module(struct call *call, const rtic_fom_module *module, rtic_status refusal)
{
    byte_span content = span_of(module->content.data, module->content.size);
    if (!content.data && call_require(call, module->path, "the path of a module without content"))
        content = read_file(call, module->path, refusal);
    Hla__FomModule *encoded = call_alloc(call, 1, sizeof *encoded);
    Hla__FomFile *file = call_alloc(call, 1, sizeof *file);
    if (!call_ok(call))
        return NULL;
    hla__fom_module__init(encoded);
    if (is_zipped(content)) {
        encoded->form_case = HLA__FOM_MODULE__FORM_ZIPPED;
        encoded->zipped = content;
        return encoded;
    }
    hla__fom_file__init(file);
    file->name = (char *)(module->path ? module->path : "(module in memory)");
    file->content = content;
    encoded->form_case = HLA__FOM_MODULE__FORM_FILE;
    encoded->file = file;
    return encoded;
}

Hla__FomModuleSet *call_modules(struct call *call, const rtic_fom_module *modules, size_t count)
{
    if (!call_require_array(call, modules, count, "modules"))
        return NULL;
    Hla__FomModuleSet *set = call_alloc(call, 1, sizeof *set);
    Hla__FomModule **items = call_alloc(call, count, sizeof(void *));
    if (!call_ok(call))
        return NULL;
    hla__fom_module_set__init(set);
    set->n_modules = count;
    set->modules = items;
    for (size_t i = 0; i < count; i++)
        items[i] = call_module(call, &modules[i], RTIC_E_COULD_NOT_OPEN_FOM);
    return set;
}

Hla__FomFile *call_group_map(struct call *call, const rtic_group_map_file *map)
{
    byte_span content = span_of(map->content.data, map->content.size);
    if (!content.data && call_require(call, map->path, "the path of a group map without content"))
        content = read_file(call, map->path, RTIC_E_INVALID_ARGUMENT);
    Hla__FomFile *file = call_alloc(call, 1, sizeof *file);
    if (!call_ok(call))
        return NULL;
    hla__fom_file__init(file);
    file->name = (char *)(map->path ? map->path : "(group map in memory)");
    file->content = content;
    return file;
}
