/* An area subscribes with one region for each piece of its groups. Only a region's extent can change at a logical time,
 * and no extent is empty. So regions are kept and reused, and one that is not needed doubles a piece that is. */
#include <stdlib.h>

#include "librtic/groups/area.h"

struct slot {
    rtic_region region;
    uint32_t piece;
    bool is_spare;
};

/* The slots as they will be: the area's own, then any new ones. */
struct plan {
    const struct atlas *atlas;
    const struct area *area;
    struct buffer slots;
    size_t old_count, next_stale, next_spare;
    uint32_t newest_piece;
    bool out_of_memory;
};

static bool is_broad(const struct plan *plan)
{
    return plan->area->group_count == plan->atlas->map->group_count;
}

static bool is_in_working_set(const struct plan *plan, uint32_t piece)
{
    if (piece == plan->atlas->whole_map)
        return is_broad(plan);
    return plan->area->cells_of_group[plan->atlas->pieces[piece].group] > 0;
}

/* Those that have to move anyway go first. */
static struct slot *find_free_slot(struct plan *plan)
{
    struct slot *slots = ITEMS(plan->slots, struct slot);
    for (; plan->next_stale < plan->old_count; plan->next_stale++)
        if (!is_in_working_set(plan, slots[plan->next_stale].piece))
            return &slots[plan->next_stale];
    for (; plan->next_spare < plan->old_count; plan->next_spare++)
        if (slots[plan->next_spare].is_spare)
            return &slots[plan->next_spare];
    return NULL;
}

static void plan_pieces(struct plan *plan, uint32_t first)
{
    for (uint32_t piece = first; piece != NO_PIECE; piece = plan->atlas->pieces[piece].next) {
        struct slot *slot = find_free_slot(plan);
        if (slot)
            *slot = (struct slot){.region = slot->region, .piece = piece};
        else
            plan->out_of_memory |= !buffer_append(&plan->slots, span_of(&(struct slot){.piece = piece}, sizeof *slot));
        plan->newest_piece = piece;
    }
}

static void make_plan(struct plan *plan, const rtic_area_change *change)
{
    const struct atlas *atlas = plan->atlas;
    bool was_broad =
        plan->area->group_count + change->left_group_count - change->joined_group_count == atlas->map->group_count;
    for (size_t i = 0; i < plan->old_count; i++) {
        struct slot *slot = &ITEMS(plan->slots, struct slot)[i];
        slot->is_spare |= is_broad(plan) || !is_in_working_set(plan, slot->piece);
        plan->newest_piece = slot->is_spare ? plan->newest_piece : slot->piece;
    }
    if (is_broad(plan)) {
        plan_pieces(plan, atlas->whole_map);
    } else if (was_broad) {
        for (uint32_t group = 0; group < atlas->map->group_count; group++)
            plan_pieces(plan, plan->area->cells_of_group[group] > 0 ? atlas->first_pieces[group] : NO_PIECE);
    } else {
        for (size_t i = 0; i < change->joined_group_count; i++)
            plan_pieces(plan, atlas->first_pieces[change->joined_groups[i]]);
    }
    for (size_t i = 0; i < plan->old_count; i++) {
        struct slot *slot = &ITEMS(plan->slots, struct slot)[i];
        slot->piece = is_in_working_set(plan, slot->piece) ? slot->piece : plan->newest_piece;
    }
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

static void open_new_slots(struct call *call, struct plan *plan, rtic_time time)
{
    size_t count = ITEM_COUNT(plan->slots, struct slot) - plan->old_count;
    if (count == 0)
        return;
    struct slot *slots = ITEMS(plan->slots, struct slot) + plan->old_count;
    rtic_region *regions = calloc(count, sizeof *regions);
    if (call_has_room(call, regions)) {
        for (size_t i = 0; i < count; i++)
            regions[i] = slots[i].region =
                call_new_region(call, plan->atlas, plan->atlas->pieces[slots[i].piece], time);
        size_t classes = subscribe(call, plan->area->options, regions, count);
        if (!call_ok(call))
            discard(call->connection, plan->area->options, classes, regions, count);
    }
    free(regions);
}

/* New regions come first, and the rest move in one call, so nothing that stays in the area is out of it meanwhile. */
static void carry_out(struct call *call, struct plan *plan, rtic_time time)
{
    const struct slot *before = ITEMS(plan->area->slots, struct slot), *after = ITEMS(plan->slots, struct slot);
    struct extent *extents = calloc(plan->old_count + 1, sizeof *extents);
    rtic_region_change *changes = calloc(plan->old_count + 1, sizeof *changes);
    size_t count = 0;
    if (call_has_room(call, extents && changes && !plan->out_of_memory)) {
        open_new_slots(call, plan, time);
        for (size_t i = 0; i < plan->old_count; i++) {
            if (after[i].piece == before[i].piece)
                continue;
            extents[i] = atlas_extent(plan->atlas, plan->atlas->pieces[after[i].piece]);
            changes[count++] = (rtic_region_change){after[i].region, extents[i].ranges, 2};
        }
    }
    if (count > 0 && call_ok(call))
        call->status = rtic_modify_regions(call->connection, changes, count, time);
    free(extents);
    free(changes);
}

static void close_slots(struct call *call, struct area *area, rtic_time time)
{
    if (time.type != RTIC_NO_TIME)
        call_fail(call, RTIC_E_INVALID_ARGUMENT, "an area's last sensor can only be deleted now, not at a time");
    size_t count = ITEM_COUNT(area->slots, struct slot);
    rtic_region *regions = calloc(count, sizeof *regions);
    if (call_has_room(call, regions)) {
        for (size_t i = 0; i < count; i++)
            regions[i] = ITEMS(area->slots, struct slot)[i].region;
        size_t classes = area->options->object_class_count + area->options->interaction_class_count;
        call->status = discard(call->connection, area->options, classes, regions, count);
    }
    if (call_ok(call))
        buffer_clear(&area->slots);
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
    struct plan plan = {.atlas = atlas, .area = area, .old_count = ITEM_COUNT(area->slots, struct slot)};
    if (call_has_room(call, buffer_append(&plan.slots, span_of(area->slots.data, area->slots.size)))) {
        make_plan(&plan, change);
        carry_out(call, &plan, time);
    }
    buffer_free(call_ok(call) ? &area->slots : &plan.slots);
    if (call_ok(call))
        area->slots = plan.slots;
}
