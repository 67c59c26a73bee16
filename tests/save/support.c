#include "tests/save/support.h"

void all_call(enum call_number number)
{
    vec_for_each (actor, &world.actors)
        if ((*actor)->session && (*actor)->session->client.federate)
            MUST(*actor, number, NOTHING);
}

void all_forget(void)
{
    vec_for_each (actor, &world.actors)
        (*actor)->callbacks_taken = (*actor)->callbacks.count;
}

void save_as(struct actor *requester, const char *label)
{
    MUST(requester, CALL_REQUEST_FEDERATION_SAVE, NAME(label));
    all_call(CALL_FEDERATE_SAVE_BEGUN);
    all_forget();
    all_call(CALL_FEDERATE_SAVE_COMPLETE);
}

void restore_from(struct actor *requester, const char *label)
{
    MUST(requester, CALL_REQUEST_FEDERATION_RESTORE, NAME(label));
    all_forget();
    all_call(CALL_FEDERATE_RESTORE_COMPLETE);
}
