#include "proto/publication.h"
#include "tests/support/suite.h"

static const char *const escapes[][2] = {
    {"town_2-b", "p.group.town_2-b"}, {"*", "p.group.%2A"},           {">", "p.group.%3E"},
    {"a.b c", "p.group.a%2Eb%20c"},   {"a%2Eb", "p.group.a%252Eb"},   {"3,4", "p.group.3%2C4"},
    {"\xC3\xA9", "p.group.%C3%A9"},   {"a\r\nb", "p.group.a%0D%0Ab"}, {"", "p.group.%"},
};

TEST_LOOP(a_name_becomes_one_plain_token, sizeof escapes / sizeof *escapes)
{
    struct subject subject = subject_of_group("p", escapes[_i][0]);
    ck_assert_str_eq(subject.text, escapes[_i][1]);
}

TEST(a_prefix_names_the_federation_and_the_daemon)
{
    struct subject prefix = subject_prefix("Red.>", 0xbeef);
    ck_assert_str_eq(prefix.text, "rtid.Red%2E%3E.000000000000beef");
}
