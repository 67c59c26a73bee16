#include "librtic/filtering.h"

/* A look at the socket is a system call, so a run of sends shares one. */
#define SECONDS_BETWEEN_LOOKS 0.5e-3

enum { WHOLE_INTERACTION = 1 };

/* Whether anyone wants this send through one of its regions. */
struct question {
    const struct filters *filters;
    struct filter_counters *counters;
    const Hla__ClassFilter *class;
    const Hla__UpdateRegion *association; /* NULL for an interaction, which needs nothing below */
    const rtic_attribute_value *values;
    size_t value_count;
};

static bool has_handle(const uint32_t *handles, size_t count, uint32_t handle)
{
    for (size_t i = 0; i < count; i++)
        if (handles[i] == handle)
            return true;
    return false;
}

#define HAS(message, list, handle) has_handle((message)->list, (message)->n_##list, handle)

static bool sends_any_of(const struct question *question, const uint32_t *attributes, size_t count)
{
    for (size_t i = 0; i < question->value_count; i++) {
        uint32_t attribute = question->values[i].attribute.id;
        if (has_handle(attributes, count, attribute) && HAS(question->association, attributes, attribute))
            return true;
    }
    return false;
}

static bool concerns(const struct question *question, const Hla__Interest *interest)
{
    for (size_t i = 0; i < interest->n_classes; i++) {
        const Hla__ClassInterest *wanted = interest->classes[i];
        if (!wanted->of_interactions == !question->association ||
            !HAS(question->class, lineage, wanted->subscribed_class))
            continue;
        if (!question->association || sends_any_of(question, wanted->attributes, wanted->n_attributes))
            return true;
    }
    return false;
}

/* Only the dimensions that both name are compared. Default ranges could only part them further. */
static bool boxes_may_overlap(const Hla__Extents *a, const uint32_t *box_a, const Hla__Extents *b,
                              const uint32_t *box_b)
{
    for (size_t i = 0, j = 0; i < a->n_dimensions && j < b->n_dimensions;) {
        uint32_t of_a = a->dimensions[i], of_b = b->dimensions[j];
        if (of_a == of_b && (box_a[2 * i] >= box_b[2 * j + 1] || box_b[2 * j] >= box_a[2 * i + 1]))
            return false;
        i += of_a <= of_b;
        j += of_b <= of_a;
    }
    return true;
}

static bool may_overlap(const struct question *question, const Hla__Extents *a, const Hla__Extents *b)
{
    if (!a || !b || a->n_dimensions == 0 || b->n_dimensions == 0)
        return true;
    size_t size_a = 2 * a->n_dimensions, size_b = 2 * b->n_dimensions;
    for (size_t i = 0; i + size_a <= a->n_bounds; i += size_a) {
        for (size_t j = 0; j + size_b <= b->n_bounds; j += size_b) {
            question->counters->comparisons++;
            if (boxes_may_overlap(a, a->bounds + i, b, b->bounds + j))
                return true;
        }
    }
    return false;
}

static bool an_agent_wants(const struct question *question, const Hla__Extents *extents)
{
    const struct filter_table *agents = &question->filters->tables[HLA__FILTER__KIND__AGENT];
    for (size_t i = 0; i < table_count(agents); i++) {
        const Hla__Filter *filter = table_entries(agents)[i].filter;
        if (filter && may_overlap(question, extents, filter->agent->extents) && concerns(question, filter->agent))
            return true;
    }
    return false;
}

static bool may_be_wanted_through(const struct question *question, uint32_t handle)
{
    const Hla__Filter *filter = filters_find(question->filters, HLA__FILTER__KIND__REGION, handle);
    if (!filter)
        return true;
    const Hla__RegionFilter *region = filter->region;
    /* It is for rtid to say whether the region fits the class. */
    if (!question->association && !HAS(region, interaction_classes, question->class->lineage[0]))
        return true;
    if (region->test == HLA__REGION_FILTER__TEST__RUN_AGENTS)
        return an_agent_wants(question, region->extents);
    for (size_t i = 0; i < region->n_intersections; i++)
        if (concerns(question, region->intersections[i]))
            return true;
    return region->test != HLA__REGION_FILTER__TEST__INTERSECTIONS;
}

