#include "rtid/federation/priorities.h"

#include <string.h>

#include "rtid/base/log.h"

enum { HANDLE_BITS = 32 };

struct rule {
    struct urgency urgency;
    bool described;
};

struct priorities *priorities_create(void)
{
    return allocate_zeroed(1, sizeof(struct priorities));
}

static void clear_rules(struct priorities *priorities)
{
    map_for_each (rule, &priorities->rules, struct rule)
        free(rule);
    map_free(&priorities->rules);
    priorities->in_use = false;
}

void priorities_destroy(struct priorities *priorities)
{
    clear_rules(priorities);
    vec_for_each (description, &priorities->descriptions)
        vec_free(&description->traffic.attributes);
    vec_free(&priorities->descriptions);
    vec_free(&priorities->configured);
    vec_free(&priorities->unmatched);
    free(priorities);
}

static uint64_t rule_key(const struct fom_class *class, uint32_t attribute)
{
    return ((uint64_t) class->handle * CLASS_KINDS + class->kind) << HANDLE_BITS | attribute;
}

/* Descriptions are added after settings, and replace them. */
static void add_rule(struct priorities *priorities, uint64_t key, struct rule added)
{
    struct rule *rule = map_get(&priorities->rules, key);
    if (!rule) {
        rule = allocate_zeroed(1, sizeof *rule);
        map_put(&priorities->rules, key, rule);
    }
    if (rule->described)
        added.urgency = urgency_of_both(rule->urgency, added.urgency);
    *rule = added;
}

static void add_description(struct priorities *priorities, const struct description *description)
{
    struct rule rule = {{description->task.priority, description->task.deadline}, true};
    const struct traffic_class *traffic = &description->traffic;
    if (traffic->attributes.count == 0)
        add_rule(priorities, rule_key(traffic->class, 0), rule);
    vec_for_each (attribute, &traffic->attributes)
        add_rule(priorities, rule_key(traffic->class, *attribute), rule);
}

static void rebuild_rules(struct federation *federation)
{
    struct priorities *priorities = federation->priorities;
    clear_rules(priorities);
    vec_for_each (configured, &priorities->configured)
        add_rule(priorities, rule_key(configured->class, configured->attribute),
                 (struct rule){.urgency.priority = configured->priority});
    vec_for_each (description, &priorities->descriptions)
        add_description(priorities, description);
    map_for_each (rule, &priorities->rules, const struct rule)
        priorities->in_use |= rule->urgency.priority > 0;
    vec_for_each (federate, &federation->federates)
        priorities_welcome(*federate);
}

struct urgency priorities_urgency(const struct priorities *priorities, const struct fom_class *class,
                                  uint32_t attribute)
{
    for (; class; class = class->parent) {
        const struct rule *whole = map_get(&priorities->rules, rule_key(class, 0));
        const struct rule *own = attribute ? map_get(&priorities->rules, rule_key(class, attribute)) : NULL;
        if (own && whole && whole->described)
            return own->described ? urgency_of_both(own->urgency, whole->urgency) : whole->urgency;
        if (own || whole)
            return (own ? own : whole)->urgency;
    }
    return (struct urgency){0};
}

static void match_attribute(struct federation *federation, struct class_setting setting)
{
    const char *dot = strrchr(setting.name, '.');
    if (!dot)
        return;
    char *class_name = format_text("%.*s", (int)(dot - setting.name), setting.name);
    const struct fom_class *class = fom_class_named(federation->fom, OBJECT_CLASS, class_name);
    free(class_name);
    const struct fom_member *attribute = class ? fom_member_named(federation->fom, class, dot + 1) : NULL;
    if (attribute)
        vec_push(&federation->priorities->configured,
                 (struct configured_priority){class, attribute->handle, setting.value});
}

static bool match(struct federation *federation, struct class_setting setting)
{
    struct priorities *priorities = federation->priorities;
    uint32_t before = priorities->configured.count;
    for (int kind = 0; kind < CLASS_KINDS; kind++) {
        const struct fom_class *class = fom_class_named(federation->fom, (enum class_kind)kind, setting.name);
        if (class)
            vec_push(&priorities->configured, (struct configured_priority){class, 0, setting.value});
    }
    match_attribute(federation, setting);
    return priorities->configured.count > before;
}

