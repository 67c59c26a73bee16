#include "scenarios/dogfight/picture.h"

#include <inttypes.h>
#include <stdlib.h>

#include "scenarios/common/basics.h"

enum { SIDE = 900, MARGIN = 20, CAPTION = 56, TRAIL_STEPS = 20 };

static const char *const colours[] = {[RED] = "#c62828", [BLUE] = "#1565c0"};

struct picture {
    FILE *file;
    const struct rules *rules;
    double scale; /* pixels to the metre */
};

static double x_of(const struct picture *picture, const struct tank *tank)
{
    return tank->east * picture->scale;
}

static double y_of(const struct picture *picture, const struct tank *tank)
{
    return SIDE - tank->north * picture->scale;
}

/* Takes each tank through the whole battle. */
static void draw_trails(const struct picture *picture, struct army *army)
{
    for (size_t i = 0; i < army->count; i++) {
        struct army alone = {.rules = army->rules, .tanks = &army->tanks[i], .count = 1};
        while (alone.time < picture->rules->steps - TRAIL_STEPS)
            army_step(&alone);
        fprintf(picture->file, "<path d=\"M%.1f %.1f", x_of(picture, alone.tanks), y_of(picture, alone.tanks));
        while (alone.time < picture->rules->steps) {
            army_step(&alone);
            fprintf(picture->file, " %.1f %.1f", x_of(picture, alone.tanks), y_of(picture, alone.tanks));
        }
        fputs("\" fill=\"none\" stroke-opacity=\".3\"/>\n", picture->file);
    }
}

static bool is_heard(const struct tank *tank, const struct army *armies)
{
    for (size_t federate = 0; federate < (size_t)armies->rules->federates; federate++)
        if (army_hears(&armies[federate], tank))
            return true;
    return false;
}

static void draw_tank(const struct picture *picture, const struct tank *tank, bool heard)
{
    double x = x_of(picture, tank), y = y_of(picture, tank), reach = (double)picture->rules->sensor * picture->scale;
    fprintf(picture->file,
            "<rect x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\" stroke=\"none\" fill-opacity=\".1\"/>"
            "<circle cx=\"%.1f\" cy=\"%.1f\" %s/>\n",
            x - reach, y - reach, 2 * reach, 2 * reach, x, y, heard ? "r=\"3\"" : "r=\"2\" fill=\"white\"");
}

static void begin_group(const struct picture *picture, size_t federate)
{
    const char *colour = colours[team_of(federate)];
    fprintf(picture->file, "<g fill=\"%s\" stroke=\"%s\">\n", colour, colour);
}

static void draw_armies(const struct picture *picture)
{
    size_t count = (size_t)picture->rules->federates;
    struct army *armies = allocate(count, sizeof *armies);
    for (size_t federate = 0; federate < count; federate++) {
        armies[federate] = army_of_federate(picture->rules, federate);
        begin_group(picture, federate);
        draw_trails(picture, &armies[federate]);
        fputs("</g>\n", picture->file);
    }
    for (size_t federate = 0; federate < count; federate++) {
        const struct army *army = &armies[federate];
        begin_group(picture, federate);
        for (size_t i = 0; i < army->count; i++)
            draw_tank(picture, &army->tanks[i], is_heard(&army->tanks[i], armies));
        fputs("</g>\n", picture->file);
    }
    for (size_t federate = 0; federate < count; federate++)
        army_free(&armies[federate]);
    free(armies);
}

void picture_draw(FILE *file, const struct rules *rules)
{
    fprintf(file,
            "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 %d %d\" font-family=\"sans-serif\">\n"
            "<rect width=\"100%%\" height=\"100%%\" fill=\"white\"/>\n",
            SIDE + 2 * MARGIN, SIDE + CAPTION + MARGIN);
    fprintf(file,
            "<text x=\"%d\" y=\"24\" font-size=\"17\">%" PRId64 " tanks on a %.15g km field after step %" PRId64
            ", seed %" PRId64 "</text>\n",
            MARGIN, rules->tanks, (double)rules->field / KM, rules->steps, rules->seed);
    fprintf(file,
            "<text x=\"%d\" y=\"44\" font-size=\"13\">Squares are sensors, and lines the last %" PRId64
            " steps. A tank is solid if its last report is due to another federate. North is up.</text>\n",
            MARGIN, rules->steps < TRAIL_STEPS ? rules->steps : TRAIL_STEPS);
    fprintf(file,
            "<svg x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\">\n"
            "<rect width=\"100%%\" height=\"100%%\" fill=\"none\" stroke=\"gray\" stroke-width=\"2\"/>\n",
            MARGIN, CAPTION, SIDE, SIDE);
    draw_armies(&(struct picture){file, rules, (double)SIDE / (double)rules->field});
    fputs("</svg>\n</svg>\n", file);
}
