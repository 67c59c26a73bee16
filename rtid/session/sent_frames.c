#include "rtid/session/sent_frames.h"

#include "proto/frame.h"

static const struct frame_boundary *first_boundary(const struct sent_frames *sent)
{
    return buffer_size(&sent->boundaries) > 0 ? (const void *)buffer_front(&sent->boundaries) : NULL;
}

void sent_frames_take(struct sent_frames *sent, struct rope *outbox, size_t size, uint64_t count)
{
    if (size == 0)
        return;
    struct frame_boundary end = {count, sent->forgotten.bytes + rope_size(&sent->bytes) + rope_size(outbox)};
    memcpy(buffer_extend(&sent->boundaries, sizeof end), &end, sizeof end);
    rope_move(&sent->bytes, outbox, size);
}

static void forget_to(struct sent_frames *sent, struct frame_boundary boundary)
{
    rope_consume(&sent->bytes, boundary.bytes - sent->forgotten.bytes);
    sent->forgotten = boundary;
    while (first_boundary(sent) && first_boundary(sent)->frames <= boundary.frames)
        buffer_consume(&sent->boundaries, sizeof boundary);
}

/* A federate may claim frames that have not been written yet. */
void sent_frames_forget_quickly(struct sent_frames *sent, uint64_t count)
{
    uint64_t written = sent->forgotten.bytes + rope_size(&sent->bytes);
    for (const struct frame_boundary *next;
         (next = first_boundary(sent)) && next->frames <= count && next->bytes <= written;)
        forget_to(sent, *next);
}

/* A frame's header is within one run of the rope. */
void sent_frames_forget(struct sent_frames *sent, uint64_t count, size_t least_kept)
{
    for (byte_span front;
         sent->forgotten.frames < count && (front = rope_front(&sent->bytes)).len >= FRAME_HEADER_SIZE;) {
        uint32_t size = load_u32(front.data);
        if (size + least_kept > rope_size(&sent->bytes))
            return;
        forget_to(sent, (struct frame_boundary){sent->forgotten.frames + 1, sent->forgotten.bytes + size});
    }
}

void sent_frames_free(struct sent_frames *sent)
{
    rope_free(&sent->bytes);
    buffer_free(&sent->boundaries);
}
