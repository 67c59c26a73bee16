#include "rtid/federation/negotiation.h"

const struct negotiations no_negotiations;

static uint32_t position_of(const struct negotiations *all, uint32_t attribute)
{
    uint32_t low = 0, high = all->list.count;
    while (low < high) {
        uint32_t middle = (low + high) / 2;
        if (all->list.items[middle]->attribute < attribute)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

struct negotiation *negotiation_find(const struct object *object, uint32_t attribute)
{
    const struct negotiations *all = object->negotiations;
    uint32_t at = all ? position_of(all, attribute) : 0;
    return all && at < all->list.count && all->list.items[at]->attribute == attribute ? all->list.items[at] : NULL;
}

struct negotiation *negotiation_open(struct object *object, uint32_t attribute)
{
    struct negotiation *negotiation = negotiation_find(object, attribute);
    if (negotiation)
        return negotiation;
    if (!object->negotiations)
        object->negotiations = allocate_zeroed(1, sizeof *object->negotiations);
    struct negotiations *all = object->negotiations;
    negotiation = allocate(sizeof *negotiation);
    *negotiation = (struct negotiation){.attribute = attribute};
    uint32_t place = position_of(all, attribute);
    vec_push(&all->list, negotiation);
    for (uint32_t at = all->list.count - 1; at > place; at--)
        all->list.items[at] = all->list.items[at - 1];
    all->list.items[place] = negotiation;
    return negotiation;
}

static void negotiation_free(struct negotiation *negotiation)
{
    vec_for_each (bid, &negotiation->bids)
        free(bid->tag.data);
    vec_free(&negotiation->bids);
    vec_free(&negotiation->plans);
    free(negotiation->tag.data);
    free(negotiation);
}

void negotiations_free(struct object *object)
{
    if (!object->negotiations)
        return;
    vec_for_each (negotiation, &object->negotiations->list)
        negotiation_free(*negotiation);
    vec_free(&object->negotiations->list);
    free(object->negotiations);
    object->negotiations = NULL;
}

void negotiations_tidy(struct object *object)
{
    if (!object->negotiations)
        return;
    uint32_t kept = 0;
    vec_for_each (each, &object->negotiations->list) {
        struct negotiation *negotiation = *each;
        if (negotiation->divesting || negotiation->bids.count > 0 || negotiation->plans.count > 0)
            object->negotiations->list.items[kept++] = negotiation;
        else
            negotiation_free(negotiation);
    }
    object->negotiations->list.count = kept;
    if (kept == 0)
        negotiations_free(object);
}

static byte_span copy_of(byte_span tag)
{
    byte_span copy = span_of(tag.len > 0 ? allocate(tag.len) : NULL, tag.len);
    span_copy(copy.data, tag);
    return copy;
}

void negotiation_set_divesting(struct negotiation *negotiation, bool divesting, byte_span tag)
{
    free(negotiation->tag.data);
    negotiation->divesting = divesting;
    negotiation->tag = copy_of(tag);
}

struct bid *negotiation_bid_of(const struct negotiation *negotiation, uint32_t federate)
{
    if (negotiation)
        vec_for_each (bid, &negotiation->bids)
            if (bid->federate == federate)
                return bid;
    return NULL;
}

/* A federate that bids again keeps its place. */
void negotiation_place_bid(struct negotiation *negotiation, struct bid bid)
{
    struct bid *earlier = negotiation_bid_of(negotiation, bid.federate);
    bid.tag = copy_of(bid.tag);
    if (!earlier) {
        vec_push(&negotiation->bids, bid);
        return;
    }
    free(earlier->tag.data);
    *earlier = bid;
}

void negotiation_remove_bid(struct negotiation *negotiation, struct bid *bid)
{
    free(bid->tag.data);
    const struct bid *end = negotiation->bids.items + --negotiation->bids.count;
    memmove(bid, bid + 1, (size_t)(end - bid) * sizeof *bid);
}

void negotiation_remove_plans(struct negotiation *negotiation, uint32_t federate, uint32_t region)
{
    uint32_t kept = 0;
    vec_for_each (plan, &negotiation->plans)
        if (plan->federate != federate || (region != 0 && plan->region != region))
            negotiation->plans.items[kept++] = *plan;
    negotiation->plans.count = kept;
}
