/* Restoring a federate: first what it has declared, and then its view of the objects. */
#include "rtid/federation/directed.h"
#include "rtid/federation/inbox.h"
#include "rtid/federation/names.h"
#include "rtid/federation/transportation.h"
#include "rtid/save/reader.h"

struct producer *take_producer(struct reader *reader, uint32_t handle)
{
    struct producer *producer = map_get(&reader->producers, handle);
    DEMAND(reader, producer, "it names a producer that it does not have");
    return producer;
}

struct federate *take_federate(struct reader *reader, uint32_t handle)
{
    struct federate *federate = federate_with_handle(reader->federation, handle);
    DEMAND(reader, federate, "it names a federate that is not joined");
    return federate;
}

static void read_clock(struct reader *reader, struct clock *clock, const Saved__Clock *saved)
{
    DEMAND(reader, saved && saved->advance <= ADVANCE_TO_REGULATION, "a clock is missing, or in no known state");
    clock->now = take_time(reader, saved->now);
    clock->lookahead = take_time(reader, saved->lookahead);
    clock->requested = take_time(reader, saved->requested);
    clock->flush_to = take_time_or_never(reader, saved->flush_to);
    clock->promised = take_bound(reader, saved->promised);
    clock->frontier = take_bound(reader, saved->frontier);
    clock->received = take_bound(reader, saved->received);
    clock->regulating = saved->regulating;
    clock->constrained = saved->constrained;
    clock->becoming_constrained = saved->becoming_constrained;
    clock->advance = (enum advance)saved->advance;
    DEMAND(reader,
           (clock->advance == NOT_ADVANCING ? clock->requested == clock->now : clock->requested >= clock->now) &&
               clock->frontier >= closed_at(clock->now) && clock->frontier <= open_at(clock->requested) &&
               !(clock->constrained && clock->becoming_constrained),
           "a clock contradicts itself");
    DEMAND(reader,
           clock->flush_to == NEVER ||
               (clock->advance == ADVANCE_TO_TIME_AVAILABLE && clock->flush_to >= clock->requested &&
                clock->received >= closed_at(clock->requested)),
           "a flush-queue request contradicts its clock");
    clock_review(clock);
}

/* No message may come in anyone's past, even when a federate is later granted less than it has asked for. */
void check_clocks(struct reader *reader)
{
    struct federation *federation = reader->federation;
    time_bound promised = heap_least_key(&federation->coordinator.promises), furthest = closed_at(0);
    vec_for_each (federate, &federation->federates) {
        const struct clock *clock = &(*federate)->clock;
        time_bound reached =
            clock->flush_to == NEVER ? clock->frontier : later_of(clock->frontier, closed_at(clock->requested));
        DEMAND(reader, clock->flush_to == NEVER || clock->next_message >= clock->requested,
               "a flush-queue request has passed a queued message");
        if (clock->constrained)
            furthest = later_of(furthest, reached);
    }
    DEMAND(reader, furthest <= promised, "a federate is past what another may yet send");
}

static struct publication take_manner(struct reader *reader, const Saved__Publication *saved, enum class_kind kind)
{
    const struct fom_class *class = take_class(reader, kind, saved->class_handle);
    return (struct publication){
        .class = class,
        .order = order_of(saved->timestamp_order),
        .transportation =
            kind == INTERACTION_CLASS ? take_transportation(reader, saved->transportation) : class->transportation,
    };
}

static void read_publication(struct reader *reader, struct federate *federate, const Saved__Publication *saved)
{
    struct publication manner = take_manner(reader, saved, kind_of(saved->of_interactions));
    const struct fom_class *class = manner.class;
    handle_set attributes = take_attributes(reader, class, ALL_OF(saved, attributes));
    DEMAND(reader, attributes.count > 0 && !publication_of(federate, class), "a publication is empty or repeated");
    struct publication *publication = allocate(sizeof *publication);
    *publication = manner;
    publication->concerns_rti = fom_class_is_a(class, reader->federation->management.interactions);
    publication->names_privilege = saved->names_privilege;
    publication->relevant = saved->relevant;
    handle_set_add_all(&publication->attributes, &attributes);
    map_put(&federate->publications[class->kind], class->handle, publication);
}

