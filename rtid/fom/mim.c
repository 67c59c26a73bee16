/* The standard management and initialization module: all that 1516-2010 or 1516-2025 has in it. */
#include "rtid/fom/mim.h"

#include <stdio.h>
#include <string.h>

#include "rtid/fom/bounds.h"

enum { DEEPEST_CLASS = 4 };

/* A bound is above all that the dimension's normalize service returns: a handle, or one of seven service groups. */
static const struct {
    const char *name;
    uint32_t upper_bound;
} dimensions[] = {
    {"HLAfederate", UINT32_MAX},       {"HLAserviceGroup", 7},
    {"HLAobjectClass", UINT32_MAX},    {"HLAinteractionClass", UINT32_MAX},
    {"HLAobjectInstance", UINT32_MAX},
};

/* How many of the dimensions above a class has. */
enum addressing { ANYWHERE, BY_FEDERATE, BY_SERVICE };

/* A class, after its superclass. Names lack their "HLA". Everything travels reliably and in receive order. */
struct row {
    int depth;
    enum addressing addressing;
    const char *name, *members;
};

static const struct row object_classes[] = {
    {1, ANYWHERE, "manager", ""},
    {2, BY_FEDERATE, "federate",
     "federateHandle federateName federateType federateHost RTIversion FOMmoduleDesignatorList timeConstrained "
     "timeRegulating asynchronousDelivery federateState timeManagerState logicalTime lookahead GALT LITS ROlength "
     "TSOlength reflectionsReceived updatesSent interactionsReceived interactionsSent directedInteractionsReceived "
     "directedInteractionsSent objectInstancesThatCanBeDeleted objectInstancesUpdated objectInstancesReflected "
     "objectInstancesDeleted objectInstancesRemoved objectInstancesRegistered objectInstancesDiscovered "
     "timeGrantedTime timeAdvancingTime objectClassRelevanceAdvisory attributeRelevanceAdvisory attributeScopeAdvisory "
     "interactionRelevanceAdvisory conveyRegionDesignatorSets automaticResignAction serviceReporting "
     "exceptionReporting sendServiceReportsToFile reportServiceFile conveyProducingFederate"},
    {2, ANYWHERE, "federation",
     "federationName federatesInFederation RTIversion MIMdesignator FOMmoduleDesignatorList currentFDD "
     "timeImplementationName lastSaveName lastSaveTime nextSaveName nextSaveTime autoProvide advisoriesUseKnownClass "
     "delaySubscriptionEvaluation nonRegulatedGrant allowRelaxedDDM"},
};

