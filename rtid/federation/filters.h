/* Keeping publishers' filters up to date, under the schemes that filter at the sender.
 *
 * A call notes what it changes, and filters_ship() then describes those things afresh to whom they concern. Under
 * every other scheme the federation has no `filters`, and each of these costs one branch. */
#ifndef RTID_FEDERATION_FILTERS_H
#define RTID_FEDERATION_FILTERS_H

#include "rtid/federation/region.h"

struct sender_filters;

/* NULL unless the federation's scheme and switches allow filtering. */
struct sender_filters *filters_create(struct federation *federation);
void filters_destroy(struct sender_filters *filters);

/* TELL_FILTERS(federation, region_changed, region) calls filters_region_changed(), if there are filters. */
#define TELL_FILTERS(federation, what, ...) \
    ((federation)->filters ? filters_##what((federation)->filters, __VA_ARGS__) : (void)0)

void filters_joined(struct sender_filters *filters, struct federate *federate);
void filters_resigned(struct sender_filters *filters, const struct federate *federate);
void filters_publication_changed(struct sender_filters *filters, const struct federate *federate,
                                 const struct fom_class *class);
/* Someone's subscription to the class without regions may have changed. */
void filters_subscription_changed(struct sender_filters *filters, const struct fom_class *class);
/* In its owners or update regions, or by deletion. */
void filters_object_changed(struct sender_filters *filters, struct object *object);
/* It is new, or about to be deleted, or its present or coming extents or its subscriptions have changed. */
void filters_region_changed(struct sender_filters *filters, struct region *region);
void filters_region_used(struct sender_filters *filters, struct region *region, const struct fom_class *class);

void filters_ship_changes(struct sender_filters *filters);

/* Follows every call, and comes before every grant. */
static inline void filters_ship(const struct federation *federation)
{
    if (federation->filters)
        filters_ship_changes(federation->filters);
}

#endif
