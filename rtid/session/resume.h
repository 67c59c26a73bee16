/* Keeping what a federate may have missed, and giving it again. Private to this folder, but for what session.h has. */
#ifndef RTID_SESSION_RESUME_H
#define RTID_SESSION_RESUME_H

#include "proto/frame.h"
#include "rtid/session/session.h"

/* How many frames the session had sent once it had sent this one; 0 if there is no such frame. */
static inline uint64_t frames_through(const struct session *session, uint32_t sequence)
{
    uint64_t later = (session->next_sequence - 1 - sequence) & ~NO_SEQUENCE;
    return sequence < NO_SEQUENCE && later <= session->frames_sent ? session->frames_sent - later : 0;
}

/* Takes the first `size` bytes out of the outbox. */
void resume_keep_written(struct session *session, size_t size);
/* Follows each run of frames, with the "last received" of the last one. */
void resume_note_received(struct session *session, uint32_t sequence);
void resume_note_request(struct session *session, struct frame_header header, byte_span body);

#endif
