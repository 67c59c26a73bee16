#include "rtid/save/store.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#include <zlib.h>

#include "rtid/base/log.h"

/* The header is the magic, the version, the checksum of the content, and its size. */
static const char magic[8] = {'R', 'T', 'I', 'D', 'S', 'A', 'V', 'E'};
enum { VERSION_AT = 8, CHECKSUM_AT = 12, SIZE_AT = 16, HEADER_SIZE = 24 };

/* ---- In memory ---- */

static struct kept_save *find_kept(const struct federation *federation, const char *label)
{
    vec_for_each (kept, &federation->saves.kept)
        if (strcmp(kept->label, label) == 0)
            return kept;
    return NULL;
}

static bool keep(struct federation *federation, const char *label, byte_span content, struct save_problem *problem)
{
    struct kept_save *replaced = find_kept(federation, label);
    size_t count = 1, size = content.len;
    vec_for_each (kept, &federation->saves.kept) {
        count += kept != replaced;
        size += kept != replaced ? kept->content.len : 0;
    }
    if (count > MOST_SAVES_IN_MEMORY || size > LARGEST_SAVE)
        return save_fail(problem,
                         "a federation keeps at most %d saves, of 1 GiB in all, in memory; use a label again, or start "
                         "rtid with --state-dir",
                         MOST_SAVES_IN_MEMORY);
    if (replaced) {
        free(replaced->content.data);
        replaced->content = content;
    } else {
        vec_push(&federation->saves.kept, (struct kept_save){copy_text(label), content});
    }
    return true;
}

/* ---- In files ---- */

/* FNV-1a. The names of files depend on it, so it is not rtid's own hash, which may change. */
static uint64_t lasting_hash(const char *text)
{
    uint64_t hash = UINT64_C(0xcbf29ce484222325);
    for (; *text; text++)
        hash = (hash ^ (uint8_t)*text) * UINT64_C(0x100000001b3);
    return hash;
}

static struct save_file_name name_with(const char *federation, const char *label, const char *ending)
{
    struct save_file_name name;
    snprintf(name.text, sizeof name.text, "%016" PRIx64 "-%016" PRIx64 ".%s", lasting_hash(federation),
             lasting_hash(label), ending);
    return name;
}

struct save_file_name store_file_name(const char *federation, const char *label)
{
    return name_with(federation, label, "save");
}

static int open_folder(const char *folder, struct save_problem *problem)
{
    int descriptor = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (descriptor < 0)
        save_fail(problem, "cannot open the folder %s: %s", folder, strerror(errno));
    return descriptor;
}

void store_check_folder(const char *folder)
{
    struct stat status;
    bool exists = stat(folder, &status) == 0;
    if (exists && !S_ISDIR(status.st_mode))
        errno = ENOTDIR;
    else if (exists && access(folder, W_OK | X_OK) == 0)
        return;
    log_message(LOG_WARNING, "saves will fail until --state-dir %s can be written: %s", folder, strerror(errno));
}

static uint32_t checksum_of(byte_span content)
{
    return (uint32_t)crc32_z(0, content.data, content.len);
}

static bool write_all(int file, byte_span rest)
{
    while (rest.len > 0) {
        ssize_t written = write(file, rest.data, rest.len);
        if (written < 0 && errno != EINTR)
            return false;
        rest = span_after(rest, written > 0 ? (size_t)written : 0);
    }
    return true;
}

/* These two return an errno, or 0. */
static int write_synced(int folder, const char *name, byte_span content)
{
    uint8_t header[HEADER_SIZE];
    memcpy(header, magic, sizeof magic);
    store_u32(header + VERSION_AT, SAVE_FORMAT_VERSION);
    store_u32(header + CHECKSUM_AT, checksum_of(content));
    store_u64(header + SIZE_AT, content.len);
    unlinkat(folder, name, 0); /* what a crash has left */
    int file = openat(folder, name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, S_IRUSR | S_IWUSR);
    if (file < 0)
        return errno;
    int failure =
        write_all(file, span_of(header, sizeof header)) && write_all(file, content) && fsync(file) == 0 ? 0 : errno;
    return close(file) != 0 && failure == 0 ? errno : failure;
}

