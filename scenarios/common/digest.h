/* A fingerprint (64-bit FNV-1a) of numbers and texts in order, the same on every host. Never give it a handle: those
 * depend on who came first. */
#ifndef SCENARIOS_COMMON_DIGEST_H
#define SCENARIOS_COMMON_DIGEST_H

#include <inttypes.h>

#include <jansson.h>

#define DIGEST_START UINT64_C(0xcbf29ce484222325)

static inline void digest_byte(uint64_t *digest, uint8_t byte)
{
    *digest = (*digest ^ byte) * UINT64_C(0x100000001b3);
}

static inline void digest_number(uint64_t *digest, int64_t number)
{
    for (int shift = 56; shift >= 0; shift -= 8)
        digest_byte(digest, (uint8_t)((uint64_t)number >> shift));
}

static inline void digest_text(uint64_t *digest, const char *text)
{
    for (; *text; text++)
        digest_byte(digest, (uint8_t)*text);
    digest_byte(digest, 0);
}

static inline json_t *digest_as_json(uint64_t digest)
{
    return json_sprintf("%016" PRIx64, digest);
}

#endif
