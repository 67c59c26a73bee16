#include "rtid/base/log.h"

#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "tests/support/suite.h"

/* What reaches standard error, without the time in front. */
static const char *logged(enum log_level level, const char *message)
{
    static char text[8192];
    int original = dup(STDERR_FILENO), capture = memfd_create("log", 0);
    dup2(capture, STDERR_FILENO);
    log_message(level, "%s", message);
    dup2(original, STDERR_FILENO);
    ssize_t size = pread(capture, text, sizeof text - 1, 0);
    ck_assert_int_ge(size, 0);
    text[size] = '\0';
    close(capture);
    close(original);
    return size > 0 ? text + strlen("2000-01-01T00:00:00Z ") : "";
}

TEST(a_name_cannot_forge_a_line)
{
    ck_assert_str_eq(logged(LOG_ERROR, "Jörg\nerror: \x1b[2J\x7f"), "error: Jörg\\x0aerror: \\x1b[2J\\x7f\n");
}

TEST(nor_can_it_steer_a_terminal_or_turn_the_text_round)
{
    ck_assert_str_eq(logged(LOG_ERROR, "\xc2\x9b \xe2\x80\xa8 \xff …"), "error: \\xc2\\x9b \\xe2\\x80\\xa8 \\xff …\n");
}

TEST(a_long_message_of_control_characters_is_cut_to_one_line)
{
    char message[5000] = "";
    memset(message, '\n', sizeof message - 1);
    const char *line = logged(LOG_ERROR, message);
    ck_assert_uint_eq(strlen(line), strlen("error: \n") + 1023 * strlen("\\x0a"));
    ck_assert_uint_eq(strcspn(line, "\n"), strlen(line) - 1);
}

TEST(only_levels_up_to_the_chosen_one_are_logged)
{
    enum log_level level;
    ck_assert(!log_level_named("loud", &level));
    ck_assert(log_level_named("Warning", &level));
    log_set_level(level);
    ck_assert_str_eq(logged(LOG_WARNING, "kept"), "warning: kept\n");
    ck_assert_str_eq(logged(LOG_INFO, "dropped"), "");
}
