#include "librtic/sent_frames.h"

#include <stdlib.h>

#include "proto/frame.h"

/* The most is more than the sockets of a connection and of a relay hold together. */
enum { WORTH_TAKING = 16 << 10, MOST_SPARE = 4 << 20, MOST_KEPT = 64 << 20 };

struct sent_run {
    struct sent_run *next;
    struct buffer frames;
    uint64_t last_id;
};

static void free_run(struct sent_run *run)
{
    buffer_free(&run->frames);
    free(run);
}

static void forget_first(struct sent_frames *sent)
{
    struct sent_run *run = sent->first;
    sent->first = run->next;
    if (!sent->first)
        sent->last = NULL;
    sent->forgotten = run->last_id;
    sent->size -= run->frames.capacity;
    if (sent->spare_size + run->frames.capacity > MOST_SPARE) {
        free_run(run);
        return;
    }
    run->frames.size = 0;
    run->next = sent->spares;
    sent->spares = run;
    sent->spare_size += run->frames.capacity;
}

void sent_frames_forget(struct sent_frames *sent, uint64_t id)
{
    while (sent->first && sent->first->last_id <= id)
        forget_first(sent);
}

/* Gives `output` the memory of a spare run in exchange. */
static bool add_run(struct sent_frames *sent, struct buffer *output)
{
    struct sent_run *run = sent->spares ? sent->spares : calloc(1, sizeof *run);
    if (!run)
        return false;
    struct buffer empty = run->frames;
    sent->spares = run->next;
    sent->spare_size -= empty.capacity;
    *run = (struct sent_run){.frames = *output};
    *output = empty;
    *(sent->last ? &sent->last->next : &sent->first) = run;
    sent->last = run;
    sent->size += run->frames.capacity;
    return true;
}

static bool add_to_last_run(struct sent_frames *sent, const struct buffer *output)
{
    struct buffer *frames = sent->last ? &sent->last->frames : NULL;
    if (!frames || output->size >= WORTH_TAKING ||
        (frames->size + output->size > frames->capacity && frames->capacity >= WORTH_TAKING))
        return false;
    size_t capacity = frames->capacity;
    bool added = buffer_append(frames, span_of(output->data, output->size));
    sent->size += frames->capacity - capacity;
    return added;
}

void sent_frames_take(struct sent_frames *sent, struct buffer *output, uint64_t last_id)
{
    if (add_to_last_run(sent, output) || add_run(sent, output)) {
        sent->last->last_id = last_id;
    } else {
        sent_frames_forget(sent, last_id);
        sent->forgotten = last_id;
    }
    buffer_clear(output);
    while (sent->first && sent->size - sent->first->frames.capacity > MOST_KEPT)
        forget_first(sent);
}

/* `*unwanted` counts down the frames that are left out. */
static bool append_but(struct buffer *to, const struct buffer *frames, uint64_t *unwanted)
{
    size_t at = 0;
    for (; *unwanted > 0 && at < frames->size; --*unwanted)
        at += load_u32(frames->data + at);
    return at == frames->size || buffer_append(to, span_of(frames->data + at, frames->size - at));
}

bool sent_frames_put_back(struct sent_frames *sent, struct buffer *output, uint64_t id)
{
    struct buffer again = {0};
    uint64_t unwanted = id - sent->forgotten;
    bool has_room = true;
    for (const struct sent_run *run = sent->first; run && has_room; run = run->next)
        has_room = append_but(&again, &run->frames, &unwanted);
    if (!has_room || !append_but(&again, output, &unwanted)) {
        buffer_free(&again);
        return false;
    }
    sent_frames_forget(sent, UINT64_MAX);
    sent->forgotten = id;
    buffer_free(output);
    *output = again;
    return true;
}

void sent_frames_free(struct sent_frames *sent)
{
    sent_frames_forget(sent, UINT64_MAX);
    for (struct sent_run *run; (run = sent->spares); free_run(run))
        sent->spares = run->next;
    *sent = (struct sent_frames){0};
}
