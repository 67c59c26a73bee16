/* Hash maps to non-null pointers, from integers and from names. They start zeroed, and own neither keys nor values. */
#ifndef RTID_BASE_MAP_H
#define RTID_BASE_MAP_H

#include <stddef.h>
#include <stdint.h>

struct map_slot {
    uint64_t key;
    void *value; /* NULL in a free slot */
};

struct map {
    struct map_slot *slots;
    uint32_t count, capacity;
};

static inline uint32_t map_home(const struct map *map, uint64_t key)
{
    return (uint32_t)((key * UINT64_C(0x9e3779b97f4a7c15)) >> 32) & (map->capacity - 1);
}

static inline void *map_get(const struct map *map, uint64_t key)
{
    if (map->count == 0)
        return NULL;
    uint32_t at = map_home(map, key);
    while (map->slots[at].value && map->slots[at].key != key)
        at = (at + 1) & (map->capacity - 1);
    return map->slots[at].value;
}

void map_put(struct map *map, uint64_t key, void *value);
/* Returns the value that was removed, or NULL. */
void *map_remove(struct map *map, uint64_t key);
void map_free(struct map *map);

/* Returns the first value at or after `*cursor`, which starts at 0, or NULL at the end. */
void *map_next(const struct map *map, uint32_t *cursor);

/* Declares `item`, each value in no particular order. The map must not change meanwhile. */
#define map_for_each(item, map, type)                                               \
    for (uint32_t item##_cursor = 0, item##_once = 1; item##_once; item##_once = 0) \
        for (type * item; ((item) = map_next(map, &item##_cursor));)

struct name_map {
    struct map by_hash;
};

uint64_t bytes_hash(const uint8_t *bytes, size_t size);

void *name_map_get(const struct name_map *map, const char *name);
/* For seeking one name in many maps: `hash` is its name_hash. */
uint64_t name_hash(const char *name);
void *name_map_get_hashed(const struct name_map *map, const char *name, uint64_t hash);
/* `name` is not yet in the map, and must last as long as its entry. */
void name_map_add(struct name_map *map, const char *name, void *value);
void name_map_remove(struct name_map *map, const char *name);
void name_map_free(struct name_map *map);

#endif
