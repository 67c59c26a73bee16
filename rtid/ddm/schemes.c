#include "rtid/ddm/matcher.h"

const struct scheme *const all_schemes[] = {&scheme_auto, &scheme_hybrid, NULL};
