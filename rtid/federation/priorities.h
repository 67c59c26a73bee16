/* How urgent each class of a federation's traffic is, by its settings and by its federates' descriptions. */
#ifndef RTID_FEDERATION_PRIORITIES_H
#define RTID_FEDERATION_PRIORITIES_H

#include "rtid/federation/federate.h"
#include "rtid/scheduling/schedule.h"

enum { MOST_DESCRIPTIONS = 1024 };

/* An interaction class, or an object class or some of its attributes. Subclasses are included. */
struct traffic_class {
    const struct fom_class *class;
    handle_set attributes; /* none stands for all */
};

struct description {
    struct traffic_class traffic;
    uint32_t federate;
    struct task task;
};

typedef VEC(struct description) description_vec;

/* A priority setting, for a class or an attribute that the FOM has. */
struct configured_priority {
    const struct fom_class *class;
    uint32_t attribute; /* or 0 */
    uint8_t priority;
};

struct priorities {
    description_vec descriptions;
    VEC(struct configured_priority) configured;
    VEC(const char *) unmatched; /* the names of the other settings */
    struct map rules;            /* what those come to, by class and attribute */
    bool in_use;                 /* something is more urgent than the default, so every federate has lanes */
};

/* Why a description was refused. */
struct overrun {
    struct verdict verdict;
    struct description description; /* the one that fails, as it would have been scheduled */
};

struct priorities *priorities_create(void);
void priorities_destroy(struct priorities *priorities);
/* Follows the federation's creation, and each merge of more modules. */
void priorities_adopt_model(struct federation *federation);

void priorities_welcome(struct federate *federate);
/* Hands over what waits in its lanes, and ends its descriptions. */
void priorities_drop(struct federate *federate);

/* Copies the description, which replaces the federate's earlier one of the same traffic. On failure nothing changes. */
bool priorities_describe(struct federate *federate, const struct description *description, struct overrun *overrun);
/* NULL if the federate has not described exactly this traffic. */
struct description *priorities_find(const struct federate *federate, const struct traffic_class *traffic);
/* Follows a change of the list of descriptions, and gives each federate lanes if they are needed. */
void priorities_reschedule(struct federation *federation);
void priorities_withdraw(struct federation *federation, struct description *description);

/* Of an attribute, or of an interaction if `attribute` is 0. */
struct urgency priorities_urgency(const struct priorities *priorities, const struct fom_class *class,
                                  uint32_t attribute);

/* The higher priority and the shorter deadline. */
static inline struct urgency urgency_of_both(struct urgency a, struct urgency b)
{
    bool a_is_sooner = b.deadline == 0 || (a.deadline != 0 && a.deadline < b.deadline);
    return (struct urgency){a.priority > b.priority ? a.priority : b.priority, a_is_sooner ? a.deadline : b.deadline};
}

#endif
