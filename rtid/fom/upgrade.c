/* Brings the tree of a 1516-2000 module or of a FED file into the form of 1516-2010, by adding to it. */
#include "rtid/fom/read.h"

#include <string.h>

struct upgrade {
    struct module *module;
    struct xml_element *dimensions; /* the table for those of routing spaces */
    struct name_map spaces;         /* to their elements */
};

static bool is_named(const struct xml_element *element, const char *name)
{
    return strcmp(element->name, name) == 0;
}

static void attribute_to_child(struct xml_element *element, const char *name)
{
    const char *value = xml_attribute(element, name);
    if (value && *value)
        xml_append(element, name, value, element->line);
}

void upgrade_switches(struct xml_element *root)
{
    for (struct xml_element *table = root->children; table; table = table->next) {
        if (!is_named(table, "switches"))
            continue;
        for (size_t i = 0; i < SWITCH_COUNT; i++)
            attribute_to_child(table, switch_names[i]);
        attribute_to_child(table, "automaticResignAction");
    }
}

static bool add_dimension(const struct module *module, struct xml_element *list, const char *name)
{
    if (!module_spend(module, list->line, strlen(name)))
        return false;
    xml_append(list, "dimension", name, list->line);
    return true;
}

static bool split_dimensions(const struct module *module, struct xml_element *element, const char *names)
{
    static const char separators[] = " \t\n,";
    struct xml_element *list = xml_append(element, "dimensions", NULL, element->line);
    char *copy = copy_text(names), *rest;
    const char *name = strtok_r(copy, separators, &rest);
    while (name && add_dimension(module, list, name))
        name = strtok_r(NULL, separators, &rest);
    free(copy);
    return name == NULL;
}

static bool attributes_to_children(const struct module *module, struct xml_element *element)
{
    static const char *const fields[] = {"name", "dataType", "transportation", "order", "space", "upperBound", "value"};
    for (struct xml_element *child = element->children; child; child = child->next)
        if (!attributes_to_children(module, child))
            return false;
    for (size_t i = 0; i < COUNT_OF(fields); i++)
        attribute_to_child(element, fields[i]);
    const char *dimensions = xml_attribute(element, "dimensions");
    return !dimensions || split_dimensions(module, element, dimensions);
}

/* Two spaces may each have a dimension of one name, so its full name starts with its space's. */
static bool declare_dimension(struct upgrade *upgrade, const char *space, const struct xml_element *dimension,
                              struct xml_element *list)
{
    const struct xml_element *own = name_of(upgrade->module, dimension);
    if (!own)
        return false;
    char *name = format_text("%s.%s", space, own->text);
    xml_append(xml_append(upgrade->dimensions, "dimension", NULL, own->line), "name", name, own->line);
    bool added = add_dimension(upgrade->module, list, name);
    free(name);
    return added;
}

static bool declare_space(struct upgrade *upgrade, struct xml_element *space)
{
    const struct xml_element *name = name_of(upgrade->module, space);
    if (!name)
        return false;
    if (name_map_get(&upgrade->spaces, name->text))
        return module_fail(upgrade->module, FOM_INVALID, name->line, "the routing space %.64s is declared twice",
                           name->text);
    struct xml_element *list = xml_append(space, "dimensions", NULL, space->line);
    name_map_add(&upgrade->spaces, name->text, list);
    xml_for_each (dimension, space, "dimension")
        if (!declare_dimension(upgrade, name->text, dimension, list))
            return false;
    return true;
}

static bool declare_spaces(struct upgrade *upgrade, struct xml_element *owner)
{
    for (struct xml_element *child = owner->children; child; child = child->next)
        if ((is_named(child, "spaces") && !declare_spaces(upgrade, child)) ||
            (is_named(child, "routingSpace") && !declare_space(upgrade, child)))
            return false;
    return true;
}

/* What is in a routing space has all its dimensions. */
static bool expand_spaces(const struct upgrade *upgrade, struct xml_element *element)
{
    for (struct xml_element *child = element->children; child; child = child->next)
        if (!expand_spaces(upgrade, child))
            return false;
    const struct xml_element *name = xml_child(element, "space");
    if (!name || !name->text)
        return true;
    const struct xml_element *space = name_map_get(&upgrade->spaces, name->text);
    if (!space)
        return strcmp(name->text, "NA") == 0 || module_fail(upgrade->module, FOM_INVALID, name->line,
                                                            "this file declares no routing space %.64s", name->text);
    struct xml_element *list = xml_append(element, "dimensions", NULL, name->line);
    xml_for_each (dimension, space, "dimension")
        if (!add_dimension(upgrade->module, list, dimension->text))
            return false;
    return true;
}

bool module_upgrade(struct module *module, struct xml_element *root)
{
    struct upgrade upgrade = {.module = module, .dimensions = xml_append(root, "dimensions", NULL, root->line)};
    module->is_before_2010 = true;
    bool upgraded =
        attributes_to_children(module, root) && declare_spaces(&upgrade, root) && expand_spaces(&upgrade, root);
    name_map_free(&upgrade.spaces);
    return upgraded;
}
