/* What is afoot about the ownership of one attribute of one object. Most attributes never have any of this. */
#ifndef RTID_FEDERATION_NEGOTIATION_H
#define RTID_FEDERATION_NEGOTIATION_H

#include "rtid/federation/object.h"

/* A federate's pending acquisition. */
struct bid {
    uint32_t federate;
    bool if_available; /* it stands only while the owner is divesting */
    byte_span tag;
};

/* An update region that applies once its federate owns the attribute. */
struct planned_region {
    uint32_t federate, region;
};

struct negotiation {
    uint32_t attribute;
    bool divesting;       /* by a negotiated divestiture, */
    byte_span tag;        /* with this tag */
    VEC(struct bid) bids; /* in order of arrival */
    VEC(struct planned_region) plans;
};

struct negotiations {
    VEC(struct negotiation *) list; /* in order of attribute */
};

/* NULL if there is none. */
struct negotiation *negotiation_find(const struct object *object, uint32_t attribute);
struct negotiation *negotiation_open(struct object *object, uint32_t attribute);
/* Frees those in which nothing is left. */
void negotiations_tidy(struct object *object);
void negotiations_free(struct object *object);

/* These copy the tag. */
void negotiation_set_divesting(struct negotiation *negotiation, bool divesting, byte_span tag);
void negotiation_place_bid(struct negotiation *negotiation, struct bid bid);

/* NULL if the federate has none, or `negotiation` is NULL. */
struct bid *negotiation_bid_of(const struct negotiation *negotiation, uint32_t federate);
void negotiation_remove_bid(struct negotiation *negotiation, struct bid *bid);

/* With a `region` of 0, removes all of the federate's. */
void negotiation_remove_plans(struct negotiation *negotiation, uint32_t federate, uint32_t region);

/* Declares `negotiation`, a pointer to each pointer. None may be opened or tidied away meanwhile. */
#define negotiations_for_each(negotiation, object) \
    vec_for_each (negotiation, (object)->negotiations ? &(object)->negotiations->list : &no_negotiations.list)

extern const struct negotiations no_negotiations;

#endif
