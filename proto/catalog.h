/* The protocol's calls, callbacks and exceptions, by number and by name. */
#ifndef PROTO_CATALOG_H
#define PROTO_CATALOG_H

#include <stdbool.h>
#include <stdint.h>

#include "common.pb-c.h"
#include "datagrams.pb-c.h"
#include "ddm.pb-c.h"
#include "delivery.pb-c.h"
#include "extensions.pb-c.h"
#include "federation.pb-c.h"
#include "filters.pb-c.h"
#include "logical_time.pb-c.h"
#include "objects.pb-c.h"
#include "scheduling.pb-c.h"
#include "sites.pb-c.h"

enum call_number {
#define CALL(number, constant, name, arguments, result) CALL_##constant = (number),
#include "proto/calls.def"
#undef CALL
    CALL_NUMBER_END
};

enum callback_number {
#define CALLBACK(number, constant, name, arguments) CALLBACK_##constant = (number),
#include "proto/callbacks.def"
#undef CALLBACK
    CALLBACK_NUMBER_END
};

enum exception {
    NO_EXCEPTION,
#define EXCEPTION(constant, name) E_##constant,
#include "proto/exceptions.def"
#undef EXCEPTION
    EXCEPTION_END
};

enum {
    RESPONSE_EXCEPTION = 1, /* the envelope number of a refusal */
    FIRST_EXTENSION = 1001,
    ONE_WAY = 10000, /* added to a call's number: answer only if it is refused */
};

enum { TRANSPORTATION_RELIABLE = 1, TRANSPORTATION_BEST_EFFORT = 2 };

/* In connect's additional settings: the client understands rtid's extensions. */
#define EXTENSIONS_SETTING "rtid.extensions=1"
/* Likewise: it would use a datagram path. */
#define DATAGRAMS_SETTING "rtid.datagrams=1"
/* Likewise: it keeps its frames for a resume, and wants to hear now and then how many have come. */
#define RECEIPTS_SETTING "rtid.receipts=1"

#define PASSWORD_TYPE "HLAplainTextPassword"

struct call_type {
    const char *name;
    const ProtobufCMessageDescriptor *arguments, *result;
};

struct callback_type {
    const char *name;
    const ProtobufCMessageDescriptor *arguments;
};

/* Both return NULL for a number that is not in the protocol. */
const struct call_type *call_type(uint32_t number);
const struct callback_type *callback_type(uint32_t number);

/* The envelope number under which a call's result comes back. */
static inline uint32_t response_number(uint32_t call)
{
    return call < FIRST_EXTENSION ? call + 1 : call;
}

/* Whether the callback, which is not a delivery, concerns only the object that its first field names. */
bool is_notice_about_object(uint32_t callback);

const char *exception_name(enum exception exception);
/* A name that the standard does not have counts as RTIinternalError. */
enum exception exception_named(const char *name);

#endif
