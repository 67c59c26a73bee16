#include "rtid/base/rope.h"

#include <string.h>

#include "rtid/base/memory.h"

struct splice {
    uint64_t after; /* this many of the rope's own bytes, counted from its very first */
    struct shared_bytes *bytes;
    size_t begin, end;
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

static void share_part(struct rope *rope, struct shared_bytes *bytes, size_t begin, size_t end)
{
    struct splice splice = {rope->own_consumed + buffer_size(&rope->own), bytes, begin, end};
    struct splice *last = begin > 0 ? splice_at(rope, buffer_size(&rope->splices) / sizeof splice - 1) : NULL;
    rope->shared_size += end - begin;
    if (last && last->after == splice.after && last->bytes == bytes && last->end == begin) {
        last->end = end;
        return;
    }
    memcpy(buffer_extend(&rope->splices, sizeof splice), &splice, sizeof splice);
    bytes->references++;
}

void rope_share(struct rope *rope, struct shared_bytes *bytes)
{
    share_part(rope, bytes, 0, bytes->size);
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
        pieces[count++] = (struct iovec){splice->bytes->data + splice->begin, splice->end - splice->begin};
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

/* `to` may be NULL. */
static void take_front(struct rope *rope, size_t size, struct rope *to)
{
    for (;;) {
        struct splice *splice = splice_at(rope, 0);
        size_t own = least(size, own_before(rope, splice));
        if (to && own > 0)
            memcpy(rope_extend(to, own), buffer_front(&rope->own), own);
        buffer_consume(&rope->own, own);
        rope->own_consumed += own;
        size -= own;
        if (!splice || size == 0)
            return;
        size_t shared = least(size, splice->end - splice->begin);
        if (to)
            share_part(to, splice->bytes, splice->begin, splice->begin + shared);
        splice->begin += shared;
        rope->shared_size -= shared;
        size -= shared;
        if (splice->begin < splice->end)
            return;
        shared_bytes_release(splice->bytes);
        buffer_consume(&rope->splices, sizeof *splice);
    }
}

void rope_consume(struct rope *rope, size_t size)
{
    take_front(rope, size, NULL);
}

void rope_move(struct rope *to, struct rope *from, size_t size)
{
    if (rope_size(to) > 0 || size < rope_size(from)) {
        take_front(from, size, to);
        return;
    }
    struct rope empty = *to;
    *to = *from;
    *from = empty;
}

void rope_free(struct rope *rope)
{
    rope_consume(rope, rope_size(rope));
    buffer_free(&rope->own);
    buffer_free(&rope->splices);
}
