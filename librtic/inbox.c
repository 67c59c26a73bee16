#include "librtic/inbox.h"

bool inbox_begin_round(struct inbox *inbox)
{
    if (inbox->taken < inbox->round.size || inbox->queued == 0)
        return true;
    buffer_clear(&inbox->round);
    inbox->taken = 0;
    byte_span partial = span_after(span_of(inbox->arriving.data, inbox->arriving.size), inbox->queued);
    if (!buffer_append(&inbox->round, partial))
        return false;
    struct buffer spare = inbox->round;
    inbox->round = inbox->arriving;
    inbox->round.size = inbox->queued;
    inbox->arriving = spare;
    inbox->queued = 0;
    return true;
}

/* Filters the frames from `begin` to `end`, moves what follows up behind them, and returns their new end. */
static size_t filter(struct buffer *buffer, size_t begin, size_t end, bool (*wanted)(const struct frame *frame))
{
    if (begin == end)
        return end;
    size_t kept = begin;
    for (size_t at = begin; at < end;) {
        struct frame frame = frame_at(buffer->data + at);
        if (wanted(&frame)) {
            memmove(buffer->data + kept, buffer->data + at, frame.header.size);
            kept += frame.header.size;
        }
        at += frame.header.size;
    }
    memmove(buffer->data + kept, buffer->data + end, buffer->size - end);
    buffer->size -= end - kept;
    return kept;
}

void inbox_keep_only(struct inbox *inbox, bool (*wanted)(const struct frame *frame))
{
    filter(&inbox->round, inbox->taken, inbox->round.size, wanted);
    inbox->queued = filter(&inbox->arriving, 0, inbox->queued, wanted);
}

void inbox_free(struct inbox *inbox)
{
    buffer_free(&inbox->arriving);
    buffer_free(&inbox->round);
    *inbox = (struct inbox){0};
}
