/* Short forms for the results of calls, and further steps. */
#ifndef TESTS_SERVICES_SUPPORT_H
#define TESTS_SERVICES_SUPPORT_H

#include "tests/support/transcript.h"

#include "tests/fom/support.h"

/* No federation of these tests comes to have this many of anything. */
enum { UNUSED = 999 };

/* These make a call that must succeed, and return its result. */
uint32_t ask_handle(struct actor *actor, enum call_number number, void *arguments);
uint32_t ask_number(struct actor *actor, enum call_number number, void *arguments);
const char *ask_name(struct actor *actor, enum call_number number, void *arguments);
/* The names of the dimensions in the result, separated by spaces. */
const char *ask_dimensions(struct actor *actor, enum call_number number, void *arguments);

/* Takes the next callback, which must be this one, and returns its arguments. */
const void *next_callback(struct actor *actor, enum callback_number number);

/* `second` may be NULL. */
enum exception try_join_with(struct actor *actor, const char *name, const char *first, const char *second);
struct actor *join_with(const char *name, const char *first, const char *second);
/* Joins, and subscribes without a region. */
struct actor *join_watching(const char *name, const char *class, const char *attribute_names);
void publish_attributes(struct actor *actor, const char *class, const char *attribute_names);

/* A settling update, as librtic sends at an object's time-out. */
void settle_values(struct actor *actor, uint32_t object, const char *values);

/* A region with these dimensions, separated by spaces, and no ranges yet. */
uint32_t new_region(struct actor *actor, const char *dimension_names);
enum exception try_set_range(struct actor *actor, uint32_t region, const char *name, uint32_t lower, uint32_t upper);
/* A committed region of one dimension. */
uint32_t create_strip(struct actor *actor, const char *name, uint32_t lower, uint32_t upper);

#endif
