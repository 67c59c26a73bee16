/* The arguments of any call or callback, as text. */
#ifndef RTID_MOM_DEPICTION_H
#define RTID_MOM_DEPICTION_H

#include "proto/bytes.h"
#include "proto/catalog.h"
#include "rtid/base/vec.h"
#include "rtid/time/time_type.h"

/* Some of HLAargumentType. */
enum argument_type {
    ARGUMENT_BINARY_DATA = 5,
    ARGUMENT_BOOLEAN = 6,
    ARGUMENT_LOGICAL_TIME = 31,
    ARGUMENT_NULL = 34,
    ARGUMENT_NUMBER = 35,
    ARGUMENT_STRING = 53,
    ARGUMENT_USER_SUPPLIED_TAG = 60,
};

struct depicted_argument {
    enum argument_type type;
    const char *name; /* in the schema */
    char *value;      /* much as in JSON: handles are numbers, and other bytes are hexadecimal, cut off if long */
};

typedef VEC(struct depicted_argument) depiction;

/* Empty if the message is malformed or very large. */
depiction depict(const ProtobufCMessageDescriptor *type, byte_span encoded, enum time_type time_type);
void depiction_free(depiction *arguments);

#endif
