#include "tests/support/arguments.h"

#define DIMENSION(name) "<dimension><name>" name "</name><upperBound>1000</upperBound></dimension>"
#define IN_XY "<dimensions><dimension>X</dimension><dimension>Y</dimension></dimensions>"
#define SENT(transportation, order) "<transportation>" transportation "</transportation><order>" order "</order>"
#define TIMED SENT("HLAreliable", "TimeStamp")
#define ATTRIBUTE(name, rest) "<attribute><name>" name "</name>" rest "</attribute>"
#define PARAMETER(name) "<parameter><name>" name "</name></parameter>"
#define OBJECT(name, rest) "<objectClass><name>" name "</name>" rest "</objectClass>"
#define INTERACTION(name, rest) "<interactionClass><name>" name "</name>" rest "</interactionClass>"

// clang-format off
#define BATTLEFIELD                                                                         \
    "<objects>" OBJECT("HLAobjectRoot", OBJECT("Vehicle",                                   \
        ATTRIBUTE("Position", IN_XY TIMED)                                                  \
        ATTRIBUTE("Heading", IN_XY TIMED)                                                   \
        ATTRIBUTE("Name", SENT("HLAreliable", "Receive"))                                   \
        ATTRIBUTE("Noise", SENT("HLAbestEffort", "Receive"))                                \
        OBJECT("Tank", ATTRIBUTE("Fuel", TIMED)))) "</objects>"                             \
    "<interactions>" INTERACTION("HLAinteractionRoot",                                      \
        INTERACTION("Ping", IN_XY TIMED PARAMETER("Note")                                   \
            INTERACTION("Echo", IN_XY TIMED PARAMETER("Delay")))                            \
        INTERACTION("Chat", SENT("HLAreliable", "Receive") PARAMETER("Text"))) "</interactions>" \
    "<dimensions>" DIMENSION("X") DIMENSION("Y") DIMENSION("Z") "</dimensions>"
// clang-format on

const char battlefield_fom[] = "<objectModel>" BATTLEFIELD "</objectModel>";

const char *battlefield_with_switches(const char *switches)
{
    return world_text("<objectModel>" BATTLEFIELD "<switches>%s</switches></objectModel>", switches);
}
