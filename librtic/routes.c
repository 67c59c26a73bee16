#include "librtic/routes.h"

#include "proto/boxed.h"

static uint32_t *words_of(const struct routes *routes)
{
    return (uint32_t *)(void *)routes->sets.data;
}

/* Objects are many, but their sets are few. Returns 0 for an empty set, or when out of memory. */
static uint64_t place_of(struct routes *routes, const Hla__HandleSet *set)
{
    size_t size = set ? (1 + set->n_handles) * sizeof(uint32_t) : 0, end = routes->sets.size / sizeof(uint32_t);
    if (!set || set->n_handles == 0 || !buffer_reserve(&routes->sets, size))
        return 0;
    uint32_t *words = words_of(routes);
    words[end] = (uint32_t)set->n_handles;
    for (size_t i = 0; i < set->n_handles; i++)
        words[end + 1 + i] = unbox_handle(set->handles[i]);
    for (size_t at = 0; at < end; at += 1 + words[at])
        if (words[at] == words[end] && memcmp(words + at, words + end, size) == 0)
            return at + 1;
    routes->sets.size += size;
    return end + 1;
}

static void put(struct routes *routes, uint64_t key, uint64_t place)
{
    routes->places.floor = 1;
    if (place != 0 || ledger_get(&routes->places, key) != 0)
        ledger_put(&routes->places, key, place);
}

void routes_change(struct routes *routes, byte_span arguments)
{
    Hla__DatagramRoute *route = hla__datagram_route__unpack(NULL, arguments.len, arguments.data);
    if (!route) { /* It may have taken back any of them. */
        routes_free(routes);
        return;
    }
    if (route->object.len > 0)
        put(routes, ledger_key(unbox_handle(route->object), WHOLE_OBJECT), place_of(routes, route->attributes));
    else
        put(routes, ledger_key(0, unbox_handle(route->interaction_class)), route->best_effort);
    hla__datagram_route__free_unpacked(route, NULL);
}

void routes_forget_object(struct routes *routes, uint32_t object)
{
    put(routes, ledger_key(object, WHOLE_OBJECT), 0);
}

void routes_free(struct routes *routes)
{
    ledger_free(&routes->places);
    buffer_free(&routes->sets);
}

struct attribute_set routes_of_object(const struct routes *routes, uint32_t object)
{
    uint64_t place = ledger_get(&routes->places, ledger_key(object, WHOLE_OBJECT));
    return place == 0 ? (struct attribute_set){0}
                      : (struct attribute_set){words_of(routes) + place, words_of(routes)[place - 1]};
}

bool routes_have_interaction(const struct routes *routes, uint32_t interaction_class)
{
    return ledger_get(&routes->places, ledger_key(0, interaction_class)) != 0;
}
