/* What the documents promise, by brute force from the model. Federates, objects and messages go by number. */
#ifndef TESTS_MODEL_RULES_H
#define TESTS_MODEL_RULES_H

#include "tests/model/model.h"

/* Where the documents leave rtid a choice, there is what must happen and what may. */
enum certainty { MUST_COME, MAY_COME };

struct area area_at(const struct model_region *region, int time);
bool is_advancing(int federate);
/* Its time, or the one that it has asked for. */
int furthest_time(int federate);
bool is_before(int message, int other);

/* The topics of the message that the federate's subscriptions match, with its regions as they are at `time`. */
unsigned matching(int federate, int message, int time);
/* The same at the message's time, less what deletion and retraction have taken away. */
unsigned wanted(int federate, int message);
/* The topics that have yet to be delivered. */
unsigned outstanding(int federate, int message, enum certainty certainty);
/* The time of the first such message in timestamp order, or FOREVER. */
int next_message_time(int federate, enum certainty certainty);
/* The attributes in scope when the federate's regions are taken at one time, and the owner's at another. */
unsigned scope(int federate, int object, int own_time, int owner_time);

/* The first instant that a regulator may put on a message now. */
int earliest_stamp(int federate);
/* GALT, as an instant, or at(FOREVER). With MAY_COME it is as low as it can be, with MUST_COME as high. */
int bound(int federate, enum certainty certainty);

#endif
