/* A build without NATS. */
#include <stdio.h>
#include <string.h>

#include "tests/support/suite.h"

TEST(rtid_says_that_it_has_no_nats)
{
    FILE *output = popen("'" RTID_PATH "' --listen 127.0.0.1:0 --nats 127.0.0.1:0 2>&1", "r");
    char line[256] = "";
    ck_assert_ptr_nonnull(fgets(line, sizeof line, output));
    ck_assert_ptr_nonnull(strstr(line, "this build has no NATS support"));
    ck_assert_int_ne(pclose(output), 0);
}
