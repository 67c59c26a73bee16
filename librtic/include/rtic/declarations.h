/* Declaration management (clause 5), and subscription with regions (clause 9). */
#ifndef RTIC_DECLARATIONS_H
#define RTIC_DECLARATIONS_H

#include <rtic/status.h>

RTIC_BEGIN_DECLARATIONS

RTIC_API rtic_status rtic_publish_attributes(rtic_connection *connection, rtic_object_class object_class,
                                             const rtic_attribute *attributes, size_t attribute_count);
RTIC_API rtic_status rtic_unpublish_attributes(rtic_connection *connection, rtic_object_class object_class,
                                               const rtic_attribute *attributes, size_t attribute_count);
RTIC_API rtic_status rtic_unpublish_object_class(rtic_connection *connection, rtic_object_class object_class);

RTIC_API rtic_status rtic_publish_interaction_class(rtic_connection *connection,
                                                    rtic_interaction_class interaction_class);
RTIC_API rtic_status rtic_unpublish_interaction_class(rtic_connection *connection,
                                                      rtic_interaction_class interaction_class);

typedef struct rtic_subscribe_options {
    bool passive;               /* receive, but cause no relevance advisories at publishers */
    const rtic_region *regions; /* added to those already subscribed with; with none, the subscription has no bounds */
    size_t region_count;
    const char *update_rate; /* for attributes: one that the FOM names, to which best-effort updates are thinned */
} rtic_subscribe_options;

RTIC_API rtic_status rtic_subscribe_attributes_sized(rtic_connection *connection, rtic_object_class object_class,
                                                     const rtic_attribute *attributes, size_t attribute_count,
                                                     const rtic_subscribe_options *options, size_t options_size);
RTIC_API rtic_status rtic_subscribe_interaction_class_sized(rtic_connection *connection,
                                                            rtic_interaction_class interaction_class,
                                                            const rtic_subscribe_options *options, size_t options_size);

static inline rtic_status rtic_subscribe_attributes(rtic_connection *connection, rtic_object_class object_class,
                                                    const rtic_attribute *attributes, size_t attribute_count,
                                                    const rtic_subscribe_options *options)
{
    return rtic_subscribe_attributes_sized(connection, object_class, attributes, attribute_count, options,
                                           sizeof *options);
}

static inline rtic_status rtic_subscribe_interaction_class(rtic_connection *connection,
                                                           rtic_interaction_class interaction_class,
                                                           const rtic_subscribe_options *options)
{
    return rtic_subscribe_interaction_class_sized(connection, interaction_class, options, sizeof *options);
}

/* These end subscriptions that were made without regions. */
RTIC_API rtic_status rtic_unsubscribe_attributes(rtic_connection *connection, rtic_object_class object_class,
                                                 const rtic_attribute *attributes, size_t attribute_count);
RTIC_API rtic_status rtic_unsubscribe_object_class(rtic_connection *connection, rtic_object_class object_class);
RTIC_API rtic_status rtic_unsubscribe_interaction_class(rtic_connection *connection,
                                                        rtic_interaction_class interaction_class);

/* These take regions out of a subscription. */
RTIC_API rtic_status rtic_unsubscribe_attributes_with_regions(rtic_connection *connection,
                                                              rtic_object_class object_class,
                                                              const rtic_attribute *attributes, size_t attribute_count,
                                                              const rtic_region *regions, size_t region_count);
RTIC_API rtic_status rtic_unsubscribe_interaction_class_with_regions(rtic_connection *connection,
                                                                     rtic_interaction_class interaction_class,
                                                                     const rtic_region *regions, size_t region_count);

/* Interactions that are directed at an object of this class. */
RTIC_API rtic_status rtic_publish_directed_interactions(rtic_connection *connection, rtic_object_class object_class,
                                                        const rtic_interaction_class *interaction_classes,
                                                        size_t interaction_class_count);
RTIC_API rtic_status rtic_unpublish_directed_interactions(rtic_connection *connection, rtic_object_class object_class,
                                                          const rtic_interaction_class *interaction_classes,
                                                          size_t interaction_class_count);
RTIC_API rtic_status rtic_unpublish_all_directed_interactions(rtic_connection *connection,
                                                              rtic_object_class object_class);

/* For the objects of which the federate owns an attribute or, `universally`, for all that it knows. */
RTIC_API rtic_status rtic_subscribe_directed_interactions(rtic_connection *connection, rtic_object_class object_class,
                                                          const rtic_interaction_class *interaction_classes,
                                                          size_t interaction_class_count, bool universally);
RTIC_API rtic_status rtic_unsubscribe_directed_interactions(rtic_connection *connection, rtic_object_class object_class,
                                                            const rtic_interaction_class *interaction_classes,
                                                            size_t interaction_class_count);
RTIC_API rtic_status rtic_unsubscribe_all_directed_interactions(rtic_connection *connection,
                                                                rtic_object_class object_class);

RTIC_END_DECLARATIONS

#endif
