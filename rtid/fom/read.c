/* Unpacks and decodes a module, and tells its dialect. */
#include "rtid/fom/read.h"

#include <string.h>

#include "rtid/base/text.h"
#include "rtid/fom/bounds.h"

static bool refuse_dialect(const struct module *module, enum fom_fault fault, uint32_t line, const char *dialect)
{
    return module_fail(module, fault, line,
                       "this is %s, a dialect that is not supported; convert it to 1516-2010 or 1516-2025 XML",
                       dialect);
}

/* A FED file is a list in brackets, perhaps after comments. */
static bool is_fed(const char *text)
{
    for (text += strspn(text, " \t\n"); *text == ';'; text += strspn(text, " \t\n"))
        text += strcspn(text, "\n");
    return *text == '(';
}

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

static bool read_xml(struct module *module, const struct xml_element *root)
{
    if (strcmp(root->name, "objectModel") != 0)
        return module_fail(module, FOM_INVALID, root->line, "the root element is <%.64s>, not <objectModel>",
                           root->name);
    if (is_2000(root))
        return refuse_dialect(module, FOM_INVALID, root->line, "1516-2000 XML");
    return module_read_2010(module, root);
}

bool module_read(struct module *module)
{
    if (is_fed(module->text))
        return refuse_dialect(module, FOM_UNREADABLE, 1, "an HLA 1.3 FED file");
    struct text_problem problem;
    struct xml_element *root = xml_parse(module->text, &problem);
    if (!root)
        return module_fail(module, FOM_UNREADABLE, problem.line, "%s", problem.message);
    bool read = read_xml(module, root);
    xml_free(root);
    return read;
}

static bool decode_bytes(struct module *module, const uint8_t *data, size_t size, size_t *room)
{
    if (size > *room)
        return module_fail(module, FOM_UNREADABLE, 1, "the modules given together pass the limit of %d MiB, unzipped",
                           FOM_MOST_MEBIBYTES);
    if (size == 0)
        return module_fail(module, FOM_UNREADABLE, 1, "the module is empty");
    *room -= size;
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

bool module_decode(struct module *module, const struct fom_source *source, size_t *room)
{
    if (!is_zipped(source))
        return decode_bytes(module, source->data, source->size, room);
    unzipped content = {0};
    bool read =
        module_unzip(module, source, *room, &content) && decode_bytes(module, content.items, content.count, room);
    vec_free(&content);
    return read;
}