static void read_directed_publication(struct reader *reader, struct federate *federate, const Saved__Publication *saved)
{
    struct publication manner = take_manner(reader, saved, INTERACTION_CLASS);
    DEMAND(reader, saved->n_object_classes > 0 && !map_get(&federate->directed_publications, manner.class->handle),
           "a directed publication is empty or repeated");
    struct directed_publication *publication = allocate(sizeof *publication);
    *publication = (struct directed_publication){.manner = manner};
    map_put(&federate->directed_publications, manner.class->handle, publication);
    for (size_t i = 0; i < saved->n_object_classes; i++)
        handle_set_add(&publication->object_classes,
                       take_class(reader, OBJECT_CLASS, saved->object_classes[i])->handle);
}

static void read_subscription(struct reader *reader, struct federate *federate, const Saved__Subscription *saved)
{
    const struct fom_class *class = take_class(reader, kind_of(saved->of_interactions), saved->class_handle);
    DEMAND(reader, !subscription_of(federate, class), "a subscription is repeated");
    struct subscription *subscription = open_subscription(federate, class);
    heap_push(&reader->by_place, saved->place, subscription);
    heap_push(&reader->by_plain_place, saved->plain_place, subscription);
    saved_for_each (interest, saved, interests) {
        uint32_t slot = declared_slot(class, take_attribute(reader, class, interest->attribute));
        subscription->interests.items[slot] = (struct interest){.plain = interest->plain,
                                                                .passive = interest->passive,
                                                                .since = interest->since,
                                                                .rate = take_rate(reader, interest->rate)};
    }
}

void close_subscriptions(struct reader *reader)
{
    for (int kind = 0; kind < CLASS_KINDS; kind++)
        vec_for_each (state, &reader->federation->classes[kind])
            (*state)->subscriptions.count = 0;
    while (reader->by_place.slots.count > 0) {
        struct subscription *subscription = heap_pop(&reader->by_place).item;
        vec_push(&class_state(reader->federation, subscription->class)->subscriptions, subscription);
    }
    while (reader->by_plain_place.slots.count > 0)
        close_subscription(heap_pop(&reader->by_plain_place).item);
}

static void read_declarations(struct reader *reader, struct federate *federate, const Saved__Federate *saved)
{
    saved_for_each (publication, saved, publications)
        read_publication(reader, federate, publication);
    saved_for_each (publication, saved, directed_publications)
        read_directed_publication(reader, federate, publication);
    saved_for_each (subscription, saved, subscriptions)
        read_subscription(reader, federate, subscription);
    saved_for_each (part, saved, directed_interests) {
        struct class_state *state =
            class_state(reader->federation, take_class(reader, INTERACTION_CLASS, part->interaction_class));
        struct directed_interest interest = {federate, take_class(reader, OBJECT_CLASS, part->object_class),
                                             part->universal, part->since};
        vec_push(&state->directed_interests, interest);
    }
}

static void read_defaults(struct reader *reader, struct federate *federate, const Saved__Federate *saved)
{
    for (size_t i = 0; i < saved->n_reordered_attributes; i++) {
        const struct fom_member *attribute = map_get(&reader->members[OBJECT_CLASS], saved->reordered_attributes[i]);
        DEMAND(reader, attribute, "a default order is for no attribute");
        handle_set_add(&federate->reordered_attributes, attribute->handle);
    }
    saved_for_each (part, saved, default_transportations) {
        const struct fom_class *class = take_class(reader, OBJECT_CLASS, part->class_handle);
        handle_set attribute = take_attributes(reader, class, &part->attribute, 1);
        transportation_change_default(federate, class, &attribute, take_transportation(reader, part->transportation));
    }
}

static void read_management(struct reader *reader, struct federate *federate, const Saved__Federate *saved)
{
    DEMAND(reader, saved->report_period <= INT32_MAX, "a report period is out of range");
    federate->managed = (struct managed){.reported_services = saved->reported_services,
                                         .report_period = saved->report_period,
                                         .wall_time = {saved->granted_nanoseconds, saved->advancing_nanoseconds}};
    saved_for_each (tally, saved, tallies) {
        DEMAND(reader, tally->measure < MEASURES, "a count is of no known measure");
        enum class_kind kind;
        class_counts *counts = counts_of_measure(&federate->activity, tally->measure, &kind);
        uint32_t at = 2 * take_class(reader, kind, tally->class_handle)->handle + (tally->best_effort != 0);
        class_counts_lengthen(counts, at + 1);
        counts->items[at] = tally->count;
    }
}

