#include "rtid/fom/xml.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include <libxml/SAX2.h>
#include <libxml/parser.h>
#include <libxml/parserInternals.h>

#include "rtid/fom/bounds.h"

enum { LONGEST_DECLARATION = 256, BUILT_IN_NAMES = 3 /* xml, xmlns and the namespace of xml */ };

/* libxml2 passes each attribute as five pointers. */
enum { ATTRIBUTE_NAME, ATTRIBUTE_VALUE = 3, ATTRIBUTE_END, ATTRIBUTE_FIELDS };

static const char blanks[] = " \t\r\n";

struct open_element {
    struct xml_element *element;
    VEC(char) text;
    int namespaces; /* in scope */
};

struct parser {
    xmlParserCtxt *context;
    const char *text;
    struct text_problem *problem;
    bool failed;
    size_t complaint_bytes;
    uint32_t depth, most_depth;
    struct open_element open[FOM_DEEPEST_SETTING + 1]; /* the first stands for the document */
};

__attribute__((format(printf, 3, 4))) static void fail(struct parser *parser, uint32_t line, const char *format, ...)
{
    if (parser->failed)
        return;
    parser->failed = true;
    parser->problem->line = line ? line : 1;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(parser->problem->message, sizeof parser->problem->message, format, arguments);
    va_end(arguments);
}

static uint32_t current_line(const struct parser *parser)
{
    return (uint32_t)xmlSAX2GetLineNumber(parser->context);
}

static uint32_t line_at(const char *text, const char *at)
{
    uint32_t line = 1;
    for (; text < at; text++)
        line += *text == '\n';
    return line;
}

/* libxml2 takes quadratic time over a tag's attributes before any callback could stop it, so they are counted first.
 * Counting every =" and =' between one < and the next can only overestimate. */
static void check_counts(struct parser *parser, uint32_t *items)
{
    uint32_t attributes = 0;
    for (const char *at = parser->text; !parser->failed && (at = strpbrk(at, "<=")); at++) {
        char next = at[1 + strspn(at + 1, blanks)];
        if (*at == '=' && next != '"' && next != '\'')
            continue;
        attributes = *at == '<' ? 0 : attributes + 1;
        if (attributes > FOM_MOST_XML_ATTRIBUTES)
            fail(parser, line_at(parser->text, at), "an element passes the limit of %d XML attributes",
                 FOM_MOST_XML_ATTRIBUTES);
        if (*items == 0)
            fail(parser, line_at(parser->text, at),
                 "the modules given together pass the limit of %d XML tags and attributes", FOM_MOST_ITEMS);
        else
            --*items;
    }
}

static void on_doctype(void *data, const xmlChar *name, const xmlChar *public_id, const xmlChar *system_id)
{
    (void)name, (void)public_id, (void)system_id;
    struct parser *parser = data;
    static const char *const declarations[] = {"<!ENTITY", "<!ATTLIST", "<!ELEMENT", "<!NOTATION"};
    for (size_t i = 0; i < COUNT_OF(declarations); i++) {
        const char *found = strstr(parser->text, declarations[i]);
        if (found)
            fail(parser, line_at(parser->text, found),
                 "a DTD is not read and entities are not expanded; remove the DOCTYPE's declarations");
    }
    if (parser->failed)
        xmlStopParser(parser->context);
}

/* libxml2's table of names stops growing, and then takes quadratic time. */
static void check_names(struct parser *parser)
{
    if (xmlDictSize(parser->context->dict) - BUILT_IN_NAMES > FOM_MOST_XML_NAMES)
        fail(parser, current_line(parser), "the module passes the limit of %d different XML names", FOM_MOST_XML_NAMES);
}

static void on_instruction(void *data, const xmlChar *target, const xmlChar *content)
{
    (void)target, (void)content;
    struct parser *parser = data;
    check_names(parser);
    if (parser->failed)
        xmlStopParser(parser->context);
}

/* Lesser errors are about namespaces. An unknown entity is lesser too if a DTD is named, but would lose text. */
static bool is_fatal(const xmlError *error)
{
    return error->level == XML_ERR_FATAL || error->code == XML_WAR_UNDECLARED_ENTITY;
}

