/* What the monitor shows, as JSON. docs/monitoring.md describes it. None of it takes time in proportion to the number
 * of objects or regions. The caller releases each result. */
#ifndef RTID_MONITOR_STATUS_H
#define RTID_MONITOR_STATUS_H

#include <stdio.h>

#include <jansson.h>

#include "rtid/session/session.h"

json_t *status_of(const struct sessions *all);
/* A sample of the regions that have one of these two dimensions, or both. */
json_t *status_of_regions(const struct federation *federation, const struct fom_dimension *x,
                          const struct fom_dimension *y);

/* These show a result of status_of(): to Prometheus, and to a person. The second takes any JSON. */
void status_write_metrics(const json_t *status, FILE *out);
void status_write_table(const json_t *status, FILE *out);

/* For all of these. Declares `item`, each element of the object's array. */
#define json_for_each_in(item, object, key)                                   \
    for (size_t item##_at = 0, item##_once = 1; item##_once; item##_once = 0) \
        for (const json_t *item; ((item) = json_array_get(json_object_get(object, key), item##_at++));)

/* NULL unless it is a string. */
static inline const char *json_text_at(const json_t *object, const char *key)
{
    return json_string_value(json_object_get(object, key));
}

#endif
