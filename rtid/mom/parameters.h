/* Reading a management interaction that a federate has sent. */
#ifndef RTID_MOM_PARAMETERS_H
#define RTID_MOM_PARAMETERS_H

#include "rtid/federation/object.h"

struct request {
    struct federation *federation;
    const struct fom_class *class;
    byte_span values;
    bool is_of_2010;          /* its sender is, and numbers some enumerations differently */
    struct federate *subject; /* the one that its HLAfederate names */
    const char *fault;        /* the first, in scratch memory */
    bool parameter_is_at_fault;
};

/* These two return false. */
bool request_fail(struct request *request, const char *format, ...) __attribute__((format(printf, 2, 3)));
bool request_reject_parameter(struct request *request, const char *name, const char *expected);

bool has_parameter(const struct request *request, const char *name);

/* Each fails the request if the parameter is missing or malformed. Results are in scratch memory. A handle or a time
 * may come as the MIM has it, after its length, or bare, as the stock clients encode it. */
bool parameter_number(struct request *request, const char *name, uint32_t *number);
bool parameter_flag(struct request *request, const char *name, bool *flag);
bool parameter_handle(struct request *request, const char *name, uint32_t *handle);
bool parameter_handles(struct request *request, const char *name, handle_set *handles);
bool parameter_time(struct request *request, const char *name, uint64_t *bits);
bool parameter_bytes(struct request *request, const char *name, byte_span *bytes);
bool parameter_text(struct request *request, const char *name, const char **text);

#endif
