#include "tests/session/pacing.h"

uint64_t now;

static uint64_t test_clock(void)
{
    return now;
}

void pacing_begin(void)
{
    world_begin();
    now = 0;
    world.sessions.executive.clock = test_clock;
}

void configure(const char *key, const char *value)
{
    struct setting_problem problem;
    if (!federation_settings_set(&world.presets.general, key, value, &problem))
        ck_abort_msg("%s", problem.message);
}

void acknowledge(struct actor *actor)
{
    uint8_t body[] = {0, 0, 0, 0, FIELD_TAG(1), 0};
    store_u32(body, (actor->session->next_sequence - 1) & ~NO_SEQUENCE);
    actor_send_frame(actor, FRAME_CALLBACK_RESPONSE, span_of(body, sizeof body));
    world_read();
}

void catch_up(struct actor *actor)
{
    for (uint32_t before = UINT32_MAX; before != actor->callbacks.count; acknowledge(actor))
        before = actor->callbacks.count;
}

Hla__Traffic *traffic(const char *class, const char *names, uint64_t period, uint64_t worst_case_time)
{
    Hla__Traffic *described = new_message(&hla__traffic__descriptor);
    if (names) {
        described->object_class = object_class(class);
        described->attributes = attributes(names);
    } else {
        described->interaction_class = interaction_class(class);
    }
    described->period = period;
    described->worst_case_time = worst_case_time;
    return described;
}
