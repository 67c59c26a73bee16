#include "scenarios/object-manager/numbers.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define DIGITS "0123456789"

enum { GROUP_SIZE = 3, LONGEST_NUMBER = 63 };

/* The bytes at `at` that could stand between thousands; 0 if they could not. */
static size_t grouping_size(const char *at)
{
    static const char *const marks[] = {".", ",", " ", "'", "\u00a0", "\u202f", "\u2019", NULL};
    for (const char *const *mark = marks; *mark; mark++)
        if (strncmp(at, *mark, strlen(*mark)) == 0 && strspn(at + strlen(*mark), DIGITS) == GROUP_SIZE)
            return strlen(*mark);
    return 0;
}

static bool may_have_groups(const char *text)
{
    text += strspn(text, "+-");
    size_t leading = strspn(text, DIGITS);
    return leading >= 1 && leading <= GROUP_SIZE && *text != '0' && !strpbrk(text, "eE");
}

char number_decimal_mark(const char *text)
{
    double value;
    bool with_point = number_read(text, '.', &value), with_comma = number_read(text, ',', &value);
    if (with_point == with_comma)
        return 0;
    return with_point ? '.' : ',';
}

bool number_read(const char *text, char decimal_mark, double *value)
{
    char plain[LONGEST_NUMBER + 1], *end = plain;
    if (!*text || strlen(text) > LONGEST_NUMBER)
        return false;
    const char *fraction = strchrnul(text, decimal_mark);
    for (const char *at = text; *at; at++) {
        if (*at == decimal_mark)
            *end++ = '.';
        else if (strchr(DIGITS "+-eE", *at))
            *end++ = *at;
        else if (at < fraction && may_have_groups(text) && grouping_size(at) > 0)
            at += grouping_size(at) - 1;
        else
            return false;
    }
    *end = '\0';
    *value = strtod(plain, &end) + 0.0; /* The sum makes -0 into 0. */
    return !*end && isfinite(*value);
}
