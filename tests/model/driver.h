/* Between the model's words and rtid's: makes the call for an action, and decodes callbacks. */
#ifndef TESTS_MODEL_DRIVER_H
#define TESTS_MODEL_DRIVER_H

#include "proto/catalog.h"
#include "tests/model/model.h"

enum sighting_kind {
    DISCOVERY,
    DELIVERY, /* of any kind of message */
    INTO_SCOPE,
    OUT_OF_SCOPE,
    RETRACTION,
    GRANT,
    REGULATION_ENABLED,
    CONSTRAINT_ENABLED,
};

struct sighting {
    enum sighting_kind kind;
    int object, message;
    unsigned topics; /* of an interaction, the class that it came as */
    int time;        /* or NO_TIME */
    bool ordered, tank;
};

/* After world_begin(), once the time type is set. */
void driver_begin(void);
enum exception driver_call(const struct action *action);
/* Takes the federate's next callback. */
bool driver_next_sighting(int federate, struct sighting *sighting);
/* In whole ticks, or FOREVER if it is undefined. */
int driver_query_galt(int federate);
/* All the callbacks that the federate has had, from the one with this number, in the words of transcript.h. */
const char *driver_transcript(int federate, uint32_t first);
uint32_t driver_callback_count(int federate);

#endif
