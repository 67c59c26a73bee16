/* Intrusive doubly linked rings. A list's head and an unlinked node both point to themselves. */
#ifndef RTID_BASE_LIST_H
#define RTID_BASE_LIST_H

#include <stdbool.h>

#include "rtid/base/memory.h"

struct list {
    struct list *next, *previous;
};

static inline void list_init(struct list *list)
{
    list->next = list->previous = list;
}

static inline bool list_is_empty(const struct list *list)
{
    return list->next == list;
}

static inline void list_append(struct list *list, struct list *node)
{
    node->next = list;
    node->previous = list->previous;
    list->previous->next = node;
    list->previous = node;
}

/* Harmless on a node that is in no list. */
static inline void list_remove(struct list *node)
{
    node->previous->next = node->next;
    node->next->previous = node->previous;
    list_init(node);
}

/* Declares `item`, each `type` whose `member` is in the list. The current item may be removed or freed. */
#define list_for_each(item, list, type, member)                                                              \
    for (type *item = container_of((list)->next, type, member), *item##_next;                                \
         &(item)->member != (list) && (item##_next = container_of((item)->member.next, type, member), true); \
         (item) = item##_next)

#endif
