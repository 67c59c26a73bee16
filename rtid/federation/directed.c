#include "rtid/federation/directed.h"

#include "rtid/federation/routing.h"

static const struct fom_class *interaction_class(const struct federate *federate, uint32_t handle)
{
    return fom_class(federate->federation->fom, INTERACTION_CLASS, handle);
}

void directed_publish(struct federate *federate, const struct fom_class *object_class, const handle_set *interactions)
{
    vec_for_each (handle, interactions) {
        struct directed_publication *publication = map_get(&federate->directed_publications, *handle);
        if (!publication) {
            const struct fom_class *class = interaction_class(federate, *handle);
            publication = allocate(sizeof *publication);
            *publication = (struct directed_publication){
                .manner = {.class = class, .order = class->order, .transportation = class->transportation}};
            map_put(&federate->directed_publications, *handle, publication);
        }
        handle_set_add(&publication->object_classes, object_class->handle);
    }
}

static void free_publication(struct directed_publication *publication)
{
    vec_free(&publication->object_classes);
    free(publication);
}

void directed_unpublish(struct federate *federate, const struct fom_class *object_class, const handle_set *interactions)
{
    vec_for_each (handle, interactions) {
        struct directed_publication *publication = map_get(&federate->directed_publications, *handle);
        if (publication && handle_set_remove(&publication->object_classes, object_class->handle) &&
            publication->object_classes.count == 0)
            free_publication(map_remove(&federate->directed_publications, *handle));
    }
}

static struct directed_interest *interest_of(const struct class_state *state, const struct federate *federate,
                                             const struct fom_class *object_class)
{
    vec_for_each (interest, &state->directed_interests)
        if (interest->federate == federate && interest->object_class == object_class)
            return interest;
    return NULL;
}

void directed_subscribe(struct federate *federate, const struct fom_class *object_class, const handle_set *interactions,
                        bool universal)
{
    struct federation *federation = federate->federation;
    bool delayed = federation->switches[SWITCH_DELAY_SUBSCRIPTION_EVALUATION];
    vec_for_each (handle, interactions) {
        const struct fom_class *class = interaction_class(federate, *handle);
        struct class_state *state = class_state(federation, class);
        struct directed_interest *interest = interest_of(state, federate, object_class);
        if (interest)
            interest->universal = universal;
        else
            vec_push(&state->directed_interests,
                     (struct directed_interest){federate, object_class, universal, delayed ? 0 : federation->arrivals});
        routing_review_class(federate, class, delayed && federation->settings.ddm_timing == DDM_SYNCHRONIZED);
    }
}

/* With NULL for `object_class`, removes all of the federate's. The others keep their order. */
static void remove_interests(struct class_state *state, const struct federate *federate,
                             const struct fom_class *object_class)
{
    uint32_t kept = 0;
    vec_for_each (interest, &state->directed_interests)
        if (interest->federate != federate || (object_class && interest->object_class != object_class))
            state->directed_interests.items[kept++] = *interest;
    state->directed_interests.count = kept;
}

void directed_unsubscribe(struct federate *federate, const struct fom_class *object_class,
                          const handle_set *interactions)
{
    vec_for_each (handle, interactions) {
        const struct fom_class *class = interaction_class(federate, *handle);
        remove_interests(class_state(federate->federation, class), federate, object_class);
        routing_review_class(federate, class, false);
    }
}

void directed_drop(struct federate *resigner)
{
    vec_for_each (state, &resigner->federation->classes[INTERACTION_CLASS])
        remove_interests(*state, resigner, NULL);
    map_for_each (publication, &resigner->directed_publications, struct directed_publication)
        free_publication(publication);
    map_free(&resigner->directed_publications);
}

bool directed_is_published(const struct federate *federate, const struct fom_class *interaction,
                           const struct fom_class *object_class)
{
    const struct directed_publication *publication = map_get(&federate->directed_publications, interaction->handle);
    for (; publication && object_class; object_class = object_class->parent)
        if (handle_set_has(&publication->object_classes, object_class->handle))
            return true;
    return false;
}

struct publication *manner_of_sending(const struct federate *federate, const struct fom_class *interaction)
{
    struct publication *plain = publication_of(federate, interaction);
    struct directed_publication *directed = map_get(&federate->directed_publications, interaction->handle);
    return plain || !directed ? plain : &directed->manner;
}
