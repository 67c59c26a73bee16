#include "rtid/base/passwords.h"

#include <string.h>

#include <openssl/crypto.h>
#include <openssl/sha.h>

#include "rtid/base/file.h"
#include "rtid/base/table.h"
#include "rtid/base/utf16.h"

enum { LARGEST_FILE = 64 << 10 };

static struct password_digest digest_of(const uint8_t *units, size_t size)
{
    struct password_digest digest;
    if (!SHA256(units, size, digest.bytes))
        out_of_memory();
    return digest;
}

void passwords_add(password_list *passwords, const char *utf8)
{
    size_t size;
    uint8_t *units = text_to_utf16be(utf8, &size);
    vec_push(passwords, digest_of(units, size));
    explicit_bzero(units, size);
    free(units);
}

static bool add_lines(password_list *passwords, const uint8_t *data, size_t size, struct text_problem *problem)
{
    char *text = text_decode(data, size, NULL, problem);
    if (!text)
        return table_fail(problem, 0, "it is not a text file");
    size_t length = strlen(text);
    for (char *rest = text, *line; (line = strsep(&rest, "\n"));)
        if (*(line = text_trim(line)))
            passwords_add(passwords, line);
    explicit_bzero(text, length);
    free(text);
    return passwords->count > 0 || table_fail(problem, 0, "it has no password; put one on each line");
}

bool passwords_read(password_list *passwords, const char *path, struct text_problem *problem)
{
    struct file_content file = file_read(path, LARGEST_FILE);
    bool read = file.error                 ? table_fail(problem, 0, "%s", strerror(file.error))
                : file.size > LARGEST_FILE ? table_fail(problem, 0, "it passes the limit of 64 KiB")
                                           : add_lines(passwords, file.data, file.size, problem);
    explicit_bzero(file.data, file.size);
    free(file.data);
    return read;
}

bool passwords_include(const password_list *passwords, const uint8_t *units, size_t size)
{
    struct password_digest given = digest_of(units, size);
    bool found = false;
    vec_for_each (known, passwords)
        found |= CRYPTO_memcmp(known->bytes, given.bytes, sizeof given.bytes) == 0;
    return found;
}
