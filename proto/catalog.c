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
