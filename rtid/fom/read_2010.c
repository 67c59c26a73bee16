/* The XML forms of 1516-2010 and 1516-2025. Elements that an RTI has no use for are passed over, known or not. */
#include "rtid/fom/read.h"

#include <ctype.h>
#include <math.h>
#include <string.h>
#include <strings.h>

#include "rtid/fom/bounds.h"

/* The index of `word`, in any case, or -1. */
static int index_of(const char *word, const char *const *words, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (strcasecmp(word, words[i]) == 0)
            return (int)i;
    return -1;
}

/* An element that is missing, empty or "NA" states nothing. */
static bool is_stated(const struct xml_element *element)
{
    return element && element->text && strcmp(element->text, "NA") != 0;
}

static bool refuse_value(const struct module *module, const struct xml_element *element, const char *value,
                         const char *expected)
{
    return module_fail(module, FOM_INVALID, element->line, "<%s> must be %s, not \"%.64s\"", element->name, expected,
                       value);
}

static bool read_mention(const struct module *module, const struct xml_element *element, struct mention *mention)
{
    if (strlen(element->text) > FOM_LONGEST_NAME)
        return module_refuse_long_name(module, element->line, element->text);
    if (strpbrk(element->text, "\t\r\n"))
        return module_fail(module, FOM_INVALID, element->line, "a name may not hold a tab or a line break");
    *mention = (struct mention){copy_text(element->text), element->line};
    return true;
}

const struct xml_element *name_of(const struct module *module, const struct xml_element *owner)
{
    const struct xml_element *element = xml_child(owner, "name");
    if (element && element->text)
        return element;
    module_fail(module, FOM_INVALID, owner->line, "this <%s> has no %s", owner->name,
                module->is_before_2010 ? "name" : "<name>");
    return NULL;
}

static bool read_name(const struct module *module, const struct xml_element *owner, struct mention *name)
{
    const struct xml_element *element = name_of(module, owner);
    return element && read_mention(module, element, name);
}

static bool read_reference(const struct module *module, const struct xml_element *element, struct mention *mention)
{
    return !is_stated(element) || read_mention(module, element, mention);
}

static bool read_boolean(const struct module *module, const struct xml_element *element, const char *text, bool *value)
{
    static const char *const words[] = {"false", "true", "No", "Yes", "0", "1", "Disabled", "Enabled"};
    int index = index_of(text, words, COUNT_OF(words));
    *value = index % 2 == 1;
    return index >= 0 || refuse_value(module, element, text, "true or false, or Yes or No");
}

static bool read_order(const struct module *module, const struct xml_element *element, struct traits *traits)
{
    if (!is_stated(element))
        return true;
    int index = index_of(element->text, order_names, COUNT_OF(order_names));
    if (index < 0)
        return refuse_value(module, element, element->text, "Receive or TimeStamp");
    traits->has_order = true;
    traits->order = (enum order_type)index;
    return true;
}

static bool read_dimension_list(const struct module *module, const struct xml_element *owner, struct traits *traits)
{
    const struct xml_element *list = xml_child(owner, "dimensions");
    if (is_stated(list))
        return refuse_value(module, list, list->text, "a list of <dimension> elements");
    xml_for_each (element, list, "dimension") {
        if (!is_stated(element))
            continue;
        if (traits->dimensions.count == FOM_MOST_LISTED_DIMENSIONS)
            return module_fail(module, FOM_INVALID, element->line, "this list passes the limit of %d dimensions",
                               FOM_MOST_LISTED_DIMENSIONS);
        struct mention dimension;
        if (!read_mention(module, element, &dimension))
            return false;
        vec_push(&traits->dimensions, dimension);
    }
    return true;
}

/* How an attribute or an interaction travels. */
static bool read_delivery(const struct module *module, const struct xml_element *owner, struct traits *traits)
{
    return read_order(module, xml_child(owner, "order"), traits) &&
           read_reference(module, xml_child(owner, "transportation"), &traits->transportation) &&
           read_dimension_list(module, owner, traits);
}

static bool read_members(const struct module *module, const struct xml_element *owner, struct module_class *class)
{
    xml_for_each (element, owner, class_tags[class->kind].member) {
        vec_push(&class->members, (struct module_member){0});
        struct module_member *member = &class->members.items[class->members.count - 1];
        if (!read_name(module, element, &member->name) ||
            !read_reference(module, xml_child(element, "dataType"), &member->traits.datatype) ||
            (class->kind == OBJECT_CLASS && !read_delivery(module, element, &member->traits)))
            return false;
    }
    return true;
}

/* These have full names, which may be longer than others. */
static bool read_directed_interactions(const struct module *module, const struct xml_element *owner,
                                       struct module_class *class)
{
    xml_for_each (element, owner, "directedInteraction") {
        const struct xml_element *name = name_of(module, element);
        if (!name)
            return false;
        vec_push(&class->directed_interactions, (struct mention){copy_text(name->text), name->line});
    }
    return true;
}

static bool read_classes(struct module *module, enum class_kind kind, const struct xml_element *owner,
                         uint32_t superclass)
{
    xml_for_each (element, owner, class_tags[kind].class) {
        uint32_t index = module->classes.count;
        vec_push(&module->classes, (struct module_class){.kind = kind, .superclass = superclass});
        struct module_class *class = &module->classes.items[index];
        if (!read_name(module, element, &class->name))
            return false;
        bool read = kind == OBJECT_CLASS ? read_dimension_list(module, element, &class->traits) &&
                                               read_directed_interactions(module, element, class)
                                         : read_delivery(module, element, &class->traits);
        if (!read || !read_members(module, element, class) || !read_classes(module, kind, element, index))
            return false;
    }
    return true;
}

