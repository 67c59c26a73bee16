#include "rtid/base/log.h"

#include <string.h>

#include "tests/support/files.h"
#include "tests/support/suite.h"

/* What reaches standard error, without the time in front. */
static const char *logged(enum log_level level, const char *message)
{
    struct capture errors = capture_begin();
    log_message(level, "%s", message);
    capture_end(errors);
    const char *text = captured(errors);
    return *text ? text + strlen("2000-01-01T00:00:00Z ") : "";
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