/* The earlier save keeps a second name until the folder is synced, so that it can be put back. */
static int put_in_place(int folder, const char *written, const char *name, const char *earlier)
{
    unlinkat(folder, earlier, 0);
    int link_failure = linkat(folder, name, folder, earlier, 0) == 0 ? 0 : errno;
    bool renamed = renameat(folder, written, folder, name) == 0;
    int failure = renamed && fsync(folder) == 0 ? 0 : errno;
    if (renamed && failure != 0 && link_failure == 0)
        renameat(folder, earlier, folder, name);
    else if (renamed && failure != 0 && link_failure == ENOENT)
        unlinkat(folder, name, 0);
    unlinkat(folder, earlier, 0);
    return failure;
}

static bool put_file(const struct federation *federation, const char *label, byte_span content,
                     struct save_problem *problem)
{
    const char *path = federation->executive->state_dir;
    struct save_file_name name = store_file_name(federation->name, label);
    struct save_file_name written = name_with(federation->name, label, "new");
    struct save_file_name earlier = name_with(federation->name, label, "old");
    if (content.len > LARGEST_SAVE)
        return save_fail(problem, "it would be larger than the limit of 1 GiB");
    int folder = open_folder(path, problem);
    if (folder < 0)
        return false;
    int failure = write_synced(folder, written.text, content);
    if (failure == 0)
        failure = put_in_place(folder, written.text, name.text, earlier.text);
    if (failure != 0)
        unlinkat(folder, written.text, 0);
    close(folder);
    return failure == 0 || save_fail(problem, "cannot write %s/%s: %s", path, name.text, strerror(failure));
}

bool store_put(struct federation *federation, const char *label, byte_span content, struct save_problem *problem)
{
    bool in_memory = !federation->executive->state_dir;
    bool stored = in_memory ? keep(federation, label, content, problem) : put_file(federation, label, content, problem);
    if (!stored || !in_memory)
        free(content.data);
    return stored;
}

/* These two return what is wrong, or NULL. */
static const char *read_whole(int file, byte_span *whole)
{
    struct stat status;
    if (fstat(file, &status) != 0)
        return strerror(errno);
    if (!S_ISREG(status.st_mode) || status.st_size > HEADER_SIZE + LARGEST_SAVE)
        return "it is not a save";
    whole->data = allocate((size_t)status.st_size);
    for (ssize_t size = -1; size != 0 && whole->len < (size_t)status.st_size;) {
        size = read(file, whole->data + whole->len, (size_t)status.st_size - whole->len);
        if (size < 0 && errno != EINTR)
            return strerror(errno);
        whole->len += size > 0 ? (size_t)size : 0;
    }
    return NULL;
}

static const char *fault_in(byte_span whole)
{
    if (whole.len >= sizeof magic && memcmp(whole.data, magic, sizeof magic) != 0)
        return "it is not a save";
    if (whole.len < HEADER_SIZE)
        return "it has been cut short";
    if (load_u32(whole.data + VERSION_AT) > SAVE_FORMAT_VERSION)
        return "it is in a newer format than this rtid reads, which is version 1";
    byte_span content = span_after(whole, HEADER_SIZE);
    if (content.len < load_u64(whole.data + SIZE_AT))
        return "it has been cut short";
    if (load_u32(whole.data + VERSION_AT) == 0 || content.len != load_u64(whole.data + SIZE_AT) ||
        checksum_of(content) != load_u32(whole.data + CHECKSUM_AT))
        return "it is damaged, and does not match its checksum";
    return NULL;
}

static bool get_file(const struct federation *federation, const char *label, struct stored *stored,
                     struct save_problem *problem)
{
    const char *path = federation->executive->state_dir;
    struct save_file_name name = store_file_name(federation->name, label);
    int folder = open_folder(path, problem);
    if (folder < 0)
        return false;
    byte_span whole = {0};
    int file = openat(folder, name.text, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    const char *fault = file >= 0         ? read_whole(file, &whole)
                        : errno == ENOENT ? "there is no such save"
                                          : strerror(errno);
    if (file >= 0)
        close(file);
    close(folder);
    if (!fault)
        fault = fault_in(whole);
    if (fault) {
        free(whole.data);
        return save_fail(problem, "%s/%s: %s", path, name.text, fault);
    }
    *stored = (struct stored){span_after(whole, HEADER_SIZE), whole.data};
    return true;
}

bool store_get(const struct federation *federation, const char *label, struct stored *stored,
               struct save_problem *problem)
{
    if (federation->executive->state_dir)
        return get_file(federation, label, stored, problem);
    const struct kept_save *kept = find_kept(federation, label);
    if (!kept)
        return save_fail(problem, "there is no such save; without --state-dir, saves end with their federation");
    *stored = (struct stored){.content = kept->content};
    return true;
}
