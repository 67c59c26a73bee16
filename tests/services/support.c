#include "tests/services/support.h"

uint32_t ask_handle(struct actor *actor, enum call_number number, void *arguments)
{
    return unbox_handle(((const Hla__Handle *)MUST(actor, number, arguments))->handle);
}

uint32_t ask_number(struct actor *actor, enum call_number number, void *arguments)
{
    const void *result = MUST(actor, number, arguments);
    if (call_type(number)->result == &hla__flag__descriptor)
        return (uint32_t)((const Hla__Flag *)result)->value;
    return ((const Hla__Number *)result)->value;
}

const char *ask_name(struct actor *actor, enum call_number number, void *arguments)
{
    return ((const Hla__Name *)MUST(actor, number, arguments))->name;
}

const char *ask_dimensions(struct actor *actor, enum call_number number, void *arguments)
{
    const Hla__HandleSet *set = ((const Hla__Handles *)MUST(actor, number, arguments))->set;
    const char *names = "";
    for (size_t i = 0; i < set->n_handles; i++)
        names = world_text("%s%s%s", names, i ? " " : "",
                           ask_name(actor, CALL_GET_DIMENSION_NAME, HANDLE(set->handles[i])));
    return names;
}

const void *next_callback(struct actor *actor, enum callback_number number)
{
    const struct callback *callback = take_callback(actor);
    ck_assert_str_eq(callback ? callback_type(callback->number)->name : "nothing", callback_type(number)->name);
    return callback ? callback->arguments : NULL;
}

enum exception try_join_with(struct actor *actor, const char *name, const char *first, const char *second)
{
    Hla__FomModuleSet *set = modules_of(first);
    Hla__FomModule *modules[] = {set->modules[0], second ? modules_of(second)->modules[0] : NULL};
    set->modules = modules;
    set->n_modules = second ? 2 : 1;
    return try_call(
        actor, CALL_JOIN_FEDERATION_EXECUTION_WITH_NAME_AND_MODULES,
        &(Hla__JoinWithName){.federate = (char *)name, .federation = (char *)world.federation, .modules = set});
}

struct actor *join_with(const char *name, const char *first, const char *second)
{
    struct actor *actor = actor_connect();
    OUTCOME_IS(actor, NO_EXCEPTION, try_join_with(actor, name, first, second));
    return actor;
}

struct actor *join_watching(const char *name, const char *class, const char *attribute_names)
{
    struct actor *actor = join(name);
    subscribe_attributes(actor, class, attribute_names, 0);
    return actor;
}

void publish_attributes(struct actor *actor, const char *class, const char *attribute_names)
{
    MUST(actor, CALL_PUBLISH_OBJECT_CLASS_ATTRIBUTES, MEMBERS(object_class(class), attribute_names));
}

uint32_t new_region(struct actor *actor, const char *dimension_names)
{
    uint32_t *handles = world_alloc(strlen(dimension_names) * sizeof *handles), count = 0;
    for (char *rest = world_text("%s", dimension_names), *name; (name = strtok_r(rest, " ", &rest));)
        handles[count++] = unbox_handle(dimension(name));
    return ask_handle(actor, CALL_CREATE_REGION, &(Hla__Handles){.set = box_handle_set(&world.memory, handles, count)});
}

enum exception try_set_range(struct actor *actor, uint32_t region, const char *name, uint32_t lower, uint32_t upper)
{
    Hla__Range range = HLA__RANGE__INIT;
    range.lower = lower;
    range.upper = upper;
    return try_call(actor, CALL_SET_RANGE_BOUNDS,
                    &(Hla__SetRange){.region = boxed(region), .dimension = dimension(name), .range = &range});
}

uint32_t create_strip(struct actor *actor, const char *name, uint32_t lower, uint32_t upper)
{
    uint32_t region = new_region(actor, name);
    OUTCOME_IS(actor, NO_EXCEPTION, try_set_range(actor, region, name, lower, upper));
    MUST(actor, CALL_COMMIT_REGION_MODIFICATIONS, &(Hla__Handles){.set = set_of(region)});
    return region;
}

void settle_values(struct actor *actor, uint32_t object, const char *values)
{
    MUST(actor, CALL_UPDATE_ATTRIBUTE_VALUES,
         &(Hla__Send){.subject = boxed(object), .values = values_of(OBJECT_CLASS, values), .settles = true});
}
