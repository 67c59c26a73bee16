/* A newer best-effort value takes the place of one that still waits in the lanes. */
#ifndef RTID_SESSION_REPLACEMENT_H
#define RTID_SESSION_REPLACEMENT_H

#include "rtid/session/lanes.h"

/* Succeeds if one entry has exactly these attributes, and nothing that they must follow has come since. Keeping its
 * turn, an attribute that changes often does not go to the back of the lane again and again. */
bool lanes_replace_in_place(struct lanes *lanes, const struct parcel *parcel, const struct constraints *constraints);

/* Takes out the expendable values of the attributes that are claimed, and adds to `constraints` whatever they were
 * waiting for. Returns how many there were. */
size_t lanes_withdraw_values(struct lanes *lanes, struct constraints *constraints);

/* Whether a reflection with these constraints would have to follow some entry. */
bool lanes_have_rivals(const struct lanes *lanes, const struct constraints *constraints);

#endif
