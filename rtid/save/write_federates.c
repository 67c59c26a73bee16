/* Saving a federate. */
#include "rtid/federation/directed.h"
#include "rtid/federation/names.h"
#include "rtid/save/writer.h"

static Saved__Clock *write_clock(struct writer *writer, const struct clock *clock)
{
    Saved__Clock *saved = NEW(writer, clock);
    saved->regulating = clock->regulating;
    saved->constrained = clock->constrained;
    saved->becoming_constrained = clock->becoming_constrained;
    saved->advance = clock->advance;
    saved->now = clock->now;
    saved->lookahead = clock->lookahead;
    saved->requested = clock->requested;
    saved->flush_to = clock->flush_to;
    saved->promised = clock->promised;
    saved->frontier = clock->frontier;
    saved->received = clock->received;
    return saved;
}

static Saved__Publication *write_publication(struct writer *writer, const struct publication *publication)
{
    Saved__Publication *saved = NEW(writer, publication);
    saved->of_interactions = publication->class->kind == INTERACTION_CLASS;
    saved->class_handle = publication->class->handle;
    BORROW(saved, attributes, &publication->attributes);
    saved->timestamp_order = publication->order == ORDER_TIMESTAMP;
    saved->transportation = publication->transportation;
    saved->names_privilege = publication->names_privilege;
    saved->relevant = publication->relevant;
    return saved;
}

static uint32_t place_in(const subscription_vec *list, const struct subscription *subscription)
{
    uint32_t place = 0;
    while (place < list->count && list->items[place] != subscription)
        place++;
    return place;
}

static Saved__Subscription *write_subscription(struct writer *writer, const struct subscription *subscription)
{
    const struct fom_class *class = subscription->class;
    Saved__Subscription *saved = NEW(writer, subscription);
    saved->of_interactions = class->kind == INTERACTION_CLASS;
    saved->class_handle = class->handle;
    saved->place = place_in(&class_state(writer->federation, class)->subscriptions, subscription);
    saved->plain_place = place_in(&class_state(writer->federation, class)->plain_subscriptions, subscription);
    for (uint32_t slot = 0; slot < subscription->interests.count; slot++) {
        uint32_t attribute = saved->of_interactions ? WHOLE_INTERACTION : class->members.items[slot];
        const struct interest *interest = interest_in(subscription, attribute);
        if (!interest)
            continue;
        Saved__Interest *part = ADD(writer, saved, interests, interest);
        part->attribute = attribute;
        part->plain = interest->plain;
        part->passive = interest->passive;
        part->since = interest->since;
        part->rate = rate_handle(writer, interest->rate);
    }
    return saved;
}

static void write_directed(struct writer *writer, Saved__Federate *saved, const struct federate *federate)
{
    map_for_each (publication, &federate->directed_publications, const struct directed_publication) {
        Saved__Publication *part =
            APPEND(writer, saved, directed_publications, write_publication(writer, &publication->manner));
        BORROW(part, object_classes, &publication->object_classes);
    }
    vec_for_each (class, &writer->federation->fom->classes[INTERACTION_CLASS]) {
        vec_for_each (interest, &class_state(writer->federation, *class)->directed_interests) {
            if (interest->federate != federate)
                continue;
            Saved__DirectedInterest *part = ADD(writer, saved, directed_interests, directed_interest);
            part->interaction_class = (*class)->handle;
            part->object_class = interest->object_class->handle;
            part->universal = interest->universal;
            part->since = interest->since;
        }
    }
}

static void write_declarations(struct writer *writer, Saved__Federate *saved, const struct federate *federate)
{
    for (int kind = 0; kind < CLASS_KINDS; kind++) {
        map_for_each (publication, &federate->publications[kind], const struct publication)
            APPEND(writer, saved, publications, write_publication(writer, publication));
        map_for_each (subscription, &federate->subscriptions[kind], const struct subscription)
            APPEND(writer, saved, subscriptions, write_subscription(writer, subscription));
    }
    write_directed(writer, saved, federate);
    BORROW(saved, reordered_attributes, &federate->reordered_attributes);
    for (uint32_t i = 0; i < federate->default_transportations.capacity; i++) {
        const struct map_slot *slot = &federate->default_transportations.slots[i];
        if (!slot->value)
            continue;
        Saved__DefaultTransportation *part = ADD(writer, saved, default_transportations, default_transportation);
        part->class_handle = (uint32_t)(slot->key >> 32);
        part->attribute = (uint32_t)slot->key;
        part->transportation = ((const struct fom_transportation *)slot->value)->handle;
    }
    list_for_each (name, &federate->reserved_names, struct object_name, in_reserver)
        APPEND(writer, saved, reserved_names, name->text);
}

