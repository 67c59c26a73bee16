/* Where saves are kept: as files in the executive's `state_dir`, or else in the federation's memory. */
#ifndef RTID_SAVE_STORE_H
#define RTID_SAVE_STORE_H

#include "rtid/save/snapshot.h"

enum { SAVE_FORMAT_VERSION = 1, LARGEST_SAVE = 1 << 30, MOST_SAVES_IN_MEMORY = 256 };

struct save_file_name {
    char text[48];
};

/* Has no character of either name in it. */
struct save_file_name store_file_name(const char *federation, const char *label);

/* Warns at start-up of what would only show at the first save. */
void store_check_folder(const char *folder);

/* Takes over `content`, and replaces any save of that label. On failure every earlier save is as it was. */
bool store_put(struct federation *federation, const char *label, byte_span content, struct save_problem *problem);

struct stored {
    byte_span content;
    void *allocation; /* for the caller to free */
};

bool store_get(const struct federation *federation, const char *label, struct stored *stored,
               struct save_problem *problem);

#endif
