/* The status as `rtid status` prints it. */
#include <string.h>

#include "rtid/monitor/status.h"

static const struct {
    const char *title, *key;
} columns[] = {
    {"FEDERATE", "name"},   {"TIME", "time"},           {"LOOKAHEAD", "lookahead"}, {"BOUND", "bound"},
    {"REQUEST", "request"}, {"TO", "requested_time"},   {"WAITS FOR", "waits_for"}, {"QUEUED", "queued_messages"},
    {"HELD", "held_bytes"}, {"UNREAD", "unread_bytes"}, {"CONDITION", "condition"},
};

enum { COLUMNS = COUNT_OF(columns), LONGEST_CELL = 120, GAP = 2 };

struct cell {
    char text[LONGEST_CELL * TEXT_ESCAPE_SIZE + 1];
};

/* Safe for a terminal. */
static struct cell cell_of(const json_t *value)
{
    char plain[LONGEST_CELL + 1] = "-";
    if (json_is_string(value))
        snprintf(plain, sizeof plain, "%s", json_string_value(value));
    else if (json_is_number(value))
        snprintf(plain, sizeof plain, "%.0f", json_number_value(value));
    struct cell cell;
    text_escape(cell.text, plain);
    return cell;
}

#define CELL(object, key) (cell_of(json_object_get(object, key)).text)

static int width_of(const char *text)
{
    enum { TOP_BITS = 0xc0, CONTINUATION = 0x80 };
    int width = 0;
    for (; *text; text++)
        width += ((uint8_t)*text & TOP_BITS) != CONTINUATION;
    return width;
}

/* A NULL federate stands for the titles. */
static void write_row(FILE *out, const json_t *federate, const int *widths)
{
    for (size_t i = 0, padding = GAP; i < COLUMNS; i++) {
        struct cell cell = cell_of(json_object_get(federate, columns[i].key));
        const char *text = federate ? cell.text : columns[i].title;
        fprintf(out, "%*s%s", (int)padding, "", text);
        padding = GAP + (size_t)(widths[i] - width_of(text));
    }
    fputc('\n', out);
}

static void write_federates(FILE *out, const json_t *federation)
{
    int widths[COLUMNS];
    for (size_t i = 0; i < COLUMNS; i++) {
        widths[i] = width_of(columns[i].title);
        json_for_each_in (federate, federation, "federates") {
            int width = width_of(CELL(federate, columns[i].key));
            widths[i] = width > widths[i] ? width : widths[i];
        }
    }
    write_row(out, NULL, widths);
    json_for_each_in (federate, federation, "federates")
        write_row(out, federate, widths);
}

static void write_holder(FILE *out, const json_t *federation)
{
    const json_t *name = NULL;
    json_for_each_in (federate, federation, "federates")
        if (json_text_at(federate, "waits_for"))
            name = json_object_get(federate, "waits_for");
    json_for_each_in (federate, federation, "federates")
        if (name && json_equal(name, json_object_get(federate, "name")))
            fprintf(out, "  Time is held at %s by \"%s\", which %s.\n", CELL(federate, "bound"), CELL(federate, "name"),
                    CELL(federate, "condition"));
}

static void write_points(FILE *out, const json_t *federation)
{
    json_for_each_in (point, federation, "synchronization_points") {
        fprintf(out, "  The point \"%s\" waits for %s of %s:", CELL(point, "label"), CELL(point, "missing_count"),
                CELL(point, "members"));
        json_for_each_in (name, point, "missing")
            fprintf(out, " \"%s\"", cell_of(name).text);
        fputc('\n', out);
    }
}

void status_write_table(const json_t *status, FILE *out)
{
    fprintf(out, "rtid %s: %s sessions, %zu federations\n", CELL(status, "version"), CELL(status, "sessions"),
            json_array_size(json_object_get(status, "federations")));
    json_for_each_in (federation, status, "federations") {
        const json_t *counters = json_object_get(federation, "counters");
        fprintf(out, "\n\"%s\" is %s: %s objects, %s regions, %s bytes queued; %s sent and %s delivered a second\n",
                CELL(federation, "name"), CELL(federation, "phase"), CELL(federation, "objects"),
                CELL(federation, "regions"), CELL(federation, "queued_bytes"), CELL(federation, "sent_per_second"),
                CELL(federation, "delivered_per_second"));
        write_holder(out, federation);
        write_points(out, federation);
        write_federates(out, federation);
        fprintf(out, "  DDM by %s: %s groups, %s comparisons, %s irrelevant candidates, %s control messages\n",
                CELL(federation, "ddm_scheme"), CELL(counters, "groups"), CELL(counters, "comparisons"),
                CELL(counters, "irrelevant_candidates"), CELL(counters, "control_messages"));
    }
}
