/* For TEST_LOOPs over all_schemes. */
#ifndef TESTS_DDM_SCHEMES_H
#define TESTS_DDM_SCHEMES_H

#include "rtid/ddm/matcher.h"
#include "tests/support/suite.h"

enum { SCHEME_COUNT = 10 };

static inline bool has_fixed_groups(const struct scheme *scheme)
{
    return scheme == &scheme_fixed_grid || scheme == &scheme_groups;
}

#endif
