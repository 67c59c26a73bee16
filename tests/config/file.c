#include "tests/config/support.h"
#include "tests/support/files.h"

FIXTURE(NULL, forget_config);

static void load(const char *text)
{
    ck_assert_msg(READ("--config", file_of(text)) == CONFIG_RUN, "%s", err);
}

static struct federation_settings settings_of(const char *federation)
{
    return federation_presets_for(&config.federations, federation);
}

TEST(an_empty_file_changes_nothing)
{
    load("");
    ck_assert_uint_eq(config.listen.port, 15164);
}

TEST(flags_win_before_or_after_the_file)
{
    const char *path = file_of("[rtid]\nlisten = filed:1\nlog-level = debug\n");
    ck_assert_int_eq(READ("--listen", "flagged:2", "--config", path), CONFIG_RUN);
    ck_assert_str_eq(config.listen.host, "flagged");
    ck_assert_int_eq(config.log_level, LOG_DEBUG);
    ck_assert_int_eq(READ("--config", path, "--log-level", "error"), CONFIG_RUN);
    ck_assert_str_eq(config.listen.host, "filed");
    ck_assert_int_eq(config.log_level, LOG_ERROR);
}

TEST(a_named_federation_starts_from_general_settings_that_come_later)
{
    load("[federation A]\nddm-timing = bounded\n"
         "[federation]\ngrid-cells = 8\nddm-timing = wall-clock\n"
         "[federation a]\ngrid-cells = 9\n");
    ck_assert_int_eq(settings_of("A").ddm_timing, DDM_BOUNDED);
    ck_assert_uint_eq(settings_of("A").ddm.grid_cells, 8);
    ck_assert_int_eq(settings_of("a").ddm_timing, DDM_WALL_CLOCK);
    ck_assert_uint_eq(settings_of("a").ddm.grid_cells, 9);
    ck_assert_uint_eq(settings_of("other").ddm.grid_cells, 8);
}

TEST(the_ddm_flag_wins_over_the_general_section_but_not_over_a_named_one)
{
    const char *path = file_of("[federation]\nddm = sort\ncoverage-threshold = 75\n"
                               "[federation A]\nddm = agent\n[federation B]\ngrid-cells = 3\n");
    ck_assert_int_eq(READ("--config", path), CONFIG_RUN);
    ck_assert_str_eq(settings_of("B").ddm.scheme->name, "sort");
    ck_assert_uint_eq(settings_of("B").ddm.coverage_threshold, 75);
    ck_assert_int_eq(READ("--ddm", "region", "--config", path), CONFIG_RUN);
    ck_assert_str_eq(settings_of("A").ddm.scheme->name, "agent");
    ck_assert_str_eq(settings_of("B").ddm.scheme->name, "region");
    ck_assert_str_eq(settings_of("other").ddm.scheme->name, "region");
}

TEST(a_named_federation_adds_to_the_general_priorities)
{
    load("[federation A]\nPriority.Fire = 7\n[federation]\npriority.Fire = 5\npriority.Vehicle.Tank = 255\n");
    struct federation_settings settings = settings_of("A");
    struct class_setting setting;
    size_t cursor = 0;
    ck_assert(class_settings_next(&settings.priorities, &cursor, &setting));
    ck_assert(strcmp(setting.name, "Vehicle.Tank") == 0 && setting.value == 255);
    ck_assert(class_settings_next(&settings.priorities, &cursor, &setting));
    ck_assert(strcmp(setting.name, "Fire") == 0 && setting.value == 7);
    ck_assert(!class_settings_next(&settings.priorities, &cursor, &setting));
}

TEST(a_section_may_be_continued_further_down)
{
    load("[federation A]\nddm-timing = bounded\n[rtid]\n[federation A]\ngrid-cells = 3");
    ck_assert_int_eq(settings_of("A").ddm_timing, DDM_BOUNDED);
    ck_assert_uint_eq(settings_of("A").ddm.grid_cells, 3);
}

static const char *const spellings[] = {
    "[rtid]\nlisten=[::1]:7\nlog-level=debug",
    "  [ RTID ]  \n\tListen = [::1]:7\n\t\tLOG-LEVEL : Debug  \n\n",
    "[rtid]\nlisten = \"[::1]:7\"\nlog-level = 'debug'\n",
    "# one\n; two\n[rtid] # [three]\nlisten = [::1]:7 ; it's four\nlog-level = \"debug\"\t# \"five\"\n",
    "[rtid]\nlisten\u00a0=\u00a0[::1]:7\u00a0\n\u00a0log-level = debug",
    "[rtid]\rlisten = [::1]:7\rlog-level = debug\r",
};

TEST_LOOP(spellings_read_the_same, COUNT_OF(spellings))
{
    load(spellings[_i]);
    ck_assert_str_eq(config.listen.host, "::1");
    ck_assert_uint_eq(config.listen.port, 7);
    ck_assert_int_eq(config.log_level, LOG_DEBUG);
}

static const struct {
    const char *written, *meant;
} names[] = {
    {"Bob's Exercise #1 ; day 2", "Bob's Exercise #1 ; day 2"},
    {"\" padded \"", " padded "},
    {"Trial [b]", "Trial [b]"},
    {"A name that is a good deal longer than the fifty bytes that inih keeps",
     "A name that is a good deal longer than the fifty bytes that inih keeps"},
};

TEST_LOOP(a_federations_name_is_kept_whole, COUNT_OF(names))
{
    char text[256];
    snprintf(text, sizeof text, "[federation %s] ; why\ngrid-cells = 5\n", names[_i].written);
    load(text);
    ck_assert_uint_eq(settings_of(names[_i].meant).ddm.grid_cells, 5);
}

