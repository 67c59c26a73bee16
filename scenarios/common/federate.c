/* Short forms of librtic's services. membership.c has the rest of federate.h. */
#include "scenarios/common/federate.h"

#include <stdlib.h>

void must(struct federate *self, rtic_status status)
{
    if (status != RTIC_OK)
        federate_fail(self, "%s", rtic_error_text(self->rti));
}

void federate_await_grant(struct federate *self)
{
    while (rtic_awaiting_grant(self->rti))
        federate_tick(self, "the other federates to advance their time");
}

void federate_regulate(struct federate *self, int64_t lookahead)
{
    must(self, rtic_enable_time_regulation(self->rti, rtic_integer_time(lookahead)));
    federate_await_grant(self);
}

void federate_constrain(struct federate *self)
{
    /* The roster's messages must arrive between advances too. */
    must(self, rtic_enable_asynchronous_delivery(self->rti));
    must(self, rtic_enable_time_constrained(self->rti));
    federate_await_grant(self);
}

void federate_advance(struct federate *self, int64_t time)
{
    must(self, rtic_time_advance_request(self->rti, rtic_integer_time(time)));
    federate_await_grant(self);
}

rtic_object_class federate_object_class(struct federate *self, const char *name)
{
    rtic_object_class found;
    must(self, rtic_get_object_class_handle(self->rti, name, &found));
    return found;
}

rtic_attribute federate_attribute(struct federate *self, rtic_object_class object_class, const char *name)
{
    rtic_attribute found;
    must(self, rtic_get_attribute_handle(self->rti, object_class, name, &found));
    return found;
}

rtic_interaction_class federate_interaction_class(struct federate *self, const char *name)
{
    rtic_interaction_class found;
    must(self, rtic_get_interaction_class_handle(self->rti, name, &found));
    return found;
}

rtic_parameter federate_parameter(struct federate *self, rtic_interaction_class interaction_class, const char *name)
{
    rtic_parameter found;
    must(self, rtic_get_parameter_handle(self->rti, interaction_class, name, &found));
    return found;
}

rtic_dimension federate_dimension(struct federate *self, const char *name)
{
    rtic_dimension found;
    must(self, rtic_get_dimension_handle(self->rti, name, &found));
    return found;
}

rtic_region federate_new_region(struct federate *self, const rtic_range *ranges, size_t range_count)
{
    rtic_dimension *dimensions = allocate(range_count, sizeof *dimensions);
    for (size_t i = 0; i < range_count; i++)
        dimensions[i] = ranges[i].dimension;
    rtic_region_change change = {.ranges = ranges, .range_count = range_count};
    rtic_status status = rtic_create_region(self->rti, dimensions, range_count, &change.region);
    free(dimensions);
    must(self, status);
    must(self, rtic_modify_regions(self->rti, &change, 1, rtic_no_time()));
    return change.region;
}

rtic_object federate_new_object(struct federate *self, rtic_object_class object_class, const char *name,
                                rtic_attribute attribute, rtic_region region)
{
    rtic_attribute_regions pair = {&attribute, 1, &region, 1};
    rtic_object object;
    must(self, rtic_register_object_with_regions(self->rti, object_class, name, &pair, 1, &object));
    return object;
}
