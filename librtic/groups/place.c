/* The two rules of sending: updates go to the group of the entity's place, and effects to those of their targets. */
#include "librtic/groups/place.h"

#include "librtic/groups/groups.h"

static struct piece piece_at(const struct atlas *atlas, rtic_point position)
{
    rtic_cell cell = atlas_cell(atlas, position);
    return (struct piece){{cell.column, cell.column + 1}, {cell.row, cell.row + 1}, atlas_group(atlas, cell), NO_PIECE};
}

rtic_status rtic_create_place(rtic_connection *connection, rtic_point position, rtic_region *place)
{
    TAKE_TURN(connection, CALL_CREATE_REGION);
    struct groups *groups = call_groups(&call);
    if (!groups || !call_point(&call, position, "the position") || !call_require(&call, place, "place") ||
        !call_has_room(&call, registry_reserve(&groups->places)))
        return call.status;
    struct piece piece = piece_at(&groups->atlas, position);
    *place = call_new_region(&call, &groups->atlas, piece, rtic_no_time());
    if (call_ok(&call))
        registry_add(&groups->places, &(struct place){.region = *place, .group = piece.group});
    return call.status;
}

static struct place *call_place(struct call *call, rtic_region place)
{
    struct groups *groups = call_groups(call);
    return groups ? call_find(call, &groups->places, place.id, "place") : NULL;
}

rtic_status rtic_move_place(rtic_connection *connection, rtic_region place, rtic_point position, rtic_time time)
{
    TAKE_TURN(connection, CALL_MODIFY_REGIONS);
    struct place *found = call_place(&call, place);
    if (!found || !call_point(&call, position, "the position"))
        return call.status;
    time = call_change_time(&call, time, found->latest);
    const struct atlas *atlas = &connection->groups->atlas;
    struct piece piece = piece_at(atlas, position);
    if (call_ok(&call) && piece.group != found->group) {
        struct extent extent = atlas_extent(atlas, piece);
        call.status = rtic_modify_regions(connection, &(rtic_region_change){place, extent.ranges, 2}, 1, time);
    }
    if (call_ok(&call))
        *found = (struct place){place, piece.group, time};
    return call.status;
}

rtic_status rtic_delete_place(rtic_connection *connection, rtic_region place)
{
    TAKE_TURN(connection, CALL_DELETE_REGION);
    struct place *found = call_place(&call, place);
    if (found)
        call.status = rtic_delete_region(connection, place);
    if (found && call_ok(&call))
        registry_remove(&connection->groups->places, found);
    return call.status;
}

struct effect {
    struct call *call;
    struct groups *groups;
    struct buffer targets, regions; /* a group's number and its mailbox, at the same positions */
};

static void aim_at(void *context, rtic_cell cell)
{
    struct effect *effect = context;
    const struct atlas *atlas = &effect->groups->atlas;
    uint32_t group = atlas_group(atlas, cell);
    rtic_region *mailbox = &effect->groups->mailboxes[group];
    if (effect->groups->is_target[group] || !call_ok(effect->call))
        return;
    if (mailbox->id == 0)
        *mailbox = call_new_region(effect->call, atlas, atlas->pieces[atlas->first_pieces[group]], rtic_no_time());
    effect->groups->is_target[group] =
        call_has_room(effect->call, buffer_append(&effect->targets, span_of(&group, sizeof group)) &&
                                        buffer_append(&effect->regions, span_of(mailbox, sizeof *mailbox)));
}

rtic_status rtic_send_effect_sized(rtic_connection *connection, rtic_interaction_class interaction_class,
                                   const rtic_parameter_value *values, size_t value_count, const rtic_circle *targets,
                                   size_t target_count, const rtic_send_options *options, size_t options_size)
{
    TAKE_TURN(connection, CALL_SEND_INTERACTION_WITH_REGIONS);
    struct effect effect = {.call = &call, .groups = call_groups(&call)};
    rtic_send_options chosen = {0};
    call_options(&call, &chosen, sizeof chosen, options, options_size);
    if (target_count == 0 || chosen.region_count > 0)
        call_fail(&call, RTIC_E_INVALID_ARGUMENT, "an effect needs a target, and takes no regions");
    if (!effect.groups || !call_require_array(&call, targets, target_count, "targets"))
        return call.status;
    for (size_t i = 0; i < target_count && call_circle(&call, targets[i], "a target"); i++)
        atlas_sweep(&effect.groups->atlas, targets[i], NO_CIRCLE, aim_at, &effect);
    for (size_t i = 0; i < ITEM_COUNT(effect.targets, uint32_t); i++)
        effect.groups->is_target[ITEMS(effect.targets, uint32_t)[i]] = false;
    chosen.regions = ITEMS(effect.regions, rtic_region);
    chosen.region_count = ITEM_COUNT(effect.regions, rtic_region);
    if (call_ok(&call))
        call.status = rtic_send_interaction(connection, interaction_class, values, value_count, &chosen);
    buffer_free(&effect.targets);
    buffer_free(&effect.regions);
    return call.status;
}
