/* Each limit lets a module reach it, and names itself to one that goes past. */
#include "rtid/fom/bounds.h"

#include <stdio.h>

#include "tests/fom/support.h"

FIXTURE(create_model, destroy_model);

/* `start`, then `count` rows with their number in place of each '#', then as many closers, then `end`. */
struct pattern {
    const char *start, *row, *closer, *end;
};

static char *expand(struct pattern pattern, int count)
{
    char *text;
    size_t size;
    FILE *out = open_memstream(&text, &size);
    fprintf(out, "<objectModel>%s", pattern.start);
    for (int i = 0; i < count; i++) {
        for (const char *at = pattern.row; *at; at++) {
            if (*at == '#')
                fprintf(out, "%d", i);
            else
                fputc(*at, out);
        }
    }
    for (int i = 0; i < count; i++)
        fputs(pattern.closer, out);
    fprintf(out, "%s</objectModel>", pattern.end);
    fclose(out);
    return text;
}

#define IN_ROOT "<objects><objectClass><name>HLAobjectRoot</name>"
#define END_ROOT "</objectClass></objects>"
#define FIFTY "12345678901234567890123456789012345678901234567890"

static const struct {
    struct pattern pattern;
    int most;
    const char *limit;
} limits[] = {
    {{"", "<a>", "</a>", ""}, FOM_MOST_XML_DEPTH - 1, "64 levels"},
    {{"", "<a/>", "", ""}, FOM_MOST_XML_ITEMS - 2, "1000000 XML tags"},
    {{"", "<a#/>", "", ""}, FOM_MOST_XML_NAMES - 1, "10000 different XML names"},
    {{"", "<?a#?>", "", ""}, FOM_MOST_XML_NAMES - 1, "10000 different XML names"},
    {{"<a", " b# = ''", "", "/>"}, FOM_MOST_XML_ATTRIBUTES, "256 XML attributes"},
    {{"<a xmlns='a'><a", " xmlns:b#='b'", "", "/></a>"}, FOM_MOST_XML_NAMESPACES - 1, "256 namespaces"},
    {{IN_ROOT "<attribute><name>", "a", "", "</name></attribute>" END_ROOT}, FOM_LONGEST_NAME, "256 bytes"},
    {{IN_ROOT, "<objectClass><name>" FIFTY FIFTY "</name>", "</objectClass>", END_ROOT}, 10, "1024 bytes"},
    {{IN_ROOT "<dimensions>", TAG(dimension, "HLAfederate"), "", "</dimensions>" END_ROOT},
     FOM_MOST_LISTED_DIMENSIONS,
     "64 dimensions"},
    {{IN_ROOT, OBJECT("C#", ""), "", END_ROOT}, FOM_MOST_CLASSES - 1, "16384 object classes"},
    {{IN_ROOT, ATTRIBUTE("A#", ""), "", END_ROOT}, FOM_MOST_MEMBERS - 1, "65536 attributes"},
    {{IN_ROOT, ATTRIBUTE("A#", "") OBJECT("C#", ""), "", END_ROOT}, 1411, "2000000 members and dimensions"},
    {{"", DIMENSION("D#", ""), "", ""}, FOM_MOST_TABLE_ROWS, "1024 dimensions"},
    {{"", TRANSPORTATION("T#", "No"), "", ""}, FOM_MOST_TABLE_ROWS - 2, "1024 transportations"},
    {{"", UPDATE_RATE("R#", "1"), "", ""}, FOM_MOST_TABLE_ROWS, "1024 update rates"},
};

TEST_LOOP(a_limit_can_be_reached_but_not_passed, COUNT_OF(limits))
{
    char *past = expand(limits[_i].pattern, limits[_i].most + 1), *within = expand(limits[_i].pattern, limits[_i].most);
    ck_assert(!MERGE(past));
    assert_contains(error.message, "the limit of ");
    assert_contains(error.message, limits[_i].limit);
    LOAD(within);
    free(past);
    free(within);
}

TEST(small_archives_cannot_add_up_to_more_than_the_size_limit)
{
    char *text = format_text(MODULE("%*s"), 1 << 20, "");
    struct fom_source sources[FOM_MOST_MEBIBYTES] = {zip_of(&(struct zip_entry){"big.xml", text}, 1)};
    for (size_t i = 1; i < COUNT_OF(sources); i++)
        sources[i] = sources[0];
    ck_assert(!merge_sources(sources, COUNT_OF(sources)));
    assert_error(FOM_UNREADABLE, "big.xml:1: ", "limit of 32 MiB");
    ck_assert_uint_eq(error.source, COUNT_OF(sources) - 1);
    free((void *)sources[0].data);
    free(text);
}

TEST(the_number_of_modules_is_limited)
{
    static struct fom_source sources[FOM_MOST_MODULES + 1];
    for (size_t i = 0; i < COUNT_OF(sources); i++)
        sources[i] = (struct fom_source){"a.xml", (const uint8_t *)MODULE(""), strlen(MODULE("")), .zipped = false};
    ck_assert(merge_sources(sources, FOM_MOST_MODULES));
    ck_assert(!merge_sources(sources, FOM_MOST_MODULES + 1));
    assert_error(FOM_INVALID, "a.xml:1: ", "limit of 1024 modules");
}
