/* An area subscribes with one region for each piece of its groups. Only a region's extent can change at a logical time,
 * and no extent is empty. So regions are kept and reused, and the spare ones all double one piece that is needed. */
#include <stdlib.h>

#include "librtic/groups/area.h"

struct slot {
    rtic_region region;
    uint32_t piece;
};

/* The area's slots are put in this order: those that stay, those that have to move, and the spare ones. */
struct plan {
    const struct atlas *atlas;
    struct area *area;
    size_t kept_count, old_count;
    struct buffer pieces; /* for the slots after those that stay, and then for any new ones */
    size_t wanted_count;  /* of `pieces`; the rest are for spare slots */
    uint32_t latest_piece;
    bool out_of_memory;
};

static struct slot *slots_of(const struct area *area)
{
    return ITEMS(area->slots, struct slot);
}

static void put_slot(struct area *area, size_t index, struct slot slot)
{
    slots_of(area)[index] = slot;
    area->slot_of_piece[slot.piece] = (uint32_t)index;
}

static bool has_slot(const struct area *area, uint32_t piece)
{
    uint32_t index = area->slot_of_piece[piece];
    return index < area->needed_slots && slots_of(area)[index].piece == piece;
}

/* This only reorders the needed slots, so a failure leaves nothing to undo. */
static void release_pieces(struct plan *plan, uint32_t first)
{
    struct area *area = plan->area;
    for (uint32_t piece = first; piece != NO_PIECE && has_slot(area, piece); piece = plan->atlas->pieces[piece].next) {
        size_t index = area->slot_of_piece[piece], last = --plan->kept_count;
        struct slot released = slots_of(area)[index];
        put_slot(area, index, slots_of(area)[last]);
        put_slot(area, last, released);
    }
}

static void plan_piece(struct plan *plan, uint32_t piece)
{
    plan->out_of_memory |= !buffer_append(&plan->pieces, span_of(&piece, sizeof piece));
    plan->latest_piece = piece;
}

static void want_pieces(struct plan *plan, uint32_t first)
{
    for (uint32_t piece = first; piece != NO_PIECE && !has_slot(plan->area, piece);
         piece = plan->atlas->pieces[piece].next)
        plan_piece(plan, piece);
}

/* Spare slots stay where they are if they can. If not, they go to a piece of middle age: were it the newest or the
 * oldest, an area that is taken down in order would move all of them at every step. */
static void plan_spares(struct plan *plan)
{
    const struct area *area = plan->area;
    const struct slot *slots = slots_of(area);
    size_t next = plan->kept_count + plan->wanted_count, end = area->needed_slots;
    if (next >= plan->old_count || plan->out_of_memory)
        return;
    uint32_t piece = slots[plan->old_count - 1].piece;
    if (end == plan->old_count || area->cells_of_group[plan->atlas->pieces[piece].group] == 0) {
        end = plan->old_count;
        piece = plan->kept_count > 0 ? slots[plan->kept_count / 2].piece : plan->latest_piece;
    }
    for (; next < end; next++)
        plan_piece(plan, piece);
}

/* The groups that make an area broad get no slots of their own until it narrows again. */
static void make_plan(struct plan *plan, const rtic_area_change *change)
{
    const struct atlas *atlas = plan->atlas;
    for (size_t i = 0; i < change->left_group_count; i++)
        release_pieces(plan, atlas->first_pieces[change->left_groups[i]]);
    if (plan->area->group_count == atlas->map->group_count) {
        want_pieces(plan, atlas->whole_map);
    } else if (has_slot(plan->area, atlas->whole_map)) {
        release_pieces(plan, atlas->whole_map);
        for (uint32_t group = 0; group < atlas->map->group_count; group++)
            want_pieces(plan, plan->area->cells_of_group[group] > 0 ? atlas->first_pieces[group] : NO_PIECE);
    } else {
        for (size_t i = 0; i < change->joined_group_count; i++)
            want_pieces(plan, atlas->first_pieces[change->joined_groups[i]]);
    }
    plan->wanted_count = ITEM_COUNT(plan->pieces, uint32_t);
    plan_spares(plan);
}

/* Stops at the first refusal, and returns how many classes it has subscribed to. */
static size_t subscribe(struct call *call, const rtic_area_options *wanted, const rtic_region *regions, size_t count)
{
    rtic_subscribe_options options = {.passive = wanted->passive, .regions = regions, .region_count = count};
    size_t done = 0;
    for (size_t i = 0; i < wanted->object_class_count && call_ok(call); i++, done += call_ok(call)) {
        const rtic_class_attributes *class = &wanted->object_classes[i];
        call->status = rtic_subscribe_attributes(call->connection, class->object_class, class->attributes,
                                                 class->attribute_count, &options);
    }
    for (size_t i = 0; i < wanted->interaction_class_count && call_ok(call); i++, done += call_ok(call))
        call->status = rtic_subscribe_interaction_class(call->connection, wanted->interaction_classes[i], &options);
    return done;
}

