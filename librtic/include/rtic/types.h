/* Handles and other plain values. The structs here never change. */
#ifndef RTIC_TYPES_H
#define RTIC_TYPES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
#define RTIC_BEGIN_DECLARATIONS extern "C" {
#define RTIC_END_DECLARATIONS }
#else
#define RTIC_BEGIN_DECLARATIONS
#define RTIC_END_DECLARATIONS
#endif

#ifdef __GNUC__
#define RTIC_API __attribute__((visibility("default")))
#else
#define RTIC_API
#endif

typedef struct rtic_connection rtic_connection;

/* Each kind of handle is a type of its own, so that the compiler catches a mix-up. Compare two by `id`, which is the
 * same for every federate of a federation. An `id` of 0 means none. */
/* clang-format off */
typedef struct rtic_federate          { uint32_t id; } rtic_federate;
typedef struct rtic_object_class      { uint32_t id; } rtic_object_class;
typedef struct rtic_attribute         { uint32_t id; } rtic_attribute;
typedef struct rtic_object            { uint32_t id; } rtic_object;
typedef struct rtic_interaction_class { uint32_t id; } rtic_interaction_class;
typedef struct rtic_parameter         { uint32_t id; } rtic_parameter;
typedef struct rtic_dimension         { uint32_t id; } rtic_dimension;
typedef struct rtic_region            { uint32_t id; } rtic_region;
typedef struct rtic_transportation    { uint32_t id; } rtic_transportation;
typedef struct rtic_retraction        { uint64_t id; } rtic_retraction;
/* clang-format on */

/* Borrowed bytes. Those that librtic lends have no particular alignment. */
typedef struct rtic_bytes {
    const void *data;
    size_t size;
} rtic_bytes;

typedef struct rtic_attribute_value {
    rtic_attribute attribute;
    rtic_bytes value;
} rtic_attribute_value;

typedef struct rtic_parameter_value {
    rtic_parameter parameter;
    rtic_bytes value;
} rtic_parameter_value;

/* From `lower` up to, but not including, `upper`. */
typedef struct rtic_range {
    rtic_dimension dimension;
    uint32_t lower, upper;
} rtic_range;

typedef enum rtic_order { RTIC_RECEIVE_ORDER = 0, RTIC_TIMESTAMP_ORDER = 1 } rtic_order;

#endif
