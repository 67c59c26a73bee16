/* Who is in the federation. Each federate registers a Member object, whose removal shows that it has gone, and they
 * send each other JSON in Note interactions. */
#ifndef SCENARIOS_COMMON_ROSTER_H
#define SCENARIOS_COMMON_ROSTER_H

#include "scenarios/common/federate.h"

extern const rtic_fom_module roster_fom;

struct roster {
    struct federate *self;
    json_t *options; /* that all must agree on */
    rtic_object_class member_class;
    rtic_interaction_class note_class;
    rtic_parameter note_text;
    struct member {
        rtic_federate federate; /* none until it has introduced itself */
        rtic_object object;
        json_t *offers; /* its values for federate_gather(), oldest first */
    } members[MOST_FEDERATES];
    struct sentence disagreement; /* empty while there is none */
    const char *departed;         /* the first federate that left */
};

/* Takes over `options`. */
void roster_enter(struct roster *roster, struct federate *self, json_t *options);
void roster_free(struct roster *roster);

/* Each returns whether the event was the roster's own. */
bool roster_take_discovery(struct roster *roster, const rtic_discovery *event);
bool roster_take_interaction(struct roster *roster, const rtic_interaction *event);
bool roster_take_removal(struct roster *roster, const rtic_removal *event);

/* Both return whether anyone is missing, and name them: those not yet introduced, or without an offer. */
bool roster_list_absent(const struct roster *roster, struct sentence *names);
bool roster_list_silent(const struct roster *roster, struct sentence *names);

/* Takes over `value`. */
void roster_offer(struct roster *roster, json_t *value);

/* A new array of each member's oldest offer. */
json_t *roster_take_offers(struct roster *roster);

#endif
