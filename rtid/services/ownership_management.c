/* Clause 7. */
#include "rtid/federation/negotiation.h"
#include "rtid/federation/ownership.h"
#include "rtid/services/arguments.h"

struct subject {
    const struct knowledge *knowledge;
    struct object *object;
    handle_set attributes;
    byte_span tag;
};

static bool read_subject(struct call *call, struct subject *subject)
{
    const Hla__Members *arguments = call->arguments;
    const struct knowledge *knowledge = read_object(call, arguments->subject);
    if (!knowledge)
        return false;
    *subject = (struct subject){.knowledge = knowledge, .object = knowledge->object, .tag = arguments->tag};
    return read_attributes(call, knowledge->class, arguments->members, &subject->attributes);
}

static bool read_own_subject(struct call *call, struct subject *subject)
{
    return read_subject(call, subject) && check_all_owned(call, subject->object, &subject->attributes);
}

static bool refuse_attribute(struct call *call, enum exception exception, const struct subject *subject,
                             uint32_t attribute, const char *predicate)
{
    return refuse(call, exception, "\"%s\" %s attribute %s of object \"%s\"", call->federate->name, predicate,
                  fom_member(call->federation->fom, OBJECT_CLASS, attribute)->name, object_name(subject->object));
}

static bool check_divesting(struct call *call, const struct subject *subject, bool expected)
{
    vec_for_each (attribute, &subject->attributes) {
        const struct negotiation *negotiation = negotiation_find(subject->object, *attribute);
        if (expected && !(negotiation && negotiation->divesting))
            return refuse_attribute(call, E_ATTRIBUTE_DIVESTITURE_WAS_NOT_REQUESTED, subject, *attribute,
                                    "has begun no negotiated divestiture of");
        if (!expected && negotiation && negotiation->divesting)
            return refuse_attribute(call, E_ATTRIBUTE_ALREADY_BEING_DIVESTED, subject, *attribute,
                                    "is already divesting");
    }
    return true;
}

static bool divest_unconditionally(struct call *call)
{
    struct subject subject;
    if (!read_own_subject(call, &subject))
        return false;
    ownership_divest(call->federate, subject.object, &subject.attributes, subject.tag);
    return true;
}

static bool divest_by_negotiation(struct call *call)
{
    struct subject subject;
    if (!read_own_subject(call, &subject) || !check_divesting(call, &subject, false))
        return false;
    ownership_begin_divesting(call->federate, subject.object, &subject.attributes, subject.tag);
    return true;
}

static bool confirm_divestiture(struct call *call)
{
    struct subject subject;
    if (!read_own_subject(call, &subject) || !check_divesting(call, &subject, true))
        return false;
    handle_set wanted = ownership_wanted(call->federation, subject.object, &subject.attributes);
    vec_for_each (attribute, &subject.attributes)
        if (!handle_set_has(&wanted, *attribute))
            return refuse_attribute(call, E_NO_ACQUISITION_PENDING, &subject, *attribute,
                                    "must wait until another federate asks for");
    ownership_divest(call->federate, subject.object, &subject.attributes, subject.tag);
    return true;
}

static bool divest_if_wanted(struct call *call)
{
    struct subject subject;
    if (!read_own_subject(call, &subject))
        return false;
    handle_set wanted = ownership_wanted(call->federation, subject.object, &subject.attributes);
    ownership_divest(call->federate, subject.object, &wanted, subject.tag);
    return reply_handles(call, &wanted);
}

static bool cancel_divestiture(struct call *call)
{
    struct subject subject;
    if (!read_own_subject(call, &subject) || !check_divesting(call, &subject, true))
        return false;
    ownership_cancel_divesting(call->federate, subject.object, &subject.attributes);
    return true;
}

static bool deny_release(struct call *call)
{
    struct subject subject;
    if (!read_own_subject(call, &subject))
        return false;
    ownership_deny_release(call->federate, subject.object, &subject.attributes, subject.tag);
    return true;
}

static bool has_asked_for(const struct call *call, const struct subject *subject, uint32_t attribute)
{
    const struct bid *bid = negotiation_bid_of(negotiation_find(subject->object, attribute), call->federate->handle);
    return bid && !bid->if_available;
}

