#include "rtid/services/fom_modules.h"

#include <string.h>

static bool read_module(struct call *call, const Hla__FomModule *module, bool is_mim, struct fom_source *source)
{
    enum exception unopened = is_mim ? E_COULD_NOT_OPEN_MIM : E_COULD_NOT_OPEN_FOM;
    const char *name = module->form_case == HLA__FOM_MODULE__FORM_FILE  ? module->file->name
                       : module->form_case == HLA__FOM_MODULE__FORM_URL ? module->url
                                                                        : "zipped module";
    if (is_mim && strcmp(name, "HLAstandardMIM") == 0)
        return refuse(call, E_DESIGNATOR_IS_HLA_STANDARD_MIM, "leave the MIM out to get the standard one");
    switch (module->form_case) {
    case HLA__FOM_MODULE__FORM_FILE:
        *source = (struct fom_source){name, module->file->content.data, module->file->content.len, false, is_mim};
        return true;
    case HLA__FOM_MODULE__FORM_ZIPPED:
        *source = (struct fom_source){name, module->zipped.data, module->zipped.len, true, is_mim};
        return true;
    case HLA__FOM_MODULE__FORM_URL:
        return refuse(call, unopened,
                      "the federate could not read \"%s\" and sent only its address, which rtid does not open; check "
                      "the path on the federate's host",
                      name);
    default:
        return refuse(call, unopened, "a module was sent with no content");
    }
}

static enum exception exception_for(enum fom_fault fault, bool in_mim)
{
    switch (fault) {
    case FOM_UNREADABLE:
        return in_mim ? E_ERROR_READING_MIM : E_ERROR_READING_FOM;
    case FOM_INVALID:
        return in_mim ? E_INVALID_MIM : E_INVALID_FOM;
    default:
        return E_INCONSISTENT_FOM;
    }
}

bool merge_modules(struct call *call, struct fom *fom, const Hla__FomModule *mim, const Hla__FomModuleSet *modules)
{
    size_t mims = mim ? 1 : 0, count = mims + (modules ? modules->n_modules : 0);
    if (count == 0)
        return true;
    struct fom_source *sources = call_alloc(call, count, sizeof *sources);
    for (size_t i = 0; i < count; i++)
        if (!read_module(call, i < mims ? mim : modules->modules[i - mims], i < mims, &sources[i]))
            return false;
    struct fom_error error;
    return fom_merge(fom_bounds_of(&call->client->executive->limits), fom, sources, count, &error) ||
           refuse(call, exception_for(error.fault, error.source < mims), "%s", error.message);
}
