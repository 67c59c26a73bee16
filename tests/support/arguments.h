/* The arguments of calls, as they travel. Classes, attributes and dimensions go by name; lists of names are separated
 * by spaces, and values are written "Position=here Fuel=low". */
#ifndef TESTS_SUPPORT_ARGUMENTS_H
#define TESTS_SUPPORT_ARGUMENTS_H

#include "tests/support/world.h"

/*  Vehicle: Position (X, Y), Heading (X, Y), Name (receive order), Noise (best effort)    Vehicle.Tank: Fuel
 *  Ping (X, Y): Note      Ping.Echo: Delay      Chat (receive order): Text      X, Y, Z: [0, 1000)  */
extern const char battlefield_fom[];
/* The same, with these elements in its table of switches. */
const char *battlefield_with_switches(const char *switches);

/* Short forms for the commonest messages. Each lasts until the end of the enclosing block. */
#define NOTHING (&(Hla__Empty){0})
#define NAME(text) (&(Hla__Name){.name = (char *)(text)})
#define NAMES(...) \
    (&(Hla__Names){.n_names = sizeof((char *[]){__VA_ARGS__}) / sizeof(char *), .names = (char *[]){__VA_ARGS__}})
#define NUMBER(number) (&(Hla__Number){.value = (number)})
#define HANDLE(span) (&(Hla__Handle){.handle = (span)})
#define MEMBER(owner, part) (&(Hla__Member){.subject = (owner), .member = (part)})
#define MEMBERS(owner, names) (&(Hla__Members){.subject = (owner), .members = attributes(names)})
#define PAIRS(owner, names, region) (&(Hla__RegionPairs){.subject = (owner), .pairs = pairs_of(names, region)})
#define SET(...) \
    box_handle_set(&world.memory, (uint32_t[]){__VA_ARGS__}, sizeof((uint32_t[]){__VA_ARGS__}) / sizeof(uint32_t))

void *new_message(const ProtobufCMessageDescriptor *type);
/* The body of a call's frame. */
byte_span envelope_of(uint32_t number, const ProtobufCMessage *arguments);
byte_span boxed(uint32_t handle);
byte_span boxed_time(double time);
double unboxed_time(byte_span time);
byte_span text_span(const char *text);
Hla__HandleSet *set_of(uint32_t handle);
Hla__FomModuleSet *modules_of(const char *xml);
byte_span object_class(const char *name);
byte_span interaction_class(const char *name);
byte_span dimension(const char *name);
Hla__DimensionRange *dimension_range(const char *name, uint32_t lower, uint32_t upper);
Hla__HandleSet *attributes(const char *names);
Hla__AttributesAndRegionsList *pairs_of(const char *attribute_names, uint32_t region);
byte_span values_of(enum class_kind kind, const char *values);

#endif
