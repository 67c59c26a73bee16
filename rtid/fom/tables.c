/* Merges what classes refer to, and the switches. */
#include "rtid/fom/merge.h"

#include <stdio.h>
#include <string.h>

#include "rtid/fom/bounds.h"
#include "rtid/fom/mim.h"

/* A value, for a message. */
struct shown {
    char text[sizeof "[4294967295..4294967295)"];
};

static struct shown show_bound(const struct fom_dimension *dimension)
{
    struct shown shown = {"none"};
    if (dimension->upper_bound != UINT32_MAX)
        snprintf(shown.text, sizeof shown.text, "%u", dimension->upper_bound);
    return shown;
}

static struct shown show_default(const struct fom_dimension *dimension)
{
    struct shown shown = {"Excluded"};
    if (dimension->has_default)
        snprintf(shown.text, sizeof shown.text, "[%u..%u)", dimension->default_lower, dimension->default_upper);
    return shown;
}

static struct shown show_rate(double rate)
{
    struct shown shown;
    snprintf(shown.text, sizeof shown.text, "%.15g", rate);
    return shown;
}

static bool agree(const struct restatement *again, const char *trait, struct shown here, struct shown there)
{
    return strcmp(here.text, there.text) == 0 || merge_conflict(again, trait, here.text, there.text);
}

static bool merge_dimension(struct fom *fom, const struct module *module, const struct module_dimension *stated)
{
    struct fom_dimension dimension = {.upper_bound = stated->upper_bound,
                                      .has_default = stated->has_default,
                                      .default_lower = stated->default_lower,
                                      .default_upper = stated->default_upper};
    uint32_t standard_bound = mim_upper_bound(stated->name.text);
    if (standard_bound)
        dimension = (struct fom_dimension){.upper_bound = standard_bound};
    struct dimension_entry *known = name_map_get(&fom->index->dimensions, stated->name.text);
    if (known) {
        known->is_declared = true;
        struct restatement again = {module, "the dimension", stated->name, known->place};
        return agree(&again, "the upper bound", show_bound(&dimension), show_bound(&known->dimension)) &&
               agree(&again, "the default value", show_default(&dimension), show_default(&known->dimension));
    }
    if (!merge_has_room(module, stated->name, fom->dimensions.count, FOM_MOST_TABLE_ROWS, "dimensions"))
        return false;
    dimension.name = model_keep(fom, stated->name.text);
    model_add_dimension(fom, (struct dimension_entry){dimension, model_place(fom, module, stated->name.line), true});
    return true;
}

static bool merge_transportation(struct fom *fom, const struct module *module,
                                 const struct module_transportation *stated)
{
    const struct transportation_entry *known = name_map_get(&fom->index->transportations, stated->name.text);
    if (known) {
        /* What the standard's two mean is not for a module to say. */
        if (known->transportation.handle <= FOM_BEST_EFFORT || known->transportation.reliable == stated->reliable)
            return true;
        struct restatement again = {module, "the transportation", stated->name, known->place};
        return merge_conflict(&again, "<reliable>", stated->reliable ? "Yes" : "No", stated->reliable ? "No" : "Yes");
    }
    if (!merge_has_room(module, stated->name, fom->transportations.count, FOM_MOST_TABLE_ROWS, "transportations"))
        return false;
    struct fom_transportation transportation = {.name = model_keep(fom, stated->name.text),
                                                .reliable = stated->reliable};
    model_add_transportation(
        fom, (struct transportation_entry){transportation, model_place(fom, module, stated->name.line)});
    return true;
}

static bool merge_update_rate(struct fom *fom, const struct module *module, const struct module_update_rate *stated)
{
    const struct update_rate_entry *known = name_map_get(&fom->index->update_rates, stated->name.text);
    if (known) {
        struct restatement again = {module, "the update rate", stated->name, known->place};
        return agree(&again, "the rate", show_rate(stated->rate), show_rate(known->update_rate.rate));
    }
    if (!merge_has_room(module, stated->name, fom->update_rates.count, FOM_MOST_TABLE_ROWS, "update rates"))
        return false;
    struct fom_update_rate rate = {model_keep(fom, stated->name.text), stated->rate};
    model_add_update_rate(fom, (struct update_rate_entry){rate, model_place(fom, module, stated->name.line)});
    return true;
}

static void merge_switches(struct fom *fom, const struct module *module)
{
    for (size_t i = 0; i < SWITCH_COUNT; i++) {
        if (module->states_switch[i] && !fom->index->switch_is_stated[i]) {
            fom->index->switch_is_stated[i] = true;
            fom->switches[i] = module->switches[i];
        }
    }
    if (module->states_resign_action && !fom->index->resign_action_is_stated) {
        fom->index->resign_action_is_stated = true;
        fom->automatic_resign_action = module->automatic_resign_action;
    }
}

bool merge_tables(struct fom *fom, const struct module *module)
{
    vec_for_each (dimension, &module->dimensions)
        if (!merge_dimension(fom, module, dimension))
            return false;
    vec_for_each (transportation, &module->transportations)
        if (!merge_transportation(fom, module, transportation))
            return false;
    vec_for_each (rate, &module->update_rates)
        if (!merge_update_rate(fom, module, rate))
            return false;
    merge_switches(fom, module);
    fom->index->has_fed |= module->is_fed;
    return true;
}

static uint32_t refuse_undeclared(const struct module *module, struct mention name, const char *what)
{
    module_fail(module, FOM_INVALID, name.line, "no module declares the %s %s; add it to the <%ss> table", what,
                name.text, what);
    return 0;
}

uint32_t resolve_dimension(const struct fom *fom, const struct module *module, struct mention name)
{
    const struct fom_dimension *known = name_map_get(&fom->index->dimensions, name.text);
    return known ? known->handle : refuse_undeclared(module, name, "dimension");
}

uint32_t resolve_transportation(const struct fom *fom, const struct module *module, struct mention name)
{
    const struct fom_transportation *known = name_map_get(&fom->index->transportations, name.text);
    return known ? known->handle : refuse_undeclared(module, name, "transportation");
}