/* The turns of update rates are in wall-clock time, and begin anew. */
static Saved__Knowledge *write_knowledge(struct writer *writer, const struct knowledge *knowledge)
{
    const struct object *object = knowledge->object;
    Saved__Knowledge *saved = NEW(writer, knowledge);
    saved->object = object->handle;
    saved->class_handle = knowledge->class->handle;
    saved->removed = knowledge->removed;
    saved->updated = knowledge->updated;
    saved->reflected = knowledge->reflected;
    BORROW(saved, in_scope, &knowledge->in_scope);
    BORROW(saved, watched, &knowledge->watched);
    for (uint32_t slot = 0; knowledge->records && slot < object->attribute_count; slot++) {
        const struct attribute_record *record = &knowledge->records[slot];
        if (record->settled_by == 0 && !record->advised_rate)
            continue;
        Saved__AttributeRecord *part = ADD(writer, saved, records, attribute_record);
        part->attribute = object->class->members.items[slot];
        part->settled_by = record->settled_by;
        part->advised_rate = rate_handle(writer, record->advised_rate);
    }
    return saved;
}

static void write_check(struct writer *writer, Saved__Federate *saved, const struct event *check)
{
    Saved__Moment *part = ADD(writer, saved, scope_checks, moment);
    part->handle = name_object(writer, check->subject);
    part->at = check->at;
}

/* The queue of messages follows from the log. */
static void write_what_is_coming(struct writer *writer, Saved__Federate *saved, const struct federate *federate)
{
    vec_for_each (coming, &federate->coming_versions.slots) {
        Saved__Moment *part = ADD(writer, saved, coming_versions, moment);
        part->handle = name_region(writer, coming->item);
        part->at = coming->key;
    }
    const struct event_queue *checks = &federate->inbox.scope_checks;
    for (uint32_t i = checks->run_taken; i < checks->run.count; i++)
        write_check(writer, saved, &checks->run.items[i]);
    vec_for_each (check, &checks->heap)
        write_check(writer, saved, check);
    write_held(writer, saved, federate);
}

static void write_management(struct writer *writer, Saved__Federate *saved, struct federate *federate)
{
    saved->reported_services = federate->managed.reported_services;
    saved->report_period = federate->managed.report_period;
    saved->granted_nanoseconds = federate->managed.wall_time[false];
    saved->advancing_nanoseconds = federate->managed.wall_time[true];
    for (uint32_t measure = 0; measure < MEASURES; measure++) {
        const class_counts *counts = counts_of_measure(&federate->activity, measure, &(enum class_kind){0});
        for (uint32_t at = 0; at < counts->count; at++) {
            if (counts->items[at] == 0)
                continue;
            Saved__Tally *tally = ADD(writer, saved, tallies, tally);
            tally->measure = measure;
            tally->class_handle = at / 2;
            tally->best_effort = at % 2 == 1;
            tally->count = counts->items[at];
        }
    }
}

void write_federate(struct writer *writer, struct federate *federate)
{
    Saved__Federate *saved = ADD(writer, writer->root, federates, federate);
    saved->handle = federate->handle;
    saved->type = federate->type;
    for (uint32_t which = 0; which < SWITCH_COUNT; which++)
        if (federate->switches[which])
            APPEND(writer, saved, switches, which);
    saved->lost = federate->is_lost && federate->progress != PROGRESS_COMPLETE;
    saved->automatic_resign_action = federate->automatic_resign_action;
    saved->clock = write_clock(writer, &federate->clock);
    saved->asynchronous = federate->inbox.asynchronous;
    saved->objects_named = federate->objects_named;
    saved->last_serial = federate->last_serial;
    write_declarations(writer, saved, federate);
    list_for_each (region, &federate->regions, struct region, in_owner)
        write_region(writer, region);
    map_for_each (knowledge, &federate->known, const struct knowledge)
        APPEND(writer, saved, known, write_knowledge(writer, knowledge));
    write_what_is_coming(writer, saved, federate);
    write_management(writer, saved, federate);
}
