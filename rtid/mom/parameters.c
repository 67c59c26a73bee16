#include "rtid/mom/parameters.h"

#include <stdarg.h>
#include <stdio.h>

#include "proto/values.h"
#include "rtid/base/text.h"
#include "rtid/base/utf16.h"

enum { LONGEST_FAULT = 1024, COUNT_SIZE = sizeof(uint32_t), COUNTED_HANDLE_SIZE = COUNT_SIZE + sizeof(uint32_t) };

bool request_fail(struct request *request, const char *format, ...)
{
    if (request->fault)
        return false;
    char *fault = scratch_alloc(request->federation, LONGEST_FAULT);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(fault, LONGEST_FAULT, format, arguments);
    va_end(arguments);
    text_mend_utf8(fault);
    request->fault = fault;
    return false;
}

bool request_reject_parameter(struct request *request, const char *name, const char *expected)
{
    request->parameter_is_at_fault |= !request->fault;
    return has_parameter(request, name) ? request_fail(request, "parameter %s is not %s", name, expected)
                                        : request_fail(request, "parameter %s is missing", name);
}

static bool find(const struct request *request, const char *name, byte_span *value)
{
    const struct fom_member *parameter = fom_member_named(request->federation->fom, request->class, name);
    struct handle_value entry;
    *value = (byte_span){0};
    for (byte_span rest = request->values; parameter && rest.len > 0 && values_take(&rest, &entry);) {
        if (entry.handle == parameter->handle) {
            *value = entry.value;
            return true;
        }
    }
    return false;
}

bool has_parameter(const struct request *request, const char *name)
{
    return find(request, name, &(byte_span){0});
}

/* The elements of a variable array that fills the value. */
static bool open_array(byte_span *value, size_t element_size)
{
    if (value->len < COUNT_SIZE || (uint64_t)load_u32(value->data) * element_size != value->len - COUNT_SIZE)
        return false;
    *value = span_after(*value, COUNT_SIZE);
    return true;
}

static bool find_sized(const struct request *request, const char *name, size_t size, byte_span *value)
{
    find(request, name, value);
    return value->len == size || (open_array(value, 1) && value->len == size);
}

bool parameter_number(struct request *request, const char *name, uint32_t *number)
{
    byte_span value;
    find(request, name, &value);
    *number = value.len == sizeof *number ? load_u32(value.data) : 0;
    return value.len == sizeof *number || request_reject_parameter(request, name, "an HLAinteger32BE");
}

bool parameter_flag(struct request *request, const char *name, bool *flag)
{
    uint32_t number;
    bool is_read = parameter_number(request, name, &number);
    *flag = number == 1;
    return is_read && (number <= 1 || request_reject_parameter(request, name, "0 or 1"));
}

bool parameter_handle(struct request *request, const char *name, uint32_t *handle)
{
    byte_span value;
    *handle = find_sized(request, name, sizeof *handle, &value) ? load_u32(value.data) : 0;
    return *handle != 0 || request_reject_parameter(request, name, "a handle");
}

bool parameter_handles(struct request *request, const char *name, handle_set *handles)
{
    byte_span value;
    find(request, name, &value);
    size_t size = open_array(&value, COUNTED_HANDLE_SIZE) ? COUNTED_HANDLE_SIZE
                  : open_array(&value, sizeof(uint32_t))  ? sizeof(uint32_t)
                                                          : 0;
    *handles = scratch_set(request->federation, size ? (uint32_t)(value.len / size) : 0);
    for (; size && value.len > 0; value = span_after(value, size))
        vec_push(handles, load_u32(value.data + size - sizeof(uint32_t)));
    return size || request_reject_parameter(request, name, "a list of handles");
}

bool parameter_time(struct request *request, const char *name, uint64_t *bits)
{
    byte_span value;
    bool is_time = find_sized(request, name, sizeof *bits, &value);
    *bits = is_time ? load_u64(value.data) : 0;
    return is_time || request_reject_parameter(request, name, "a time");
}

bool parameter_bytes(struct request *request, const char *name, byte_span *bytes)
{
    find(request, name, bytes);
    return open_array(bytes, 1) || request_reject_parameter(request, name, "an HLAopaqueData");
}

bool parameter_text(struct request *request, const char *name, const char **text)
{
    byte_span value;
    find(request, name, &value);
    char *decoded = open_array(&value, sizeof(uint16_t)) ? text_from_utf16be(value.data, value.len) : NULL;
    *text = "";
    if (!decoded)
        return request_reject_parameter(request, name, "an HLAunicodeString");
    size_t size = strlen(decoded) + 1;
    *text = memcpy(scratch_alloc(request->federation, size), decoded, size);
    free(decoded);
    return true;
}
