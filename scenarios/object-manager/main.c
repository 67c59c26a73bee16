/* rtid-object-manager keeps the static objects of a federation's terrain; see docs/static-objects.md. */
#include <math.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

#include "scenarios/common/options.h"
#include "scenarios/object-manager/manager.h"

enum { EXIT_USAGE = 2 };

static struct charter charter = {.address = "127.0.0.1:15164", .dense = 1000};
static const char *table, *corners, *lookahead;
static int64_t share = 1, managers = 1;
static bool check, help, version;

static const struct option_row options[] = {
    {"table", "FILE", "the objects, in the columns name, kind, x, y and strength", .text = &table},
    {"federation", "NAME", "the federation to join, which must have a group map", .text = &charter.federation},
    {"rtid", "HOST:PORT", "where rtid listens", .text = &charter.address},
    {"wait", NULL, "wait for the federation to be created", .flag = &charter.waits},
    {"corners", "W,S,E,N", "the map's edges in the table's units, if those are not its dimensions'", .text = &corners},
    {"lookahead", "TIME", "keep logical time, and react this much later; otherwise react at once", .text = &lookahead},
    {"managers", "N", "how many divide the table among them", .whole = &managers, .least = 1, .most = MOST_MANAGERS},
    {"share", "N", "which of them this is", .whole = &share, .least = 1, .most = MOST_MANAGERS},
    {"dense", "N", "all of them share a cell with more objects than this", .whole = &charter.dense, .most = INT32_MAX},
    {"fom", "FILE", "use this copy of static_objects.xml instead of the built-in one", .text = &charter.fom_path},
    {"check", NULL, "only print the table as it is read", .flag = &check},
    {"version", NULL, "show the version", .flag = &version},
    {"help", NULL, "show this text", .flag = &help},
    {0},
};

PRINTF_LIKE(1) static _Noreturn void refuse(const char *format, ...)
{
    struct sentence reason;
    SENTENCE_FROM_ARGUMENTS(&reason, format);
    fprintf(stderr, PROGRAM_NAME ": %s\n", reason.text);
    exit(EXIT_USAGE);
}

/* Finite numbers with commas between them. */
static bool read_numbers(const char *text, double *const *values, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        char *end;
        *values[i] = strtod(text, &end);
        if (end == text || !isfinite(*values[i]) || *end != (i + 1 < count ? ',' : '\0'))
            return false;
        text = end + 1;
    }
    return true;
}

static void read_corners(void)
{
    rtic_point *from = &charter.south_west, *to = &charter.north_east;
    double *const edges[] = {&from->x, &from->y, &to->x, &to->y};
    if (!read_numbers(corners, edges, COUNT_OF(edges)) || from->x >= to->x || from->y >= to->y)
        refuse("--corners must be the west, south, east and north edges, such as 0,0,5000,4000, not \"%s\"", corners);
    charter.has_corners = true;
}

/* A whole one is kept as an integer, so that sums with integer times are exact. */
static void read_lookahead(void)
{
    double value;
    if (!read_numbers(lookahead, (double *[]){&value}, 1) || value <= 0)
        refuse("--lookahead must be a number above 0, not \"%s\"", lookahead);
    rtic_time exact = rtic_float_time(value), whole = rtic_integer_time(rtic_time_as_integer(exact));
    charter.lookahead = rtic_time_compare(exact, whole) == 0 ? whole : exact;
}

static void complete_charter(void)
{
    if (!table || (!charter.federation && !check))
        refuse("%s is needed; --help lists the options", table ? "--federation NAME" : "--table FILE");
    if (share > managers)
        refuse("--share must be at most --managers, which is %d", (int)managers);
    charter.share = (struct share){(uint32_t)share, (uint32_t)managers};
    if (corners)
        read_corners();
    if (lookahead)
        read_lookahead();
    struct text_problem problem;
    if (terrain_table_read(&charter.terrain, table, &problem))
        return;
    if (problem.line)
        refuse("%s:%u: %s", table, problem.line, problem.message);
    refuse("%s: %s", table, problem.message);
}

static void print_help(void)
{
    puts("Usage: " PROGRAM_NAME " --federation NAME --table FILE [OPTION...]\n\n"
         "Keeps the static objects of a federation's terrain. It applies damage and additions, publishes the\n"
         "changes, and sends a cell's objects to whoever asks for them. SIGTERM or SIGINT makes it resign.\n");
    options_print_help(options);
}

static void print_table(const struct terrain_table *terrain)
{
    puts("name\tkind\tx\ty\tstrength");
    for (size_t i = 0; i < terrain->count; i++) {
        const struct static_object *object = &terrain->objects[i];
        printf("%s\t%s\t%.15g\t%.15g\t%.15g\n", object->name, object->kind, object->position.x, object->position.y,
               object->strength);
    }
}

static void manage(void)
{
    setvbuf(stdout, NULL, _IOLBF, 0);
    signal(SIGPIPE, SIG_IGN); /* The objects must not be lost with the reader of a log. */
    struct manager manager = {.charter = charter};
    manager_join(&manager);
    manager_serve(&manager);
    manager_leave(&manager);
}

int main(int argc, char **argv)
{
    (void)argc;
    struct sentence problem = {0};
    if (!options_parse((const struct option_row *[]){options, NULL}, argv + 1, &problem))
        refuse("%s", problem.text);
    if (help) {
        print_help();
    } else if (version) {
        puts(PROGRAM_NAME " " PROJECT_VERSION);
    } else {
        complete_charter();
        if (check)
            print_table(&charter.terrain);
        else
            manage();
    }
    return EXIT_SUCCESS;
}
