/* Text as people save it, and the UTF-8 that rtid works in. */
#ifndef RTID_BASE_TEXT_H
#define RTID_BASE_TEXT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Overlong forms, surrogates and values past U+10FFFF are not UTF-8. */
bool text_is_utf8(const char *text);
/* Replaces each byte of an invalid or cut-off sequence with '?'. */
void text_mend_utf8(char *text);

enum { TEXT_ESCAPE_SIZE = sizeof "\\x00" - 1 };

/* Copies `from` for a terminal or a log. Whatever could end a line, steer a terminal, turn the text round or is not
 * UTF-8 becomes \xNN, so `to` needs TEXT_ESCAPE_SIZE times the room. */
void text_escape(char *to, const char *from);

/* Cuts white space off the end, and returns the first character that is not white space. */
char *text_trim(char *text);

struct text_problem {
    uint32_t line;
    char message[128];
};

/* Returns a file's content as UTF-8 with no byte-order mark and with "\n" ending each line, or NULL. The caller
 * frees it. Unicode in any form is recognised from the bytes, since editors do not update declarations. Anything else
 * is in the `declared` code page or, if that is NULL or claims Unicode, in Windows-1252. */
char *text_decode(const uint8_t *data, size_t size, const char *declared, struct text_problem *problem);

#endif
