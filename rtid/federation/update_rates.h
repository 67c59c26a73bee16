/* Update rate reduction. A rate of NULL is the default one, which reduces nothing. */
#ifndef RTID_FEDERATION_UPDATE_RATES_H
#define RTID_FEDERATION_UPDATE_RATES_H

#include "rtid/federation/message.h"

/* Takes out of the federation's `audience` the values that come too soon for their subscribers. */
void update_rates_thin(struct federation *federation, const struct message *message);

const struct fom_update_rate *update_rate_subscribed(const struct federate *federate, const struct knowledge *knowledge,
                                                     uint32_t attribute);
/* The highest among the active subscribers, which is as fast as the owner need send. */
const struct fom_update_rate *update_rate_wanted(const struct federation *federation, const struct object *object,
                                                 uint32_t attribute);

#endif
