/* The passwords that admit a federate. Only their digests are kept. */
#ifndef RTID_BASE_PASSWORDS_H
#define RTID_BASE_PASSWORDS_H

#include "rtid/base/text.h"
#include "rtid/base/vec.h"

enum { PASSWORD_DIGEST_SIZE = 32 };

struct password_digest {
    uint8_t bytes[PASSWORD_DIGEST_SIZE];
};

typedef VEC(struct password_digest) password_list;

/* Adds each line of the file that is not blank, without the blanks around it. A problem never quotes the file. */
bool passwords_read(password_list *passwords, const char *path, struct text_problem *problem);
void passwords_add(password_list *passwords, const char *utf8);

/* Takes UTF-16BE. Its time depends on the size of what is given, and not on the passwords' content or size. */
bool passwords_include(const password_list *passwords, const uint8_t *units, size_t size);

#endif
