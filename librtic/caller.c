#include "librtic/caller.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>

/* It outlives its connection while threads refer to it, so that a thread may end just as the connection is freed. */
struct callers {
    atomic_size_t references;
    atomic_bool ended;
};

struct entry {
    struct entry *next;
    struct callers *callers;
    struct caller caller;
};

static _Thread_local struct entry *entries;
/* For a thread that could get no entry. */
static _Thread_local struct caller spare;

static pthread_once_t key_once = PTHREAD_ONCE_INIT;
static pthread_key_t key; /* only for its destructor */
static bool has_key;

void caller_free(struct caller *caller)
{
    arena_free(&caller->call_arena);
    buffer_free(&caller->answer);
    arena_free(&caller->event_arena);
    buffer_free(&caller->event_values);
}

static void release(struct callers *callers)
{
    if (atomic_fetch_sub(&callers->references, 1) == 1)
        free(callers);
}

static void drop_entries(bool all)
{
    for (struct entry **place = &entries, *entry; (entry = *place);) {
        if (all || entry->callers->ended) {
            *place = entry->next;
            release(entry->callers);
            caller_free(&entry->caller);
            free(entry);
        } else {
            place = &entry->next;
        }
    }
}

static void end_thread(void *unused)
{
    (void)unused;
    drop_entries(true);
    caller_free(&spare);
}

static void create_key(void)
{
    has_key = pthread_key_create(&key, end_thread) == 0;
}

struct callers *callers_new(void)
{
    pthread_once(&key_once, create_key);
    struct callers *callers = has_key ? calloc(1, sizeof *callers) : NULL;
    if (callers)
        callers->references = 1;
    return callers;
}

void callers_end(struct callers *callers)
{
    callers->ended = true;
    drop_entries(false);
    release(callers);
}

struct caller *callers_find(struct callers *callers)
{
    for (struct entry *entry = entries; entry; entry = entry->next)
        if (entry->callers == callers)
            return &entry->caller;
    drop_entries(false);
    struct entry *entry = pthread_setspecific(key, &spare) == 0 ? calloc(1, sizeof *entry) : NULL;
    if (!entry)
        return &spare;
    callers->references++;
    entry->callers = callers;
    entry->next = entries;
    entries = entry;
    return &entry->caller;
}
