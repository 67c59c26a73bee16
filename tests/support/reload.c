#include "tests/support/reload.h"

#include "rtid/save/succession.h"
#include "tests/support/world.h"

void reload_federation(void)
{
    struct federation *present = world_federation();
    struct save_problem problem;
    byte_span content = snapshot_write(present, "reload", NEVER);
    struct federation *restored = snapshot_read(present, "reload", content, &problem);
    free(content.data);
    if (!restored || !succession_match(present, restored, &problem))
        ck_abort_msg("a save cannot be restored: %s", problem.message);
    else
        succession_install(present, restored);
}
