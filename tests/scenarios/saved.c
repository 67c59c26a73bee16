/* The dogfight that is saved part-way. */
#include "tests/scenarios/command.h"

#define BATTLE "scenarios/run dogfight --json --federates 3 --tanks 60 --steps 8 --field 60"

FIXTURE(commands_set_up, commands_tear_down);

TEST(a_restored_dogfight_ends_with_the_digest_of_an_uninterrupted_one)
{
    static const char *const manners[] = {"--ddm agent", "--ddm-timing bounded", "--order receive"};
    struct command *whole = RUN(0, BATTLE);
    ck_assert_int_gt(json_count(whole->result, "delivered"), 100);
    json_t *digest = json_incref(json_object_get(whole->result, "digest"));
    for (size_t i = 0; i < COUNT_OF(manners); i++) {
        struct command *restored = RUN(0, BATTLE " --save-at 4 %s", manners[i]);
        expect_ok(restored);
        expect_output(restored, "rtid is killed");
        ck_assert_str_eq(json_text(restored->result, "digest"), json_string_value(digest));
    }
    json_decref(digest);
}
