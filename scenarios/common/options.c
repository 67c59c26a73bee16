#include "scenarios/common/options.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

enum { THOUSANDTH_PLACES = 3, HELP_COLUMN = 22 };

static int64_t *number_of(const struct option_row *row)
{
    return row->whole ? row->whole : row->thousandths;
}

static bool append_digit(int64_t *number, int digit)
{
    return !__builtin_mul_overflow(*number, 10, number) && !__builtin_add_overflow(*number, digit, number);
}

/* Reads digits with up to `places` decimals, and scales them to a whole number. */
static bool read_number(const char *text, int places, int64_t *number)
{
    *number = 0;
    bool after_point = false, has_digit = false;
    for (; *text; text++) {
        if (*text == '.' && places > 0 && !after_point) {
            after_point = true;
            continue;
        }
        if (!isdigit((unsigned char)*text) || (after_point && places-- == 0) || !append_digit(number, *text - '0'))
            return false;
        has_digit = true;
    }
    while (places-- > 0)
        if (!append_digit(number, 0))
            return false;
    return has_digit;
}

static void add_number(struct sentence *sentence, const struct option_row *row, int64_t number)
{
    if (row->whole)
        sentence_add(sentence, "%" PRId64, number);
    else
        sentence_add(sentence, "%.15g", (double)number / 1000);
}

static void add_choices(struct sentence *sentence, const char *const *choices)
{
    for (size_t i = 0; choices[i]; i++)
        sentence_add(sentence, "%s%s", i == 0 ? "" : choices[i + 1] ? ", " : " or ", choices[i]);
}

static bool set_number(const struct option_row *row, const char *value, struct sentence *problem)
{
    int64_t number;
    if (read_number(value, row->whole ? 0 : THOUSANDTH_PLACES, &number) && number >= row->least &&
        number <= row->most) {
        *number_of(row) = number;
        return true;
    }
    sentence_add(problem, "--%s must be a %snumber from ", row->name, row->whole ? "whole " : "");
    add_number(problem, row, row->least);
    sentence_add(problem, " to ");
    add_number(problem, row, row->most);
    sentence_add(problem, "%s, not \"%s\"", row->whole ? "" : " with at most three digits after the point", value);
    return false;
}

static bool set_text(const struct option_row *row, const char *value, struct sentence *problem)
{
    *row->text = value;
    if (!row->choices)
        return true;
    for (const char *const *choice = row->choices; *choice; choice++)
        if (strcmp(*choice, value) == 0)
            return true;
    sentence_add(problem, "--%s must be ", row->name);
    add_choices(problem, row->choices);
    sentence_add(problem, ", not \"%s\"", value);
    return false;
}

static bool set_value(const struct option_row *row, const char *value, struct sentence *problem)
{
    if (row->flag) {
        *row->flag = true;
        if (value)
            sentence_add(problem, "--%s takes no value", row->name);
        return !value;
    }
    if (!value || !*value) {
        sentence_add(problem, "--%s needs a value: --%s %s", row->name, row->name, row->placeholder);
        return false;
    }
    return row->text ? set_text(row, value, problem) : set_number(row, value, problem);
}

static bool is_option(const char *argument)
{
    return strncmp(argument, "--", 2) == 0;
}

static const struct option_row *find_row(const struct option_row *const *tables, const char *name)
{
    size_t length = strcspn(name, "=");
    for (; *tables; tables++)
        for (const struct option_row *row = *tables; row->name; row++)
            if (strlen(row->name) == length && strncmp(row->name, name, length) == 0)
                return row;
    return NULL;
}

bool options_parse(const struct option_row *const *tables, char *const *arguments, struct sentence *problem)
{
    while (*arguments) {
        const char *argument = *arguments++;
        const struct option_row *row = is_option(argument) ? find_row(tables, argument + 2) : NULL;
        if (!row) {
            sentence_add(problem, "there is no option \"%s\"; --help lists them", argument);
            return false;
        }
        const char *value = strchr(argument, '=');
        if (value)
            value++;
        else if (!row->flag && *arguments && !is_option(*arguments))
            value = *arguments++;
        if (!set_value(row, value, problem))
            return false;
    }
    return true;
}

static bool has_value(const struct option_row *row)
{
    return row->flag || (row->text ? *row->text != NULL : *number_of(row) >= row->least);
}

void options_print_help(const struct option_row *table)
{
    for (const struct option_row *row = table; row->name; row++) {
        struct sentence usage = {0}, help = {0};
        sentence_add(&usage, "--%s %s", row->name, row->flag ? "" : row->placeholder);
        sentence_add(&help, "%s", row->help);
        if (row->choices) {
            sentence_add(&help, ": ");
            add_choices(&help, row->choices);
        }
        if (!row->flag && has_value(row)) {
            sentence_add(&help, " (default %s", row->text ? *row->text : "");
            if (!row->text)
                add_number(&help, row, *number_of(row));
            sentence_add(&help, ")");
        }
        printf("  %-*s %s\n", HELP_COLUMN, usage.text, help.text);
    }
}

static json_t *value_as_json(const struct option_row *row)
{
    if (row->flag)
        return json_boolean(*row->flag);
    if (row->text)
        return json_from_text(*row->text);
    return row->whole ? json_integer(*row->whole) : json_real((double)*row->thousandths / 1000);
}

json_t *options_as_json(const struct option_row *table, bool agreed_only)
{
    json_t *values = json_object();
    for (const struct option_row *row = table; row->name; row++)
        if (has_value(row) && !(agreed_only && row->may_differ))
            json_object_set_new(values, row->name, value_as_json(row));
    return values;
}
