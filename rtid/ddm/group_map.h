/* Named groups, laid over a regular grid on two dimensions. docs/groups.md gives the file's format. */
#ifndef RTID_DDM_GROUP_MAP_H
#define RTID_DDM_GROUP_MAP_H

#include "rtid/base/table.h"

enum map_axis { EASTWARD, NORTHWARD, MAP_AXES };

enum { MOST_MAP_MEBIBYTES = 4, MOST_MAP_CELLS = 1 << 18, LONGEST_GROUP_NAME = 64 };

/* It never changes, so federations share it. */
struct group_map {
    uint32_t references;
    char *source;         /* the file's name, for messages */
    uint32_t header_line; /* likewise */
    char *dimensions[MAP_AXES];
    uint32_t cells[MAP_AXES];
    uint32_t *cell_groups; /* row by row, from the south-west */
    VEC(char *) names;     /* at the groups' numbers */
};

/* Both return NULL for a bad map. `source` only names it. */
struct group_map *group_map_parse(const char *source, const uint8_t *data, size_t size, struct text_problem *problem);
struct group_map *group_map_read(const char *path, struct text_problem *problem);

/* Both accept NULL. */
struct group_map *group_map_retain(struct group_map *map);
void group_map_release(struct group_map *map);

/* "FILE:LINE: message", for free(). */
char *group_map_complaint(const char *source, const struct text_problem *problem);

#endif
