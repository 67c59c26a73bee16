/* Object models. The input is any number of files. Each but the first follows a form feed and a byte of flags. */
#include <ctype.h>
#include <glob.h>
#include <stdio.h>

#include "rtid/base/text.h"
#include "tests/fuzz/targets.h"

enum { BEGINS_MERGE = 1, IS_MIM = 2, CLAIMS_ZIP = 4, MOST_FILES = 6 };

/* A restore relies on this. */
static void check_merging_again(void)
{
    struct fom *first = fom;
    char *expected = describe_model();
    create_model();
    struct fom_source sources[MOST_FILES];
    size_t count = 0;
    vec_for_each (module, &first->modules) {
        sources[count++] =
            (struct fom_source){module->name, (uint8_t *)module->text, strlen(module->text), .is_mim = module->is_mim};
        if (module + 1 < first->modules.items + first->modules.count && module[1].merge == module->merge)
            continue;
        INSIST(fom_merge(DEFAULT_FOM_BOUNDS, fom, sources, count, &error), "a kept module is refused: %s",
               error.message);
        count = 0;
    }
    char *found = describe_model();
    INSIST(strcmp(expected, found) == 0, "the kept modules give another model");
    free(found);
    free(expected);
    destroy_model();
    fom = first;
}

static void check_writing(void)
{
    char *text = fom_write_fdd(fom);
    struct fom *copy = fom_create();
    struct fom_source source = {"written", (uint8_t *)text, strlen(text), .zipped = false};
    INSIST(fom_merge(DEFAULT_FOM_BOUNDS, copy, &source, 1, &error), "the written model is refused: %s", error.message);
    fom_destroy(copy);
    free(text);
}

static void check_names(void)
{
    for (int kind = 0; kind < CLASS_KINDS; kind++)
        vec_for_each (class, &fom->classes[kind])
            INSIST(fom_class_named(fom, kind, (*class)->name) == *class, "%s is not found", (*class)->name);
    vec_for_each (dimension, &fom->dimensions)
        INSIST(fom_dimension_named(fom, (*dimension)->name) == *dimension, "%s is not found", (*dimension)->name);
}

static bool merge(const struct fom_source *sources, size_t count)
{
    if (fom_merge(DEFAULT_FOM_BOUNDS, fom, sources, count, &error))
        return true;
    INSIST(*error.message && error.source < count, "a refusal does not name its cause: %s", error.message);
    return false;
}

/* Each file has an allocation of its own, so that reading past its end is seen. */
static struct fom_source take_file(byte_span *rest, uint8_t flags)
{
    const uint8_t *end = memchr(rest->data, '\f', rest->len);
    size_t size = end ? (size_t)(end - rest->data) : rest->len;
    uint8_t *data = memcpy(allocate(size), rest->data, size);
    *rest = span_after(*rest, size + (end != NULL));
    return (struct fom_source){"a.xml", data, size, flags & CLAIMS_ZIP, flags & IS_MIM};
}

unsigned fuzz_models(byte_span input)
{
    struct fom_source sources[MOST_FILES];
    size_t count = 0, merged = 0;
    unsigned accepted = 0;
    create_model();
    for (uint8_t flags = 0; count < MOST_FILES; input = span_after(input, 1)) {
        sources[count++] = take_file(&input, flags);
        flags = input.len > 0 && count < MOST_FILES ? input.data[0] : BEGINS_MERGE;
        if (flags & BEGINS_MERGE) {
            accepted += merge(sources + merged, count - merged);
            merged = count;
        }
        if (input.len == 0)
            break;
    }
    if (accepted > 0)
        check_names();
    /* These cost a merge each. */
    uint64_t turn = bytes_hash(sources[0].data, sources[0].size) + sources[count - 1].size;
    if (accepted > 0 && turn % 4 == 0)
        check_writing();
    if (accepted > 0 && turn % 4 == 1)
        check_merging_again();
    destroy_model();
    for (size_t i = 0; i < count; i++)
        free((void *)sources[i].data);
    return accepted;
}

/* ---- Inputs ---- */

static size_t zip_in_place(uint8_t *text, size_t size, size_t room)
{
    text[size] = '\0';
    struct fom_source archive = zip_of(&(struct zip_entry){"a.xml", (char *)text}, 1);
    if (archive.size < room && !memchr(archive.data, '\f', archive.size))
        memcpy(text, archive.data, size = archive.size);
    free((void *)archive.data);
    return size;
}

