#include "proto/intake.h"

#include <stdlib.h>

enum { MOST_HELD_BYTES = 4 << 20, HELD_BYTES_KEPT = 64 << 10, REMEMBERED_AT_LEAST = 16 << 10 };

static void empty_hold(struct intake *intake)
{
    free(intake->held.records);
    memset(&intake->held, 0, sizeof intake->held);
}

void intake_free(struct intake *intake)
{
    ledger_free(&intake->newest);
    empty_hold(intake);
}

static uint64_t *word_of(struct intake *intake, uint64_t number)
{
    return &intake->seen[number % REPLAY_WINDOW / REPLAY_WORD_BITS];
}

static uint64_t bit_of(uint64_t number)
{
    return UINT64_C(1) << number % REPLAY_WORD_BITS;
}

bool intake_is_first_copy(struct intake *intake, uint64_t number)
{
    if (number > intake->highest_number) {
        for (uint64_t back = 0; back < number - intake->highest_number && back < REPLAY_WINDOW; back++)
            *word_of(intake, number - back) &= ~bit_of(number - back);
        intake->highest_number = number;
    }
    if (intake->highest_number - number >= REPLAY_WINDOW || *word_of(intake, number) & bit_of(number))
        return false;
    *word_of(intake, number) |= bit_of(number);
    return true;
}

/* The latest run may still be on its way, so the one before it must have been lost too. */
bool intake_finds_silence(struct intake *intake, uint64_t sent)
{
    uint64_t *soundings = intake->soundings;
    bool silent = soundings[1] > soundings[0] && intake->highest_number <= soundings[0];
    soundings[0] = silent ? sent : soundings[1];
    soundings[1] = sent;
    return silent;
}

static bool make_room_to_hold(struct intake *intake)
{
    size_t size = intake->held.end - intake->held.begin, capacity = 2 * (size + LARGEST_DATAGRAM);
    uint8_t *records = size < MOST_HELD_BYTES ? malloc(capacity) : NULL;
    if (!records)
        return false;
    if (size > 0)
        memcpy(records, intake->held.records + intake->held.begin, size);
    free(intake->held.records);
    intake->held.records = records;
    intake->held.begin = 0;
    intake->held.end = size;
    intake->held.capacity = capacity;
    return true;
}

bool intake_hold(struct intake *intake, const struct record *record)
{
    if (intake->held.end - intake->held.begin >= MOST_HELD_BYTES ||
        (intake->held.capacity - intake->held.end < LARGEST_DATAGRAM && !make_room_to_hold(intake)))
        return false;
    uint8_t *end = span_copy(record_begin(intake->held.records + intake->held.end, record), record->arguments);
    intake->held.end = (size_t)(end - intake->held.records);
    intake->held.count++;
    return true;
}

bool intake_release(struct intake *intake, uint64_t frames, struct record *record)
{
    if (intake->held.count == 0) {
        if (intake->held.capacity > HELD_BYTES_KEPT)
            empty_hold(intake);
        return false;
    }
    byte_span rest = span_of(intake->held.records + intake->held.begin, intake->held.end - intake->held.begin);
    if (!record_take(&rest, record) || record->needs > frames)
        return false;
    intake->held.begin = intake->held.end - rest.len;
    intake->held.count--;
    return true;
}

static void raise_floor(struct intake *intake, uint64_t stamp)
{
    if (stamp > intake->newest.floor)
        intake->newest.floor = stamp;
}

/* Forgets what has not changed since the ledger was last full, but nothing that a frame yet to come is older than. */
static void age(struct intake *intake, uint64_t frames)
{
    if (intake->newest.count >= REMEMBERED_AT_LEAST)
        raise_floor(intake, intake->next_floor);
    intake->next_floor = frames_before(intake->highest_stamp) > frames ? frame_stamp(frames) : intake->highest_stamp;
}

static void note(struct intake *intake, struct arrival arrival, uint64_t key)
{
    uint64_t noted = ledger_get(&intake->newest, key);
    if (noted >= arrival.stamp)
        return;
    if (arrival.stamp > intake->highest_stamp)
        intake->highest_stamp = arrival.stamp;
    if (noted == 0 && ledger_is_full(&intake->newest))
        age(intake, arrival.frames);
    if (!ledger_put(&intake->newest, key, arrival.stamp))
        raise_floor(intake, arrival.stamp);
}

void intake_fence(struct intake *intake, uint64_t frames)
{
    raise_floor(intake, frame_stamp(frames));
}

void intake_fence_object(struct intake *intake, uint64_t frames, uint32_t object)
{
    note(intake, arrival_of_frame(frames), ledger_key(object, WHOLE_OBJECT));
}

bool intake_is_fenced_off(const struct intake *intake, uint64_t stamp, uint32_t object)
{
    return stamp < intake->newest.floor || stamp < ledger_get(&intake->newest, ledger_key(object, WHOLE_OBJECT));
}

void intake_note_values(struct intake *intake, struct arrival arrival, byte_span arguments)
{
    uint32_t object = subject_of(arguments);
    values_for_each (entry, arguments)
        note(intake, arrival, ledger_key(object, entry.handle));
}

struct candidate {
    const struct ledger *newest;
    uint64_t stamp;
    uint32_t object;
};

static bool is_newest(const void *context, uint32_t attribute)
{
    const struct candidate *candidate = context;
    return ledger_get(candidate->newest, ledger_key(candidate->object, attribute)) < candidate->stamp;
}

struct excerpt intake_sift_values(struct intake *intake, struct arrival arrival, byte_span *arguments)
{
    struct choice fresh = {is_newest, &(struct candidate){&intake->newest, arrival.stamp, subject_of(*arguments)}};
    struct excerpt excerpt = excerpt_measure(*arguments, fresh);
    if (excerpt.left_out > 0)
        excerpt_write(arguments->data, *arguments, fresh, &excerpt);
    arguments->len = excerpt.size;
    intake_note_values(intake, arrival, *arguments);
    return excerpt;
}