/* These two move `*text` past what they take, and past the blanks after it. */
static bool take(const char **text, const char *token)
{
    if (strncmp(*text, token, strlen(token)) != 0)
        return false;
    *text += strlen(token);
    *text += strspn(*text, " \t\n");
    return true;
}

static bool take_number(const char **text, uint32_t *number)
{
    if (!isdigit((unsigned char)**text))
        return false;
    char *end;
    unsigned long long value = strtoull(*text, &end, 10);
    *text = end;
    *number = (uint32_t)value;
    return value <= UINT32_MAX && take(text, "");
}

/* "[2..5)", or one point as "[2)" or "2". */
static bool parse_range(const char *text, uint32_t *lower, uint32_t *upper)
{
    bool bracketed = take(&text, "[");
    if (!take_number(&text, lower))
        return false;
    *upper = *lower + 1;
    if (bracketed && take(&text, "..") && !take_number(&text, upper))
        return false;
    return (!bracketed || take(&text, ")")) && *text == '\0';
}

static bool read_upper_bound(const struct module *module, const struct xml_element *element, uint32_t *bound)
{
    *bound = UINT32_MAX;
    if (!is_stated(element))
        return true;
    const char *text = element->text;
    return (take_number(&text, bound) && *text == '\0' && *bound > 0) ||
           refuse_value(module, element, element->text, "a whole number from 1 to 4294967295");
}

static bool read_default_range(const struct module *module, const struct xml_element *element,
                               struct module_dimension *dimension)
{
    if (!is_stated(element) || strcasecmp(element->text, "Excluded") == 0)
        return true;
    if (!parse_range(element->text, &dimension->default_lower, &dimension->default_upper))
        return refuse_value(module, element, element->text, "a range like [0..4), a point like [3) or 3, or Excluded");
    if (dimension->default_lower >= dimension->default_upper || dimension->default_upper > dimension->upper_bound)
        return module_fail(module, FOM_INVALID, element->line, "the range %.64s is empty or not within [0..%u)",
                           element->text, dimension->upper_bound);
    dimension->has_default = true;
    return true;
}

static bool read_dimensions(struct module *module, const struct xml_element *table)
{
    xml_for_each (row, table, "dimension") {
        struct module_dimension dimension = {0};
        if (!read_upper_bound(module, xml_child(row, "upperBound"), &dimension.upper_bound) ||
            !read_default_range(module, xml_child(row, "value"), &dimension) ||
            !read_name(module, row, &dimension.name))
            return false;
        vec_push(&module->dimensions, dimension);
    }
    return true;
}

static bool read_transportations(struct module *module, const struct xml_element *table)
{
    xml_for_each (row, table, "transportation") {
        struct module_transportation transportation = {.reliable = true};
        const struct xml_element *reliable = xml_child(row, "reliable");
        if ((is_stated(reliable) && !read_boolean(module, reliable, reliable->text, &transportation.reliable)) ||
            !read_name(module, row, &transportation.name))
            return false;
        vec_push(&module->transportations, transportation);
    }
    return true;
}

static bool read_update_rates(struct module *module, const struct xml_element *table)
{
    xml_for_each (row, table, "updateRate") {
        const struct xml_element *element = xml_child(row, "rate");
        if (!element || !element->text)
            return module_fail(module, FOM_INVALID, row->line, "this <updateRate> has no <rate>");
        char *end;
        struct module_update_rate rate = {.rate = strtod(element->text, &end)};
        if (*end != '\0' || !isfinite(rate.rate) || rate.rate < 0)
            return refuse_value(module, element, element->text, "a number of updates a second, like 2.5");
        if (!read_name(module, row, &rate.name))
            return false;
        vec_push(&module->update_rates, rate);
    }
    return true;
}

/* The schema has a switch's value in an XML attribute. Some tools write it as text. */
static const char *switch_value(const struct xml_element *element, const char *attribute)
{
    const char *value = xml_attribute(element, attribute);
    if (!value && element)
        value = element->text;
    return value && *value && strcmp(value, "NA") != 0 ? value : NULL;
}

static bool read_resign_action(struct module *module, const struct xml_element *element)
{
    const char *value = switch_value(element, "resignAction");
    if (!value)
        return true;
    int index = index_of(value, resign_action_names, RESIGN_ACTIONS);
    if (index < 0)
        return refuse_value(module, element, value,
                            "UnconditionallyDivestAttributes, DeleteObjects, CancelPendingOwnershipAcquisitions, "
                            "DeleteObjectsThenDivest, CancelThenDeleteThenDivest or NoAction");
    module->states_resign_action = true;
    module->automatic_resign_action = (enum resign_action)index;
    return true;
}

static bool read_switches(struct module *module, const struct xml_element *table)
{
    for (size_t i = 0; i < SWITCH_COUNT; i++) {
        const struct xml_element *element = xml_child(table, switch_names[i]);
        const char *value = switch_value(element, "isEnabled");
        module->states_switch[i] |= value != NULL;
        if (value && !read_boolean(module, element, value, &module->switches[i]))
            return false;
    }
    return read_resign_action(module, xml_child(table, "automaticResignAction"));
}

bool module_read_2010(struct module *module, const struct xml_element *root)
{
    for (enum class_kind kind = 0; kind < CLASS_KINDS; kind++)
        xml_for_each (table, root, class_tags[kind].table)
            if (!read_classes(module, kind, table, NO_SUPERCLASS))
                return false;
    xml_for_each (table, root, "dimensions")
        if (!read_dimensions(module, table))
            return false;
    xml_for_each (table, root, "transportations")
        if (!read_transportations(module, table))
            return false;
    xml_for_each (table, root, "updateRates")
        if (!read_update_rates(module, table))
            return false;
    xml_for_each (table, root, "switches")
        if (!read_switches(module, table))
            return false;
    return true;
}