/* libxml2 spells out every complaint, and any number of them may quote one long name. */
static bool tolerate(struct parser *parser, const xmlError *error)
{
    const char *parts[] = {error->message, error->str1, error->str2, error->str3};
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        parser->complaint_bytes += parts[i] ? strlen(parts[i]) : 0;
    return parser->complaint_bytes <= FOM_MOST_XML_COMPLAINT_BYTES;
}

static void on_error(void *data, xmlError *error)
{
    struct parser *parser = data;
    if (!is_fatal(error) && tolerate(parser, error))
        return;
    const char *message = error->message ? error->message : "";
    fail(parser, (uint32_t)error->line, "%s: %.*s",
         is_fatal(error) ? "not well-formed XML" : "too many faults in XML namespaces", (int)strcspn(message, "\n"),
         message);
    /* xmlStopParser would free the input under the function that is reporting. */
    parser->context->instate = XML_PARSER_EOF;
    parser->context->disableSAX = 1;
}

struct xml_element *xml_append(struct xml_element *parent, const char *name, const char *text, uint32_t line)
{
    struct xml_element *element = allocate(sizeof *element);
    *element = (struct xml_element){.name = copy_text(name), .text = text ? copy_text(text) : NULL, .line = line};
    if (parent) {
        *(parent->last_child ? &parent->last_child->next : &parent->children) = element;
        parent->last_child = element;
    }
    return element;
}

/* libxml2 leaves each ampersand in a value as a character reference. */
static char *copy_value(const char *from, const char *end)
{
    static const char ampersand[] = "&#38;";
    char *value = allocate((size_t)(end - from) + 1), *to = value;
    for (; from < end; from += *from == '&' ? strlen(ampersand) : 1)
        *to++ = *from;
    *to = '\0';
    const char *trimmed = text_trim(value);
    return memmove(value, trimmed, strlen(trimmed) + 1);
}

static void add_attributes(struct xml_element *element, int count, const char **attributes)
{
    for (int i = 0; i < count; i++, attributes += ATTRIBUTE_FIELDS)
        vec_push(&element->attributes,
                 (struct xml_attribute){copy_text(attributes[ATTRIBUTE_NAME]),
                                        copy_value(attributes[ATTRIBUTE_VALUE], attributes[ATTRIBUTE_END])});
}

static void on_start(void *data, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri, int namespace_count,
                     const xmlChar **namespaces, int attribute_count, int defaulted, const xmlChar **attributes)
{
    (void)prefix, (void)uri, (void)namespaces, (void)defaulted;
    struct parser *parser = data;
    struct open_element *parent = &parser->open[parser->depth];
    int in_scope = parent->namespaces + namespace_count;
    check_names(parser);
    if (parser->depth == parser->most_depth)
        fail(parser, current_line(parser), "elements are nested past the limit of %u levels (max-fom-depth)",
             parser->most_depth);
    if (in_scope > FOM_MOST_XML_NAMESPACES)
        fail(parser, current_line(parser), "an element passes the limit of %d namespaces", FOM_MOST_XML_NAMESPACES);
    if (parser->failed) {
        xmlStopParser(parser->context);
        return;
    }
    struct xml_element *element = xml_append(parent->element, (const char *)name, NULL, current_line(parser));
    add_attributes(element, attribute_count, (const char **)attributes);
    parser->open[++parser->depth] = (struct open_element){.element = element, .namespaces = in_scope};
}

static void on_text(void *data, const xmlChar *text, int size)
{
    struct parser *parser = data;
    struct open_element *open = &parser->open[parser->depth];
    vec_reserve(&open->text, open->text.count + (size_t)size + 1);
    memcpy(open->text.items + open->text.count, text, (size_t)size);
    open->text.count += (uint32_t)size;
    open->text.items[open->text.count] = '\0';
}

static void on_end(void *data, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri)
{
    (void)name, (void)prefix, (void)uri;
    struct parser *parser = data;
    if (parser->failed)
        return;
    struct open_element *open = &parser->open[parser->depth--];
    const char *text = open->text.items ? text_trim(open->text.items) : "";
    if (*text)
        open->element->text = copy_text(text);
    vec_free(&open->text);
}

