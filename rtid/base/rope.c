#include "rtid/base/rope.h"

#include <string.h>

#include "rtid/base/memory.h"

struct splice {
    uint64_t after; /* this many of the rope's own bytes, counted from its very first */
    struct shared_bytes *bytes;
    size_t consumed;
};

struct shared_bytes *shared_bytes_create(size_t size)
{
    struct shared_bytes *bytes = allocate(sizeof *bytes + size);
    *bytes = (struct shared_bytes){.references = 1, .size = size};
    return bytes;
}

void shared_bytes_release(struct shared_bytes *bytes)
{
    if (--bytes->references == 0)
        free(bytes);
}

static struct splice *splice_at(const struct rope *rope, size_t index)
{
    return index < buffer_size(&rope->splices) / sizeof(struct splice)
               ? (struct splice *)(void *)buffer_front(&rope->splices) + index
               : NULL;
}

/* How many of its own bytes lie before the splice, or before the end. */
static size_t own_before(const struct rope *rope, const struct splice *splice)
{
    return splice ? (size_t)(splice->after - rope->own_consumed) : buffer_size(&rope->own);
}

void rope_share(struct rope *rope, struct shared_bytes *bytes)
{
    struct splice splice = {.after = rope->own_consumed + buffer_size(&rope->own), .bytes = bytes};
    memcpy(buffer_extend(&rope->splices, sizeof splice), &splice, sizeof splice);
    bytes->references++;
    rope->shared_size += bytes->size;
}

size_t rope_gather(const struct rope *rope, struct iovec *pieces, size_t most)
{
    size_t count = 0;
    for (size_t index = 0, from = 0; count < most; index++) {
        const struct splice *splice = splice_at(rope, index);
        size_t until = own_before(rope, splice);
        if (until > from)
            pieces[count++] = (struct iovec){buffer_front(&rope->own) + from, until - from};
        if (!splice || count == most)
            break;
        pieces[count++] =
            (struct iovec){splice->bytes->data + splice->consumed, splice->bytes->size - splice->consumed};
        from = until;
    }
    return count;
}

const uint8_t *rope_flatten(struct rope *rope)
{
    if (rope->shared_size == 0)
        return buffer_front(&rope->own);
    struct rope flat = {0};
    for (struct iovec piece; rope_gather(rope, &piece, 1) > 0; rope_consume(rope, piece.iov_len))
        memcpy(rope_extend(&flat, piece.iov_len), piece.iov_base, piece.iov_len);
    rope_free(rope);
    *rope = flat;
    return buffer_front(&rope->own);
}

static size_t least(size_t a, size_t b)
{
    return a < b ? a : b;
}

void rope_consume(struct rope *rope, size_t size)
{
    for (;;) {
        struct splice *splice = splice_at(rope, 0);
        size_t own = least(size, own_before(rope, splice));
        buffer_consume(&rope->own, own);
        rope->own_consumed += own;
        size -= own;
        if (!splice || size == 0)
            return;
        size_t shared = least(size, splice->bytes->size - splice->consumed);
        splice->consumed += shared;
        rope->shared_size -= shared;
        size -= shared;
        if (splice->consumed < splice->bytes->size)
            return;
        shared_bytes_release(splice->bytes);
        buffer_consume(&rope->splices, sizeof *splice);
    }
}

void rope_free(struct rope *rope)
{
    rope_consume(rope, rope_size(rope));
    buffer_free(&rope->own);
    buffer_free(&rope->splices);
}
