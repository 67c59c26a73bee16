/* The main function of every test program. CK_RUN_CASE=NAME runs the tests of NAME.c alone. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "tests/support/suite.h"

enum { MOST_FILES = 128, TIMEOUT_SECONDS = 120 };

static struct test_file {
    char *name;
    TCase *tests;
} files[MOST_FILES];
static size_t file_count;

static TCase *case_for(const char *path)
{
    const char *base = basename(path);
    char *name = strndup(base, strcspn(base, "."));
    if (!name || file_count == MOST_FILES)
        abort();
    for (size_t i = 0; i < file_count; i++) {
        if (strcmp(files[i].name, name) == 0) {
            free(name);
            return files[i].tests;
        }
    }
    TCase *tests = tcase_create(name);
    tcase_set_timeout(tests, TIMEOUT_SECONDS);
    files[file_count++] = (struct test_file){name, tests};
    return tests;
}

void suite_add_test_in(const char *file, const TTest *test, int runs)
{
    tcase_add_loop_test(case_for(file), test, 0, runs);
}

void suite_add_fixture_in(const char *file, SFun setup, SFun teardown)
{
    tcase_add_checked_fixture(case_for(file), setup, teardown);
}

int main(void)
{
    Suite *suite = suite_create(program_invocation_short_name);
    for (size_t i = 0; i < file_count; i++)
        suite_add_tcase(suite, files[i].tests);
    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_ENV);
    int passed = srunner_ntests_run(runner) > 0 && srunner_ntests_failed(runner) == 0;
    srunner_free(runner);
    return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
