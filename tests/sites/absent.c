/* A build without NATS. */
#include <string.h>

#include "proto/nats/link.h"
#include "tests/support/suite.h"

TEST(asking_for_nats_says_that_there_is_none)
{
    struct link_text problem;
    ck_assert_ptr_null(nats_link_open("127.0.0.1:0", NULL, &problem));
    ck_assert_ptr_nonnull(strstr(problem.text, "this build has no NATS support"));
}
