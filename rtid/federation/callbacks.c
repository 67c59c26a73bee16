#include "rtid/federation/callbacks.h"

void call_back_name(struct peer *peer, enum callback_number number, const char *name)
{
    Hla__Name arguments = HLA__NAME__INIT;
    arguments.name = (char *)name;
    call_back(peer, number, &arguments.base);
}

void call_back_handle(struct federate *federate, enum callback_number number, uint32_t handle)
{
    Hla__Handle arguments = HLA__HANDLE__INIT;
    arguments.handle = BOXED_HANDLE(handle);
    call_back(federate->peer, number, &arguments.base);
}

void call_back_time(struct federate *federate, enum callback_number number, logical_time time)
{
    Hla__Time arguments = HLA__TIME__INIT;
    arguments.time = BOXED_U64(time);
    call_back(federate->peer, number, &arguments.base);
}

void call_back_attributes(struct federate *federate, enum callback_number number, uint32_t object,
                          const handle_set *attributes, byte_span tag)
{
    if (attributes->count == 0)
        return;
    Hla__Members arguments = HLA__MEMBERS__INIT;
    arguments.subject = BOXED_HANDLE(object);
    arguments.members = allocated(box_handle_set(federate->federation->scratch, attributes->items, attributes->count));
    arguments.tag = tag;
    call_back(federate->peer, number, &arguments.base);
}

void call_back_attributes_and_handle(struct federate *federate, enum callback_number number, uint32_t object,
                                     const handle_set *attributes, uint32_t handle)
{
    Hla__MembersAndHandle arguments = HLA__MEMBERS_AND_HANDLE__INIT;
    arguments.subject = BOXED_HANDLE(object);
    arguments.members = allocated(box_handle_set(federate->federation->scratch, attributes->items, attributes->count));
    arguments.handle = BOXED_HANDLE(handle);
    call_back(federate->peer, number, &arguments.base);
}