/* Takes the regions out of the first `classes` subscriptions, and deletes them. */
static rtic_status discard(rtic_connection *connection, const rtic_area_options *wanted, size_t classes,
                           const rtic_region *regions, size_t count)
{
    rtic_status status = RTIC_OK;
    size_t objects = wanted->object_class_count;
    for (size_t i = 0; i < classes && i < objects && status == RTIC_OK; i++) {
        const rtic_class_attributes *class = &wanted->object_classes[i];
        status = rtic_unsubscribe_attributes_with_regions(connection, class->object_class, class->attributes,
                                                          class->attribute_count, regions, count);
    }
    for (size_t i = objects; i < classes && status == RTIC_OK; i++)
        status = rtic_unsubscribe_interaction_class_with_regions(connection, wanted->interaction_classes[i - objects],
                                                                 regions, count);
    for (size_t i = 0; i < count && regions[i].id != 0 && status == RTIC_OK; i++)
        status = rtic_delete_region(connection, regions[i]);
    return status;
}

static void open_slots(struct call *call, const struct plan *plan, const uint32_t *pieces, size_t count, rtic_time time)
{
    struct area *area = plan->area;
    rtic_region *regions = calloc(count, sizeof *regions);
    if (call_has_room(call, regions && buffer_reserve(&area->slots, count * sizeof(struct slot)))) {
        for (size_t i = 0; i < count; i++) {
            regions[i] = call_new_region(call, plan->atlas, plan->atlas->pieces[pieces[i]], time);
            slots_of(area)[plan->old_count + i].region = regions[i];
        }
        size_t classes = subscribe(call, area->options, regions, count);
        if (!call_ok(call))
            discard(call->connection, area->options, classes, regions, count);
    }
    free(regions);
}

/* New regions come first, and the rest move in one call, so nothing that stays in the area is out of it meanwhile. */
static void carry_out(struct call *call, const struct plan *plan, rtic_time time)
{
    const uint32_t *pieces = ITEMS(plan->pieces, uint32_t);
    size_t planned = ITEM_COUNT(plan->pieces, uint32_t), reusable = plan->old_count - plan->kept_count;
    size_t reused = planned < reusable ? planned : reusable, count = 0;
    struct extent *extents = calloc(reused + 1, sizeof *extents);
    rtic_region_change *changes = calloc(reused + 1, sizeof *changes);
    if (call_has_room(call, extents && changes && !plan->out_of_memory)) {
        if (planned > reused)
            open_slots(call, plan, pieces + reused, planned - reused, time);
        for (size_t i = 0; i < reused; i++) {
            struct slot slot = slots_of(plan->area)[plan->kept_count + i];
            if (slot.piece == pieces[i])
                continue;
            extents[i] = atlas_extent(plan->atlas, plan->atlas->pieces[pieces[i]]);
            changes[count++] = (rtic_region_change){slot.region, extents[i].ranges, 2};
        }
    }
    if (count > 0 && call_ok(call))
        call->status = rtic_modify_regions(call->connection, changes, count, time);
    free(extents);
    free(changes);
}

static void record(const struct plan *plan)
{
    struct area *area = plan->area;
    area->needed_slots = plan->kept_count + plan->wanted_count;
    if (area->needed_slots > plan->old_count)
        area->slots.size = area->needed_slots * sizeof(struct slot);
    for (size_t i = 0; i < ITEM_COUNT(plan->pieces, uint32_t); i++) {
        struct slot *slot = &slots_of(area)[plan->kept_count + i];
        slot->piece = ITEMS(plan->pieces, uint32_t)[i];
        if (i < plan->wanted_count)
            put_slot(area, plan->kept_count + i, *slot);
    }
}

static void close_slots(struct call *call, struct area *area, rtic_time time)
{
    if (time.type != RTIC_NO_TIME)
        call_fail(call, RTIC_E_INVALID_ARGUMENT, "an area's last sensor can only be deleted now, not at a time");
    size_t count = ITEM_COUNT(area->slots, struct slot);
    rtic_region *regions = calloc(count, sizeof *regions);
    if (call_has_room(call, regions)) {
        for (size_t i = 0; i < count; i++)
            regions[i] = slots_of(area)[i].region;
        size_t classes = area->options->object_class_count + area->options->interaction_class_count;
        call->status = discard(call->connection, area->options, classes, regions, count);
    }
    if (call_ok(call)) {
        buffer_clear(&area->slots);
        area->needed_slots = 0;
    }
    free(regions);
}

void subscriptions_follow(struct call *call, const struct atlas *atlas, struct area *area,
                          const rtic_area_change *change, rtic_time time)
{
    if (!call_ok(call) || change->joined_group_count + change->left_group_count == 0)
        return;
    if (area->group_count == 0) {
        close_slots(call, area, time);
        return;
    }
    struct plan plan = {.atlas = atlas,
                        .area = area,
                        .kept_count = area->needed_slots,
                        .old_count = ITEM_COUNT(area->slots, struct slot)};
    make_plan(&plan, change);
    carry_out(call, &plan, time);
    if (call_ok(call))
        record(&plan);
    buffer_free(&plan.pieces);
}
