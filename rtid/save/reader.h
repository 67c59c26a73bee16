/* Building a federation from the messages of a save. Private to this folder.
 *
 * Nothing in them is trusted. What can be worked out is, and the rest is held to all that rtid relies on. A fault
 * leaves through `escape`, so whatever has been allocated must by then belong to the federation or to the reader. */
#ifndef RTID_SAVE_READER_H
#define RTID_SAVE_READER_H

#include <setjmp.h>

#include "rtid/federation/region.h"
#include "rtid/save/terms.h"

/* Keeps a retired version until the messages that name it have been read. */
struct placeholder {
    struct version *version;
    struct list in_log;
};

struct reader {
    struct federation *federation;
    struct arena memory;
    jmp_buf escape;
    struct save_problem *problem;

    /* The present model's parts, by their handles in the save. */
    struct map classes[CLASS_KINDS], members[CLASS_KINDS], dimensions, transportations, rates;
    /* The reader has a reference to each producer, object and region. */
    struct map producers, objects, regions_by_handle, versions;
    VEC(struct region *) regions;
    VEC(struct placeholder *) placeholders;
    struct heap by_place, by_plain_place; /* the subscriptions, which are open until the regions have been read */
};

_Noreturn void reject(struct reader *reader, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* `fault` says what is so if the condition is not. */
#define DEMAND(reader, condition, fault) ((condition) ? (void)0 : reject(reader, "it is inconsistent: %s", fault))

/* Declares `item`, each message of a repeated field. */
#define saved_for_each(item, owner, field)                                                                     \
    for (__typeof__(**(owner)->field) *item, **item##_at = (owner)->field,                                     \
                                             **item##_end = item##_at ? item##_at + (owner)->n_##field : NULL; \
         item##_at != item##_end && ((item) = *item##_at, true); item##_at++)
/* A repeated field of numbers, as two arguments. */
#define ALL_OF(owner, field) (owner)->field, (owner)->n_##field

static inline void *reader_alloc(struct reader *reader, size_t count, size_t size)
{
    return allocated(arena_alloc(&reader->memory, count * size));
}

static inline enum class_kind kind_of(bool of_interactions)
{
    return of_interactions ? INTERACTION_CLASS : OBJECT_CLASS;
}

static inline enum order_type order_of(bool timestamp_order)
{
    return timestamp_order ? ORDER_TIMESTAMP : ORDER_RECEIVE;
}

/* Each take_ function checks a saved value or handle, and gives the present one. Sets are in the reader's memory. */
const char *take_text(struct reader *reader, const char *text);
logical_time take_time(struct reader *reader, uint64_t bits);
logical_time take_time_or_never(struct reader *reader, uint64_t bits);
time_bound take_bound(struct reader *reader, uint64_t bits);
const struct fom_class *take_class(struct reader *reader, enum class_kind kind, uint32_t handle);
uint32_t take_member(struct reader *reader, const struct fom_class *class, uint32_t handle);
/* As it is declared, so WHOLE_INTERACTION for an interaction class. */
uint32_t take_attribute(struct reader *reader, const struct fom_class *class, uint32_t handle);
handle_set take_attributes(struct reader *reader, const struct fom_class *class, const uint32_t *handles, size_t count);
handle_set take_dimensions(struct reader *reader, const uint32_t *handles, size_t count);
/* `dimensions` are in the order of the bounds. The ranges are in that of the present handles. */
struct range *take_ranges(struct reader *reader, const uint32_t *dimensions, size_t count, const uint32_t *bounds,
                          size_t bound_count, bool may_be_unset);
uint32_t take_transportation(struct reader *reader, uint32_t handle);
const struct fom_update_rate *take_rate(struct reader *reader, uint32_t handle);
struct producer *take_producer(struct reader *reader, uint32_t handle);
struct federate *take_federate(struct reader *reader, uint32_t handle);
struct object *take_object(struct reader *reader, uint32_t handle);
struct region *take_region(struct reader *reader, uint32_t handle);
/* All but its regions and its order. */
struct message take_message(struct reader *reader, const Saved__Message *saved);
void demand_available(struct reader *reader, const struct region *region, const struct fom_class *class);

/* In the order in which they are called. */
void read_model(struct reader *reader, const Saved__Model *model);
void read_federate(struct reader *reader, const Saved__Federate *saved);
void read_regions(struct reader *reader, const Saved__Federation *root);
void close_subscriptions(struct reader *reader);
void read_object(struct reader *reader, const Saved__Object *saved);
void read_log(struct reader *reader, const Saved__Federation *root);
void read_view(struct reader *reader, const Saved__Federate *saved);
void read_held(struct reader *reader, struct federate *federate, const Saved__Held *saved);
void read_ownership(struct reader *reader, const Saved__Object *saved);
void check_clocks(struct reader *reader);
void read_postponed(struct reader *reader, const Saved__Postponed *saved);

#endif
