/* The ordering guarantees, while both hops drop, duplicate and reorder datagrams. */
#include <stdlib.h>

#include "tests/datagrams/field.h"

FIXTURE(NULL, field_stop);

enum { STEPS = 3000, MOST_DRONES = 128 };

static struct {
    bool known[MOST_DRONES], beeped[STEPS + 1];
    int values[MOST_DRONES][2];
    int reflections;
} view;

static int number_in(rtic_bytes value)
{
    int number;
    memcpy(&number, value.data, sizeof number);
    return number;
}

static void see_discovery(const rtic_discovery *event, void *context)
{
    (void)context;
    view.known[event->object.id % MOST_DRONES] = true;
    memset(view.values[event->object.id % MOST_DRONES], 0, sizeof *view.values);
}

static void see_removal(const rtic_removal *event, void *context)
{
    (void)context;
    view.known[event->object.id % MOST_DRONES] = false;
}

static void see_reflection(const rtic_reflection *event, void *context)
{
    (void)context;
    for (size_t i = 0; i < event->value_count; i++) {
        int *held = &view.values[event->object.id % MOST_DRONES][event->values[i].attribute.id == heading.id];
        if (!view.known[event->object.id % MOST_DRONES] || number_in(event->values[i].value) <= *held)
            ck_abort_msg("object %u got %d after %d", event->object.id, number_in(event->values[i].value), *held);
        *held = number_in(event->values[i].value);
    }
    view.reflections++;
}

static void see_beep(const rtic_interaction *event, void *context)
{
    (void)context;
    if (view.beeped[number_in(event->values[0].value)])
        ck_abort_msg("an interaction came twice");
    view.beeped[number_in(event->values[0].value)] = true;
}

static void send_step(int step, size_t first, size_t count, bool by_stream)
{
    static const char padding[2000];
    rtic_attribute_value values[] = {{position, {&step, sizeof step}}, {heading, {&step, sizeof step}}};
    OK(rtic_update_attribute_values, sender.rti, drone, values + first, count,
       &(rtic_send_options){.tag = {padding, by_stream ? sizeof padding : 0}});
}

/* Odd runs have lanes. */
TEST_LOOP(loss_duplication_and_reordering_never_show, 4)
{
    unsigned seed = (unsigned)_i;
    memset(&view, 0, sizeof view);
    field_open((struct arrangement){.relayed = true,
                                    .treatment = ABUSE,
                                    .seed = seed,
                                    .setting = _i % 2 ? &(rtic_setting){"priority.Beep", "3"} : NULL});
    view.known[drone.id % MOST_DRONES] = true;
    rtic_callbacks watching = {.discover_object = see_discovery,
                               .remove_object = see_removal,
                               .reflect_attribute_values = see_reflection,
                               .receive_interaction = see_beep};
    OK(rtic_set_callbacks, receiver.rti, &watching, NULL);
    for (int step = 1; step < STEPS; step++) {
        int roll = rand_r(&seed) % 100;
        if (roll == 0) {
            OK(rtic_delete_object, sender.rti, drone, NULL);
            OK(rtic_register_object, sender.rti, drone_class, NULL, &drone);
        } else if (roll < 20) {
            OK(rtic_send_interaction, sender.rti, beep, &(rtic_parameter_value){pitch, {&step, sizeof step}}, 1, NULL);
        } else {
            send_step(step, roll % 3 == 1, 1 + (roll % 3 == 2), roll < 30);
        }
        if (step % 4 == 0)
            settle();
    }
    send_step(STEPS, 0, 2, true);
    while (view.values[drone.id % MOST_DRONES][0] != STEPS)
        OK(rtic_tick, receiver.rti, RTIC_FOREVER);
    relay_release(sender.relay, TO_RTID);
    relay_release(receiver.relay, FROM_RTID);
    settle();
    ck_assert_int_eq(view.values[drone.id % MOST_DRONES][1], STEPS);
    ck_assert_int_gt(view.reflections, STEPS / 8);
    for (enum direction hop = TO_RTID; hop < DIRECTIONS; hop++) {
        ck_assert_uint_gt(dropped_on(hop, "own_stale_dropped"), 0);
        ck_assert_uint_gt(dropped_on(hop, "own_duplicates_dropped"), 0);
    }
}
