/* Each limit lets a module reach it, and names itself to one that goes past. */
#include "rtid/fom/bounds.h"

#include <stdio.h>

#include "tests/fom/support.h"

FIXTURE(create_model, destroy_model);

/* `start`, then `count` rows with their number in place of each '#', then as many closers, then `end`. */
struct pattern {
    const char *start, *row, *closer, *end;
};

static char *expand_within(const char *before, struct pattern pattern, int count, const char *after)
{
    char *text;
    size_t size;
    FILE *out = open_memstream(&text, &size);
    fprintf(out, "%s%s", before, pattern.start);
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
    fprintf(out, "%s%s", pattern.end, after);
    fclose(out);
    return text;
}

static char *expand(struct pattern pattern, int count)
{
    return expand_within("<objectModel>", pattern, count, "</objectModel>");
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
    {{"", "<a/>", "", ""}, FOM_MOST_ITEMS - 2, "1000000 XML tags"},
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

TEST(the_modules_of_a_merge_share_the_limit_on_tags)
{
    char *full = expand((struct pattern){"", "<a/>", "", ""}, FOM_MOST_ITEMS - 2);
    ck_assert(!MERGE(MODULE(""), full));
    assert_error(FOM_UNREADABLE, "b.xml:1: ", "limit of 1000000 XML tags");
    free(full);
}

static const struct {
    struct pattern pattern;
    int most;
    const char *limit;
} fed_limits[] = {
    {{"", "(a", ")", ""}, FOM_MOST_XML_DEPTH - FOM_FED_DEPTH_MARGIN - 1, "limit of 60 levels"},
    {{"(a", " b", "", ")"}, FOM_MOST_ITEMS - 2, "limit of 1000000 words"},
    {{"(objects (class ", "a", "", "))"}, FOM_LONGEST_NAME, "limit of 256 bytes"},
    {{"(objects (class A (attribute B reliable receive S))) (spaces (space S", "(dimension D#)", "", "))"},
     FOM_MOST_LISTED_DIMENSIONS,
     "limit of 64 dimensions"},
};

TEST_LOOP(a_fed_file_can_reach_a_limit_but_not_pass_it, COUNT_OF(fed_limits))
{
    char *past = expand_within("(FED ", fed_limits[_i].pattern, fed_limits[_i].most + 1, ")");
    char *within = expand_within("(FED ", fed_limits[_i].pattern, fed_limits[_i].most, ")");
    ck_assert(!MERGE(past));
    assert_contains(error.message, fed_limits[_i].limit);
    LOAD(within);
    free(past);
    free(within);
}

TEST(a_routing_space_counts_in_full_wherever_it_is_used)
{
    char *spaces = expand_within("(FED (spaces (space " FIFTY FIFTY FIFTY FIFTY,
                                 (struct pattern){"", "(dimension D#)", "", "))"}, FOM_MOST_LISTED_DIMENSIONS, "");
    char *text = expand_within(
        spaces, (struct pattern){"(interactions", "(class C reliable receive " FIFTY FIFTY FIFTY FIFTY ")", "", ")"},
        3000, ")");
    ck_assert(!MERGE(text));
    assert_error(FOM_UNREADABLE, "a.xml:1: ", "limit of 32 MiB");
    free(spaces);
    free(text);
}

TEST(an_archive_with_many_directory_records_is_not_opened)
{
    char *records = expand_within("", (struct pattern){"", "PK\5\6", "PK\1\2", ""}, (FOM_MOST_ZIP_RECORDS / 2) + 1, "");
    ck_assert(!merge_bytes(records, strlen(records), true));
    assert_error(FOM_UNREADABLE, "a.xml:1: ", "limit of 64 directory records");
    free(records);
}

TEST(faults_in_namespaces_cannot_quote_a_long_name_without_end)
{
    char *start = format_text("<a%0100000d", 0), *text = expand((struct pattern){start, " p:b#=''", "", "/>"}, 100);
    ck_assert(!MERGE(text));
    assert_error(FOM_UNREADABLE, "a.xml:1: ", "too many faults in XML namespaces");
    free(start);
    free(text);
}
