/* Who sends and who wants directed interactions. A declaration for an object class covers the objects that the
 * federate knows at that class or at a subclass. */
#ifndef RTID_FEDERATION_DIRECTED_H
#define RTID_FEDERATION_DIRECTED_H

#include "rtid/federation/object.h"

/* Of one interaction class. */
struct directed_publication {
    struct publication manner; /* its order and transportation, unless it is also published plainly */
    handle_set object_classes;
};

/* The interaction class's state has a list of these. */
struct directed_interest {
    struct federate *federate;
    const struct fom_class *object_class;
    bool universal; /* otherwise only for the objects of which it owns an attribute */
    uint64_t since; /* as in struct interest */
};

void directed_publish(struct federate *federate, const struct fom_class *object_class, const handle_set *interactions);
void directed_unpublish(struct federate *federate, const struct fom_class *object_class,
                        const handle_set *interactions);
void directed_subscribe(struct federate *federate, const struct fom_class *object_class, const handle_set *interactions,
                        bool universal);
void directed_unsubscribe(struct federate *federate, const struct fom_class *object_class,
                          const handle_set *interactions);
void directed_drop(struct federate *resigner);

/* Whether the federate may direct the interaction at an object that it knows at this class. */
bool directed_is_published(const struct federate *federate, const struct fom_class *interaction,
                           const struct fom_class *object_class);
/* How the federate sends the interaction, plain or directed. NULL if it publishes neither. */
struct publication *manner_of_sending(const struct federate *federate, const struct fom_class *interaction);

#endif
