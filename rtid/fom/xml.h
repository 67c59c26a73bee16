/* XML from a stranger, as a small tree. Nothing is fetched, expanded or printed, and namespaces are ignored. */
#ifndef RTID_FOM_XML_H
#define RTID_FOM_XML_H

#include "rtid/base/text.h"
#include "rtid/base/vec.h"

struct xml_attribute {
    char *name, *value; /* trimmed */
};

struct xml_element {
    char *name;
    char *text; /* its own, trimmed; NULL if there is none */
    uint32_t line;
    VEC(struct xml_attribute) attributes;
    struct xml_element *children, *last_child, *next;
};

/* The encoding that an undecoded document's declaration names, or NULL. The caller frees it. */
char *xml_declared_encoding(const uint8_t *data, size_t size);

/* Returns the root of decoded text, or NULL. Takes its tags and their attributes off `*items`. */
struct xml_element *xml_parse(const char *decoded, uint32_t most_depth, uint32_t *items, struct text_problem *problem);
/* Returns a new last child of `parent`, or without one a new root. `text` may be NULL. */
struct xml_element *xml_append(struct xml_element *parent, const char *name, const char *text, uint32_t line);
void xml_free(struct xml_element *root);

/* These find the first of that name, or return NULL. The element itself may be NULL. */
const struct xml_element *xml_child(const struct xml_element *element, const char *name);
const struct xml_element *xml_sibling_after(const struct xml_element *element, const char *name);
const char *xml_attribute(const struct xml_element *element, const char *name);

/* Declares `child`, each child of that name. */
#define xml_for_each(child, element, name) \
    for (const struct xml_element *child = xml_child(element, name); child; (child) = xml_sibling_after(child, name))

#endif
