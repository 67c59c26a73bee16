#include "tests/support/arguments.h"

#include "proto/values.h"

byte_span boxed(uint32_t handle)
{
    return box_handle(world_alloc(BOXED_HANDLE_SIZE), handle);
}

static bool time_is_integer(void)
{
    return strcmp(world.time_type, "HLAinteger64Time") == 0;
}

byte_span boxed_time(double time)
{
    uint64_t bits;
    memcpy(&bits, &time, sizeof bits);
    if (time_is_integer())
        bits = time >= 0x1p63 ? INT64_MAX : (uint64_t)(int64_t)time;
    return box_u64(world_alloc(BOXED_U64_SIZE), bits);
}

double unboxed_time(byte_span time)
{
    uint64_t bits = 0;
    if (!unbox_u64(time, &bits))
        ck_abort_msg("rtid sent a malformed time");
    double value;
    memcpy(&value, &bits, sizeof value);
    return time_is_integer() ? (double)bits : value;
}

byte_span text_span(const char *text)
{
    return span_of(text, strlen(text));
}

Hla__HandleSet *set_of(uint32_t handle)
{
    return allocated(box_handle_set(&world.memory, &handle, 1));
}

void *new_message(const ProtobufCMessageDescriptor *type)
{
    void *message = world_alloc(type->sizeof_message);
    protobuf_c_message_init(type, message);
    return message;
}

byte_span envelope_of(uint32_t number, const ProtobufCMessage *arguments)
{
    size_t size = protobuf_c_message_get_packed_size(arguments);
    byte_span envelope = span_of(world_alloc(field_size(number, size)), field_size(number, size));
    protobuf_c_message_pack(arguments, field_begin(envelope.data, number, size));
    return envelope;
}

/* For a repeated field. */
static void *array_of(void *item)
{
    return memcpy(world_alloc(sizeof item), (const void *)&item, sizeof item);
}

Hla__FomModuleSet *modules_of(const char *xml)
{
    Hla__FomModule *module = new_message(&hla__fom_module__descriptor);
    module->form_case = HLA__FOM_MODULE__FORM_FILE;
    module->file = new_message(&hla__fom_file__descriptor);
    module->file->name = "model.xml";
    module->file->content = text_span(xml);
    Hla__FomModuleSet *set = new_message(&hla__fom_module_set__descriptor);
    set->n_modules = 1;
    set->modules = array_of(module);
    return set;
}

static const void *found(const void *thing, const char *name)
{
    if (!thing)
        ck_abort_msg("the test's object model has no \"%s\"", name);
    return thing;
}

static byte_span class_named(enum class_kind kind, const char *name)
{
    const struct fom_class *class = found(fom_class_named(world_federation()->fom, kind, name), name);
    return boxed(class->handle);
}

byte_span object_class(const char *name)
{
    return class_named(OBJECT_CLASS, name);
}

byte_span interaction_class(const char *name)
{
    return class_named(INTERACTION_CLASS, name);
}

byte_span dimension(const char *name)
{
    const struct fom_dimension *declared = found(fom_dimension_named(world_federation()->fom, name), name);
    return boxed(declared->handle);
}

Hla__DimensionRange *dimension_range(const char *name, uint32_t lower, uint32_t upper)
{
    Hla__DimensionRange *range = new_message(&hla__dimension_range__descriptor);
    range->dimension = dimension(name);
    range->range = new_message(&hla__range__descriptor);
    range->range->lower = lower;
    range->range->upper = upper;
    return range;
}

static uint32_t member_named(enum class_kind kind, const char *name)
{
    vec_for_each (member, &world_federation()->fom->members[kind])
        if (strcmp((*member)->name, name) == 0)
            return (*member)->handle;
    found(NULL, name);
    return 0;
}

Hla__HandleSet *attributes(const char *names)
{
    uint32_t *handles = world_alloc(strlen(names) * sizeof *handles), count = 0;
    for (char *rest = world_text("%s", names), *name; (name = strtok_r(rest, " ", &rest));)
        handles[count++] = member_named(OBJECT_CLASS, name);
    return allocated(box_handle_set(&world.memory, handles, count));
}

Hla__AttributesAndRegionsList *pairs_of(const char *attribute_names, uint32_t region)
{
    Hla__AttributesAndRegions *pair = new_message(&hla__attributes_and_regions__descriptor);
    pair->attributes = attributes(attribute_names);
    pair->regions = set_of(region);
    Hla__AttributesAndRegionsList *list = new_message(&hla__attributes_and_regions_list__descriptor);
    list->n_pairs = 1;
    list->pairs = array_of(pair);
    return list;
}

byte_span values_of(enum class_kind kind, const char *values)
{
    byte_span encoded = {0};
    for (char *rest = world_text("%s", values), *value; (value = strtok_r(rest, " ", &rest));) {
        uint32_t handle = member_named(kind, strsep(&value, "="));
        struct handle_value entry = {handle, text_span(value)};
        uint8_t *longer = world_alloc(encoded.len + values_entry_size(entry.value.len));
        encoded = span_of(longer, (size_t)(values_write(span_copy(longer, encoded), entry) - longer));
    }
    return encoded;
}
