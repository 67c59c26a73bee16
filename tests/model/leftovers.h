/* The one place where the model test looks inside rtid. */
#ifndef TESTS_MODEL_LEFTOVERS_H
#define TESTS_MODEL_LEFTOVERS_H

/* For when every federate is past every timestamp and change. Names something that rtid still keeps, or is NULL. */
const char *leftovers(void);

#endif
