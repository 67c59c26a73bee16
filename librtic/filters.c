#include "librtic/filters.h"

enum { FILTER_FIELD = 1 };

/* Where the handle is, or would be inserted. */
static size_t position_of(const struct filter_table *table, uint32_t handle)
{
    size_t low = 0, high = table_count(table);
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (table_entries(table)[middle].handle < handle)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static struct filter_entry *entry_for(const struct filter_table *table, uint32_t handle)
{
    size_t at = position_of(table, handle);
    return at < table_count(table) && table_entries(table)[at].handle == handle ? &table_entries(table)[at] : NULL;
}

static struct filter_entry *insert_entry(struct filter_table *table, uint32_t handle)
{
    size_t at = position_of(table, handle);
    if (!buffer_reserve(&table->entries, sizeof(struct filter_entry)))
        return NULL;
    struct filter_entry *entry = table_entries(table) + at;
    memmove(entry + 1, entry, (table_count(table) - at) * sizeof *entry);
    *entry = (struct filter_entry){.handle = handle};
    table->entries.size += sizeof *entry;
    table->withdrawn++;
    return entry;
}

/* Takes over `filter`, which may be NULL. */
static void set_entry(struct filter_table *table, struct filter_entry *entry, Hla__Filter *filter)
{
    table->withdrawn = table->withdrawn + !filter - !entry->filter;
    hla__filter__free_unpacked(entry->filter, NULL);
    entry->filter = filter;
}

static void close_gaps(struct filter_table *table)
{
    struct filter_entry *entries = table_entries(table);
    size_t kept = 0;
    for (size_t i = 0; i < table_count(table); i++)
        if (entries[i].filter)
            entries[kept++] = entries[i];
    table->entries.size = kept * sizeof *entries;
    table->withdrawn = 0;
}

static bool is_withdrawal(const Hla__Filter *filter)
{
    switch (filter->kind) {
    case HLA__FILTER__KIND__OBJECT:
        return !filter->object;
    case HLA__FILTER__KIND__REGION:
        return !filter->region;
    case HLA__FILTER__KIND__AGENT:
        return !filter->agent;
    default:
        return !filter->published;
    }
}

static bool keep(struct filters *filters, byte_span encoded)
{
    Hla__Filter *filter = hla__filter__unpack(NULL, encoded.len, encoded.data);
    struct filter_table *table =
        filter && (unsigned)filter->kind < FILTER_KINDS ? &filters->tables[filter->kind] : NULL;
    struct filter_entry *entry = table ? entry_for(table, filter->handle) : NULL;
    if (table && !entry)
        entry = insert_entry(table, filter->handle);
    if (!entry || is_withdrawal(filter)) {
        hla__filter__free_unpacked(filter, NULL);
        filter = NULL;
    }
    if (!entry)
        return false;
    set_entry(table, entry, filter);
    if (table->withdrawn > table_count(table) / 2)
        close_gaps(table);
    return true;
}

void filters_change(struct filters *filters, byte_span arguments, uint64_t answered)
{
    if (filters->given_up)
        return;
    filters->active = true;
    filters->answered = answered;
    while (arguments.len > 0) {
        uint32_t number;
        byte_span filter;
        if (!field_take(&arguments, &number, &filter) || number != FILTER_FIELD || !keep(filters, filter)) {
            filters_free(filters);
            filters->given_up = true;
            return;
        }
    }
}

void filters_free(struct filters *filters)
{
    for (int kind = 0; kind < FILTER_KINDS; kind++) {
        struct filter_table *table = &filters->tables[kind];
        for (size_t i = 0; i < table_count(table); i++)
            hla__filter__free_unpacked(table_entries(table)[i].filter, NULL);
        buffer_free(&table->entries);
    }
    *filters = (struct filters){0};
}

const Hla__Filter *filters_find(const struct filters *filters, Hla__Filter__Kind kind, uint32_t handle)
{
    const struct filter_entry *entry = entry_for(&filters->tables[kind], handle);
    return entry && entry->changed_by <= filters->answered ? entry->filter : NULL;
}

void filters_doubt(struct filters *filters, Hla__Filter__Kind kind, uint32_t handle, uint64_t call_id)
{
    struct filter_entry *entry = entry_for(&filters->tables[kind], handle);
    if (entry)
        entry->changed_by = call_id;
}
