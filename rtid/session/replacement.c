#include "rtid/session/replacement.h"

#include "proto/excerpt.h"

static struct lane_entry *expendable_rival(const struct lanes *lanes, struct claim claim)
{
    struct lane_entry *rival = lanes_latest_rival(lanes, claim);
    return rival && rival->parcel.expendable == EXPENDABLE_VALUES ? rival : NULL;
}

bool lanes_replace_in_place(struct lanes *lanes, const struct parcel *parcel, const struct constraints *constraints)
{
    uint32_t count = constraints->claims.count;
    struct lane_entry *entry = count > 0 ? expendable_rival(lanes, constraints->claims.items[0]) : NULL;
    if (!entry || entry->ticket < lanes->last_after_all || entry->constraints.claims.count != count ||
        parcel->arguments.len > (size_t)((uint8_t *)entry + entry->size - entry->parcel.arguments.data))
        return false;
    for (uint32_t i = 0; i < count; i++)
        if (entry->constraints.claims.items[i].part != constraints->claims.items[i].part ||
            lanes_latest_rival(lanes, constraints->claims.items[i]) != entry)
            return false;
    span_copy(entry->parcel.arguments.data, parcel->arguments);
    entry->parcel.arguments.len = parcel->arguments.len;
    entry->parcel.number = parcel->number;
    entry->parcel.queued_at = parcel->queued_at;
    return true;
}

static bool is_another(const void *context, uint32_t attribute)
{
    return attribute != *(const uint32_t *)context;
}

static void inherit(const struct lanes *lanes, struct constraints *constraints, lane_ticket prerequisite)
{
    vec_for_each (known, &constraints->prerequisites)
        if (*known == prerequisite)
            return;
    if (lanes_find(lanes, prerequisite))
        vec_push(&constraints->prerequisites, prerequisite);
}

static void withdraw(struct lanes *lanes, struct lane_entry *entry, struct claim claim)
{
    byte_span *arguments = &entry->parcel.arguments;
    struct choice others = {is_another, &claim.part};
    struct excerpt excerpt = excerpt_measure(*arguments, others);
    if (excerpt.kept == 0) {
        lanes_remove(lanes, entry);
    } else if (excerpt.left_out > 0) {
        excerpt_write(arguments->data, *arguments, others, &excerpt);
        arguments->len = excerpt.size;
        lanes_give_up(lanes, entry, claim);
    }
}

size_t lanes_withdraw_values(struct lanes *lanes, struct constraints *constraints)
{
    size_t count = 0;
    vec_for_each (claim, &constraints->claims) {
        struct lane_entry *rival = expendable_rival(lanes, *claim);
        if (!rival)
            continue;
        vec_for_each (prerequisite, &rival->constraints.prerequisites)
            inherit(lanes, constraints, *prerequisite);
        withdraw(lanes, rival, *claim);
        count++;
    }
    return count;
}

bool lanes_have_rivals(const struct lanes *lanes, const struct constraints *constraints)
{
    vec_for_each (claim, &constraints->claims)
        if (lanes_latest_rival(lanes, *claim))
            return true;
    return constraints->prerequisites.count > 0;
}
