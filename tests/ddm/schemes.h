/* For TEST_LOOPs over all_schemes. */
#ifndef TESTS_DDM_SCHEMES_H
#define TESTS_DDM_SCHEMES_H

#include "rtid/ddm/matcher.h"
#include "tests/support/suite.h"

enum { SCHEME_COUNT = 9 };

#endif
