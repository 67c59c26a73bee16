/* HLA 1.3 FED files. Their lists in brackets become the elements of an XML module, for module_upgrade to finish. */
#include "rtid/fom/read.h"

#include <string.h>
#include <strings.h>

#include "rtid/fom/bounds.h"

enum { MOST_FIELDS = 4, NAME_ONLY = 1 };

static const char *const field_names[MOST_FIELDS] = {"name", "transportation", "order", "space"};

/* A list that may be inside an element, the element that it becomes, and how many fields its words may fill. */
static const struct rule {
    const char *parent, *keyword, *element;
    size_t fields;
} rules[] = {
    {"objectModel", "spaces", "spaces", 0},
    {"spaces", "space", "routingSpace", NAME_ONLY},
    {"routingSpace", "dimension", "dimension", NAME_ONLY},
    {"objectModel", "objects", "objects", 0},
    {"objects", "class", "objectClass", NAME_ONLY},
    {"objectClass", "class", "objectClass", NAME_ONLY},
    {"objectClass", "attribute", "attribute", MOST_FIELDS},
    {"objectModel", "interactions", "interactions", 0},
    {"interactions", "class", "interactionClass", MOST_FIELDS},
    {"interactionClass", "class", "interactionClass", MOST_FIELDS},
    {"interactionClass", "parameter", "parameter", NAME_ONLY},
};

enum token { TOKEN_END, TOKEN_OPEN, TOKEN_CLOSE, TOKEN_WORD };

struct scanner {
    struct module *module;
    const char *at;
    uint32_t line;
    enum token token;
    char word[FOM_LONGEST_NAME + 1]; /* its start, if it is too long */
    size_t length;
};

