/* Draws the end of a battle as SVG, from the same paths that the referee replays. */
#ifndef SCENARIOS_DOGFIGHT_PICTURE_H
#define SCENARIOS_DOGFIGHT_PICTURE_H

#include <stdio.h>

#include "scenarios/dogfight/battle.h"

void picture_draw(FILE *file, const struct rules *rules);

#endif
