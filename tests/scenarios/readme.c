/* What the README and the tutorial quote is the real thing. */
#include <stdlib.h>
#include <string.h>

#include "tests/scenarios/command.h"

FIXTURE(commands_set_up, commands_tear_down);

static char *read_file(const char *path)
{
    FILE *file = fopen(path, "r");
    ck_assert_msg(file, "cannot open %s", path);
    char *text = NULL;
    size_t capacity = 0;
    ck_assert_int_gt(getdelim(&text, &capacity, '\0', file), 0);
    fclose(file);
    return text;
}

static bool has_block(const char *path, const char *opening, const char *content)
{
    char *readme = read_file(path), *block;
    ck_assert_int_gt(asprintf(&block, "%s\n%s```\n", opening, content), 0);
    bool found = strstr(readme, block) != NULL;
    free(block);
    free(readme);
    return found;
}

TEST(the_readme_shows_hello_as_it_is)
{
    char *hello = read_file(SOURCE_ROOT "/scenarios/hello/hello.c");
    ck_assert_msg(has_block(SOURCE_ROOT "/README.md", "```c", hello),
                  "the README's copy of scenarios/hello/hello.c differs");
    free(hello);
}

TEST(the_readme_shows_what_the_dogfight_prints)
{
    struct command *battle = RUN(0, "scenarios/run dogfight");
    char *cost = strstr(battle->output, "scheme:\n"); /* It has a time, so the README leaves it out. */
    ck_assert_ptr_nonnull(cost);
    memcpy(cost + strlen("scheme:\n"), "...\n", sizeof "...\n");
    ck_assert_msg(has_block(SOURCE_ROOT "/README.md", "$ scenarios/run dogfight", battle->output),
                  "the README does not show:\n%.1000s", battle->output);
}

TEST(the_tutorial_shows_what_channel_prints)
{
    struct command *run =
        RUN(0, "build/scenarios/channel/channel %s " SOURCE_ROOT "/scenarios/channel/channel.xml", start_rtid());
    ck_assert_msg(has_block(SOURCE_ROOT "/docs/tutorial.md", "```text", run->output), "the tutorial does not show:\n%s",
                  run->output);
}