static bool find_class(struct question *question, Hla__Filter__Kind kind, uint32_t handle)
{
    const Hla__Filter *filter = filters_find(question->filters, kind, handle);
    question->class = filter ? filter->published : NULL;
    return filter && question->class->n_lineage > 0;
}

/* One that is not owned, or is no attribute at all, has no region. It is sent, and rtid refuses it. */
static bool has_region(const Hla__ObjectFilter *object, uint32_t attribute)
{
    for (size_t i = 0; i < object->n_regions; i++)
        if (HAS(object->regions[i], attributes, attribute))
            return true;
    return false;
}

static bool update_may_be_wanted(struct question question, uint32_t handle, const rtic_attribute_value *values,
                                 size_t count)
{
    const Hla__Filter *filter = filters_find(question.filters, HLA__FILTER__KIND__OBJECT, handle);
    if (!filter || !find_class(&question, HLA__FILTER__KIND__OBJECT_CLASS, filter->object->object_class))
        return true;
    const Hla__ObjectFilter *object = filter->object;
    for (size_t i = 0; i < count; i++)
        if (!has_region(object, values[i].attribute.id) ||
            HAS(question.class, wanted_everywhere, values[i].attribute.id))
            return true;
    question.values = values;
    question.value_count = count;
    for (size_t i = 0; i < object->n_regions; i++) {
        const Hla__UpdateRegion *association = question.association = object->regions[i];
        if (sends_any_of(&question, association->attributes, association->n_attributes) &&
            may_be_wanted_through(&question, association->region))
            return true;
    }
    return false;
}

static bool interaction_may_be_wanted(struct question question, uint32_t handle, const rtic_parameter_value *values,
                                      size_t count, const rtic_send_options *options)
{
    if (!find_class(&question, HLA__FILTER__KIND__INTERACTION_CLASS, handle) ||
        HAS(question.class, wanted_everywhere, WHOLE_INTERACTION))
        return true;
    for (size_t i = 0; i < count; i++)
        if (!HAS(question.class, parameters, values[i].parameter.id))
            return true;
    for (size_t i = 0; i < options->region_count; i++)
        if (may_be_wanted_through(&question, options->regions[i].id))
            return true;
    return false;
}

/* Takes in the filters that have come meanwhile. Returns the time afterwards. */
static double look_for_news(struct session *session)
{
    double now = monotonic_seconds();
    if (now < session->filters.next_look || session->monitor)
        return now;
    session_take_arrivals(session);
    now = monotonic_seconds();
    session->filters.next_look = now + SECONDS_BETWEEN_LOOKS;
    return now;
}

bool filtering_drops(const struct call *call, uint32_t subject, const void *values, size_t value_count,
                     const rtic_send_options *options)
{
    rtic_connection *connection = call->connection;
    struct session *session = &connection->session;
    double start = look_for_news(session);
    if (call->number == CALL_DELETE_OBJECT_INSTANCE || call->number == CALL_DELETE_OBJECT_INSTANCE_WITH_TIME)
        filters_doubt(&session->filters, HLA__FILTER__KIND__OBJECT, subject, session->frames_written + 1);
    if (call->number != CALL_UPDATE_ATTRIBUTE_VALUES && call->number != CALL_SEND_INTERACTION_WITH_REGIONS)
        return false;

    struct question question = {.filters = &session->filters, .counters = &connection->member.filter_counters};
    bool wanted = call->number == CALL_UPDATE_ATTRIBUTE_VALUES
                      ? update_may_be_wanted(question, subject, values, value_count)
                      : interaction_may_be_wanted(question, subject, values, value_count, options);
    question.counters->time += (uint64_t)((monotonic_seconds() - start) * NANOSECONDS_PER_SECOND);
    bool news_unread = session->monitor && session->monitor->behind;
    if (wanted || news_unread || session->state != SESSION_OPEN)
        return false;
    question.counters->sends_filtered++;
    call->caller->last_call_id = 0;
    return true;
}

void filtering_doubt_regions(const struct call *call, const rtic_region_change *changes, size_t change_count)
{
    for (size_t i = 0; i < change_count; i++)
        filters_doubt(&call->connection->session.filters, HLA__FILTER__KIND__REGION, changes[i].region.id,
                      call->caller->last_call_id);
}
