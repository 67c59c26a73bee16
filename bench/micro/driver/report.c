/* The table of medians, spreads and ratios. */
#include "bench/micro/driver/report.h"

#include <inttypes.h>
#include <math.h>

static const char *unit_of(const struct row *row, enum figure figure)
{
    if (figure != RATE)
        return figure == P50 ? "p50 us" : "p99 us";
    enum workload workload = row->shape->workload;
    return workload == TIMESTEP || workload == RING ? "steps/s" : workload == FANOUT ? "deliveries/s" : "updates/s";
}

static double ratio_to(const struct row *row, enum contender other, enum figure figure)
{
    return summarize(row, RTID, figure).median / summarize(row, other, figure).median;
}

static void print_cell(int width, int decimals, double value)
{
    if (isnan(value))
        printf("%*s", width, "-");
    else
        printf("%*.*f", width, decimals, value);
}

static void print_line(const struct row *row, enum figure figure, enum contender columns)
{
    printf("%-13s%8" PRId64 "  %-12s", row->shape->name, row->bytes, unit_of(row, figure));
    for (enum contender contender = 0; contender < columns; contender++) {
        struct summary summary = summarize(row, contender, figure);
        print_cell(11, summary.median < 1000 ? 1 : 0, summary.median);
        if (isnan(summary.median))
            printf("%6s", "");
        else
            printf(" %4.0f%%", 100 * (summary.most - summary.least) / summary.median);
    }
    for (enum contender other = FLOOR; other < columns; other++)
        print_cell(11, 3, ratio_to(row, other, figure));
    print_cell(9, 1, row->peak_mib);
    putchar('\n');
}

static json_t *series_as_json(const struct row *row, enum contender contender, enum figure figure)
{
    const struct series *series = &row->series[contender];
    struct summary summary = summarize(row, contender, figure);
    json_t *samples = json_array();
    for (size_t round = 0; round < series->rounds; round++)
        json_array_append_new(samples, json_real(series->samples[figure][round]));
    return json_pack("{sf sf sf sI so}", "median", summary.median, "least", summary.least, "most", summary.most,
                     "count", (json_int_t)series->count, "samples", samples);
}

static json_t *line_as_json(const struct row *row, enum figure figure)
{
    static const char *const ratio_names[CONTENDERS] = {[FLOOR] = "ratio_to_floor", [PEER] = "ratio_to_peer"};
    json_t *line = json_pack("{ss si sI ss}", "workload", row->shape->name, "federates", row->shape->federates, "bytes",
                             (json_int_t)row->bytes, "figure", figure_names[figure]);
    for (enum contender contender = 0; contender < CONTENDERS; contender++) {
        if (!row->series[contender].takes_part)
            continue;
        json_object_set_new(line, contender_names[contender], series_as_json(row, contender, figure));
        if (contender != RTID)
            json_object_set_new(line, ratio_names[contender], json_real(ratio_to(row, contender, figure)));
    }
    if (!isnan(row->peak_mib))
        json_object_set_new(line, "rtid_peak_mib", json_real(row->peak_mib));
    return line;
}

json_t *report_rows(const struct results *results)
{
    json_t *lines = json_array();
    if (results->row_count == 0)
        return lines;
    enum contender columns = results->has_peer ? CONTENDERS : PEER;
    puts("\nMedians, each with its spread: the most less the least, over the median. MiB is rtid's peak memory.\n");
    printf("%-13s%8s  %-12s", "workload", "bytes", "figure");
    for (enum contender contender = 0; contender < columns; contender++)
        printf("%11s%6s", contender_names[contender], "");
    printf("%11s%s%9s\n", "rtid/floor", results->has_peer ? "  rtid/peer" : "", "MiB");
    for (const struct row *row = results->rows; row < results->rows + results->row_count; row++) {
        for (enum figure figure = 0; figure < FIGURES; figure++) {
            if (isnan(summarize(row, RTID, figure).median))
                continue;
            print_line(row, figure, columns);
            json_array_append_new(lines, line_as_json(row, figure));
        }
    }
    return lines;
}
