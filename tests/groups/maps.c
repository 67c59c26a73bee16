/* Map files, as rtid reads them. */
#include <unistd.h>

#include "rtid/ddm/ddm.h"
#include "tests/config/support.h"
#include "tests/support/files.h"

FIXTURE(NULL, forget_config);

static struct text_problem problem;

static struct group_map *parse(const char *text)
{
    return group_map_parse("map", (const uint8_t *)text, strlen(text), &problem);
}

static void expect_the_island(struct group_map *map)
{
    ck_assert_msg(map, "%u: %s", problem.line, problem.message);
    static const char *const names[] = {"Côte", "*1,0", "sea", "*2,1"};
    ck_assert_str_eq(map->dimensions[EASTWARD], "X");
    ck_assert_str_eq(map->dimensions[NORTHWARD], "Y");
    ck_assert_mem_eq(map->cells, ((uint32_t[]){3, 2}), sizeof map->cells);
    ck_assert_mem_eq(map->cell_groups, ((uint32_t[]){0, 1, 2, 2, 2, 3}), 6 * sizeof(uint32_t));
    ck_assert_uint_eq(map->names.count, COUNT_OF(names));
    for (size_t i = 0; i < COUNT_OF(names); i++)
        ck_assert_str_eq(map->names.items[i], names[i]);
    group_map_release(map);
}

#define ISLAND "grid,X,Y\nsea,sea,*\nCôte,*,sea\n"

static const char *const islands[][2] = {
    {ISLAND, "UTF-8"},
    {ISLAND, "Windows-1252"},
    {BYTE_ORDER_MARK "grid;X;Y;;\r\n;;;;\r\nsea;sea;*;;\r\n\r\nCôte;*;sea;;", "UTF-8"},
    {BYTE_ORDER_MARK "grid\tX\tY\t3\t2\r\nsea\tsea\t*\t\t\r\nCôte\t*\tsea\t\t\r\n", "UTF-16LE"},
    {"\"# one, \"\"two\"\"\";;\n\"Grid\";\"X\";\"Y\"\n\"sea\" ; \" sea\";\"*\"\n\"Côte\";*;sea;\"\"\n", "UTF-8"},
    {"# it's \"open; really\r\tgrid,\tX, Y, 3.0, 2\r sea ,\xc2\xa0sea\xc2\xa0, *\rCôte, *, sea", "UTF-8"},
    {"sep=;\ngrid;X;Y\nSea;SEA;*\nCôte;*;sea\n", "UTF-8"},
};

TEST_LOOP(a_map_reads_the_same_however_it_is_saved, COUNT_OF(islands))
{
    struct encoded saved = encode_text(islands[_i][0], islands[_i][1]);
    expect_the_island(group_map_parse("map", saved.data, saved.size, &problem));
}

static const struct {
    const char *text;
    uint32_t line;
    const char *cause;
} bad_maps[] = {
    {"", 1, "must begin with its two dimensions"},
    {"\n\na,b,c\n", 3, "must begin with its two dimensions"},
    {"grid,X,Y,3\n", 1, "must begin with its two dimensions"},
    {"grid,X,X,2,2", 1, "two different dimensions"},
    {"grid,X,Y\n", 1, "add the numbers"},
    {"grid,X,Y,0,2", 1, "columns must be a whole number"},
    {"grid,X,Y,2,1.000", 1, "rows must be a whole number"},
    {"grid,X,Y,2,2.5", 1, "not \"2.5\""},
    {"grid,X,Y,262144,262144", 1, "more than the 262144"},
    {"grid,X,Y,2,2\na,b\n", 1, "rows is 2, but the table has 1"},
    {"grid,X,Y\na,b\n\n# note\na\n", 5, "has 1 cell, but the map has 2 columns"},
    {"grid,X,Y\na,,b\n", 2, "cell 2 is empty"},
    {"grid,X,Y\na,*b\n", 2, "cannot begin with *"},
    {"grid,X,Y\na,b\n#REF!,b\n", 3, "#REF!"},
    {"grid,X,Y\na,\"b\nc\"\n", 2, "line break"},
    {"grid,X,Y\na,\"b\n", 2, "never closed"},
    {"grid,X,Y\n\"a\"b\n", 2, "after its closing quote"},
    {"grid,X,Y\n0123456789012345678901234567890123456789012345678901234567890123x", 2, "more than 64 bytes"},
    {"PK\3\4", 0, "save the sheet as CSV"},
};

TEST_LOOP(a_bad_map_is_refused_with_its_line, COUNT_OF(bad_maps))
{
    ck_assert_ptr_null(parse(bad_maps[_i].text));
    assert_contains(problem.message, bad_maps[_i].cause);
    ck_assert_uint_eq(problem.line, bad_maps[_i].line);
}

TEST(a_file_that_is_too_large_is_refused)
{
    size_t size = (MOST_MAP_MEBIBYTES << 20) + 1;
    char *lines = memset(allocate(size), '\n', size);
    ck_assert_ptr_null(group_map_read(file_of_bytes(lines, size), &problem));
    assert_contains(problem.message, "larger than 4 MiB");
    free(lines);
}

