/* Building the messages of a save. They borrow from the federation. Private to this folder. */
#ifndef RTID_SAVE_WRITER_H
#define RTID_SAVE_WRITER_H

#include "rtid/federation/region.h"
#include "rtid/save/terms.h"

struct writer {
    const struct federation *federation;
    Saved__Federation *root;
    struct arena memory;
    struct map finished_objects, deleted_regions; /* those that have been written, by handle */
    struct map versions;                          /* Saved__Version of those with a log, by address */
    uint32_t last_version;
};

void *new_record(struct writer *writer, const ProtobufCMessageDescriptor *type);
/* Returns the `count` items, where there is room for one more. */
void *with_room(struct writer *writer, void *items, size_t count, size_t size);

#define NEW(writer, type) new_record(writer, &saved__##type##__descriptor)
/* These add to a repeated field, and give the new item. */
#define APPEND(writer, owner, field, value)                                                          \
    ((owner)->field = with_room(writer, (owner)->field, (owner)->n_##field, sizeof *(owner)->field), \
     (owner)->field[(owner)->n_##field++] = (value))
#define ADD(writer, owner, field, type) APPEND(writer, owner, field, NEW(writer, type))
/* Makes a handle_set the content of a repeated field. */
#define BORROW(owner, field, set) ((owner)->field = (set)->items, (void)((owner)->n_##field = (set)->count))

/* 0 for the default rate. */
uint32_t rate_handle(const struct writer *writer, const struct fom_update_rate *rate);

void write_federate(struct writer *writer, struct federate *federate);
void write_object(struct writer *writer, struct object *object);
void write_region(struct writer *writer, const struct region *region);
/* What only lives on in references is written when it is first named. */
uint32_t name_object(struct writer *writer, struct object *object);
uint32_t name_region(struct writer *writer, const struct region *region);
uint32_t name_version(struct writer *writer, const struct version *version);

/* Leaves out the values whose handle in `message->handles` is 0. */
Saved__Message *write_message(struct writer *writer, const struct message *message);
void write_held(struct writer *writer, Saved__Federate *saved, const struct federate *federate);
void write_log(struct writer *writer);
void write_postponed(struct writer *writer);

#endif
