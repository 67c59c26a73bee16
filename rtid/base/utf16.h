/* The standard's strings are UTF-16, big-endian. */
#ifndef RTID_BASE_UTF16_H
#define RTID_BASE_UTF16_H

#include <stddef.h>
#include <stdint.h>

/* The caller frees both results. What is not UTF-8 ends the first early. */
uint8_t *text_to_utf16be(const char *utf8, size_t *size);
/* NULL if it is not UTF-16, or has a zero in it. */
char *text_from_utf16be(const uint8_t *units, size_t size);

#endif
