/* rtid --check-fom. */
#include "rtid/fom/check.h"
#include "tests/fom/support.h"
#include "tests/support/files.h"

static char said[512], complained[512];

static bool check_paths(const char *const *paths, size_t count)
{
    said[0] = complained[0] = '\0';
    FILE *out = fmemopen(said, sizeof said, "w"), *err = fmemopen(complained, sizeof complained, "w");
    bool sound = fom_check_files(DEFAULT_FOM_BOUNDS, paths, count, out, err);
    fclose(out);
    fclose(err);
    return sound;
}

/* As a plain file, and as "inner.xml" in an archive. */
static bool check_texts(const char *plain, const char *inner)
{
    struct fom_source zipped = zip_of(&(struct zip_entry){"inner.xml", inner}, 1);
    const char *paths[] = {file_of(plain), file_of_bytes(zipped.data, zipped.size)};
    free((void *)zipped.data);
    return check_paths(paths, COUNT_OF(paths));
}

static const char fed[] = "(FED (spaces (space A (dimension X)) (space B (dimension X)))"
                          "(objects (class ObjectRoot (attribute privilegeToDelete) (class Manager (attribute M))"
                          "(class Tank (attribute Fuel) (class Heavy (attribute Armour) (attribute Crew))))))";

TEST(the_counts_leave_out_the_standard_parts)
{
    ck_assert(check_texts(
        fed, MODULE(INTERACTIONS(INTERACTION("Fire", "")) DIMENSION("HLAfederate", "") DIMENSION("Y", ""))));
    ck_assert_str_eq(said, "object classes: 2\nattributes: 3\ninteraction classes: 1\nparameters: 0\ndimensions: 4\n");
    ck_assert_str_eq(complained, "");
}

TEST(a_fault_is_shown_with_its_file_and_line)
{
    ck_assert(!check_texts(fed, MODULE("\n" DIMENSION("A.X", TAG(upperBound, "5")))));
    assert_contains(complained, "rtid: inner.xml:2: the dimension A.X has the upper bound 5 here, but none at /proc/");
    ck_assert_str_eq(said, "");
    ck_assert(!check_paths((const char *[]){"/no/such.xml"}, 1));
    assert_contains(complained, "cannot read /no/such.xml: No such file");
}
