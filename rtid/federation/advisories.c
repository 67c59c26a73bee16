#include "rtid/federation/advisories.h"

#include "rtid/federation/callbacks.h"
#include "rtid/federation/update_rates.h"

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

/* Notes the rate as advised. */
static bool has_new_rate(struct federate *owner, struct object *object, uint32_t attribute)
{
    struct knowledge *knowledge = knowledge_of(owner, object->handle);
    const struct fom_update_rate *rate = update_rate_wanted(owner->federation, object, attribute);
    if (!knowledge || (!rate && !knowledge->records))
        return false;
    struct attribute_record *record = knowledge_record(knowledge, attribute);
    bool is_new = record->advised_rate != rate;
    record->advised_rate = rate;
    return is_new;
}

static void turn_updates_on(struct federate *owner, const struct object *object, const handle_set *attributes,
                            const struct fom_update_rate *rate)
{
    if (!rate) {
        call_back_attributes(owner, CALLBACK_TURN_UPDATES_ON_FOR_OBJECT_INSTANCE, object->handle, attributes,
                             (byte_span){0});
        return;
    }
    Hla__MembersAndRate arguments = HLA__MEMBERS_AND_RATE__INIT;
    arguments.subject = BOXED_HANDLE(object->handle);
    arguments.members = allocated(box_handle_set(owner->federation->scratch, attributes->items, attributes->count));
    arguments.rate = rate->name;
    call_back(owner->peer, CALLBACK_TURN_UPDATES_ON_FOR_OBJECT_INSTANCE_WITH_RATE, &arguments.base);
}

/* One callback for each rate. Empties `on`. */
static void turn_updates_on_by_rate(struct federate *owner, const struct object *object, handle_set *on)
{
    while (on->count > 0) {
        const struct fom_update_rate *rate = update_rate_wanted(owner->federation, object, on->items[0]);
        handle_set alike = scratch_set(owner->federation, on->count);
        uint32_t left = 0;
        vec_for_each (attribute, on) {
            if (update_rate_wanted(owner->federation, object, *attribute) == rate)
                vec_push(&alike, *attribute);
            else
                on->items[left++] = *attribute;
        }
        on->count = left;
        turn_updates_on(owner, object, &alike, rate);
    }
}

static void advise_owner(struct federate *owner, struct object *object)
{
    handle_set on = scratch_set(owner->federation, object->attribute_count);
    handle_set off = scratch_set(owner->federation, object->attribute_count);
    for (uint32_t slot = 0; slot < object->attribute_count; slot++) {
        struct instance_attribute *attribute = &object->attributes[slot];
        uint32_t handle = object->class->members.items[slot];
        if (attribute->owner != owner->handle)
            continue;
        bool new_rate = owner->federation->reduces_rates && has_new_rate(owner, object, handle);
        if (!is_news(attribute) && !(new_rate && attribute->turned_on))
            continue;
        attribute->turned_on = attribute->watchers > 0;
        handle_set_add(attribute->turned_on ? &on : &off, handle);
    }
    turn_updates_on_by_rate(owner, object, &on);
    call_back_attributes(owner, CALLBACK_TURN_UPDATES_OFF_FOR_OBJECT_INSTANCE, object->handle, &off, (byte_span){0});
}

void advise_owners(struct federation *federation, struct object *object)
{
    const struct federate *advised = NULL;
    for (uint32_t slot = 0; slot < object->attribute_count && !object->removal; slot++) {
        const struct instance_attribute *attribute = &object->attributes[slot];
        bool may_be_news = is_news(attribute) || (federation->reduces_rates && attribute->turned_on);
        struct federate *owner = may_be_news ? federate_with_handle(federation, attribute->owner) : NULL;
        if (owner && owner != advised && owner->switches[SWITCH_ATTRIBUTE_RELEVANCE_ADVISORY]) {
            advise_owner(owner, object);
            advised = owner;
        }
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
