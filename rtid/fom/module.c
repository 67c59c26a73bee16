#include "rtid/fom/module.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "rtid/base/text.h"

/* A message must have room for two places and a reason. */
enum { LONGEST_FILE_NAME = 120 };

const char *const order_names[ORDER_TIMESTAMP + 1] = {"Receive", "TimeStamp"};

void module_set_file(struct module *module, const char *path)
{
    size_t length = strlen(path);
    free(module->file);
    module->file =
        length > LONGEST_FILE_NAME ? format_text("...%s", path + length - LONGEST_FILE_NAME) : copy_text(path);
}

static void free_traits(struct traits *traits)
{
    free(traits->datatype.text);
    free(traits->transportation.text);
    vec_for_each (dimension, &traits->dimensions)
        free(dimension->text);
    vec_free(&traits->dimensions);
}

static void free_class(struct module_class *class)
{
    free(class->name.text);
    free_traits(&class->traits);
    vec_for_each (member, &class->members) {
        free(member->name.text);
        free_traits(&member->traits);
    }
    vec_free(&class->members);
}

void module_free(struct module *module)
{
    vec_for_each (class, &module->classes)
        free_class(class);
    vec_for_each (dimension, &module->dimensions)
        free(dimension->name.text);
    vec_for_each (transportation, &module->transportations)
        free(transportation->name.text);
    vec_for_each (rate, &module->update_rates)
        free(rate->name.text);
    vec_free(&module->classes);
    vec_free(&module->dimensions);
    vec_free(&module->transportations);
    vec_free(&module->update_rates);
    free(module->file);
}

bool module_fail(const struct module *module, enum fom_fault fault, uint32_t line, const char *format, ...)
{
    struct fom_error *error = module->error;
    error->fault = fault;
    error->source = module->source;
    size_t used = (size_t)snprintf(error->message, sizeof error->message, "%s:%u: ", module->file, line);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->message + used, sizeof error->message - used, format, arguments);
    va_end(arguments);
    text_mend_utf8(error->message);
    return false;
}
