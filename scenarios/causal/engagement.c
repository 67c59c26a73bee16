#include "scenarios/causal/engagement.h"

enum { LOOKAHEAD = 1 };

const char *const ordering_names[] = {[RECEIVE] = "receive", [CAUSAL] = "causal", [TIMESTAMP] = "timestamp"};

struct federation_plan engagement_plan(enum ordering ordering, bool urgent_hits, size_t federate_count)
{
    static const char *const names[] = {"aircraft",   "tank",       "observer",  "observer-2",
                                        "observer-3", "observer-4", "observer-5"};
    static const rtic_setting receive[] = {{"order", "receive"}, {"priority.Hit", "5"}};
    static const rtic_setting causal[] = {{"order", "causal"}, {"priority.Hit", "5"}};
    return (struct federation_plan){.fom = &engagement_fom,
                                    .settings = ordering == CAUSAL ? causal : receive,
                                    .setting_count = urgent_hits ? 2 : 1,
                                    .names = names,
                                    .federate_count = federate_count};
}

static void take(struct engagement *engagement, enum event event, const rtic_interaction *interaction)
{
    rtic_reader reader = rtic_reader_of(interaction->value_count == 1 ? interaction->values[0].value : (rtic_bytes){0});
    int32_t number = rtic_read_int32_be(&reader);
    int32_t *latest = &engagement->latest[interaction->producer.id % MOST_FEDERATES][event];
    engagement->out_of_turn += number != *latest + 1;
    *latest = number;
    engagement->received[event]++;
    engagement->early_hits += event == HIT && number > engagement->received[FIRE] + engagement->sent[FIRE];
    if (engagement->on_event)
        engagement->on_event(engagement, event);
}

static void on_interaction(const rtic_interaction *interaction, void *context)
{
    struct engagement *engagement = ((struct federate *)context)->state;
    for (enum event event = REPORT; event < EVENT_KINDS; event++)
        if (interaction->interaction_class.id == engagement->classes[event].id)
            take(engagement, event, interaction);
}

void engagement_begin(struct engagement *engagement)
{
    static const char *const names[][2] = {
        [REPORT] = {"Report", "reportNumber"}, [FIRE] = {"Fire", "fireNumber"}, [HIT] = {"Hit", "hitNumber"}};
    struct federate *self = engagement->self;
    self->state = engagement;
    federate_set_callbacks(self, &(rtic_callbacks){.receive_interaction = on_interaction});
    for (enum event event = REPORT; event < EVENT_KINDS; event++) {
        engagement->classes[event] = federate_interaction_class(self, names[event][0]);
        engagement->numbers[event] = federate_parameter(self, engagement->classes[event], names[event][1]);
        must(self, rtic_publish_interaction_class(self->rti, engagement->classes[event]));
        must(self, rtic_subscribe_interaction_class(self->rti, engagement->classes[event], NULL));
    }
    if (engagement->ordering == TIMESTAMP) {
        federate_regulate(self, LOOKAHEAD);
        federate_constrain(self);
    }
    federate_synchronize(self, "all are listening");
}

void engagement_end(struct engagement *engagement)
{
    federate_set_callbacks(engagement->self, &(rtic_callbacks){0});
    engagement->self->state = NULL;
}

void engagement_send(struct engagement *engagement, enum event event)
{
    struct federate *self = engagement->self;
    uint8_t buffer[sizeof(int32_t)];
    rtic_writer writer = rtic_writer_into(buffer, sizeof buffer);
    rtic_write_int32_be(&writer, ++engagement->sent[event]);
    rtic_parameter_value value = {engagement->numbers[event], rtic_written(&writer)};
    rtic_send_options options = {0};
    if (engagement->ordering == TIMESTAMP)
        options.time = rtic_integer_time(rtic_time_as_integer(rtic_granted_time(self->rti)) + LOOKAHEAD);
    must(self, rtic_send_interaction(self->rti, engagement->classes[event], &value, 1, &options));
}
