#include "tests/support/pacing.h"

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
