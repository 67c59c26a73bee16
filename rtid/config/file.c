#include "rtid/config/file.h"

#include <string.h>
#include <strings.h>

#include "rtid/config/ini_file.h"
#include "rtid/config/options.h"

#define SECTIONS "[rtid], [federation] and [federation NAME]"

/* A key, with the header above it. */
struct entry {
    const struct ini_item *header, *key;
    struct group_map *map; /* if the key names one */
};

typedef VEC(struct entry) entry_list;

static bool is_rtid(const struct ini_item *header)
{
    return strcasecmp(header->name, "rtid") == 0 && !*header->value;
}

static bool same_setting(struct entry a, struct entry b)
{
    return strcmp(a.header->value, b.header->value) == 0 && strcasecmp(a.header->name, b.header->name) == 0 &&
           strcasecmp(a.key->name, b.key->name) == 0;
}

static const struct option_row *setting_named(const char *name)
{
    const struct option_row *option = option_named(name, strlen(name));
    return option && option->kind == OPTION_SETTING ? option : NULL;
}

static bool refuse_rtid_key(const struct ini_file *file, const struct ini_item *key)
{
    char *keys = NULL;
    for (const struct option_row *option = option_rows; option->name; option++) {
        if (option->kind != OPTION_SETTING)
            continue;
        char *more = keys ? format_text("%s, %s", keys, option->name) : copy_text(option->name);
        free(keys);
        keys = more;
    }
    ini_file_fail(file, key->line,
                  "[rtid] has no key \"%s\"; its keys are %s (settings of federations go in [federation])", key->name,
                  keys);
    free(keys);
    return false;
}

/* For free(). */
static char *path_beside(const struct ini_file *file, const char *name)
{
    const char *slash = strrchr(file->path, '/');
    return format_text("%.*s%s", slash && *name && *name != '/' ? (int)(slash + 1 - file->path) : 0, file->path, name);
}

static bool read_group_map(struct federation_presets *presets, const struct ini_file *file, struct entry *entry)
{
    const char *name = entry->key->value;
    if (*name == '\0')
        return ini_file_fail(file, entry->key->line, GROUP_MAP_KEY " must be the path of a file");
    char *path = path_beside(file, name);
    struct text_problem problem;
    entry->map = group_map_read(path, &problem);
    if (entry->map) {
        vec_push(&presets->group_maps, entry->map);
        if (!*entry->header->value)
            presets->general.group_map = entry->map;
    } else {
        char *complaint = group_map_complaint(path, &problem);
        ini_file_fail(file, entry->key->line, "%s", complaint);
        free(complaint);
    }
    free(path);
    return entry->map;
}

/* A named federation's setting is only checked here, since the general ones that it starts from may come later. */
static bool apply(struct config *config, const struct ini_file *file, struct entry entry)
{
    const struct ini_item *key = entry.key;
    const struct option_row *option = setting_named(key->name);
    struct setting_problem problem;
    bool set;
    if (is_rtid(entry.header)) {
        if (!option)
            return refuse_rtid_key(file, key);
        char *value = option->is_path ? path_beside(file, key->value) : copy_text(key->value);
        set = option_set(option, config, value, &problem);
        free(value);
    } else {
        if (option)
            return ini_file_fail(file, key->line, "%s belongs in the section [rtid]", option->name);
        struct federation_settings trial = config->federations.general;
        set = federation_settings_set(*entry.header->value ? &trial : &config->federations.general, key->name,
                                      key->value, &problem);
    }
    return set || ini_file_fail(file, key->line, "%s", problem.message);
}

static bool check_unrepeated(const struct ini_file *file, const entry_list *earlier, struct entry entry)
{
    vec_for_each (other, earlier)
        if (same_setting(*other, entry))
            return ini_file_fail(file, entry.key->line,
                                 "%s is already set for this section on line %u; remove one of them", entry.key->name,
                                 other->key->line);
    return true;
}

static bool read_entries(struct config *config, const struct ini_file *file, entry_list *entries)
{
    const struct ini_item *header = NULL;
    vec_for_each (item, &file->items) {
        if (item->is_header) {
            header = item;
            if (!is_rtid(header) && strcasecmp(header->name, "federation") != 0)
                return ini_file_fail(file, item->line, "there is no section [%s%s%s]; the sections are " SECTIONS,
                                     item->name, *item->value ? " " : "", item->value);
            continue;
        }
        if (!header)
            return ini_file_fail(file, item->line, "%s comes before any section; the sections are " SECTIONS,
                                 item->name);
        struct entry entry = {.header = header, .key = item};
        bool names_map = !is_rtid(header) && strcasecmp(item->name, GROUP_MAP_KEY) == 0;
        if (!check_unrepeated(file, entries, entry) ||
            !(names_map ? read_group_map(&config->federations, file, &entry) : apply(config, file, entry)))
            return false;
        vec_push(entries, entry);
    }
    return true;
}

static struct federation_settings *settings_of(struct federation_presets *presets, const char *federation)
{
    vec_for_each (named, &presets->named)
        if (strcmp(named->federation, federation) == 0)
            return &named->settings;
    vec_push(&presets->named, (struct named_settings){copy_text(federation), presets->general});
    return &presets->named.items[presets->named.count - 1].settings;
}

static void apply_named(struct federation_presets *presets, const entry_list *entries)
{
    struct setting_problem none;
    vec_for_each (entry, entries) {
        if (!*entry->header->value)
            continue;
        struct federation_settings *settings = settings_of(presets, entry->header->value);
        if (entry->map)
            settings->group_map = entry->map;
        else
            federation_settings_set(settings, entry->key->name, entry->key->value, &none);
    }
}

bool config_read_file(struct config *config, const char *path, const flag_list *flags, FILE *err)
{
    struct ini_file file = {.path = path, .err = err};
    entry_list entries = {0};
    bool read = ini_file_read(&file) && read_entries(config, &file, &entries) && flags_apply(flags, config, err);
    if (read)
        apply_named(&config->federations, &entries);
    vec_free(&entries);
    ini_file_free(&file);
    return read;
}
