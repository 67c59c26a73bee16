#include "scenarios/object-manager/numbers.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define DIGITS "0123456789"

enum { GROUP_SIZE = 3, LONGEST_NUMBER = 63 };

/* Whether the mark at `at` stands where one between thousands could. */
static bool groups_thousands(const char *text, const char *at)
{
    text += strspn(text, "+-");
    size_t leading = strspn(text, DIGITS);
    return leading >= 1 && leading <= GROUP_SIZE && *text != '0' && strspn(at + 1, DIGITS) == GROUP_SIZE &&
           !strpbrk(at, "eE");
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
    if (!*text || strlen(text) > LONGEST_NUMBER || text[strspn(text, DIGITS "+-.,eE")])
        return false;
    const char *fraction = strchrnul(text, decimal_mark);
    for (const char *at = text; *at; at++) {
        if (*at == decimal_mark)
            *end++ = '.';
        else if (*at != '.' && *at != ',')
            *end++ = *at;
        else if (at > fraction || !groups_thousands(text, at))
            return false;
    }
    *end = '\0';
    *value = strtod(plain, &end) + 0.0; /* The sum makes -0 into 0. */
    return !*end && isfinite(*value);
}
