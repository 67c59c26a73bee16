#include "rtid/base/rope.h"

#include "rtid/base/memory.h"

/* A rope that holds little gets small blocks, so that a quiet connection costs little. */
enum { SMALLEST_BLOCK = 2 << 10, LARGEST_BLOCK = 64 << 10 };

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

static byte_span bytes_of(const struct rope_run *run)
{
    return span_of(run->begin, (size_t)(run->end - run->begin));
}

static size_t closed_count(const struct rope *rope)
{
    return buffer_size(&rope->closed) / sizeof(struct rope_run);
}

/* The open one follows those that are closed. */
static struct rope_run *run_at(const struct rope *rope, size_t index)
{
    return index < closed_count(rope) ? (struct rope_run *)(void *)buffer_front(&rope->closed) + index
                                      : (struct rope_run *)&rope->open;
}

static void add_closed(struct rope *rope, struct rope_run run)
{
    if (run.begin == run.end)
        return;
    rope->closed_size += bytes_of(&run).len;
    struct rope_run *last = closed_count(rope) > 0 ? run_at(rope, closed_count(rope) - 1) : NULL;
    if (last && last->block == run.block && last->end == run.begin) {
        last->end = run.end;
        return;
    }
    *(struct rope_run *)(void *)buffer_extend(&rope->closed, sizeof run) = run;
    run.block->references++;
}

static void close_open_run(struct rope *rope)
{
    add_closed(rope, rope->open);
    rope->open.begin = rope->open.end;
}

static void append(struct rope *rope, struct rope_run run)
{
    close_open_run(rope);
    add_closed(rope, run);
}

void rope_share(struct rope *rope, struct shared_bytes *bytes)
{
    append(rope, (struct rope_run){bytes, bytes->data, bytes->data + bytes->size});
}

uint8_t *rope_extend_in_new_block(struct rope *rope, size_t size)
{
    if (size > LARGEST_BLOCK / 2) { /* in a block of its own, which does not outlast it */
        struct shared_bytes *bytes = shared_bytes_create(size);
        rope_share(rope, bytes);
        bytes->references--;
        return bytes->data;
    }
    close_open_run(rope);
    if (rope->open.block)
        shared_bytes_release(rope->open.block);
    size_t wanted = SMALLEST_BLOCK + 2 * (rope->closed_size + size);
    struct shared_bytes *block = shared_bytes_create(wanted < LARGEST_BLOCK ? wanted : LARGEST_BLOCK);
    rope->open = (struct rope_run){block, block->data, block->data + size};
    rope->room = block->size - size;
    return block->data;
}

byte_span rope_front(const struct rope *rope)
{
    return bytes_of(run_at(rope, 0));
}

byte_span rope_run_from(const struct rope *rope, size_t offset)
{
    size_t index = closed_count(rope), start = rope->closed_size;
    while (start > offset)
        start -= bytes_of(run_at(rope, --index)).len;
    return span_after(bytes_of(run_at(rope, index)), offset - start);
}

size_t rope_gather(const struct rope *rope, struct iovec *pieces, size_t most)
{
    size_t count = 0;
    for (size_t runs = closed_count(rope) + (rope->open.begin != rope->open.end); count < runs && count < most;
         count++) {
        byte_span bytes = bytes_of(run_at(rope, count));
        pieces[count] = (struct iovec){bytes.data, bytes.len};
    }
    return count;
}

/* `to` may be NULL. */
static void take_front(struct rope *rope, size_t size, struct rope *to)
{
    while (size > 0) {
        struct rope_run *run = run_at(rope, 0);
        size_t taken = size < bytes_of(run).len ? size : bytes_of(run).len;
        if (to)
            append(to, (struct rope_run){run->block, run->begin, run->begin + taken});
        run->begin += taken;
        size -= taken;
        if (run == &rope->open)
            return;
        rope->closed_size -= taken;
        if (run->begin == run->end) {
            shared_bytes_release(run->block);
            buffer_consume(&rope->closed, sizeof *run);
        }
    }
}

void rope_consume(struct rope *rope, size_t size)
{
    take_front(rope, size, NULL);
}

void rope_move(struct rope *to, struct rope *from, size_t size)
{
    take_front(from, size, to);
}

void rope_free(struct rope *rope)
{
    rope_consume(rope, rope->closed_size);
    buffer_free(&rope->closed);
    if (rope->open.block)
        shared_bytes_release(rope->open.block);
    *rope = (struct rope){0};
}
