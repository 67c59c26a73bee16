/* What a model gives back: its modules, and itself as a module. */
#include <stdio.h>

#include "rtid/fom/bounds.h"
#include "tests/fom/support.h"

FIXTURE(create_model, destroy_model);

#define FERRY MODULE(OBJECTS(OBJECT("Fähre", "")))
#define TANK MODULE(OBJECTS(OBJECT("Tank", "")))

TEST(accepted_modules_are_kept_once_in_order_and_decoded)
{
    struct encoded file = encode_text(BYTE_ORDER_MARK FERRY "\r\n", "UTF-16BE");
    ck_assert(merge_sources(&(struct fom_source){"mim.xml", file.data, file.size, .is_mim = true}, 1));
    ck_assert(!MERGE(MODULE(""), "<html/>"));
    struct fom_source zipped = zip_of(&(struct zip_entry){"tank.xml", TANK}, 1);
    ck_assert(merge_sources((struct fom_source[]){zipped, zipped}, 2));
    free((void *)zipped.data);
    LOAD(TANK, FERRY "\n");

    ck_assert_uint_eq(fom->modules.count, 2);
    const struct fom_module_text *kept = fom->modules.items;
    ck_assert_str_eq(kept[0].name, "mim.xml");
    ck_assert_str_eq(kept[0].text, FERRY "\n");
    ck_assert_str_eq(kept[1].name, "tank.xml");
    ck_assert_str_eq(kept[1].text, TANK);
    ck_assert(kept[0].is_mim && kept[0].merge == 0 && !kept[1].is_mim && kept[1].merge == 1);
}

TEST(the_kept_modules_are_limited)
{
    static struct fom_source sources[FOM_MOST_MODULES];
    static char texts[FOM_MOST_MODULES][64];
    for (int first = 0; first < FOM_MOST_KEPT_MODULES; first += FOM_MOST_MODULES) {
        for (int i = 0; i < FOM_MOST_MODULES; i++) {
            size_t size = (size_t)snprintf(texts[i], sizeof texts[i], MODULE("%d"), first + i);
            sources[i] = (struct fom_source){.data = (const uint8_t *)texts[i], .size = size};
        }
        ck_assert(merge_sources(sources, FOM_MOST_MODULES));
    }
    LOAD(MODULE("0"));
    ck_assert(!MERGE(TANK));
    assert_error(FOM_INVALID, "a.xml:1: ", "limit of 4096 different modules");
}

TEST(the_written_model_reads_back_the_same)
{
    LOAD(MODULE(OBJECTS(OBJECT("R&amp;D &lt;ä>", ALONG("Y") DIRECTED("Fire") ATTRIBUTE(
                                                     "Fuel", TIMESTAMP TAG(transportation, "Radio") ALONG("X"))
                                                     OBJECT("Heavy", ATTRIBUTE("Armour", ""))))
                    INTERACTIONS(INTERACTION("Fire", TIMESTAMP BEST_EFFORT ALONG("X") PARAMETER("Range", "")
                                                         INTERACTION("Salvo", "")))),
         MODULE(DIMENSION("X", TAG(upperBound, "10") TAG(value, "[2..5)")) DIMENSION("Y", "")
                    TRANSPORTATION("Radio", "No") UPDATE_RATE("Slow", "0.1")
                        TAG(switches, "<allowRelaxedDDM isEnabled='true'/><nonRegulatedGrant isEnabled='false'/>"
                                      "<automaticResignAction resignAction='NoAction'/>")));
    char *written = fom_write_fdd(fom), *before = describe_model();
    destroy_model();
    create_model();
    LOAD(written);
    char *after = describe_model();
    ck_assert(strcmp(after, before) == 0);
    ck_assert_ptr_nonnull(fom_class_named(fom, OBJECT_CLASS, "R&D <ä>.Heavy"));
    ck_assert(dimension_named("X")->default_lower == 2 && dimension_named("X")->default_upper == 5);
    ck_assert(!fom_transportation_named(fom, "Radio")->reliable);
    ck_assert_double_eq(fom_update_rate_named(fom, "Slow")->rate, 0.1);
    free(written);
    free(before);
    free(after);
}

TEST_LOOP(a_name_that_xml_cannot_hold_is_refused, 2)
{
    ck_assert(!MERGE(_i ? "(FED (objects (class A\xef\xbf\xbe)))" : "(FED (spaces (space \"\xef\xbf\xbf\")))"));
    assert_error(FOM_INVALID, "a.xml:1: ", "U+FFFE or U+FFFF");
}