#define SAVED "[federation Übung €]\r\ngrid-cells = 5\r\n"

static const struct {
    const char *text, *encoding;
} saved[] = {
    {SAVED, "UTF-8"},    {BYTE_ORDER_MARK SAVED, "UTF-8"},    {SAVED, "Windows-1252"},
    {SAVED, "UTF-16LE"}, {BYTE_ORDER_MARK SAVED, "UTF-16LE"}, {BYTE_ORDER_MARK SAVED, "UTF-16BE"},
};

TEST_LOOP(encodings_read_the_same, COUNT_OF(saved))
{
    struct encoded file = encode_text(saved[_i].text, saved[_i].encoding);
    ck_assert_int_eq(READ("--config", file_of_bytes(file.data, file.size)), CONFIG_RUN);
    ck_assert_uint_eq(settings_of("Übung €").ddm.grid_cells, 5);
}

static const struct {
    const char *text;
    int line;
    const char *message;
} mistakes[] = {
    {"\n[server]\n", 2, "there is no section [server]; the sections are [rtid], [federation] and"},
    {"[rtid main]\n", 1, "there is no section [rtid main]"},
    {"[rtid\n", 1, "a section's header must end with ]"},
    {"[rtid] listen = host\n", 1, "a section's header must end with ]"},
    {"listen = host\n", 1, "listen comes before any section"},
    {"[rtid]\nport = 1\n", 2, "[rtid] has no key \"port\"; its keys are listen, log-level, "},
    {"[rtid]\nconfig = other.ini\n", 2, "[rtid] has no key \"config\""},
    {"[rtid]\nverbose\n", 2, "a line must be \"key = value\""},
    {"[rtid]\nlisten = host\n  more\n", 3, "a line must be \"key = value\""},
    {"[rtid]\nlisten = ; none\n", 2, "listen must be HOST"},
    {"[rtid]\r\n\r\nlog-level = loud\r\n", 3, "log-level must be error, warning, info or debug, not \"loud\""},
    {"[rtid]\nlog-level = \"a ; b # c\" ; d\n", 2,
     "log-level must be error, warning, info or debug, not \"a ; b # c\""},
    {"[rtid]\nlisten = a\n[federation]\n[RTID]\nLISTEN = a\n", 5, "LISTEN is already set for this section on line 2"},
    {"[federation A]\ngrid-cells = 1\ngrid-cells = 2\n", 3, "grid-cells is already set"},
    {"[federation]\nlisten = host\n", 2, "listen belongs in the section [rtid]"},
    {"[federation]\ncells = 1\n", 2, "there is no federation setting \"cells\"; the settings are"},
    {"[federation]\ncoverage-threshold = 101\n", 2, "coverage-threshold must be a percentage from 0 to 100"},
    {"[federation]\ncoverage-threshold = 0.6\n", 2, "coverage-threshold must be a percentage from 0 to 100"},
    {"[federation]\npriority.Fire = 256\n", 2, "priority.Fire must be a whole number from 0 to 255, not \"256\""},
    {"[federation]\npriority. = 1\n", 2, "\"priority.\" must end with the name of a class"},
    {"[federation]\nscheduling = edf\n", 2, "scheduling must be rate-monotonic, deadline-monotonic or importance"},
    {"[rtid]\nddm = sort\n", 2, "[rtid] has no key \"ddm\""},
    {"[federation A]\ngrid-cells = 0\n", 2, "grid-cells must be a whole number from 1"},
    {"[rtid]\n; \x81\n", 2, "this line is not valid Windows-1252"},
};

TEST_LOOP(a_mistake_is_named_with_its_line, COUNT_OF(mistakes))
{
    const char *path = file_of(mistakes[_i].text);
    ck_assert_int_eq(READ("--config", path), CONFIG_BAD);
    char expected[256];
    snprintf(expected, sizeof expected, "%s:%d: %s", path, mistakes[_i].line, mistakes[_i].message);
    assert_contains(err, expected);
}

TEST(a_long_line_is_read_whole_or_refused)
{
    char text[2048];
    snprintf(text, sizeof text, "; %0500d\n[rtid]\nlisten = h%0185d:7 ; %0500d\n", 0, 0, 0);
    load(text);
    ck_assert_uint_eq(strlen(config.listen.host), 186);
    ck_assert_uint_eq(config.listen.port, 7);
    snprintf(text, sizeof text, "[rtid]\nlisten = h%0186d:7\n", 0);
    ck_assert_int_eq(READ("--config", file_of(text)), CONFIG_BAD);
    assert_contains(err, ":2: the line passes the limit of 197 bytes");
}

TEST(an_endless_file_is_refused)
{
    ck_assert_int_eq(READ("--config", "/dev/zero"), CONFIG_BAD);
    assert_contains(err, "limit of 1 MiB");
}

TEST(the_state_folder_is_relative_to_the_file_that_names_it)
{
    ck_assert_int_eq(READ(NULL), CONFIG_RUN);
    ck_assert_ptr_null(config.state_dir);
    const char *path = file_of("[rtid]\nstate-dir = saves\n");
    ck_assert_int_eq(READ("--config", path), CONFIG_RUN);
    char *beside = format_text("%.*s/saves", (int)(strrchr(path, '/') - path), path);
    ck_assert_str_eq(config.state_dir, beside);
    free(beside);
    ck_assert_int_eq(READ("--config", path, "--state-dir", "here"), CONFIG_RUN);
    ck_assert_str_eq(config.state_dir, "here");
}