static const struct row interaction_classes[] = {
    {1, ANYWHERE, "manager", ""},
    {2, ANYWHERE, "federate", "federate"},
    {3, ANYWHERE, "adjust", ""},
    {4, ANYWHERE, "setTiming", "reportPeriod"},
    {4, ANYWHERE, "modifyAttributeState", "objectInstance attribute attributeState"},
    {4, ANYWHERE, "setSwitches",
     "objectClassRelevanceAdvisory attributeRelevanceAdvisory attributeScopeAdvisory interactionRelevanceAdvisory "
     "conveyRegionDesignatorSets automaticResignAction serviceReporting exceptionReporting sendServiceReportsToFile "
     "conveyProducingFederate"},
    {4, ANYWHERE, "setServiceReporting", "reportingState"},
    {4, ANYWHERE, "setExceptionReporting", "reportingState"},
    {3, ANYWHERE, "request", ""},
    {4, ANYWHERE, "requestPublications", ""},
    {4, ANYWHERE, "requestSubscriptions", ""},
    {4, ANYWHERE, "requestObjectInstancesThatCanBeDeleted", ""},
    {4, ANYWHERE, "requestObjectInstancesUpdated", ""},
    {4, ANYWHERE, "requestObjectInstancesReflected", ""},
    {4, ANYWHERE, "requestUpdatesSent", ""},
    {4, ANYWHERE, "requestInteractionsSent", ""},
    {4, ANYWHERE, "requestDirectedInteractionsSent", ""},
    {4, ANYWHERE, "requestReflectionsReceived", ""},
    {4, ANYWHERE, "requestInteractionsReceived", ""},
    {4, ANYWHERE, "requestDirectedInteractionsReceived", ""},
    {4, ANYWHERE, "requestObjectInstanceInformation", "objectInstance"},
    {4, ANYWHERE, "requestFOMmoduleData", "FOMmoduleIndicator"},
    {3, ANYWHERE, "report", ""},
    {4, BY_FEDERATE, "reportObjectClassPublication", "numberOfClasses objectClass attributeList"},
    {4, BY_FEDERATE, "reportInteractionPublication", "interactionClassList"},
    {4, BY_FEDERATE, "reportDirectedInteractionPublication", "numberOfClasses objectClass interactionClassList"},
    {4, BY_FEDERATE, "reportObjectClassSubscription", "numberOfClasses objectClass active maxUpdateRate attributeList"},
    {4, BY_FEDERATE, "reportInteractionSubscription", "interactionClassList"},
    {4, BY_FEDERATE, "reportDirectedInteractionSubscription", "numberOfClasses objectClass interactionClassList"},
    {4, BY_FEDERATE, "reportObjectInstancesThatCanBeDeleted", "objectInstanceCounts"},
    {4, BY_FEDERATE, "reportObjectInstancesUpdated", "objectInstanceCounts"},
    {4, BY_FEDERATE, "reportObjectInstancesReflected", "objectInstanceCounts"},
    {4, BY_FEDERATE, "reportUpdatesSent", "transportation updateCounts"},
    {4, BY_FEDERATE, "reportReflectionsReceived", "transportation reflectCounts"},
    {4, BY_FEDERATE, "reportInteractionsSent", "transportation interactionCounts"},
    {4, BY_FEDERATE, "reportInteractionsReceived", "transportation interactionCounts"},
    {4, BY_FEDERATE, "reportDirectedInteractionsSent", "transportation interactionCounts"},
    {4, BY_FEDERATE, "reportDirectedInteractionsReceived", "transportation interactionCounts"},
    {4, BY_FEDERATE, "reportObjectInstanceInformation",
     "objectInstance ownedInstanceAttributeList registeredClass knownClass"},
    {4, BY_FEDERATE, "reportException", "service exception"},
    {4, BY_SERVICE, "reportServiceInvocation",
     "service serviceType successIndicator suppliedArguments returnedArgument exception serialNumber "
     "returnedArguments"},
    {4, BY_FEDERATE, "reportMOMexception", "service exception parameterError"},
    {4, BY_FEDERATE, "reportFederateLost", "federateName timeStamp faultDescription"},
    {4, BY_FEDERATE, "reportFOMmoduleData", "FOMmoduleIndicator FOMmoduleData"},
    {3, ANYWHERE, "service", ""},
    {4, ANYWHERE, "resignFederationExecution", "resignAction"},
    {4, ANYWHERE, "synchronizationPointAchieved", "label"},
    {4, ANYWHERE, "federateSaveBegun", ""},
    {4, ANYWHERE, "federateSaveComplete", "successIndicator"},
    {4, ANYWHERE, "federateRestoreComplete", "successIndicator"},
    {4, ANYWHERE, "publishObjectClassAttributes", "objectClass attributeList"},
    {4, ANYWHERE, "unpublishObjectClassAttributes", "objectClass attributeList"},
    {4, ANYWHERE, "publishInteractionClass", "interactionClass"},
    {4, ANYWHERE, "unpublishInteractionClass", "interactionClass"},
    {4, ANYWHERE, "publishObjectClassDirectedInteractions", "objectClass interactionClassList"},
    {4, ANYWHERE, "unpublishObjectClassDirectedInteractions", "objectClass interactionClassList"},
    {4, ANYWHERE, "subscribeObjectClassAttributes", "objectClass attributeList active"},
    {4, ANYWHERE, "unsubscribeObjectClassAttributes", "objectClass attributeList"},
    {4, ANYWHERE, "subscribeInteractionClass", "interactionClass active"},
    {4, ANYWHERE, "unsubscribeInteractionClass", "interactionClass"},
    {4, ANYWHERE, "subscribeObjectClassDirectedInteractions", "objectClass interactionClassList"},
    {4, ANYWHERE, "unsubscribeObjectClassDirectedInteractions", "objectClass interactionClassList"},
    {4, ANYWHERE, "deleteObjectInstance", "objectInstance tag timeStamp"},
    {4, ANYWHERE, "localDeleteObjectInstance", "objectInstance"},
    {4, ANYWHERE, "requestAttributeTransportationTypeChange", "objectInstance attributeList transportation"},
    {4, ANYWHERE, "requestInteractionTransportationTypeChange", "interactionClass transportation"},
    {4, ANYWHERE, "unconditionalAttributeOwnershipDivestiture", "objectInstance attributeList"},
    {4, ANYWHERE, "enableTimeRegulation", "lookahead"},
    {4, ANYWHERE, "disableTimeRegulation", ""},
    {4, ANYWHERE, "enableTimeConstrained", ""},
    {4, ANYWHERE, "disableTimeConstrained", ""},
    {4, ANYWHERE, "timeAdvanceRequest", "timeStamp"},
    {4, ANYWHERE, "timeAdvanceRequestAvailable", "timeStamp"},
    {4, ANYWHERE, "nextMessageRequest", "timeStamp"},
    {4, ANYWHERE, "nextMessageRequestAvailable", "timeStamp"},
    {4, ANYWHERE, "flushQueueRequest", "timeStamp"},
    {4, ANYWHERE, "enableAsynchronousDelivery", ""},
    {4, ANYWHERE, "disableAsynchronousDelivery", ""},
    {4, ANYWHERE, "modifyLookahead", "lookahead"},
    {4, ANYWHERE, "changeAttributeOrderType", "objectInstance attributeList sendOrder"},
    {4, ANYWHERE, "changeInteractionOrderType", "interactionClass sendOrder"},
    {2, ANYWHERE, "federation", ""},
    {3, ANYWHERE, "adjust", ""},
    {4, ANYWHERE, "setSwitches", "autoProvide"},
    {3, ANYWHERE, "request", ""},
    {4, ANYWHERE, "requestSynchronizationPoints", ""},
    {4, ANYWHERE, "requestSynchronizationPointStatus", "syncPointName"},
    {4, ANYWHERE, "requestFOMmoduleData", "FOMmoduleIndicator"},
    {4, ANYWHERE, "requestMIMdata", ""},
    {3, ANYWHERE, "report", ""},
    {4, ANYWHERE, "reportSynchronizationPoints", "syncPoints"},
    {4, ANYWHERE, "reportSynchronizationPointStatus", "syncPointName syncPointFederates"},
    {4, ANYWHERE, "reportFOMmoduleData", "FOMmoduleIndicator FOMmoduleData"},
    {4, ANYWHERE, "reportMIMdata", "MIMdata"},
};

