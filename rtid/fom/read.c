/* Unpacks and decodes a module, and tells its dialect. */
#include "rtid/fom/read.h"

#include <string.h>

#include "rtid/base/text.h"

/* The namespace does not tell: 1516-2000 is the dialect whose names are XML attributes. */
static bool is_2000(const struct xml_element *root)
{
    for (const struct xml_element *table = root->children; table; table = table->next) {
        for (const struct xml_element *row = table->children; row; row = row->next) {
            if (xml_child(row, "name"))
                return false;
            if (xml_attribute(row, "name"))
                return true;
        }
    }
    return xml_attribute(root, "DTDversion") != NULL;
}

static struct xml_element *parse_xml(const struct module *module)
{
    struct text_problem problem;
    struct xml_element *root =
        xml_parse(module->text, module->allowance->bounds.depth, &module->allowance->items, &problem);
    if (!root)
        module_fail(module, FOM_UNREADABLE, problem.line, "%s", problem.message);
    return root;
}

static bool read_tree(struct module *module, struct xml_element *root)
{
    if (strcmp(root->name, "objectModel") != 0)
        return module_fail(module, FOM_INVALID, root->line, "the root element is <%.64s>, not <objectModel>",
                           root->name);
    if ((module->is_fed || is_2000(root)) && !module_upgrade(module, root))
        return false;
    upgrade_switches(root);
    return module_read_2010(module, root);
}

bool module_read(struct module *module)
{
    module->is_fed = is_fed(module->text);
    struct xml_element *root = module->is_fed ? fed_parse(module) : parse_xml(module);
    bool read = root && read_tree(module, root);
    xml_free(root);
    return read;
}

static bool decode_bytes(struct module *module, const uint8_t *data, size_t size)
{
    if (size > module->allowance->bytes)
        return module_refuse_size(module, 1);
    if (size == 0)
        return module_fail(module, FOM_UNREADABLE, 1, "the module is empty");
    module->allowance->bytes -= size;
    struct text_problem problem;
    char *declared = xml_declared_encoding(data, size);
    module->text = text_decode(data, size, declared, &problem);
    free(declared);
    return module->text || module_fail(module, FOM_UNREADABLE, problem.line, "%s", problem.message);
}

static bool is_zipped(const struct fom_source *source)
{
    static const uint8_t signature[] = {'P', 'K', 3, 4};
    return source->zipped ||
           (source->size >= sizeof signature && memcmp(source->data, signature, sizeof signature) == 0);
}

bool module_decode(struct module *module, const struct fom_source *source)
{
    if (!is_zipped(source))
        return decode_bytes(module, source->data, source->size);
    unzipped content = {0};
    bool read = module_unzip(module, source, &content) && decode_bytes(module, content.items, content.count);
    vec_free(&content);
    return read;
}
