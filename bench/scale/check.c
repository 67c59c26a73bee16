#include "bench/scale/check.h"

#include <stdlib.h>
#include <string.h>

/* A keeper's subscription regions, in order of their left edges within each horizontal band that they reach. */
struct bands {
    size_t count;
    struct band {
        struct box *boxes;
        size_t count;
        uint32_t widest;
    } * items;
};

void sightings_add(struct sightings *sightings, struct sighting sighting)
{
    sightings->items = make_room(sightings->items, sightings->count, &sightings->room, sizeof sighting);
    sightings->items[sightings->count++] = sighting;
}

static struct band *band_at(const struct bands *bands, uint32_t y)
{
    return &bands->items[(uint64_t)y * bands->count / SIDE];
}

static int by_left_edge(const void *a, const void *b)
{
    return (int)((const struct box *)a)->lower[0] - (int)((const struct box *)b)->lower[0];
}

/* A band that has no array yet only counts. */
static void deal(struct bands *bands, const struct box *boxes, size_t count)
{
    for (const struct box *box = boxes; box < boxes + count; box++) {
        uint32_t width = box->upper[0] - box->lower[0];
        for (struct band *band = band_at(bands, box->lower[1]); band <= band_at(bands, box->upper[1] - 1); band++) {
            if (band->boxes)
                band->boxes[band->count] = *box;
            band->count++;
            band->widest = width > band->widest ? width : band->widest;
        }
    }
}

static struct bands index_subscriptions(const struct swarm *own, size_t band_count)
{
    struct box *boxes = allocate(own->count, sizeof *boxes);
    for (size_t i = 0; i < own->count; i++)
        boxes[i] = region_of(&own->movers[i], SUBSCRIPTION_REGION);
    qsort(boxes, own->count, sizeof *boxes, by_left_edge);
    struct bands bands = {band_count, allocate(band_count, sizeof *bands.items)};
    deal(&bands, boxes, own->count);
    for (size_t i = 0; i < band_count; i++)
        bands.items[i] = (struct band){.boxes = allocate(bands.items[i].count, sizeof *boxes)};
    deal(&bands, boxes, own->count);
    free(boxes);
    return bands;
}

static void bands_free(struct bands *bands)
{
    for (size_t i = 0; i < bands->count; i++)
        free(bands->items[i].boxes);
    free(bands->items);
}

static size_t count_starting_before(const struct band *band, uint32_t x)
{
    size_t low = 0, high = band->count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (band->boxes[middle].lower[0] < x)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static bool is_wanted(const struct bands *bands, struct box update)
{
    for (struct band *band = band_at(bands, update.lower[1]); band <= band_at(bands, update.upper[1] - 1); band++) {
        for (size_t i = count_starting_before(band, update.upper[0]); i-- > 0;) {
            const struct box *box = &band->boxes[i];
            if (box->lower[0] + band->widest <= update.lower[0])
                break;
            if (box->upper[0] > update.lower[0] && box->lower[1] < update.upper[1] && box->upper[1] > update.lower[1])
                return true;
        }
    }
    return false;
}

/* Equal timestamps come by sender's name and then in the sender's order, which here is that of the numbers. */
static struct sightings replay(const struct population *population, size_t keeper, int64_t steps)
{
    struct sightings due = {0};
    struct swarm everyone = swarm_of_everyone(population), own = swarm_of_keeper(population, keeper);
    for (int32_t step = 1; step <= steps; step++) {
        swarm_step(&everyone);
        swarm_step(&own);
        struct bands bands = index_subscriptions(&own, (size_t)spacings_per_side(population));
        for (size_t i = 0; i < everyone.count; i++) {
            const struct mover *mover = &everyone.movers[i];
            if ((i < own.first || i >= own.first + own.count) && is_wanted(&bands, region_of(mover, UPDATE_REGION)))
                sightings_add(&due, (struct sighting){step, step, (int32_t)i, {mover->place[0], mover->place[1]}});
        }
        bands_free(&bands);
    }
    free(everyone.movers);
    free(own.movers);
    return due;
}

static void describe(struct sentence *fault, const char *before, const struct sightings *sightings, size_t i)
{
    sentence_add(fault, "%s", before);
    if (i == sightings->count) {
        sentence_add(fault, "nothing more");
        return;
    }
    const struct sighting *it = &sightings->items[i];
    sentence_add(fault, "object %d at (%d, %d) for time %d in step %d", it->number, it->place[0], it->place[1],
                 it->time, it->step);
}

bool check_sightings(const struct population *population, size_t keeper, int64_t steps, const struct sightings *seen,
                     struct sentence *fault)
{
    struct sightings due = replay(population, keeper, steps);
    size_t i = 0;
    while (i < due.count && i < seen->count && memcmp(&due.items[i], &seen->items[i], sizeof *due.items) == 0)
        i++;
    bool right = i == due.count && i == seen->count;
    if (!right) {
        describe(fault, "expected ", &due, i);
        describe(fault, ", but got ", seen, i);
    }
    free(due.items);
    return right;
}