void read_federate(struct reader *reader, const Saved__Federate *saved)
{
    struct federation *federation = reader->federation;
    struct producer *identity = take_producer(reader, saved->handle);
    DEMAND(reader, saved->handle != RTI_ITSELF && *identity->name && !federate_named(federation, identity->name),
           "a federate is repeated, or has no name");
    DEMAND(reader, saved->automatic_resign_action < RESIGN_ACTIONS, "a resign action is unknown");
    const char *type = take_text(reader, saved->type);
    struct federate *federate = federate_create(federation, NULL, producer_retain(identity), type);
    federate->automatic_resign_action = (enum resign_action)saved->automatic_resign_action;
    federate->is_lost = saved->lost;
    federate->inbox.asynchronous = saved->asynchronous;
    federate->objects_named = saved->objects_named;
    federate->last_serial = saved->last_serial;
    for (size_t i = 0; i < saved->n_switches; i++) {
        DEMAND(reader, saved->switches[i] < SWITCH_COUNT, "a switch is unknown");
        federate->switches[saved->switches[i]] = true;
    }
    federation->management.reported_federates += federate->switches[SWITCH_SERVICE_REPORTING];
    for (size_t i = 0; i < saved->n_reserved_names; i++) {
        const char *name = take_text(reader, saved->reserved_names[i]);
        DEMAND(reader, strncmp(name, "HLA", strlen("HLA")) != 0 && name_reserve(federate, name),
               "a reserved name is illegal or repeated");
    }
    read_clock(reader, &federate->clock, saved->clock);
    read_declarations(reader, federate, saved);
    read_defaults(reader, federate, saved);
    read_management(reader, federate, saved);
}

static void read_knowledge(struct reader *reader, struct federate *federate, const Saved__Knowledge *saved)
{
    struct object *object = take_object(reader, saved->object);
    const struct fom_class *class = take_class(reader, OBJECT_CLASS, saved->class_handle);
    DEMAND(reader,
           !list_is_empty(&object->in_class) && !knowledge_of(federate, object->handle) &&
               fom_class_is_a(object->class, class) && (!saved->removed || object->removal),
           "a federate knows an object as it cannot");
    handle_set in_scope = take_attributes(reader, class, ALL_OF(saved, in_scope));
    handle_set watched = take_attributes(reader, class, ALL_OF(saved, watched));
    struct knowledge *knowledge = knowledge_add(federate, object, class);
    knowledge->removed = saved->removed;
    knowledge->updated = saved->updated;
    knowledge->reflected = saved->reflected;
    handle_set_add_all(&knowledge->in_scope, &in_scope);
    vec_for_each (attribute, &watched) {
        DEMAND(reader, handle_set_has(&in_scope, *attribute), "a federate watches what is out of its scope");
        vec_push(&knowledge->watched, *attribute);
        object->attributes[declared_slot(object->class, *attribute)].watchers++;
    }
    saved_for_each (part, saved, records) {
        struct attribute_record *record =
            knowledge_record(knowledge, take_member(reader, object->class, part->attribute));
        record->settled_by = part->settled_by;
        record->advised_rate = take_rate(reader, part->advised_rate);
    }
}

void read_view(struct reader *reader, const Saved__Federate *saved)
{
    struct federate *federate = take_federate(reader, saved->handle);
    saved_for_each (knowledge, saved, known)
        read_knowledge(reader, federate, knowledge);
    DEMAND(reader, federate->clock.constrained || saved->n_scope_checks + saved->n_held == 0,
           "something waits for a federate that is not constrained");
    saved_for_each (check, saved, scope_checks)
        inbox_queue_check(federate, take_object(reader, check->handle), take_bound(reader, check->at));
    saved_for_each (held, saved, held)
        read_held(reader, federate, held);
    inbox_refresh(federate);
}