static size_t widen_in_place(uint8_t *text, size_t size, size_t room)
{
    size_t width = random_below(2) ? 2 : 4, place = random_below(2) * (width - 1);
    if (size * width >= room)
        return size;
    for (size_t i = size; i-- > 0;) {
        uint8_t character = text[i];
        memset(text + i * width, 0, width);
        text[i * width + place] = character;
    }
    return size * width;
}

size_t models_sow(uint8_t *input, size_t room)
{
    glob_t samples;
    INSIST(glob(MODELS_PATH "/*", 0, NULL, &samples) == 0, "there are no samples in " MODELS_PATH);
    size_t size = 0;
    for (uint32_t left = 1 + random_below(2); left > 0 && size + 2 < room; left--) {
        FILE *file = allocated(fopen(samples.gl_pathv[random_below((uint32_t)samples.gl_pathc)], "rb"));
        size_t length = fread(input + size, 1, room - size - 2, file);
        fclose(file);
        if (ONE_IN(4))
            length = (random_below(2) ? zip_in_place : widen_in_place)(input + size, length, room - size - 2);
        size += length;
        if (left > 1) {
            input[size++] = '\f';
            input[size++] = (uint8_t)random_below(CLAIMS_ZIP);
        }
    }
    globfree(&samples);
    return size;
}

/* In XML or in a FED file. */
static int depth_change(const uint8_t *at, const uint8_t *end)
{
    bool before_slash = at + 1 < end && at[1] == '/';
    if (*at == '(' || *at == '<')
        return *at == '<' && before_slash ? -1 : 1;
    return *at == ')' || (*at == '/' && at + 1 < end && at[1] == '>') ? -1 : 0;
}

static byte_span some_element(byte_span text)
{
    const uint8_t *end = text.data + text.len, *start = text.data + random_below((uint32_t)text.len);
    while (start < end && depth_change(start, end) <= 0)
        start++;
    const uint8_t *at = start;
    for (int depth = 0; at < end && (depth += depth_change(at, end)) > 0;)
        at++;
    while (at < end && *at != '>' && *at != ')')
        at++;
    return span_of(start, (size_t)(at - start) + (at < end));
}

/* Not the name of a tag, which would only make the text unreadable. */
static byte_span some_word(byte_span text)
{
    const uint8_t *end = text.data + text.len, *start = text.data + random_below((uint32_t)text.len);
    while (start + 1 < end && !(strchr(">\"' (", start[0]) && (isalnum(start[1]) || start[1] == '[')))
        start++;
    const uint8_t *at = ++start;
    while (at < end && !strchr("<>\"' ()=", *at))
        at++;
    return span_of(start, (size_t)(at - start));
}

size_t models_mutate(uint8_t *input, size_t size, size_t room)
{
    static const char *const words[] = {"",
                                        "0",
                                        "-1",
                                        "4294967295",
                                        "4294967296",
                                        "1e999",
                                        "nan",
                                        "[0..0)",
                                        "[5..2)",
                                        "NA",
                                        "a.b",
                                        ".",
                                        "HLAobjectRoot",
                                        "objectRoot",
                                        "HLAinteractionRoot",
                                        "HLAmanager",
                                        "HLAfederate",
                                        "HLAreliable",
                                        "privilegeToDelete",
                                        "HLAprivilegeToDeleteObject",
                                        "&#9;",
                                        "&amp;",
                                        "\xc3\xa9",
                                        "\xef\xbf\xbe",
                                        "Excluded",
                                        "HLAdefault"};
    if (size == 0)
        return 0;
    byte_span text = span_of(input, size);
    bool of_words = random_below(2);
    byte_span old = of_words ? some_word(text) : some_element(text);
    byte_span new = of_words ? some_word(text) : some_element(text);
    if (of_words && ONE_IN(3))
        new = text_span(ONE_OF(words));
    if (!of_words && random_below(3))
        (random_below(2) ? &old : &new)->len = 0;
    if (size - old.len + new.len > room)
        return size;
    uint8_t *copy = memcpy(allocate(new.len), new.data, new.len);
    memmove(old.data + new.len, old.data + old.len, (size_t)(input + size - old.data) - old.len);
    memcpy(old.data, copy, new.len);
    free(copy);
    return size - old.len + new.len;
}
