/* The status in Prometheus's text format. */
#include <string.h>

#include "rtid/federation/counters.h"
#include "rtid/monitor/status.h"

struct gauge {
    const char *name, *key, *help;
};

static const struct gauge federation_gauges[] = {
    {"federates", "federates", "Joined federates."},
    {"objects", "objects", "Object instances."},
    {"regions", "regions", "Regions."},
    {"queued_bytes", "queued_bytes", "What is kept until federates have advanced."},
    {"open_synchronization_points", "synchronization_points", "Synchronization points that wait for a federate."},
};

static const struct gauge federate_gauges[] = {
    {"connected", "connected", "0 while its connection is cut."},
    {"time", "time", "Its logical time."},
    {"lookahead", "lookahead", "Its lookahead, if it regulates."},
    {"bound", "bound", "The earliest timestamp that it may yet send, if it regulates."},
    {"requested_time", "requested_time", "The time that it has asked for, until the grant."},
    {"queued_messages", "queued_messages", "Messages that wait for it in timestamp order."},
    {"held_bytes", "held_bytes", "Receive-order callbacks that wait until it advances."},
    {"unread_bytes", "unread_bytes", "Callbacks that rtid has yet to write to it."},
};

static void write_label(FILE *out, char before, const char *name, const char *value)
{
    fprintf(out, "%c%s=\"", before, name);
    for (const char *at = value ? value : ""; *at; at++) {
        if (strchr("\\\"\n", *at))
            fputc('\\', out);
        fputc(*at == '\n' ? 'n' : *at, out);
    }
    fputc('"', out);
}

static void write_labels(FILE *out, const json_t *federation, const json_t *federate)
{
    write_label(out, '{', "federation", json_text_at(federation, "name"));
    if (federate)
        write_label(out, ',', "federate", json_text_at(federate, "name"));
}

/* A string is a time, and an array stands for its length. */
static void write_value(FILE *out, const json_t *value)
{
    if (json_is_string(value))
        fprintf(out, "} %s\n", json_string_value(value));
    else if (json_is_array(value))
        fprintf(out, "} %zu\n", json_array_size(value));
    else
        fprintf(out, "} %lld\n", json_is_true(value) ? 1 : (long long)json_integer_value(value));
}

static void write_gauge(FILE *out, const json_t *status, const char *scope, const struct gauge *gauge)
{
    bool of_federates = strcmp(scope, "federate") == 0;
    fprintf(out, "# HELP rtid_%s_%s %s\n", scope, gauge->name, gauge->help);
    fprintf(out, "# TYPE rtid_%s_%s gauge\n", scope, gauge->name);
    json_for_each_in (federation, status, "federations") {
        const json_t *federates = json_object_get(federation, "federates");
        for (size_t i = 0; i < (of_federates ? json_array_size(federates) : 1); i++) {
            const json_t *federate = of_federates ? json_array_get(federates, i) : NULL;
            const json_t *value = json_object_get(federate ? federate : federation, gauge->key);
            if (json_is_null(value))
                continue;
            fprintf(out, "rtid_%s_%s", scope, gauge->name);
            write_labels(out, federation, federate);
            write_value(out, value);
        }
    }
}

static void write_counter(FILE *out, const json_t *status, struct counter counter)
{
    const char *suffix = counter.is_level ? "" : "_total";
    fprintf(out, "# HELP rtid_federation_%s%s The counter of this name in docs/api.md.\n", counter.name, suffix);
    fprintf(out, "# TYPE rtid_federation_%s%s %s\n", counter.name, suffix, counter.is_level ? "gauge" : "counter");
    json_for_each_in (federation, status, "federations") {
        fprintf(out, "rtid_federation_%s%s", counter.name, suffix);
        write_labels(out, federation, NULL);
        write_value(out, json_object_get(json_object_get(federation, "counters"), counter.name));
    }
}

static void write_waits(FILE *out, const json_t *status)
{
    fputs("# HELP rtid_federate_waiting 1 while its time request waits for the holder.\n"
          "# TYPE rtid_federate_waiting gauge\n",
          out);
    json_for_each_in (federation, status, "federations") {
        json_for_each_in (federate, federation, "federates") {
            if (!json_text_at(federate, "waits_for"))
                continue;
            fputs("rtid_federate_waiting", out);
            write_labels(out, federation, federate);
            write_label(out, ',', "holder", json_text_at(federate, "waits_for"));
            fputs("} 1\n", out);
        }
    }
}

void status_write_metrics(const json_t *status, FILE *out)
{
    fprintf(out,
            "# HELP rtid_sessions Sessions, with those that may yet be resumed.\n"
            "# TYPE rtid_sessions gauge\nrtid_sessions %lld\n",
            (long long)json_integer_value(json_object_get(status, "sessions")));
    for (size_t i = 0; i < COUNT_OF(federation_gauges); i++)
        write_gauge(out, status, "federation", &federation_gauges[i]);
    struct counters kinds = counter_kinds();
    for (size_t i = 0; i < COUNTERS; i++)
        write_counter(out, status, kinds.items[i]);
    for (size_t i = 0; i < COUNT_OF(federate_gauges); i++)
        write_gauge(out, status, "federate", &federate_gauges[i]);
    write_waits(out, status);
}
