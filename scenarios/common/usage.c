#include "scenarios/common/usage.h"

#include <dirent.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "scenarios/common/basics.h"

double usage_processor_seconds(pid_t pid)
{
    clockid_t clock;
    struct timespec used;
    if (clock_getcpuclockid(pid, &clock) != 0 || clock_gettime(clock, &used) != 0)
        return NAN;
    return (double)used.tv_sec + (double)used.tv_nsec / 1e9;
}

static double read_kib(pid_t pid, const char *file_name, const char *label)
{
    struct sentence path = {0}, line;
    sentence_add(&path, "/proc/%d/%s", (int)pid, file_name);
    double kib = NAN;
    FILE *file = fopen(path.text, "r");
    if (!file)
        return kib;
    while (isnan(kib) && fgets(line.text, sizeof line.text, file))
        if (strncmp(line.text, label, strlen(label)) == 0)
            kib = strtod(line.text + strlen(label), NULL);
    fclose(file);
    return kib;
}

/* smaps_rollup counts the pages; the counters in status and statm can be a batch of pages behind. */
double usage_resident_kib(pid_t pid)
{
    return read_kib(pid, "smaps_rollup", "Rss:");
}

double usage_peak_mib(pid_t pid)
{
    return read_kib(pid, "status", "VmHWM:") / 1024;
}

double usage_descriptors(pid_t pid)
{
    struct sentence path = {0};
    sentence_add(&path, "/proc/%d/fd", (int)pid);
    DIR *folder = opendir(path.text);
    if (!folder)
        return NAN;
    double count = 0;
    for (const struct dirent *entry; (entry = readdir(folder));)
        count += entry->d_name[0] != '.';
    closedir(folder);
    return count;
}