void priorities_adopt_model(struct federation *federation)
{
    struct priorities *priorities = federation->priorities;
    bool is_first_look = priorities->configured.count + priorities->unmatched.count == 0;
    priorities->configured.count = priorities->unmatched.count = 0;
    struct class_setting setting;
    for (size_t cursor = 0; class_settings_next(&federation->settings.priorities, &cursor, &setting);) {
        if (match(federation, setting))
            continue;
        vec_push(&priorities->unmatched, setting.name);
        if (is_first_look)
            log_message(LOG_WARNING,
                        "priority.%s has no effect in \"%s\" until a FOM module brings a class or attribute of "
                        "exactly that name, with its superclasses",
                        setting.name, federation->name);
    }
    rebuild_rules(federation);
}

void priorities_welcome(struct federate *federate)
{
    federate->peer->use_lanes(federate->peer, federate->federation->priorities->in_use);
}

static bool overlap(const struct traffic_class *a, const struct traffic_class *b)
{
    if (a->class != b->class)
        return false;
    vec_for_each (attribute, &a->attributes)
        if (handle_set_has(&b->attributes, *attribute))
            return true;
    return a->attributes.count == 0 || b->attributes.count == 0;
}

static void merge_groups(struct task *tasks, size_t count, size_t from, size_t into)
{
    for (size_t i = 0; i < count; i++)
        if (tasks[i].group == from)
            tasks[i].group = into;
}

/* An attribute or an interaction class has one priority, so descriptions that overlap are ranked together. */
static struct verdict schedule(const struct federation *federation, description_vec *descriptions)
{
    struct task *tasks = allocate_zeroed(descriptions->count, sizeof *tasks);
    for (size_t i = 0; i < descriptions->count; i++) {
        tasks[i] = descriptions->items[i].task;
        tasks[i].group = i;
        for (size_t j = 0; j < i; j++)
            if (tasks[j].group != tasks[i].group &&
                overlap(&descriptions->items[i].traffic, &descriptions->items[j].traffic))
                merge_groups(tasks, i + 1, tasks[i].group, tasks[j].group);
    }
    struct verdict verdict = schedule_tasks(tasks, descriptions->count, federation->settings.scheduling);
    for (size_t i = 0; i < descriptions->count; i++)
        descriptions->items[i].task = tasks[i];
    free(tasks);
    return verdict;
}

struct description *priorities_find(const struct federate *federate, const struct traffic_class *traffic)
{
    vec_for_each (description, &federate->federation->priorities->descriptions)
        if (description->federate == federate->handle && description->traffic.class == traffic->class &&
            handle_set_equals(&description->traffic.attributes, &traffic->attributes))
            return description;
    return NULL;
}

bool priorities_describe(struct federate *federate, const struct description *description, struct overrun *overrun)
{
    description_vec *current = &federate->federation->priorities->descriptions, trial = {0};
    struct description *replaced = priorities_find(federate, &description->traffic);
    vec_for_each (other, current)
        if (other != replaced)
            vec_push(&trial, *other);
    vec_push(&trial, *description);
    overrun->verdict = schedule(federate->federation, &trial);
    if (overrun->verdict.outcome != SCHEDULABLE) {
        overrun->description = trial.items[overrun->verdict.task];
        vec_free(&trial);
        return false;
    }
    handle_set *attributes = &trial.items[trial.count - 1].traffic.attributes;
    *attributes = (handle_set){0};
    handle_set_add_all(attributes, &description->traffic.attributes);
    if (replaced)
        vec_free(&replaced->traffic.attributes);
    vec_free(current);
    *current = trial;
    rebuild_rules(federate->federation);
    return true;
}

void priorities_reschedule(struct federation *federation)
{
    schedule(federation, &federation->priorities->descriptions);
    rebuild_rules(federation);
}

/* Ends the descriptions that have been left without a federate. */
static void sweep(struct federation *federation)
{
    description_vec *descriptions = &federation->priorities->descriptions;
    uint32_t kept = 0;
    for (uint32_t i = 0; i < descriptions->count; i++) {
        struct description description = descriptions->items[i];
        if (description.federate != 0)
            descriptions->items[kept++] = description;
        else
            vec_free(&description.traffic.attributes);
    }
    if (kept == descriptions->count)
        return;
    descriptions->count = kept;
    priorities_reschedule(federation);
}

void priorities_withdraw(struct federation *federation, struct description *description)
{
    description->federate = 0;
    sweep(federation);
}

void priorities_drop(struct federate *federate)
{
    vec_for_each (description, &federate->federation->priorities->descriptions)
        if (description->federate == federate->handle)
            description->federate = 0;
    sweep(federate->federation);
    federate->peer->use_lanes(federate->peer, false);
}
