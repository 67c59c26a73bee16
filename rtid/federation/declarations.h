/* What each federate publishes and subscribes to. Object and interaction classes are treated alike: an interaction
 * class is declared as if it had the one attribute WHOLE_INTERACTION. */
#ifndef RTID_FEDERATION_DECLARATIONS_H
#define RTID_FEDERATION_DECLARATIONS_H

#include "rtid/federation/federate.h"

enum { WHOLE_INTERACTION = 1 };

/* Lasts until the end of the enclosing block. */
#define WHOLE_INTERACTION_SET ((handle_set){.items = (uint32_t[]){WHOLE_INTERACTION}, .count = 1})

struct publication {
    const struct fom_class *class;
    handle_set attributes;
    enum order_type order;   /* of an interaction class */
    uint32_t transportation; /* likewise */
    bool concerns_rti;       /* it is of a management interaction */
    bool names_privilege;    /* otherwise the privilege to delete is published only as long as another attribute is */
    bool relevant;           /* as the federate was last advised */
};

/* A subscription to one attribute. */
struct interest {
    bool plain;                         /* without a region */
    bool passive;                       /* as the latest call had it */
    uint32_t regions;                   /* how many it is subscribed with */
    uint64_t since;                     /* the plain subscription covers messages that arrive after this count */
    const struct fom_update_rate *rate; /* as the latest call had it; NULL for the default */
};

struct subscription {
    struct federate *federate;
    const struct fom_class *class;
    VEC(struct interest) interests; /* by slot */
    bool listed_as_plain;
};

/* A region's part in a subscription. */
struct region_use {
    struct subscription *subscription;
    handle_set attributes;
};

static inline struct publication *publication_of(const struct federate *federate, const struct fom_class *class)
{
    return map_get(&federate->publications[class->kind], class->handle);
}

static inline struct subscription *subscription_of(const struct federate *federate, const struct fom_class *class)
{
    return map_get(&federate->subscriptions[class->kind], class->handle);
}

/* The slot of an attribute, or UINT32_MAX if the class does not have it. */
static inline uint32_t declared_slot(const struct fom_class *class, uint32_t attribute)
{
    return class->kind == INTERACTION_CLASS ? 0 : handle_set_find(&class->members, attribute);
}

/* NULL if the subscription does not include the attribute. */
static inline const struct interest *interest_in(const struct subscription *subscription, uint32_t attribute)
{
    uint32_t slot = declared_slot(subscription->class, attribute);
    const struct interest *interest =
        slot < subscription->interests.count ? &subscription->interests.items[slot] : NULL;
    return interest && (interest->plain || interest->regions > 0) ? interest : NULL;
}

/* The federate's subscription to the class or else to its closest superclass, or NULL. */
struct subscription *closest_subscription(const struct federate *federate, const struct fom_class *class);

/* Finds or adds it. Closing brings the class's lists up to date, and ends a subscription that is empty. */
struct subscription *open_subscription(struct federate *federate, const struct fom_class *class);
void close_subscription(struct subscription *subscription);

void publish(struct federate *federate, const struct fom_class *class, const handle_set *attributes);
/* The object of which the federate is acquiring what it would thereby cease to publish, or NULL. */
const struct object *unpublish_obstacle(const struct federate *federate, const struct fom_class *class,
                                        const handle_set *attributes);
void unpublish(struct federate *federate, const struct fom_class *class, const handle_set *attributes);

/* Attributes, and the regions that go with them. */
struct attributes_and_regions {
    handle_set attributes;
    VEC(struct region *) regions;
};

enum subscription_change { SUBSCRIBE, SUBSCRIBE_PASSIVELY, UNSUBSCRIBE };

/* Subscriptions with and without regions are independent: neither call undoes the other. */
void change_subscription(struct federate *federate, const struct fom_class *class, const handle_set *attributes,
                         enum subscription_change change, const struct fom_update_rate *rate);
void change_region_subscription(struct federate *federate, const struct fom_class *class,
                                const struct attributes_and_regions *pairs, size_t count,
                                enum subscription_change change, const struct fom_update_rate *rate);

void declarations_drop(struct federate *resigner);

#endif
