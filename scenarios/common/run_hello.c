/* hello is written against librtic alone. This gives a pair of them the manners of the other scenarios. */
#include "scenarios/common/run.h"

static const struct program program = {
    .name = "hello",
    .description = "Two copies of the README's federate join the federation \"Hello\", greet each other and leave.",
};

int main(int argc, char **argv)
{
    (void)argc;
    run_begin(&program, argv);
    const char *const names[] = {"Alice", "Bob"};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        run_start_command(names[i], "scenarios/hello", (const char *[]){"hello", run_rtid_address(), names[i], NULL});
    run_await_commands(); /* Neither succeeds until it has been greeted. */
    return run_end(json_pack("{sb}", "ok", true));
}
