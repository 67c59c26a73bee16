/* Small FOM modules, written in line as string literals. */
#ifndef TESTS_SUPPORT_MODULES_H
#define TESTS_SUPPORT_MODULES_H

#define TAG(tag, content) "<" #tag ">" content "</" #tag ">"
#define NAMED(tag, name, content) "<" #tag "><name>" name "</name>" content "</" #tag ">"

#define MODULE(tables) TAG(objectModel, tables)
#define OBJECTS(classes) TAG(objects, OBJECT("HLAobjectRoot", classes))
#define INTERACTIONS(classes) TAG(interactions, INTERACTION("HLAinteractionRoot", classes))
#define OBJECT(name, content) NAMED(objectClass, name, content)
#define INTERACTION(name, content) NAMED(interactionClass, name, content)
#define ATTRIBUTE(name, content) NAMED(attribute, name, content)
#define PARAMETER(name, content) NAMED(parameter, name, content)
#define DIMENSION(name, content) TAG(dimensions, NAMED(dimension, name, content))
#define ALONG(name) TAG(dimensions, TAG(dimension, name))
#define TRANSPORTATION(name, reliability) TAG(transportations, NAMED(transportation, name, TAG(reliable, reliability)))
#define UPDATE_RATE(name, value) TAG(updateRates, NAMED(updateRate, name, TAG(rate, value)))
#define DIRECTED(name) NAMED(directedInteraction, name, "")
#define TIMESTAMP TAG(order, "TimeStamp")
#define RECEIVE TAG(order, "Receive")
#define BEST_EFFORT TAG(transportation, "HLAbestEffort")

#endif
