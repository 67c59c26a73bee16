/* Modules as tools and people save them. */
#include "tests/support/files.h"
#include "rtid/base/text.h"
#include "tests/fom/support.h"

FIXTURE(create_model, destroy_model);

#define TABLES OBJECTS("\r\n" OBJECT("Fähre", ""))
#define FERRY MODULE(TABLES)
#define FED_FERRY ";; Ferries\r\n(FED (objects\r\n(class\u00a0Fähre\r\n)))\r\n\x1a"
#define DECLARED(encoding) "<?xml version=\"1.0\" encoding=\"" encoding "\"?>\r\n"

static const struct {
    const char *text, *encoding;
} forms[] = {
    {BYTE_ORDER_MARK DECLARED("UTF-8") FERRY, "UTF-8"},
    {BYTE_ORDER_MARK DECLARED("UTF-16") FERRY, "UTF-16LE"},
    {BYTE_ORDER_MARK DECLARED("UTF-8") FERRY, "UTF-16BE"},
    {DECLARED("ISO-8859-1") FERRY, "UTF-16LE"},
    {DECLARED("windows-1252") FERRY, "UTF-16BE"},
    {BYTE_ORDER_MARK FED_FERRY, "UTF-8"},
    {BYTE_ORDER_MARK FED_FERRY, "UTF-16BE"},
    {FED_FERRY, "UTF-16LE"},
    {FED_FERRY, "Windows-1252"},
    {"<objectModel><objects><objectClass name=' Fähre '/></objects></objectModel>", "Windows-1252"},
    {DECLARED("UTF-16") FERRY, "UTF-8"},
    {DECLARED("UTF-8") FERRY, "Windows-1252"},
    {DECLARED("ISO-8859-1") FERRY, "ISO-8859-1"},
    {DECLARED("macintosh") FERRY, "macintosh"},
    {"\n\n" DECLARED("UTF-8") "<!-- <!ENTITY --><?xml-stylesheet href='a.xsl'?>" FERRY "\n<!-- end -->\n", "UTF-8"},
    {"<!DOCTYPE objectModel SYSTEM 'missing.dtd' []>" FERRY, "UTF-8"},
    {"<objectModel xmlns='http://standards.ieee.org/IEEE1516-2025' xsi:unbound=''>" TABLES "</objectModel>", "UTF-8"},
    {"<m:objectModel xmlns:m='any'><vendor><name/></vendor>" TABLES "</m:objectModel>", "UTF-8"},
    {MODULE(OBJECTS(OBJECT("\n  <![CDATA[F]]>&#228;h<!-- ship -->re\n", ""))), "UTF-8"},
};

TEST_LOOP(every_form_reads_the_same, COUNT_OF(forms))
{
    struct encoded file = encode_text(forms[_i].text, forms[_i].encoding);
    ck_assert_msg(merge_bytes(file.data, file.size, false), "%s", error.message);
    ck_assert_str_eq(class_named(OBJECT_CLASS, "Fähre")->name, "HLAobjectRoot.Fähre");
}

static const struct {
    const char *text;
    enum fom_fault fault;
    const char *place, *message;
} refused[] = {
    {"", FOM_UNREADABLE, "a.xml:1: ", "empty"},
    {"\nTank.xml", FOM_UNREADABLE, "a.xml:2: ", "not XML"},
    {DECLARED("UTF-8"), FOM_UNREADABLE, "a.xml:2: ", "not well-formed"},
    {"<objectModel>\r\n<objects>\r\n</objectModel>", FOM_UNREADABLE, "a.xml:3: ", "not well-formed"},
    {MODULE("") "\n" MODULE(""), FOM_UNREADABLE, "a.xml:2: ", "not well-formed"},
    {BYTE_ORDER_MARK MODULE("\n" OBJECTS(OBJECT("F\xe4hre", ""))), FOM_UNREADABLE, "a.xml:2: ", "not valid UTF-8"},
    {MODULE("\n" OBJECTS(OBJECT("&#xD800;", ""))), FOM_UNREADABLE, "a.xml:2: ", "not well-formed"},
    {"<!DOCTYPE objectModel [\n<!ENTITY a 'b'>]>" MODULE("&a;"), FOM_UNREADABLE, "a.xml:2: ", "not expanded"},
    {"<!DOCTYPE objectModel [\n<!ATTLIST a b CDATA 'c'>]>" MODULE(""), FOM_UNREADABLE, "a.xml:2: ", "not expanded"},
    {"<!DOCTYPE objectModel [\n<!ELEMENT a (b|c)>]>" MODULE(""), FOM_UNREADABLE, "a.xml:2: ", "a DTD is not read"},
    {"<!DOCTYPE objectModel SYSTEM 'a' [\n%b;]>" MODULE(""), FOM_UNREADABLE, "a.xml:2: ", "%b; not found"},
};