static void save(const char *path, const char *text)
{
    FILE *file = fopen(path, "w");
    ck_assert(file && fputs(text, file) >= 0 && fclose(file) == 0);
}

TEST(the_configuration_names_maps_relative_to_itself)
{
    char folder[] = "/tmp/group-maps-XXXXXX";
    ck_assert_ptr_nonnull(mkdtemp(folder));
    char *ini = format_text("%s/rtid.ini", folder), *csv = format_text("%s/a map.csv", folder);
    save(ini, "[federation A]\nGroup-Map = \"a map.csv\"\n[federation B]\nddm = groups\n");
    ck_assert_int_eq(READ("--config", ini), CONFIG_BAD);
    assert_contains(err, "a map.csv: cannot read the file");
    save(csv, "grid,X,Y\na,b\nc\n");
    ck_assert_int_eq(READ("--config", ini), CONFIG_BAD);
    assert_contains(err, "rtid.ini:2: ");
    assert_contains(err, "a map.csv:3: this row");
    save(csv, ISLAND);
    ck_assert_int_eq(READ("--config", ini), CONFIG_RUN);
    expect_the_island(group_map_retain(federation_presets_for(&config.federations, "A").group_map));
    ck_assert_ptr_null(federation_presets_for(&config.federations, "B").group_map);
    save(ini, "[federation B]\nddm = groups\n[federation]\ngroup-map = a map.csv\n");
    ck_assert_int_eq(READ("--config", ini), CONFIG_RUN);
    expect_the_island(group_map_retain(federation_presets_for(&config.federations, "B").group_map));
    ck_assert_int_eq(unlink(ini) + unlink(csv) + rmdir(folder), 0);
    free(ini);
    free(csv);
}

/* The island, in cells of 10 by 10, and a third dimension. */
static struct ddm island(bool relaxed)
{
    struct ddm ddm = {.options = {.scheme = &scheme_groups, .grid_cells = 4, .relaxed = relaxed},
                      .layout = {parse(ISLAND), {1, 2}, {30, 20}}};
    for (uint32_t bound = 30; bound > 0; bound -= 10)
        vec_push(&ddm.dimensions, (struct ddm_dimension){.upper_bound = bound});
    return ddm;
}

static struct history *enter(struct ddm *ddm, enum role role, uint32_t dimensions, const struct range *ranges)
{
    handle_set named = {(uint32_t[]){1, 2, 3}, dimensions, dimensions};
    struct history *history = history_create(&named, 1 + role, ddm);
    history_change(history, 0, ranges);
    history_enter(ddm, history, role, &named);
    return history;
}

TEST(a_version_has_the_groups_that_it_touches)
{
    struct ddm ddm = island(false);
    struct history *box = enter(&ddm, ROLE_UPDATE, 2, (struct range[]){{9, 21}, {10, 20}});
    struct history *stripe = enter(&ddm, ROLE_UPDATE, 1, (struct range[]){{0, 10}});
    group_numbers groups = {0};
    groups_of_version(&ddm, box->first, &groups);
    ck_assert_uint_eq(groups.count, 2);
    ck_assert_str_eq(group_name(&ddm.layout, groups.items[0]), "sea");
    ck_assert_str_eq(group_name(&ddm.layout, groups.items[1]), "*2,1");
    groups_of_version(&ddm, stripe->first, &groups);
    ck_assert_uint_eq(groups.count, 2);
    ck_assert_mem_eq(groups.items, ((uint32_t[]){0, 2}), 2 * sizeof(uint32_t));
    vec_free(&groups);
    history_release(box);
    history_release(stripe);
    ddm_free(&ddm);
}

TEST_LOOP(a_shared_group_is_an_overlap_only_under_relaxed_ddm, 2)
{
    struct ddm ddm = island(_i);
    struct history *histories[] = {
        enter(&ddm, ROLE_UPDATE, 3, (struct range[]){{25, 26}, {0, 1}, {0, 5}}),
        enter(&ddm, ROLE_SUBSCRIPTION, 3, (struct range[]){{0, 1}, {19, 20}, {4, 6}}), /* the other sea */
        enter(&ddm, ROLE_SUBSCRIPTION, 3, (struct range[]){{0, 1}, {19, 20}, {5, 6}}), /* at another height */
        enter(&ddm, ROLE_SUBSCRIPTION, 3, (struct range[]){{19, 20}, {0, 1}, {0, 5}}), /* next door */
    };
    version_vec found = {0};
    ddm_overlaps(&ddm, histories[0]->first, ALWAYS, &found);
    ck_assert_uint_eq(found.count, _i);
    ck_assert(!_i || found.items[0] == histories[1]->first);
    ck_assert_uint_eq(ddm.counters.irrelevant_candidates, 2 - _i);
    ck_assert_uint_eq(ddm.counters.groups, 4);
    ck_assert_uint_eq(ddm.counters.control_messages, 2);
    vec_free(&found);
    for (size_t i = 0; i < COUNT_OF(histories); i++)
        history_release(histories[i]);
    ck_assert_uint_eq(ddm.counters.control_messages, 4);
    ddm_free(&ddm);
}
