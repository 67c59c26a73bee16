/* Growable arrays of any type. They start zeroed. The macros may evaluate `vec` more than once. */
#ifndef RTID_BASE_VEC_H
#define RTID_BASE_VEC_H

#include <stdint.h>

#include "rtid/base/memory.h"

#define VEC(type)                 \
    struct {                      \
        __typeof__(type) *items;  \
        uint32_t count, capacity; \
    }

static inline void *vec_grown(void *items, uint32_t *capacity, size_t wanted, size_t item_size)
{
    if (wanted <= *capacity)
        return items;
    size_t doubled = (size_t)*capacity * 2;
    if (wanted > UINT32_MAX / 2)
        out_of_memory();
    *capacity = (uint32_t)(wanted > doubled ? wanted : doubled);
    return reallocate(items, *capacity, item_size);
}

#define vec_reserve(vec, wanted) \
    ((vec)->items = vec_grown((vec)->items, &(vec)->capacity, wanted, sizeof(__typeof__(*(vec)->items))))

/* The item comes last so that it may be a compound literal with commas. */
#define vec_push(vec, ...) \
    (vec_reserve(vec, (size_t)(vec)->count + 1), (vec)->items[(vec)->count] = (__VA_ARGS__), (void)(vec)->count++)

/* Fills the gap with the last item. */
#define vec_remove_at(vec, index) ((void)((vec)->items[index] = (vec)->items[(vec)->count - 1]), (void)(vec)->count--)

/* Removes the first item that equals `item`, if there is one. Takes linear time. */
#define vec_remove(vec, item)                             \
    do {                                                  \
        for (uint32_t at_ = 0; at_ < (vec)->count; at_++) \
            if ((vec)->items[at_] == (item)) {            \
                vec_remove_at(vec, at_);                  \
                break;                                    \
            }                                             \
    } while (0)

#define vec_free(vec) (free((vec)->items), (vec)->items = NULL, (void)((vec)->count = (vec)->capacity = 0))

/* Declares `item`, a pointer to each item in turn. The array must not change meanwhile. */
#define vec_for_each(item, vec)                                                                           \
    for (__typeof__(*(vec)->items) *item = (vec)->items, *item##_end = item ? item + (vec)->count : NULL; \
         (item) != item##_end; (item)++)

#endif