static bool acquire(struct call *call)
{
    bool if_available = call->number == CALL_ATTRIBUTE_OWNERSHIP_ACQUISITION_IF_AVAILABLE;
    struct subject subject;
    if (!read_subject(call, &subject))
        return false;
    const struct fom_class *class = subject.knowledge->class;
    const struct publication *publication = publication_of(call->federate, class);
    if (!publication)
        return refuse(call, E_OBJECT_CLASS_NOT_PUBLISHED, "\"%s\" must first publish %s, at which it knows \"%s\"",
                      call->federate->name, class->name, object_name(subject.object));
    vec_for_each (attribute, &subject.attributes) {
        if (!handle_set_has(&publication->attributes, *attribute))
            return refuse_attribute(call, E_ATTRIBUTE_NOT_PUBLISHED, &subject, *attribute, "does not publish");
        if (object_owner(subject.object, *attribute) == call->federate->handle)
            return refuse_attribute(call, E_FEDERATE_OWNS_ATTRIBUTES, &subject, *attribute, "already owns");
        if (if_available && has_asked_for(call, &subject, *attribute))
            return refuse_attribute(call, E_ATTRIBUTE_ALREADY_BEING_ACQUIRED, &subject, *attribute,
                                    "is already acquiring");
    }
    ownership_acquire(call->federate, subject.object, &subject.attributes, if_available, subject.tag);
    return true;
}

static bool cancel_acquisition(struct call *call)
{
    struct subject subject;
    if (!read_subject(call, &subject))
        return false;
    vec_for_each (attribute, &subject.attributes) {
        if (object_owner(subject.object, *attribute) == call->federate->handle)
            return refuse_attribute(call, E_ATTRIBUTE_ALREADY_OWNED, &subject, *attribute, "already owns");
        if (!has_asked_for(call, &subject, *attribute))
            return refuse_attribute(call, E_ATTRIBUTE_ACQUISITION_WAS_NOT_REQUESTED, &subject, *attribute,
                                    "has no attributeOwnershipAcquisition pending for");
    }
    ownership_cancel_acquiring(call->federate, subject.object, &subject.attributes);
    return true;
}

static bool query_ownership(struct call *call)
{
    struct subject subject;
    if (!read_subject(call, &subject))
        return false;
    ownership_report(call->federate, subject.object, &subject.attributes);
    return true;
}

static bool is_owned(struct call *call)
{
    const Hla__Member *arguments = call->arguments;
    const struct knowledge *knowledge = read_object(call, arguments->subject);
    uint32_t attribute = unbox_handle(arguments->member);
    return knowledge && check_member(call, knowledge->class, attribute) &&
           reply_number(call, object_owner(knowledge->object, attribute) == call->federate->handle);
}

const struct service ownership_services[] = {
    {CALL_UNCONDITIONAL_ATTRIBUTE_OWNERSHIP_DIVESTITURE, JOINED, divest_unconditionally},
    {CALL_NEGOTIATED_ATTRIBUTE_OWNERSHIP_DIVESTITURE, JOINED, divest_by_negotiation},
    {CALL_CONFIRM_DIVESTITURE, JOINED, confirm_divestiture},
    {CALL_ATTRIBUTE_OWNERSHIP_ACQUISITION, JOINED, acquire},
    {CALL_ATTRIBUTE_OWNERSHIP_ACQUISITION_IF_AVAILABLE, JOINED, acquire},
    {CALL_ATTRIBUTE_OWNERSHIP_RELEASE_DENIED, JOINED, deny_release},
    {CALL_ATTRIBUTE_OWNERSHIP_DIVESTITURE_IF_WANTED, JOINED, divest_if_wanted},
    {CALL_CANCEL_NEGOTIATED_ATTRIBUTE_OWNERSHIP_DIVESTITURE, JOINED, cancel_divestiture},
    {CALL_CANCEL_ATTRIBUTE_OWNERSHIP_ACQUISITION, JOINED, cancel_acquisition},
    {CALL_QUERY_ATTRIBUTE_OWNERSHIP, JOINED, query_ownership},
    {CALL_IS_ATTRIBUTE_OWNED_BY_FEDERATE, JOINED, is_owned},
    {0},
};
