#include "rtid/mom/report.h"

#include "proto/values.h"
#include "rtid/base/utf16.h"

static const struct fom_class *report_class(const struct federation *federation, const char *branch, const char *leaf)
{
    char *name = format_text("HLAmanager.%s.HLAreport.%s", branch, leaf);
    const struct fom_class *class = fom_class_named(federation->fom, INTERACTION_CLASS, name);
    free(name);
    return class;
}

struct report report_about_federate(const struct federate *federate, const char *class_name)
{
    struct report report = {.federation = federate->federation,
                            .class = report_class(federate->federation, "HLAfederate", class_name),
                            .addressing = {.federate = federate->handle}};
    write_handle(report_value(&report, "HLAfederate"), federate->handle);
    return report;
}

struct report report_about_federation(struct federation *federation, const char *class_name)
{
    return (struct report){.federation = federation, .class = report_class(federation, "HLAfederation", class_name)};
}

struct report report_of_update(struct federation *federation, struct object *object)
{
    return (struct report){.federation = federation,
                           .class = object->class,
                           .object = object,
                           .addressing = {.federate = object->handle - FEDERATION_OBJECT}};
}

static void close_value(struct report *report)
{
    if (report->handles.count == 0)
        return;
    struct handle_value entry = {report->handles.items[report->handles.count - 1],
                                 span_of(buffer_front(&report->value), buffer_size(&report->value))};
    values_write(buffer_extend(&report->values, values_entry_size(entry.value.len)), entry);
    buffer_consume(&report->value, entry.value.len);
}

struct report *report_value(struct report *report, const char *name)
{
    close_value(report);
    vec_push(&report->handles, fom_member_named(report->federation->fom, report->class, name)->handle);
    return report;
}

void report_send(struct report *report)
{
    close_value(report);
    if (report->handles.count > 0)
        management_send(report->federation, report->object, report->class,
                        span_of(buffer_front(&report->values), buffer_size(&report->values)), &report->handles,
                        report->addressing);
    buffer_free(&report->values);
    buffer_free(&report->value);
    vec_free(&report->handles);
}

void write_int16(struct report *report, uint16_t number)
{
    number = htobe16(number);
    memcpy(buffer_extend(&report->value, sizeof number), &number, sizeof number);
}

void write_int32(struct report *report, uint32_t number)
{
    while (buffer_size(&report->value) % sizeof number != 0)
        *buffer_extend(&report->value, 1) = 0;
    store_u32(buffer_extend(&report->value, sizeof number), number);
}

void write_text(struct report *report, const char *utf8)
{
    size_t size;
    uint8_t *units = text_to_utf16be(utf8, &size);
    write_int32(report, (uint32_t)(size / sizeof(uint16_t)));
    if (size > 0)
        memcpy(buffer_extend(&report->value, size), units, size);
    free(units);
}

void write_handle(struct report *report, uint32_t handle)
{
    write_int32(report, sizeof handle);
    write_int32(report, handle);
}

void write_handles(struct report *report, const handle_set *handles)
{
    write_int32(report, handles->count);
    vec_for_each (handle, handles)
        write_handle(report, *handle);
}

void write_time(struct report *report, logical_time time)
{
    write_int32(report, time == NEVER ? 0 : sizeof time);
    if (time != NEVER)
        store_u64(buffer_extend(&report->value, sizeof time), time);
}
