#include "tests/support/arguments.h"
#include "tests/support/modules.h"

#define AXIS(name) NAMED(dimension, name, TAG(upperBound, "1000"))
#define IN_XY TAG(dimensions, TAG(dimension, "X") TAG(dimension, "Y"))
#define RELIABLE TAG(transportation, "HLAreliable")

// clang-format off
#define BATTLEFIELD                                                                 \
    OBJECTS(OBJECT("Vehicle",                                                       \
        ATTRIBUTE("Position", IN_XY RELIABLE TIMESTAMP)                             \
        ATTRIBUTE("Heading", IN_XY RELIABLE TIMESTAMP)                              \
        ATTRIBUTE("Name", RELIABLE RECEIVE)                                         \
        ATTRIBUTE("Noise", BEST_EFFORT RECEIVE)                                     \
        OBJECT("Tank", ATTRIBUTE("Fuel", RELIABLE TIMESTAMP))))                     \
    INTERACTIONS(                                                                   \
        INTERACTION("Ping", IN_XY RELIABLE TIMESTAMP PARAMETER("Note", "")          \
            INTERACTION("Echo", IN_XY RELIABLE TIMESTAMP PARAMETER("Delay", "")))   \
        INTERACTION("Chat", RELIABLE RECEIVE PARAMETER("Text", "")))                \
    TAG(dimensions, AXIS("X") AXIS("Y") AXIS("Z"))
// clang-format on

const char battlefield_fom[] = MODULE(BATTLEFIELD);

const char *battlefield_with_switches(const char *switches)
{
    return world_text(MODULE(BATTLEFIELD TAG(switches, "%s")), switches);
}
