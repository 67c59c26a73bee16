/* A model to merge modules into. */
#ifndef TESTS_FOM_SUPPORT_H
#define TESTS_FOM_SUPPORT_H

#include "rtid/fom/fom.h"
#include "tests/support/modules.h"
#include "tests/support/suite.h"
#include "tests/support/text.h"

extern struct fom *fom;
extern struct fom_error error;

void create_model(void);
void destroy_model(void);

/* A failed merge is checked to have changed nothing. */
bool merge_sources(const struct fom_source *sources, size_t count);
/* As "a.xml". */
bool merge_bytes(const void *data, size_t size, bool zipped);
/* As "a.xml", "b.xml" and so on. The texts end with NULL. */
bool merge_texts(const char *const *texts);
#define MERGE(...) merge_texts((const char *[]){__VA_ARGS__, NULL})
#define LOAD(...) ck_assert_msg(MERGE(__VA_ARGS__), "%s", error.message)

/* `place` starts the message. */
void assert_error(enum fom_fault fault, const char *place, const char *part);

/* These fail the test if the model has no such thing. */
const struct fom_class *class_named(enum class_kind kind, const char *name);
const struct fom_member *attribute_named(const char *class, const char *name);
const struct fom_dimension *dimension_named(const char *name);

/* All that the model holds, as text that the caller frees. */
char *describe_model(void);

struct zip_entry {
    const char *name, *text;
};

/* The caller frees the archive's data. */
struct fom_source zip_of(const struct zip_entry *entries, size_t count);

#endif
