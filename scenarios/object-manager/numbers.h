/* Numbers as spreadsheets write them, with a decimal point or a decimal comma. */
#ifndef SCENARIOS_OBJECT_MANAGER_NUMBERS_H
#define SCENARIOS_OBJECT_MANAGER_NUMBERS_H

#include <stdbool.h>

/* The decimal mark that this number shows its writer to use, '.' or ','. It is 0 if there is no mark, or if it could
 * be either, as in 1,250. */
char number_decimal_mark(const char *text);

/* The other mark, a space or an apostrophe may group thousands. Fails unless all of `text` is a finite number. */
bool number_read(const char *text, char decimal_mark, double *value);

#endif
