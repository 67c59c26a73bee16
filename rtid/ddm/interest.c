#include "rtid/ddm/interest.h"

/* The paper's Table 1, indexed by coverage at t1, T and t2. In the two rows marked, the paper leaves the old
 * operation at t2 standing without effect. Here its opposite cancels it, so that a list records only real changes
 * and a version can be taken out again exactly. */
static const struct actions {
    enum list_operation at_t, at_t2;
} table_1[2][2][2] = {
    [0][0][0] = {LIST_NO_ACTION, LIST_NO_ACTION}, [0][0][1] = {LIST_NO_ACTION, LIST_NO_ACTION},
    [0][1][0] = {LIST_ADD, LIST_DELETE},          [0][1][1] = {LIST_ADD, LIST_DELETE}, /* marked */
    [1][0][0] = {LIST_DELETE, LIST_ADD},                                               /* marked */
    [1][0][1] = {LIST_DELETE, LIST_ADD},          [1][1][0] = {LIST_NO_ACTION, LIST_NO_ACTION},
    [1][1][1] = {LIST_NO_ACTION, LIST_NO_ACTION},
};

void interest_add_version(struct distribution_list *list, const void *member, struct coverage coverage,
                          struct period times)
{
    struct actions actions = table_1[coverage.at_t1][coverage.at_t][coverage.at_t2];
    distribution_list_apply(list, actions.at_t, member, times.from);
    if (times.until != NEVER)
        distribution_list_apply(list, actions.at_t2, member, times.until);
}

void interest_drop_version(struct distribution_list *list, const void *member, struct coverage coverage,
                           struct period times)
{
    /* As if the coverage of t1 were put back in place of that of T. */
    interest_add_version(list, member, (struct coverage){coverage.at_t, coverage.at_t1, coverage.at_t2}, times);
}
