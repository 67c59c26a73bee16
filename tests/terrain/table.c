/* The table of terrain objects, as people save it. */
#include <stdlib.h>
#include <string.h>

#include "scenarios/object-manager/terrain_table.h"
#include "tests/terrain/support.h"

static struct terrain_table read_table(const char *path)
{
    struct terrain_table terrain;
    struct text_problem problem = {0};
    ck_assert_msg(terrain_table_read(&terrain, path, &problem), "%u: %s", problem.line, problem.message);
    return terrain;
}

static void expect_church(const char *path)
{
    struct terrain_table terrain = read_table(path);
    ck_assert_uint_eq(terrain.count, 1);
    ck_assert_str_eq(terrain.objects->name, "Église, old");
    ck_assert_str_eq(terrain.objects->kind, "building");
    ck_assert_double_eq(terrain.objects->position.x, -1250.5);
    ck_assert_double_eq(terrain.objects->position.y, 3.125);
    ck_assert_double_eq(terrain.objects->strength, 1000);
    free(terrain.objects);
}

static const char *const churches[] = {
    HEADER "\"Église, old\",building,-1250.5,3.125,1000",
    "\xef\xbb\xbfname;kind;x;y;strength\r\n\r\n;;;;\r\nÉglise, old;building;-1250,5;3,125;1000\r\n",
    "name;kind;x;y;strength\n\xc9glise, old;building;-1.250,50;3,125;1.000\n",
    HEADER "\"Église, old\",\"building\",\"-1250,5\",\"3,125\",\"1000\"\n",
    HEADER "\"Église, old\",building,\"-1,250.5\",3.125,\"1,000\"\n",
    "name;kind;x;y;strength\nÉglise, old;building;-1\u00a0250,5;3,125;1'000\n",
    "Our terrain\n# surveyed\n Strength\tY\tX\tNote\tKind\tName\n1E+3\t3.125\t-1250.5\t\tbuilding\t Église, old \n",
};

TEST_LOOP(every_way_of_saving_reads_the_same, COUNT_OF(churches))
{
    expect_church(file_of(churches[_i]));
}

TEST(utf16_reads_the_same)
{
    static const uint16_t text[] =
        u"\ufeffname\tkind\tx\ty\tstrength\r\nÉglise, old\tbuilding\t-1250,5\t3,125\t1000\r\n";
    expect_church(file_of_bytes(text, sizeof text - sizeof *text));
}

TEST(commas_between_cells_imply_a_decimal_point)
{
    struct terrain_table terrain = read_table(file_of(HEADER "a,b,1.250,2,3\n"));
    ck_assert_double_eq(terrain.objects->position.x, 1.25);
    free(terrain.objects);
}

TEST(the_example_is_read)
{
    struct terrain_table terrain = read_table(SOURCE_ROOT "/scenarios/object-manager/example.csv");
    ck_assert_uint_eq(terrain.count, 4);
    ck_assert_str_eq(terrain.objects[1].name, "Bridge, north");
    free(terrain.objects);
}

static const struct {
    const char *text;
    uint32_t line;
    const char *message;
} bad_tables[] = {
    {"\n", 0, "the table is empty"},
    {"mill,building,1,2,3\n", 1, "no column \"name\""},
    {"name kind x y strength\nmill building 1 2 3\n", 1, "no column \"name\""},
    {"name,kind,x,y,X,strength\n", 1, "more than one column \"x\""},
    {HEADER "a,b,1,5,2,3\n", 2, "this row has 6 cells, but the header has 5"},
    {HEADER "a,b,1,2\n", 2, "strength must be a number, not \"\""},
    {HEADER ",b,1,2,3\n", 2, "the name is missing"},
    {HEADER "a,b,nan,2,3\n", 2, "x must be a number"},
    {HEADER "a,b,1e999,2,3\n", 2, "x must be a number"},
    {HEADER "a,b,0x10,2,3\n", 2, "x must be a number"},
    {HEADER "a,b,12 50,2,3\n", 2, "x must be a number"},
    {HEADER "a,b,1.2.3,2,3\n", 2, "x must be a number"},
    {HEADER "a,b,1,2,-3\n", 2, "strength must not be negative"},
    {HEADER "a,b,1,2,3\n\na,c,4,5,6\n", 4, "line 2 already has the name \"a\""},
    {HEADER "a,b,1,\"2,500\",3\n", 2, "y is 2,500, which may have decimals or thousands"},
    {"name;kind;x;y;strength\na;b;1.250;2;3\n", 2, "x is 1.250, which may have decimals or thousands"},
    {"name;kind;x;y;strength\na;b;1,5;2;3\nc;d;1.5;2;3\n", 3, "other numbers have a decimal comma"},
    {HEADER "\"a,b,1,2,3\nc\",d,4,5,6\n", 2, "the name has a line break"},
    {HEADER "a,12345678901234567890123456789012345678901234567890123456789012345,1,2,3\n", 2, "longer than 64 bytes"},
};

TEST_LOOP(a_bad_table_is_refused, COUNT_OF(bad_tables))
{
    struct terrain_table terrain;
    struct text_problem problem;
    ck_assert(!terrain_table_read(&terrain, file_of(bad_tables[_i].text), &problem));
    ck_assert_msg(strstr(problem.message, bad_tables[_i].message), "%s", problem.message);
    ck_assert_uint_eq(problem.line, bad_tables[_i].line);
}
