/* The bounds on what a datagram path remembers. */
#include "proto/intake.h"

#include "tests/support/suite.h"

static struct intake intake;

static void end(void)
{
    intake_free(&intake);
    intake = (struct intake){0};
}

FIXTURE(NULL, end);

static bool gets_through(uint32_t object, uint64_t stamp, uint64_t frames)
{
    uint8_t room[64], *at = write_handle_field(room, DELIVERY_SUBJECT, object);
    at = values_write(field_begin(at, DELIVERY_VALUES, values_entry_size(0)), (struct handle_value){.handle = 7});
    byte_span arguments = span_of(room, (size_t)(at - room));
    bool is_frame = stamp == frame_stamp(frames);
    return (is_frame || !intake_is_fenced_off(&intake, stamp, object)) &&
           intake_sift_values(&intake, (struct arrival){stamp, frames}, &arguments).kept > 0;
}

TEST(a_datagram_gets_through_once_while_it_is_within_the_window)
{
    ck_assert(intake_is_first_copy(&intake, 2) && intake_is_first_copy(&intake, 1));
    ck_assert(!intake_is_first_copy(&intake, 2));
    ck_assert(intake_is_first_copy(&intake, REPLAY_WINDOW + 3));
    ck_assert(intake_is_first_copy(&intake, REPLAY_WINDOW + 2));
    ck_assert(intake_is_first_copy(&intake, 4));
    ck_assert(!intake_is_first_copy(&intake, 3) && !intake_is_first_copy(&intake, 1));
    ck_assert(intake_is_first_copy(&intake, UINT64_MAX));
}

TEST(objects_that_come_and_go_are_forgotten_and_their_old_datagrams_stay_out)
{
    enum { OBJECTS = 300000 };
    uint32_t passed = 0;
    for (uint32_t object = 1; object <= OBJECTS; object++)
        passed += gets_through(object, frame_stamp(object) + 2, object);
    ck_assert_uint_eq(passed, OBJECTS);
    ck_assert_uint_le(intake.newest.capacity, 128 << 10);
    for (uint32_t object = 1; object <= OBJECTS; object++)
        passed += gets_through(object, frame_stamp(object) + 1, OBJECTS);
    ck_assert_uint_eq(passed, OBJECTS);
}

TEST(nothing_is_forgotten_that_a_stalled_frame_could_overwrite)
{
    for (uint32_t object = 1; object <= 100000; object++)
        gets_through(object, frame_stamp(2) + object, 1);
    ck_assert(!gets_through(1, frame_stamp(2), 2));
    ck_assert(gets_through(1, frame_stamp(3), 3));
}

TEST(only_so_much_is_held_and_it_leaves_in_order)
{
    static const uint8_t arguments[1000];
    struct record record = {frame_stamp(5) + 1, 5, 1, span_of(arguments, sizeof arguments)};
    while (intake_hold(&intake, &record))
        record.stamp++;
    uint64_t end_stamp = record.stamp, next = frame_stamp(5) + 1;
    ck_assert_uint_lt(end_stamp - next, 4300);
    ck_assert(!intake_release(&intake, 4, &record));
    while (intake_release(&intake, 5, &record) && record.stamp == next)
        next++;
    ck_assert_uint_eq(next, end_stamp);
}

TEST(a_message_takes_the_stream_when_the_stamps_after_a_frame_run_out)
{
    struct packer packer = {.last_stamp = frame_stamp(4) - 1};
    ck_assert(!packer_accepts(&packer, 3, 1, 10));
    ck_assert(packer_accepts(&packer, 4, 1, 10));
}
