#include "proto/catalog.h"

#include <string.h>

static const struct call_type calls[CALL_NUMBER_END] = {
#define CALL(number, constant, name, arguments, result) \
    [number] = {#name, &hla__##arguments##__descriptor, &hla__##result##__descriptor},
#include "proto/calls.def"
#undef CALL
};

static const struct callback_type callbacks[CALLBACK_NUMBER_END] = {
#define CALLBACK(number, constant, name, arguments) [number] = {#name, &hla__##arguments##__descriptor},
#include "proto/callbacks.def"
#undef CALLBACK
};

static const char *const exceptions[EXCEPTION_END] = {
    [NO_EXCEPTION] = "no exception",
#define EXCEPTION(constant, name) [E_##constant] = #name,
#include "proto/exceptions.def"
#undef EXCEPTION
};

const struct call_type *call_type(uint32_t number)
{
    return number < CALL_NUMBER_END && calls[number].name ? &calls[number] : NULL;
}

const struct callback_type *callback_type(uint32_t number)
{
    return number < CALLBACK_NUMBER_END && callbacks[number].name ? &callbacks[number] : NULL;
}

bool is_notice_about_object(uint32_t callback)
{
    switch (callback) {
    case CALLBACK_DISCOVER_OBJECT_INSTANCE:
    case CALLBACK_ATTRIBUTES_IN_SCOPE:
    case CALLBACK_ATTRIBUTES_OUT_OF_SCOPE:
    case CALLBACK_PROVIDE_ATTRIBUTE_VALUE_UPDATE:
    case CALLBACK_TURN_UPDATES_ON_FOR_OBJECT_INSTANCE:
    case CALLBACK_TURN_UPDATES_ON_FOR_OBJECT_INSTANCE_WITH_RATE:
    case CALLBACK_TURN_UPDATES_OFF_FOR_OBJECT_INSTANCE:
        return true;
    default:
        return false;
    }
}

const char *exception_name(enum exception exception)
{
    return exceptions[exception];
}

enum exception exception_named(const char *name)
{
    for (int exception = NO_EXCEPTION + 1; exception < EXCEPTION_END; exception++)
        if (strcmp(exceptions[exception], name) == 0)
            return (enum exception)exception;
    return E_RTI_INTERNAL_ERROR;
}
