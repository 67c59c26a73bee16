#include "rtid/base/rope.h"

#include <string.h>

#include "rtid/base/memory.h"
#include "scenarios/common/random.h"
#include "tests/support/suite.h"

static void fill(uint8_t *at, size_t size, uint8_t *next)
{
    for (size_t i = 0; i < size; i++)
        at[i] = (*next)++;
}

/* Reads as a socket does: some of the pieces on offer, and perhaps only part of the last. */
static size_t read_some(struct rope *rope, struct random *random, uint8_t *next)
{
    struct iovec pieces[3];
    size_t count = rope_gather(rope, pieces, (size_t)random_between(random, 1, COUNT_OF(pieces)));
    size_t wanted = (size_t)random_between(random, 1, 90), size = 0;
    for (size_t i = 0; i < count; i++)
        for (size_t j = 0; j < pieces[i].iov_len && size < wanted; j++, size++)
            if (((const uint8_t *)pieces[i].iov_base)[j] != (*next)++)
                ck_abort_msg("a byte is out of place");
    rope_consume(rope, size);
    return size;
}

/* Seed 0 also has sizes that fill blocks, and that need their own. */
TEST_LOOP(bytes_come_out_in_order_after_passing_through_two_ropes, 5)
{
    struct random random = {(uint64_t)_i};
    struct rope first = {0}, second = {0};
    uint8_t written = 0, read = 0;
    size_t held = 0;
    for (int step = 0; step < 5000; step++) {
        size_t size = (size_t)random_between(&random, 1, _i == 0 && step % 50 == 0 ? 70000 : 30);
        int64_t choice = random_between(&random, 0, 99);
        if (choice < 25) {
            fill(rope_extend(&first, size), size, &written);
            held += size;
        } else if (choice < 40) {
            struct shared_bytes *bytes = shared_bytes_create(size);
            fill(bytes->data, size, &written);
            rope_share(&first, bytes);
            shared_bytes_release(bytes);
            held += size;
        } else if (choice < 60) {
            rope_move(&second, &first, (size_t)random_between(&random, 0, (int64_t)rope_size(&first)));
        } else if (choice < 90) {
            held -= read_some(&second, &random, &read);
        } else if (rope_size(&first) > 0) {
            size_t offset = (size_t)random_between(&random, 0, (int64_t)rope_size(&first) - 1);
            ck_assert_uint_eq(rope_run_from(&first, offset).data[0], (uint8_t)(written - (rope_size(&first) - offset)));
        }
        if (rope_size(&first) + rope_size(&second) != held)
            ck_abort_msg("step %d: the ropes do not have %zu bytes", step, held);
    }
    rope_free(&first);
    rope_free(&second);
}

TEST(bytes_that_move_in_parts_stay_in_place_and_become_one_run_again)
{
    struct rope first = {0}, second = {0};
    uint8_t *bytes = rope_extend(&first, 24);
    rope_move(&second, &first, 10);
    rope_move(&second, &first, 14);
    ck_assert_ptr_eq(rope_front(&second).data, bytes);
    ck_assert_uint_eq(rope_front(&second).len, 24);
    rope_free(&first);
    rope_free(&second);
}

TEST(shared_bytes_last_until_every_rope_has_consumed_them)
{
    struct rope first = {0}, second = {0};
    struct shared_bytes *bytes = shared_bytes_create(4);
    memset(bytes->data, 'x', bytes->size);
    rope_share(&first, bytes);
    rope_share(&second, bytes);
    rope_consume(&first, 4);
    rope_consume(&second, 3);
    ck_assert_uint_eq(bytes->references, 2);
    rope_free(&first);
    rope_free(&second);
    ck_assert_uint_eq(bytes->references, 1);
    shared_bytes_release(bytes);
}
