/* A short run of each target, the same every time. tests/fuzz/run does the long ones. */
#include "tests/fuzz/targets.h"

enum { ROOM = 16384, MODELS = 150, INPUTS = 8, CHOICES = 1500 };

static uint8_t input[ROOM];

TEST(changed_object_models_are_refused_or_else_sound)
{
    unsigned accepted = 0;
    for (unsigned seed = 0; seed < MODELS; seed++) {
        random_seed(seed);
        size_t size = models_sow(input, sizeof input);
        for (uint32_t left = random_below(4); left > 0; left--)
            size = models_mutate(input, size, sizeof input);
        if (size > 0 && ONE_IN(4))
            random_choices(input + random_below((uint32_t)size), 1);
        accepted += fuzz_models(span_of(input, size)) > 0;
    }
    ck_assert_uint_gt(accepted, MODELS / 5);
    ck_assert_uint_lt(accepted, MODELS);
}

static unsigned run_on_seeds(unsigned (*target)(byte_span choices))
{
    unsigned passed = 0;
    for (unsigned seed = 0; seed < INPUTS; seed++) {
        random_seed(seed);
        passed += target(span_of(input, random_choices(input, CHOICES)));
    }
    return passed / INPUTS;
}

TEST(changed_saves_are_refused_or_else_safe_to_run)
{
    ck_assert_uint_ge(run_on_seeds(fuzz_saves), 2);
}

TEST(no_call_or_frame_harms_rtid)
{
    ck_assert_uint_ge(run_on_seeds(fuzz_calls), 50);
}

TEST(no_datagram_harms_rtid)
{
    ck_assert_uint_ge(run_on_seeds(fuzz_datagrams), 5);
}

TEST(no_reply_harms_librtic)
{
    ck_assert_uint_ge(run_on_seeds(fuzz_replies), 10);
}
