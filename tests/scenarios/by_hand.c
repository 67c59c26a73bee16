/* Dogfights on a daemon that is already running. */
#include <signal.h>
#include <stdlib.h>
#include <sys/wait.h>

#include "tests/scenarios/command.h"

#define OPTIONS "--json --federates 3 --tanks 30 --field 40 --steps 10"
#define BATTLE "scenarios/run dogfight " OPTIONS

static const char *rtid;

static void set_up(void)
{
    commands_set_up();
    rtid = start_rtid();
}

FIXTURE(set_up, commands_tear_down);

static struct command *start_federate(int number, const char *options)
{
    return command_start(BATTLE " --rtid %s --federation drill --federate %d%s", rtid, number, options);
}

static const char *digest_at_end(struct command *command)
{
    expect_ok(command_finish(command, 0));
    return json_text(command->result, "digest");
}

TEST(federates_start_in_any_order_and_each_gets_the_whole_result)
{
    const char *digest = digest_at_end(command_start(BATTLE));
    struct command *last = start_federate(2, " --jitter 2");
    command_await_output(last, "red-2 is waiting for red-0, blue-1 to join \"drill\"");
    struct command *first = start_federate(0, "");
    command_await_output(last, "red-2 is waiting for blue-1 to join");
    ck_assert_str_eq(digest_at_end(start_federate(1, "")), digest);
    ck_assert_str_eq(digest_at_end(first), digest);
    ck_assert_str_eq(digest_at_end(last), digest);
}

TEST(differing_options_are_named)
{
    struct command *one = start_federate(0, ""), *other = start_federate(1, " --sensor 7.5");
    expect_error(command_finish(one, 1), "this one has --sensor 8.0 but blue-1 has --sensor 7.5");
    expect_error(command_finish(other, 1), "this one has --sensor 7.5 but red-0 has --sensor 8.0");
}

TEST(a_federate_beyond_the_others_count_is_a_disagreement)
{
    struct command *one = start_federate(0, ""), *other = start_federate(5, " --federates 6");
    expect_error(command_finish(one, 1), "blue-5 has --federates 6");
    expect_error(command_finish(other, 1), "red-0 has --federates 3");
}

TEST(a_federate_started_twice_is_refused_and_the_first_carries_on)
{
    struct command *first = start_federate(0, "");
    command_await_output(first, "waiting");
    expect_error(command_finish(start_federate(0, ""), 1), "federate 0 is already in federation \"drill\"");
    struct command *second = start_federate(1, ""), *third = start_federate(2, "");
    expect_ok(command_finish(first, 0));
    expect_ok(command_finish(second, 0));
    expect_ok(command_finish(third, 0));
}

TEST(when_one_leaves_the_other_says_who)
{
    struct command *one = start_federate(0, " --federates 2 --steps 1000000000");
    struct command *other = start_federate(1, " --federates 2 --steps 1000000000");
    command_await_output(one, "tanks in");
    command_await_output(other, "tanks in");
    kill(other->pid, SIGTERM);
    command_finish(other, 128 + SIGTERM);
    expect_error(command_finish(one, 1), "blue-1 left the federation before the end");
}

TEST(two_runs_share_a_daemon)
{
    struct command *one = command_start(BATTLE " --rtid %s --jitter 2", rtid);
    struct command *other = command_start(BATTLE " --rtid %s --jitter 2", rtid);
    const char *digest = digest_at_end(one);
    ck_assert_str_eq(digest_at_end(other), digest);
}

TEST_LOOP(a_run_follows_an_interrupted_or_killed_one_with_its_own_settings, 2)
{
    struct command *cut =
        command_start(BATTLE " --rtid %s --federation drill --ddm-timing wall-clock --steps 1000000000", rtid);
    command_await_output(cut, "tanks in");
    if (_i == 0) {
        kill(-cut->pid, SIGINT);
        command_finish(cut, 128 + SIGINT);
    } else {
        kill(-cut->pid, SIGKILL);
        command_finish(cut, -1);
        while (waitpid(-cut->pid, NULL, 0) > 0)
            ;
    }
    expect_ok(RUN(0, BATTLE " --rtid %s --federation drill --jitter 1", rtid));
}

TEST(the_program_runs_where_it_is_copied)
{
    char folder[] = "/tmp/dogfight-XXXXXX";
    ck_assert_ptr_nonnull(mkdtemp(folder));
    RUN(0, "/bin/cp build/scenarios/dogfight/dogfight %s", folder);
    expect_ok(RUN(0, "%s/dogfight " OPTIONS " --rtid %s", folder, rtid));
    RUN(0, "/bin/rm -r %s", folder);
}
