#include "tests/causal/support.h"

#include "rtid/federation/causality.h"

void configure(const char *key, const char *value)
{
    struct setting_problem problem;
    ck_assert_msg(federation_settings_set(&world.presets.general, key, value, &problem), "%s", problem.message);
}

void acknowledge(struct actor *actor)
{
    uint8_t latest[sizeof(uint32_t)];
    store_u32(latest, actor->session->next_sequence - 1);
    actor_send_frame(actor, FRAME_CALLBACK_RESPONSE, span_of(latest, sizeof latest));
    world_read();
}

void catch_up(struct actor *actor)
{
    uint32_t before;
    do {
        before = actor->callbacks.count;
        acknowledge(actor);
    } while (actor->callbacks.count > before);
}

const struct causal_order *engine(void)
{
    return &world_federation()->causality->engine;
}
