/* Management interactions and their reports, as text.
 *
 * Parameters are written "HLAfederate=@2 HLAreportPeriod=5": `@` makes a handle, `[1,2]` a list of handles, `t5` a
 * time, `'word` a string, and digits a number. Values are read back the same way, as far as their bytes tell. */
#ifndef TESTS_MOM_SUPPORT_H
#define TESTS_MOM_SUPPORT_H

#include "tests/services/support.h"

/* `name` is what follows "HLAmanager.". The class is published first, if need be. */
void manage(struct actor *actor, const char *name, const char *format, ...) __attribute__((format(printf, 3, 4)));
void subscribe_to_reports(struct actor *actor, const char *name);

/* Takes the actor's callbacks. A reflection or an interaction is "Leaf name=value ...", without the "HLA" of each name
 * and with each value as 32-bit words, "4,2", or as a quoted string. Other callbacks are only named. */
const char *reports(struct actor *actor);

#define REPORTED(actor, ...) ck_assert_str_eq(reports(actor), world_text(__VA_ARGS__))

#endif
