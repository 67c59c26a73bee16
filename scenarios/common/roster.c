#include "scenarios/common/roster.h"

#include <stdlib.h>

enum { JSON_FORM = JSON_ENCODE_ANY | JSON_COMPACT | JSON_REAL_PRECISION(15) };

static size_t member_count(const struct roster *roster)
{
    return roster->self->plan->federate_count;
}

void roster_enter(struct roster *roster, struct federate *self, json_t *options)
{
    *roster = (struct roster){.self = self, .options = options};
    for (size_t i = 0; i < member_count(roster); i++)
        roster->members[i].offers = json_array();
    roster->member_class = federate_object_class(self, "Member");
    roster->note_class = federate_interaction_class(self, "Note");
    roster->note_text = federate_parameter(self, roster->note_class, "text");
    rtic_attribute presence = federate_attribute(self, roster->member_class, "presence");

    /* Registering comes last: whoever discovers this member can then be heard by it. */
    must(self, rtic_publish_interaction_class(self->rti, roster->note_class));
    must(self, rtic_subscribe_interaction_class(self->rti, roster->note_class, NULL));
    must(self, rtic_publish_attributes(self->rti, roster->member_class, &presence, 1));
    must(self, rtic_subscribe_attributes(self->rti, roster->member_class, &presence, 1, NULL));
    struct member *own = &roster->members[self->index];
    own->federate = rtic_joined_federate(self->rti);
    must(self, rtic_register_object(self->rti, roster->member_class, NULL, &own->object));
}

void roster_free(struct roster *roster)
{
    for (size_t i = 0; i < member_count(roster); i++)
        json_decref(roster->members[i].offers);
    json_decref(roster->options);
}

static void send_note(struct roster *roster, json_t *note)
{
    json_object_set_new(note, "from", json_integer((json_int_t)roster->self->index));
    size_t size = json_dumpb(note, NULL, 0, JSON_FORM);
    char *text = allocate(size, 1);
    json_dumpb(note, text, size, JSON_FORM);
    json_decref(note);
    rtic_parameter_value value = {roster->note_text, {text, size}};
    rtic_status status = rtic_send_interaction(roster->self->rti, roster->note_class, &value, 1, NULL);
    free(text);
    must(roster->self, status);
}

bool roster_take_discovery(struct roster *roster, const rtic_discovery *event)
{
    if (event->object_class.id != roster->member_class.id)
        return false;
    const struct federate *self = roster->self;
    send_note(roster, json_pack("{ss sI sO}", "name", self->plan->names[self->index], "object",
                                (json_int_t)roster->members[self->index].object.id, "options", roster->options));
    return true;
}

static void add_option(struct sentence *sentence, const char *name, const json_t *value)
{
    char *text = value ? json_dumps(value, JSON_FORM) : NULL;
    if (text)
        sentence_add(sentence, "--%s %s", name, text);
    else
        sentence_add(sentence, "no --%s", name);
    free(text);
}

static void describe_disagreement(struct roster *roster, const char *other, json_t *theirs)
{
    struct sentence *sentence = &roster->disagreement;
    sentence_add(sentence, "all federates need the same options");
    json_t *either = json_copy(roster->options);
    json_object_update(either, theirs);
    for (void *at = json_object_iter(either); at; at = json_object_iter_next(either, at)) {
        const char *name = json_object_iter_key(at);
        if (json_equal(json_object_get(roster->options, name), json_object_get(theirs, name)))
            continue;
        sentence_add(sentence, "; this one has ");
        add_option(sentence, name, json_object_get(roster->options, name));
        sentence_add(sentence, " but %s has ", other);
        add_option(sentence, name, json_object_get(theirs, name));
    }
    json_decref(either);
}

static void read_note(struct roster *roster, json_t *note, rtic_federate sender)
{
    json_t *options = json_object_get(note, "options");
    const char *name = json_string_value(json_object_get(note, "name"));
    if (name && !json_equal(options, roster->options)) {
        if (!*roster->disagreement.text)
            describe_disagreement(roster, name, options);
        return;
    }
    size_t from = (size_t)json_count(note, "from");
    if (from >= member_count(roster))
        return;
    struct member *member = &roster->members[from];
    if (name) {
        member->federate = sender;
        member->object.id = (uint32_t)json_count(note, "object");
    } else {
        json_array_append(member->offers, json_object_get(note, "offer"));
    }
}

bool roster_take_interaction(struct roster *roster, const rtic_interaction *event)
{
    if (event->interaction_class.id != roster->note_class.id)
        return false;
    for (size_t i = 0; i < event->value_count; i++) {
        json_t *note = json_loadb(event->values[i].value.data, event->values[i].value.size, 0, NULL);
        read_note(roster, note, event->producer);
        json_decref(note);
    }
    return true;
}

bool roster_take_removal(struct roster *roster, const rtic_removal *event)
{
    for (size_t i = 0; i < member_count(roster); i++) {
        if (roster->members[i].object.id == event->object.id) {
            if (!roster->departed)
                roster->departed = roster->self->plan->names[i];
            return true;
        }
    }
    return false;
}

static bool list_members(const struct roster *roster, bool (*is_missing)(const struct member *), struct sentence *names)
{
    *names = (struct sentence){0};
    for (size_t i = 0; i < member_count(roster); i++)
        if (is_missing(&roster->members[i]))
            sentence_add(names, "%s%s", *names->text ? ", " : "", roster->self->plan->names[i]);
    return *names->text != '\0';
}

static bool is_absent(const struct member *member)
{
    return member->federate.id == 0;
}

static bool is_silent(const struct member *member)
{
    return json_array_size(member->offers) == 0;
}

bool roster_list_absent(const struct roster *roster, struct sentence *names)
{
    return list_members(roster, is_absent, names);
}

bool roster_list_silent(const struct roster *roster, struct sentence *names)
{
    return list_members(roster, is_silent, names);
}

void roster_offer(struct roster *roster, json_t *value)
{
    send_note(roster, json_pack("{sO}", "offer", value));
    json_array_append_new(roster->members[roster->self->index].offers, value);
}

json_t *roster_take_offers(struct roster *roster)
{
    json_t *offers = json_array();
    for (size_t i = 0; i < member_count(roster); i++) {
        json_array_append(offers, json_array_get(roster->members[i].offers, 0));
        json_array_remove(roster->members[i].offers, 0);
    }
    return offers;
}
