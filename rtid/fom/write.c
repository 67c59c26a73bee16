/* A model as one XML module. What 1516-2025 added, such as directed interactions, is written as it has it. */
#include <stdio.h>

#include "rtid/fom/mim.h"

struct writer {
    const struct fom *fom;
    FILE *out;
    int depth;
    char *text;
    size_t size;
};

static void open_tag(struct writer *writer, const char *tag)
{
    fprintf(writer->out, "%*s<%s>\n", writer->depth++, "", tag);
}

static void close_tag(struct writer *writer, const char *tag)
{
    fprintf(writer->out, "%*s</%s>\n", --writer->depth, "", tag);
}

static void write_field(struct writer *writer, const char *tag, const char *text)
{
    fprintf(writer->out, "%*s<%s>", writer->depth, "", tag);
    for (; *text; text++) {
        if (*text == '&' || *text == '<' || *text == '>')
            fprintf(writer->out, "&#%d;", *text);
        else
            fputc(*text, writer->out);
    }
    fprintf(writer->out, "</%s>\n", tag);
}

static void write_and_free(struct writer *writer, const char *tag, char *text)
{
    write_field(writer, tag, text);
    free(text);
}

static void open_named(struct writer *writer, const char *tag, const char *name)
{
    open_tag(writer, tag);
    write_field(writer, "name", name);
}

static void write_dimension_list(struct writer *writer, const handle_set *dimensions)
{
    if (dimensions->count == 0)
        return;
    open_tag(writer, "dimensions");
    vec_for_each (handle, dimensions)
        write_field(writer, "dimension", writer->fom->dimensions.items[*handle - 1]->name);
    close_tag(writer, "dimensions");
}

static void write_delivery(struct writer *writer, uint32_t transportation, enum order_type order)
{
    write_field(writer, "transportation", writer->fom->transportations.items[transportation - 1]->name);
    write_field(writer, "order", order_names[order]);
}

static void write_member(struct writer *writer, const struct member_entry *entry)
{
    enum class_kind kind = entry->owner->class.kind;
    open_named(writer, class_tags[kind].member, entry->member.name);
    if (entry->datatype)
        write_field(writer, "dataType", entry->datatype);
    if (kind == OBJECT_CLASS) {
        write_dimension_list(writer, &entry->member.dimensions);
        write_delivery(writer, entry->member.transportation, entry->member.order);
    }
    close_tag(writer, class_tags[kind].member);
}

static void write_class(struct writer *writer, const struct class_entry *entry)
{
    const struct fom_class *class = &entry->class;
    open_named(writer, class_tags[class->kind].class, entry->own_name);
    vec_for_each (handle, &entry->own_directed) {
        open_named(writer, "directedInteraction", writer->fom->classes[INTERACTION_CLASS].items[*handle - 1]->name);
        close_tag(writer, "directedInteraction");
    }
    write_dimension_list(writer, &entry->own_dimensions);
    if (class->kind == INTERACTION_CLASS)
        write_delivery(writer, class->transportation, class->order);
    vec_for_each (handle, &class->members) {
        const struct member_entry *member = member_entry(writer->fom->members[class->kind].items[*handle - 1]);
        if (member->owner == entry)
            write_member(writer, member);
    }
    vec_for_each (child, &class->children)
        write_class(writer, class_entry(*child));
    close_tag(writer, class_tags[class->kind].class);
}

static void write_dimensions(struct writer *writer)
{
    open_tag(writer, "dimensions");
    vec_for_each (item, &writer->fom->dimensions) {
        const struct fom_dimension *dimension = *item;
        open_named(writer, "dimension", dimension->name);
        if (dimension->upper_bound != UINT32_MAX)
            write_and_free(writer, "upperBound", format_text("%u", dimension->upper_bound));
        write_and_free(writer, "value",
                       dimension->has_default
                           ? format_text("[%u..%u)", dimension->default_lower, dimension->default_upper)
                           : copy_text("Excluded"));
        close_tag(writer, "dimension");
    }
    close_tag(writer, "dimensions");
}

static void write_transportations(struct writer *writer)
{
    open_tag(writer, "transportations");
    vec_for_each (transportation, &writer->fom->transportations) {
        open_named(writer, "transportation", (*transportation)->name);
        write_field(writer, "reliable", (*transportation)->reliable ? "Yes" : "No");
        close_tag(writer, "transportation");
    }
    close_tag(writer, "transportations");
}

static void write_switches(struct writer *writer)
{
    open_tag(writer, "switches");
    for (size_t i = 0; i < SWITCH_COUNT; i++)
        fprintf(writer->out, "%*s<%s isEnabled=\"%s\"/>\n", writer->depth, "", switch_names[i],
                writer->fom->switches[i] ? "true" : "false");
    fprintf(writer->out, "%*s<automaticResignAction resignAction=\"%s\"/>\n", writer->depth, "",
            resign_action_names[writer->fom->automatic_resign_action]);
    close_tag(writer, "switches");
}

static void write_update_rates(struct writer *writer)
{
    open_tag(writer, "updateRates");
    vec_for_each (rate, &writer->fom->update_rates) {
        open_named(writer, "updateRate", (*rate)->name);
        write_and_free(writer, "rate", format_text("%.17g", (*rate)->rate));
        close_tag(writer, "updateRate");
    }
    close_tag(writer, "updateRates");
}

/* A MIM leaves the switches and the update rates to the other modules. */
static char *write_model(const struct fom *fom, bool is_mim)
{
    struct writer writer = {.fom = fom, .depth = 1};
    writer.out = allocated(open_memstream(&writer.text, &writer.size));
    fputs("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
          "<objectModel xmlns=\"http://standards.ieee.org/IEEE1516-2010\">\n",
          writer.out);
    for (enum class_kind kind = 0; kind < CLASS_KINDS; kind++) {
        open_tag(&writer, class_tags[kind].table);
        write_class(&writer, model_root(fom, kind));
        close_tag(&writer, class_tags[kind].table);
    }
    write_dimensions(&writer);
    write_transportations(&writer);
    if (!is_mim) {
        write_switches(&writer);
        write_update_rates(&writer);
    }
    close_tag(&writer, "objectModel");
    if (fclose(writer.out) != 0)
        out_of_memory();
    return writer.text;
}

char *fom_write_fdd(const struct fom *fom)
{
    return write_model(fom, false);
}

char *fom_write_mim(void)
{
    struct fom *fom = fom_create();
    mim_add(fom);
    char *text = write_model(fom, true);
    fom_destroy(fom);
    return text;
}
