/* A frame is held in memory until all of it has come. So the federates of a federation take turns with large ones,
 * which together stay within the size of the largest, and wait while a reader has no room. Private to this folder. */
#ifndef RTID_SESSION_LARGE_FRAMES_H
#define RTID_SESSION_LARGE_FRAMES_H

#include "rtid/session/session.h"

enum { LARGE_FRAME = 1 << 20 };

/* Such a frame has begun to arrive. The session may have to wait, and is asked again afterwards. */
void large_frame_admit(struct session *session, uint32_t size);
/* The frame has come, or never will. Does nothing if there is none. */
void large_frame_release(struct session *session);
/* Whether another session waits for this one's frame. */
bool large_frame_is_in_the_way(const struct session *session);

#endif
