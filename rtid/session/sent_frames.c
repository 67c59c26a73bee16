#include "rtid/session/sent_frames.h"

#include "proto/frame.h"

/* A frame's header is never shared, so each piece of the rope that begins a frame has whole headers. */
void sent_frames_forget(struct sent_frames *sent, uint64_t count, size_t least_kept)
{
    for (struct iovec piece; rope_size(&sent->bytes) > least_kept && rope_gather(&sent->bytes, &piece, 1) > 0;) {
        size_t size = 0, most = rope_size(&sent->bytes) - least_kept;
        for (; sent->forgotten < count && size + FRAME_HEADER_SIZE <= piece.iov_len; sent->forgotten++) {
            uint32_t frame_size = load_u32((const uint8_t *)piece.iov_base + size);
            if (frame_size > most - size)
                break;
            size += frame_size;
        }
        if (size == 0)
            return;
        rope_consume(&sent->bytes, size);
    }
}