char *xml_declared_encoding(const uint8_t *data, size_t size)
{
    char start[LONGEST_DECLARATION + 1] = "", name[LONGEST_DECLARATION + 1];
    memcpy(start, data, size < LONGEST_DECLARATION ? size : LONGEST_DECLARATION);
    start[strcspn(start, ">")] = '\0';
    const char *key = strstr(start, "<?xml") ? strstr(start, "encoding") : NULL;
    return key && sscanf(key, "encoding = %*1[\"']%256[A-Za-z0-9._-]", name) == 1 ? copy_text(name) : NULL;
}

/* The text is UTF-8 by now, whatever its declaration says. Without one, blank lines may come first too. */
static void blank_declaration(char *text)
{
    text += strspn(text, blanks);
    const char *end = strncmp(text, "<?xml", strlen("<?xml")) == 0 ? strstr(text, "?>") : NULL;
    for (; end && text < end + strlen("?>"); text++)
        if (*text != '\n')
            *text = ' ';
}

static void run_libxml(struct parser *parser)
{
    xmlParserCtxt *context = allocated(xmlCreateMemoryParserCtxt(parser->text, (int)strlen(parser->text)));
    /* The limits are ours. Those that XML_PARSE_HUGE lifts would refuse some documents that are within them. */
    xmlCtxtUseOptions(context, XML_PARSE_NONET | XML_PARSE_IGNORE_ENC | XML_PARSE_HUGE);
    *context->sax = (xmlSAXHandler){
        .initialized = XML_SAX2_MAGIC,
        .internalSubset = on_doctype,
        .processingInstruction = on_instruction,
        .startElementNs = on_start,
        .endElementNs = on_end,
        .characters = on_text,
        .ignorableWhitespace = on_text,
        .cdataBlock = on_text,
        .serror = (xmlStructuredErrorFunc)on_error, /* Later versions of libxml2 make the error const. */
    };
    context->userData = parser;
    parser->context = context;
    if (xmlParseDocument(context) != 0 || parser->depth > 0)
        fail(parser, current_line(parser), "not well-formed XML");
    xmlFreeParserCtxt(context);
}

struct xml_element *xml_parse(const char *decoded, uint32_t most_depth, uint32_t *items, struct text_problem *problem)
{
    char *text = copy_text(decoded);
    struct xml_element document = {0};
    struct parser parser = {.text = text, .problem = problem, .most_depth = most_depth, .open[0].element = &document};
    const char *first = text + strspn(text, blanks);
    if (*first != '<')
        fail(&parser, line_at(text, first), "not XML or a FED file: it does not start with \"<\" or \"(\"");
    blank_declaration(text);
    check_counts(&parser, items);
    if (!parser.failed)
        run_libxml(&parser);
    for (uint32_t i = 0; i <= parser.depth; i++)
        vec_free(&parser.open[i].text);
    free(text);
    if (!parser.failed)
        return document.children;
    xml_free(document.children);
    return NULL;
}

void xml_free(struct xml_element *root)
{
    for (struct xml_element *element = root, *next; element; element = next) {
        next = element->next;
        xml_free(element->children);
        vec_for_each (attribute, &element->attributes) {
            free(attribute->name);
            free(attribute->value);
        }
        vec_free(&element->attributes);
        free(element->name);
        free(element->text);
        free(element);
    }
}

static const struct xml_element *first_named(const struct xml_element *element, const char *name)
{
    while (element && strcmp(element->name, name) != 0)
        element = element->next;
    return element;
}

const struct xml_element *xml_child(const struct xml_element *element, const char *name)
{
    return element ? first_named(element->children, name) : NULL;
}

const struct xml_element *xml_sibling_after(const struct xml_element *element, const char *name)
{
    return element ? first_named(element->next, name) : NULL;
}

const char *xml_attribute(const struct xml_element *element, const char *name)
{
    if (!element)
        return NULL;
    vec_for_each (attribute, &element->attributes)
        if (strcmp(attribute->name, name) == 0)
            return attribute->value;
    return NULL;
}
