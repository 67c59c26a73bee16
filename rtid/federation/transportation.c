#include "rtid/federation/transportation.h"

#include "rtid/federation/callbacks.h"
#include "rtid/federation/directed.h"

static uint64_t key_of(const struct fom_class *class, uint32_t attribute)
{
    return (uint64_t) class->handle << 32 | attribute;
}

static uint32_t in_model(const struct federate *federate, uint32_t attribute)
{
    return fom_member(federate->federation->fom, OBJECT_CLASS, attribute)->transportation;
}

uint32_t transportation_default(const struct federate *federate, const struct fom_class *class, uint32_t attribute)
{
    for (; class && federate->default_transportations.count > 0; class = class->parent) {
        const struct fom_transportation *chosen = map_get(&federate->default_transportations, key_of(class, attribute));
        if (chosen)
            return chosen->handle;
    }
    return in_model(federate, attribute);
}

void transportation_change_default(struct federate *federate, const struct fom_class *class,
                                   const handle_set *attributes, uint32_t transportation)
{
    const struct fom_transportation *chosen = fom_transportation(federate->federation->fom, transportation);
    vec_for_each (attribute, attributes)
        map_put(&federate->default_transportations, key_of(class, *attribute), (void *)chosen);
}

void transportation_change_attributes(struct federate *owner, struct object *object, const handle_set *attributes,
                                      uint32_t transportation)
{
    vec_for_each (attribute, attributes)
        object_attribute(object, *attribute)->transportation = (uint16_t)transportation;
    call_back_attributes_and_handle(owner, CALLBACK_CONFIRM_ATTRIBUTE_TRANSPORTATION_TYPE_CHANGE, object->handle,
                                    attributes, transportation);
}

void transportation_change_interaction(struct federate *publisher, struct publication *publication,
                                       uint32_t transportation)
{
    publication->transportation = transportation;
    Hla__Member arguments = HLA__MEMBER__INIT;
    arguments.subject = BOXED_HANDLE(publication->class->handle);
    arguments.member = BOXED_HANDLE(transportation);
    call_back(publisher->peer, CALLBACK_CONFIRM_INTERACTION_TRANSPORTATION_TYPE_CHANGE, &arguments.base);
}

static void report(struct federate *asker, enum callback_number number, uint32_t subject, uint32_t member,
                   uint32_t transportation)
{
    Hla__TransportationReport arguments = HLA__TRANSPORTATION_REPORT__INIT;
    arguments.subject = BOXED_HANDLE(subject);
    arguments.member = BOXED_HANDLE(member);
    arguments.transportation = BOXED_HANDLE(transportation);
    call_back(asker->peer, number, &arguments.base);
}

void transportation_report_attribute(struct federate *asker, const struct object *object, uint32_t attribute)
{
    const struct instance_attribute *instance = object_attribute(object, attribute);
    report(asker, CALLBACK_REPORT_ATTRIBUTE_TRANSPORTATION_TYPE, object->handle, attribute,
           instance && instance->owner != 0 ? instance->transportation : in_model(asker, attribute));
}

void transportation_report_interaction(struct federate *asker, uint32_t publisher, const struct fom_class *class)
{
    const struct federate *federate = federate_with_handle(asker->federation, publisher);
    const struct publication *publication = federate ? manner_of_sending(federate, class) : NULL;
    report(asker, CALLBACK_REPORT_INTERACTION_TRANSPORTATION_TYPE, publisher, class->handle,
           publication ? publication->transportation : class->transportation);
}