TEST_LOOP(what_cannot_be_read_is_named, COUNT_OF(refused))
{
    ck_assert(!MERGE(refused[_i].text));
    assert_error(refused[_i].fault, refused[_i].place, refused[_i].message);
}

TEST(a_dtd_is_not_loaded)
{
    const char *dtd = file_of("<!ENTITY name 'Tank'>");
    char *text = format_text("<!DOCTYPE objectModel SYSTEM '%s'>\n" MODULE(OBJECTS(OBJECT("A&name;", ""))), dtd);
    ck_assert(!MERGE(text));
    assert_error(FOM_UNREADABLE, "a.xml:2: ", "'name' not defined");
    free(text);
}

TEST(lines_are_counted_past_65535)
{
    char *text = format_text(MODULE("%70000s" DIMENSION("X", TAG(upperBound, "many"))), "");
    memset(strchr(text, ' '), '\n', 70000);
    ck_assert(!MERGE(text));
    assert_error(FOM_INVALID, "a.xml:70001: ", "many");
    free(text);
}

TEST(a_long_or_damaged_file_name_leaves_the_message_whole)
{
    char *name = format_text("%01000d\xff.xml", 0);
    ck_assert(!merge_sources(&(struct fom_source){.name = name}, 1));
    assert_error(FOM_UNREADABLE, "...000", "?.xml:1: the module is empty");
    free(name);
}

static bool merge_zip(const struct zip_entry *entries, size_t count)
{
    struct fom_source source = zip_of(entries, count);
    bool merged = merge_sources(&source, 1);
    free((void *)source.data);
    return merged;
}

TEST(an_archive_may_have_folders_beside_its_file)
{
    ck_assert(
        merge_zip((struct zip_entry[]){{"fom/", ""}, {"fom/ferry.xml", FERRY}, {"__MACOSX/._ferry.xml", "?"}}, 3));
    ck_assert_ptr_nonnull(fom_class_named(fom, OBJECT_CLASS, "Fähre"));
}

TEST(a_fault_in_an_archive_names_its_entry)
{
    ck_assert(!merge_zip(&(struct zip_entry){"inner.xml", "\n<html/>"}, 1));
    assert_error(FOM_INVALID, "inner.xml:2: ", "<html>");
}

TEST(an_archive_must_be_one_and_hold_one_file)
{
    ck_assert(!merge_zip((struct zip_entry[]){{"a.xml", FERRY}, {"b.xml", FERRY}}, 2));
    assert_error(FOM_UNREADABLE, "a.zip:1: ", "one file, not 2");
    ck_assert(!merge_bytes(FERRY, strlen(FERRY), true));
    assert_error(FOM_UNREADABLE, "a.xml:1: ", "cannot unzip");
    ck_assert(!merge_bytes(NULL, 0, true));
    assert_error(FOM_UNREADABLE, "a.xml:1: ", "one file, not 0");
}

static void merge_damaged(struct fom_source source, unsigned *seed)
{
    uint8_t *data = memcpy(allocate(source.size), source.data, source.size);
    size_t at = (size_t)rand_r(seed) % source.size;
    bool cut = rand_r(seed) % 8 == 0;
    data[at] = (uint8_t)rand_r(seed);
    if (!merge_bytes(data, cut ? at : source.size, source.zipped))
        ck_assert_msg(text_is_utf8(error.message) && strchr(error.message, ':'), "%s", error.message);
    free(data);
}

TEST(random_damage_is_survived_in_silence)
{
    static const char text[] = DECLARED("UTF-8") "<!DOCTYPE objectModel SYSTEM 'a'>" MODULE(
        OBJECTS(OBJECT("Fähre", ATTRIBUTE("P", TIMESTAMP ALONG("X")))) DIMENSION("X", TAG(value, "[0..4)"))
            TAG(switches, "<autoProvide isEnabled='true'/>"));
    struct fom_source plain = {.data = (const uint8_t *)text, .size = sizeof text - 1};
    struct fom_source zipped = zip_of(&(struct zip_entry){"a.xml", text}, 1);
    static const char fed[] = "(FED (spaces (space \"S\" (dimension X))) ; Ferries\n(objects (class Fähre (attribute P "
                              "reliable receive S))))";
    const struct fom_source sources[] = {plain, zipped, {.data = (const uint8_t *)fed, .size = sizeof fed - 1}};
    struct capture errors = capture_begin();
    unsigned seed = 1;
    for (int i = 0; i < 1500; i++)
        merge_damaged(sources[i % 3], &seed);
    capture_end(errors);
    ck_assert_str_eq(captured(errors), "");
    free((void *)zipped.data);
}
