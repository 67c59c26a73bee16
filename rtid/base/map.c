#include "rtid/base/map.h"

#include <string.h>

#include "rtid/base/memory.h"

enum { SMALLEST_CAPACITY = 8 };

static struct map_slot *slot_for(const struct map *map, uint64_t key)
{
    uint32_t at = map_home(map, key);
    while (map->slots[at].value && map->slots[at].key != key)
        at = (at + 1) & (map->capacity - 1);
    return &map->slots[at];
}

static void grow(struct map *map)
{
    struct map old = *map;
    map->capacity = old.capacity ? old.capacity * 2 : SMALLEST_CAPACITY;
    map->slots = allocate_zeroed(map->capacity, sizeof *map->slots);
    for (uint32_t i = 0; i < old.capacity; i++)
        if (old.slots[i].value)
            *slot_for(map, old.slots[i].key) = old.slots[i];
    free(old.slots);
}

void map_put(struct map *map, uint64_t key, void *value)
{
    if (map->count >= map->capacity / 2)
        grow(map);
    struct map_slot *slot = slot_for(map, key);
    map->count += slot->value == NULL;
    *slot = (struct map_slot){key, value};
}

void *map_remove(struct map *map, uint64_t key)
{
    if (map->count == 0)
        return NULL;
    uint32_t mask = map->capacity - 1, gap = (uint32_t)(slot_for(map, key) - map->slots);
    void *removed = map->slots[gap].value;
    if (!removed)
        return NULL;
    /* Closing the gap, instead of leaving a marker in it, keeps look-ups short under churn. */
    for (uint32_t at = (gap + 1) & mask; map->slots[at].value; at = (at + 1) & mask) {
        uint32_t from_home = (at - map_home(map, map->slots[at].key)) & mask;
        if (from_home >= ((at - gap) & mask)) {
            map->slots[gap] = map->slots[at];
            gap = at;
        }
    }
    map->slots[gap].value = NULL;
    map->count--;
    return removed;
}

void map_free(struct map *map)
{
    free(map->slots);
    *map = (struct map){0};
}

void *map_next(const struct map *map, uint32_t *cursor)
{
    while (*cursor < map->capacity) {
        void *value = map->slots[(*cursor)++].value;
        if (value)
            return value;
    }
    return NULL;
}

struct name_entry {
    const char *name;
    void *value;
    struct name_entry *same_hash;
};

/* FNV-1a */
uint64_t bytes_hash(const uint8_t *bytes, size_t size)
{
    uint64_t hash = UINT64_C(0xcbf29ce484222325);
    for (size_t i = 0; i < size; i++)
        hash = (hash ^ bytes[i]) * UINT64_C(0x100000001b3);
    return hash;
}

uint64_t name_hash(const char *name)
{
    return bytes_hash((const uint8_t *)name, strlen(name));
}

void *name_map_get(const struct name_map *map, const char *name)
{
    return name_map_get_hashed(map, name, name_hash(name));
}

void *name_map_get_hashed(const struct name_map *map, const char *name, uint64_t hash)
{
    for (struct name_entry *entry = map_get(&map->by_hash, hash); entry; entry = entry->same_hash)
        if (strcmp(entry->name, name) == 0)
            return entry->value;
    return NULL;
}

void name_map_add(struct name_map *map, const char *name, void *value)
{
    uint64_t hash = name_hash(name);
    struct name_entry *entry = allocate(sizeof *entry);
    *entry = (struct name_entry){name, value, map_get(&map->by_hash, hash)};
    map_put(&map->by_hash, hash, entry);
}

void name_map_remove(struct name_map *map, const char *name)
{
    uint64_t hash = name_hash(name);
    struct name_entry *first = map_remove(&map->by_hash, hash), **link = &first;
    while (*link && strcmp((*link)->name, name) != 0)
        link = &(*link)->same_hash;
    struct name_entry *removed = *link;
    if (removed)
        *link = removed->same_hash;
    free(removed);
    if (first)
        map_put(&map->by_hash, hash, first);
}

void name_map_free(struct name_map *map)
{
    map_for_each (entry, &map->by_hash, struct name_entry) {
        while (entry) {
            struct name_entry *next = entry->same_hash;
            free(entry);
            entry = next;
        }
    }
    map_free(&map->by_hash);
}
