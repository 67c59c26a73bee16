#include "rtid/federation/advisories.h"

#include "rtid/federation/callbacks.h"

static const struct class_advisory {
    enum fom_switch enabled_by;
    enum callback_number on, off;
} class_advisories[CLASS_KINDS] = {
    [OBJECT_CLASS] = {SWITCH_OBJECT_CLASS_RELEVANCE_ADVISORY, CALLBACK_START_REGISTRATION_FOR_OBJECT_CLASS,
                      CALLBACK_STOP_REGISTRATION_FOR_OBJECT_CLASS},
    [INTERACTION_CLASS] = {SWITCH_INTERACTION_RELEVANCE_ADVISORY, CALLBACK_TURN_INTERACTIONS_ON,
                           CALLBACK_TURN_INTERACTIONS_OFF},
};

static bool actively_wants_any(const struct subscription *subscription, const handle_set *attributes)
{
    vec_for_each (attribute, attributes) {
        const struct interest *interest = interest_in(subscription, *attribute);
        if (interest && !interest->passive)
            return true;
    }
    return false;
}

static bool is_relevant(const struct federate *publisher, const struct publication *publication)
{
    for (const struct fom_class *class = publication->class; class; class = class->parent)
        vec_for_each (subscription, &class_state(publisher->federation, class)->subscriptions)
            if ((*subscription)->federate != publisher && actively_wants_any(*subscription, &publication->attributes))
                return true;
    return false;
}

void advise_publication(struct federate *federate, struct publication *publication)
{
    const struct class_advisory *advisory = &class_advisories[publication->class->kind];
    if (!federate->switches[advisory->enabled_by] || is_relevant(federate, publication) == publication->relevant)
        return;
    publication->relevant = !publication->relevant;
    call_back_handle(federate, publication->relevant ? advisory->on : advisory->off, publication->class->handle);
}

void advise_publishers(struct federation *federation, const struct fom_class *class)
{
    vec_for_each (federate, &federation->federates) {
        if (!(*federate)->switches[class_advisories[class->kind].enabled_by])
            continue;
        map_for_each (publication, &(*federate)->publications[class->kind], struct publication)
            if (fom_class_is_a(publication->class, class))
                advise_publication(*federate, publication);
    }
}

static bool is_news(const struct instance_attribute *attribute)
{
    return attribute->owner != 0 && (attribute->watchers > 0) != attribute->turned_on;
}

static void advise_owner(struct federate *owner, struct object *object)
{
    handle_set on = scratch_set(owner->federation, object->attribute_count);
    handle_set off = scratch_set(owner->federation, object->attribute_count);
    for (uint32_t slot = 0; slot < object->attribute_count; slot++) {
        struct instance_attribute *attribute = &object->attributes[slot];
        if (attribute->owner != owner->handle || !is_news(attribute))
            continue;
        attribute->turned_on = !attribute->turned_on;
        handle_set_add(attribute->turned_on ? &on : &off, object->class->members.items[slot]);
    }
    call_back_attributes(owner, CALLBACK_TURN_UPDATES_ON_FOR_OBJECT_INSTANCE, object->handle, &on, (byte_span){0});
    call_back_attributes(owner, CALLBACK_TURN_UPDATES_OFF_FOR_OBJECT_INSTANCE, object->handle, &off, (byte_span){0});
}

void advise_owners(struct federation *federation, struct object *object)
{
    for (uint32_t slot = 0; slot < object->attribute_count && !object->removal; slot++) {
        const struct instance_attribute *attribute = &object->attributes[slot];
        struct federate *owner = is_news(attribute) ? federate_with_handle(federation, attribute->owner) : NULL;
        if (owner && owner->switches[SWITCH_ATTRIBUTE_RELEVANCE_ADVISORY])
            advise_owner(owner, object);
    }
}

void advise_federate(struct federate *federate)
{
    for (int kind = 0; kind < CLASS_KINDS; kind++)
        map_for_each (publication, &federate->publications[kind], struct publication)
            advise_publication(federate, publication);
    map_for_each (knowledge, &federate->known, struct knowledge)
        advise_owners(federate->federation, knowledge->object);
}
