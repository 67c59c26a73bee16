#include "rtid/fom/module.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "rtid/base/quantity.h"
#include "rtid/base/text.h"
#include "rtid/fom/bounds.h"

/* A message must have room for two places and a reason. */
enum { LONGEST_FILE_NAME = 120 };

const struct class_tags class_tags[CLASS_KINDS] = {
    [OBJECT_CLASS] = {"objects", "objectClass", "attribute"},
    [INTERACTION_CLASS] = {"interactions", "interactionClass", "parameter"},
};

const char *const switch_names[SWITCH_COUNT] = {
    [SWITCH_OBJECT_CLASS_RELEVANCE_ADVISORY] = "objectClassRelevanceAdvisory",
    [SWITCH_ATTRIBUTE_RELEVANCE_ADVISORY] = "attributeRelevanceAdvisory",
    [SWITCH_ATTRIBUTE_SCOPE_ADVISORY] = "attributeScopeAdvisory",
    [SWITCH_INTERACTION_RELEVANCE_ADVISORY] = "interactionRelevanceAdvisory",
    [SWITCH_CONVEY_REGION_DESIGNATOR_SETS] = "conveyRegionDesignatorSets",
    [SWITCH_SERVICE_REPORTING] = "serviceReporting",
    [SWITCH_EXCEPTION_REPORTING] = "exceptionReporting",
    [SWITCH_SEND_SERVICE_REPORTS_TO_FILE] = "sendServiceReportsToFile",
    [SWITCH_AUTO_PROVIDE] = "autoProvide",
    [SWITCH_DELAY_SUBSCRIPTION_EVALUATION] = "delaySubscriptionEvaluation",
    [SWITCH_ADVISORIES_USE_KNOWN_CLASS] = "advisoriesUseKnownClass",
    [SWITCH_ALLOW_RELAXED_DDM] = "allowRelaxedDDM",
    [SWITCH_NON_REGULATED_GRANT] = "nonRegulatedGrant",
};

const char *const resign_action_names[RESIGN_ACTIONS] = {
    [RESIGN_DIVEST] = "UnconditionallyDivestAttributes",
    [RESIGN_DELETE] = "DeleteObjects",
    [RESIGN_CANCEL] = "CancelPendingOwnershipAcquisitions",
    [RESIGN_DELETE_THEN_DIVEST] = "DeleteObjectsThenDivest",
    [RESIGN_CANCEL_THEN_DELETE_THEN_DIVEST] = "CancelThenDeleteThenDivest",
    [RESIGN_NO_ACTION] = "NoAction",
};

const char *const root_names[CLASS_KINDS] = {"HLAobjectRoot", "HLAinteractionRoot"};
const char *const order_names[ORDER_TIMESTAMP + 1] = {"Receive", "TimeStamp"};

void module_set_file(struct module *module, const char *path)
{
    size_t length = strlen(path);
    free(module->designator);
    module->designator = copy_text(path);
    text_mend_utf8(module->designator);
    free(module->file);
    module->file =
        length > LONGEST_FILE_NAME ? format_text("...%s", path + length - LONGEST_FILE_NAME) : copy_text(path);
}

static void free_traits(struct traits *traits)
{
    free(traits->datatype.text);
    free(traits->transportation.text);
    vec_for_each (dimension, &traits->dimensions)
        free(dimension->text);
    vec_free(&traits->dimensions);
}

static void free_class(struct module_class *class)
{
    free(class->name.text);
    free_traits(&class->traits);
    vec_for_each (member, &class->members) {
        free(member->name.text);
        free_traits(&member->traits);
    }
    vec_free(&class->members);
    vec_for_each (name, &class->directed_interactions)
        free(name->text);
    vec_free(&class->directed_interactions);
}

void module_free(struct module *module)
{
    vec_for_each (class, &module->classes)
        free_class(class);
    vec_for_each (dimension, &module->dimensions)
        free(dimension->name.text);
    vec_for_each (transportation, &module->transportations)
        free(transportation->name.text);
    vec_for_each (rate, &module->update_rates)
        free(rate->name.text);
    vec_free(&module->classes);
    vec_free(&module->dimensions);
    vec_free(&module->transportations);
    vec_free(&module->update_rates);
    free(module->designator);
    free(module->file);
    free(module->text);
}

bool module_fail(const struct module *module, enum fom_fault fault, uint32_t line, const char *format, ...)
{
    struct fom_error *error = module->error;
    error->fault = fault;
    error->source = module->source;
    size_t used = (size_t)snprintf(error->message, sizeof error->message, "%s:%u: ", module->file, line);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->message + used, sizeof error->message - used, format, arguments);
    va_end(arguments);
    text_mend_utf8(error->message);
    return false;
}

bool module_refuse_long_name(const struct module *module, uint32_t line, const char *name)
{
    return module_fail(module, FOM_INVALID, line, "the name \"%.32s...\" passes the limit of %d bytes", name,
                       FOM_LONGEST_NAME);
}

bool module_refuse_size(const struct module *module, uint32_t line)
{
    return module_fail(module, FOM_UNREADABLE, line,
                       "the modules given together pass the limit of %s, unzipped (max-fom-bytes)",
                       size_text(module->allowance->bounds.bytes).text);
}

bool module_spend(const struct module *module, uint32_t line, size_t bytes)
{
    struct allowance *allowance = module->allowance;
    if (allowance->items == 0)
        return module_fail(module, FOM_UNREADABLE, line,
                           "the modules given together pass the limit of %d words, tags and listed dimensions",
                           FOM_MOST_ITEMS);
    if (bytes > allowance->bytes)
        return module_refuse_size(module, line);
    allowance->items--;
    allowance->bytes -= bytes;
    return true;
}

bool is_old_root_name(enum class_kind kind, const char *name, size_t length)
{
    const char *root = root_names[kind] + strlen("HLA");
    return length == strlen(root) && strncasecmp(name, root, length) == 0;
}

bool is_old_privilege_name(const char *name)
{
    return strcasecmp(name, "privilegeToDelete") == 0 || strcasecmp(name, "privilegeToDeleteObject") == 0;
}