static bool starts_with(const char *text, const char *prefix)
{
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

/* In bytes. Pasted text has no-break spaces, and old editors end a file with a control character. */
static size_t blank_at(const char *text)
{
    if (starts_with(text, "\xc2\xa0"))
        return 2;
    return *text && (unsigned char)*text <= ' ';
}

static void skip_blanks_and_comments(struct scanner *scanner)
{
    for (size_t length = 1; length > 0; scanner->at += length) {
        const char *at = scanner->at;
        length = *at == ';' || *at == '#' || starts_with(at, "//") ? strcspn(at, "\n") : blank_at(at);
        scanner->line += *at == '\n';
    }
}

bool is_fed(const char *text)
{
    struct scanner scanner = {.at = text};
    skip_blanks_and_comments(&scanner);
    return *scanner.at == '(';
}

static bool scan_word(struct scanner *scanner)
{
    bool quoted = *scanner->at == '"';
    const char *start = scanner->at + quoted, *end = start;
    while (quoted ? (unsigned char)*end >= ' ' && *end != '"' : !strchr("();", *end) && !blank_at(end))
        end++;
    if (quoted && *end != '"')
        return module_fail(scanner->module, FOM_UNREADABLE, scanner->line,
                           "a quotation mark is not closed before a tab or the end of the line");
    scanner->at = end + quoted;
    scanner->length = (size_t)(end - start);
    size_t kept = scanner->length < FOM_LONGEST_NAME ? scanner->length : FOM_LONGEST_NAME;
    memcpy(scanner->word, start, kept);
    scanner->word[kept] = '\0';
    return true;
}

static bool advance(struct scanner *scanner)
{
    skip_blanks_and_comments(scanner);
    switch (*scanner->at) {
    case '\0':
        scanner->token = TOKEN_END;
        return true;
    case '(':
    case ')':
        scanner->token = *scanner->at++ == '(' ? TOKEN_OPEN : TOKEN_CLOSE;
        return true;
    default:
        scanner->token = TOKEN_WORD;
        return module_spend(scanner->module, scanner->line, 0) && scan_word(scanner);
    }
}

/* Moves past the bracket, to the keyword. */
static bool open_list(struct scanner *scanner, int depth)
{
    int most = (int)scanner->module->allowance->bounds.depth - FOM_FED_DEPTH_MARGIN;
    if (depth > most)
        return module_fail(scanner->module, FOM_UNREADABLE, scanner->line,
                           "lists are nested past the limit of %d levels (max-fom-depth, less %d)", most,
                           FOM_FED_DEPTH_MARGIN);
    return advance(scanner) &&
           (scanner->token == TOKEN_WORD || module_fail(scanner->module, FOM_UNREADABLE, scanner->line,
                                                        "a list must start with a keyword, as in (class Tank)"));
}

/* The earliest files have FED_ before these words. */
static const char *translate(const char *word, const char *field)
{
    static const struct {
        const char *field, *word, *meaning;
    } words[] = {
        {"transportation", "reliable", "HLAreliable"},
        {"transportation", "best_effort", "HLAbestEffort"},
        {"order", "receive", "Receive"},
        {"order", "timestamp", "TimeStamp"},
    };
    if (strncasecmp(word, "FED_", strlen("FED_")) == 0)
        word += strlen("FED_");
    for (size_t i = 0; i < COUNT_OF(words); i++)
        if (strcmp(field, words[i].field) == 0 && strcasecmp(word, words[i].word) == 0)
            return words[i].meaning;
    return NULL;
}

static bool read_field(struct scanner *scanner, const struct rule *rule, size_t index, struct xml_element *element)
{
    const struct module *module = scanner->module;
    if (index >= rule->fields)
        return module_fail(module, FOM_INVALID, scanner->line, "\"%.64s\" is one word too many in this (%s ...)",
                           scanner->word, rule->keyword);
    if (scanner->length > FOM_LONGEST_NAME)
        return module_refuse_long_name(module, scanner->line, scanner->word);
    /* The model is given out as XML, and these are the only characters of a word that XML lacks. */
    if (strstr(scanner->word, "\xef\xbf\xbe") || strstr(scanner->word, "\xef\xbf\xbf"))
        return module_fail(module, FOM_INVALID, scanner->line, "a name may not hold U+FFFE or U+FFFF");
    const char *field = field_names[index];
    bool is_order = strcmp(field, "order") == 0, is_keyword = is_order || strcmp(field, "transportation") == 0;
    const char *text = is_keyword ? translate(scanner->word, field) : text_trim(scanner->word);
    if (!text)
        return module_fail(module, FOM_INVALID, scanner->line, "the %s must be %s, not \"%.64s\"", field,
                           is_order ? "receive or timestamp" : "reliable or best_effort", scanner->word);
    if (*text)
        xml_append(element, field, text, scanner->line);
    return true;
}

static bool read_list(struct scanner *scanner, struct xml_element *parent, int depth);

/* Reads from the keyword to the closing bracket. Without a rule it takes no words, and without an element nothing. */
static bool read_content(struct scanner *scanner, const struct rule *rule, struct xml_element *element, int depth)
{
    uint32_t line = scanner->line;
    for (size_t words = 0; advance(scanner);) {
        if (scanner->token == TOKEN_END)
            return module_fail(scanner->module, FOM_UNREADABLE, line,
                               "the list that starts here lacks its closing bracket");
        if (scanner->token == TOKEN_CLOSE)
            return !rule || rule->fields == 0 || xml_child(element, "name") ||
                   module_fail(scanner->module, FOM_INVALID, line, "this (%s) has no name", rule->keyword);
        if (scanner->token == TOKEN_OPEN ? !read_list(scanner, element, depth + 1)
                                         : rule && !read_field(scanner, rule, words++, element))
            break;
    }
    return false;
}

/* An RTI's own lists are passed over. A standard list in the wrong place is the sign of a misplaced bracket. */
static bool read_list(struct scanner *scanner, struct xml_element *parent, int depth)
{
    if (!open_list(scanner, depth))
        return false;
    bool is_standard = false;
    for (const struct rule *rule = rules; parent && rule < rules + COUNT_OF(rules); rule++) {
        if (strcasecmp(scanner->word, rule->keyword) != 0)
            continue;
        if (strcmp(parent->name, rule->parent) == 0)
            return read_content(scanner, rule, xml_append(parent, rule->element, NULL, scanner->line), depth);
        is_standard = true;
    }
    if (is_standard)
        return module_fail(scanner->module, FOM_INVALID, scanner->line,
                           "(%s ...) does not belong in the list that starts on line %u; check the brackets",
                           scanner->word, parent->line);
    return read_content(scanner, NULL, NULL, depth);
}

static bool read_file(struct scanner *scanner, struct xml_element *root)
{
    if (!advance(scanner) || !open_list(scanner, 1))
        return false;
    root->line = scanner->line;
    if (strcasecmp(scanner->word, "FED") != 0)
        return module_fail(scanner->module, FOM_INVALID, scanner->line, "a FED file must start with (FED, not (%.64s",
                           scanner->word);
    if (!read_content(scanner, NULL, root, 1))
        return false;
    uint32_t end = scanner->line;
    return advance(scanner) &&
           (scanner->token == TOKEN_END ||
            module_fail(scanner->module, FOM_UNREADABLE, scanner->line,
                        "the list (FED ...) was closed on line %u, but more follows; check the brackets", end));
}

struct xml_element *fed_parse(struct module *module)
{
    struct scanner scanner = {.module = module, .at = module->text, .line = 1};
    struct xml_element *root = xml_append(NULL, "objectModel", NULL, 1);
    if (read_file(&scanner, root))
        return root;
    xml_free(root);
    return NULL;
}