uint32_t mim_upper_bound(const char *dimension)
{
    for (size_t i = 0; i < COUNT_OF(dimensions); i++)
        if (strcmp(dimension, dimensions[i].name) == 0)
            return dimensions[i].upper_bound;
    return 0;
}

static void add_dimensions(struct fom *fom)
{
    for (size_t i = 0; i < COUNT_OF(dimensions); i++) {
        if (name_map_get(&fom->index->dimensions, dimensions[i].name))
            continue;
        struct fom_dimension dimension = {.name = model_keep(fom, dimensions[i].name),
                                          .upper_bound = dimensions[i].upper_bound};
        model_add_dimension(fom, (struct dimension_entry){.dimension = dimension, .place = STANDARD_PLACE});
    }
}

static void add_members(struct fom *fom, struct class_entry *owner, const char *names)
{
    for (size_t length; *names; names += length + (names[length] == ' ')) {
        length = strcspn(names, " ");
        char name[FOM_LONGEST_NAME] = "HLA";
        memcpy(name + strlen(name), names, length);
        struct member_entry *entry = name_map_get(&owner->own_members, name);
        if (!entry)
            entry = model_add_member(fom, owner, model_keep(fom, name), STANDARD_PLACE);
        entry->is_standard = true;
        /* 1516-2010 has them on the attributes, and 1516-2025 on the class. */
        if (owner->class.kind == OBJECT_CLASS)
            handle_set_add_all(&entry->member.dimensions, &owner->own_dimensions);
    }
}

static struct class_entry *add_class(struct fom *fom, struct class_entry *parent, const struct row *row)
{
    char full[FOM_LONGEST_CLASS_NAME];
    snprintf(full, sizeof full, "%s.HLA%s", parent->class.name, row->name);
    struct class_entry *entry = name_map_get(&parent->subclasses, strrchr(full, '.') + 1);
    if (!entry)
        entry = model_add_class(fom, parent->class.kind, &parent->class, model_keep(fom, full), STANDARD_PLACE);
    entry->is_standard = true;
    for (size_t i = 0; i < row->addressing; i++)
        handle_set_add(&entry->own_dimensions, fom_dimension_named(fom, dimensions[i].name)->handle);
    add_members(fom, entry, row->members);
    return entry;
}

static void add_classes(struct fom *fom, enum class_kind kind, const struct row *rows, size_t count)
{
    struct class_entry *path[DEEPEST_CLASS + 1] = {model_root(fom, kind)};
    for (const struct row *row = rows; row < rows + count; row++)
        path[row->depth] = add_class(fom, path[row->depth - 1], row);
}

void mim_add(struct fom *fom)
{
    add_dimensions(fom);
    add_classes(fom, OBJECT_CLASS, object_classes, COUNT_OF(object_classes));
    add_classes(fom, INTERACTION_CLASS, interaction_classes, COUNT_OF(interaction_classes));
    model_root(fom, INTERACTION_CLASS)->class.order = ORDER_TIMESTAMP;
    fom->index->has_mim = true;
}
