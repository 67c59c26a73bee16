#include "rtid/config/options.h"

#include <arpa/inet.h>
#include <string.h>
#include <strings.h>

#include "proto/frame.h"

#define STANDARD_PORT "15164"

static const char digits[] = "0123456789";

static bool is_all(const char *text, const char *characters)
{
    return *text && text[strspn(text, characters)] == '\0';
}

static bool is_ipv6_address(const char *text)
{
    char *address = allocated(strndup(text, strcspn(text, "%"))); /* without the zone */
    bool valid = inet_pton(AF_INET6, address, &(struct in6_addr){0}) == 1;
    free(address);
    return valid;
}

static bool is_name_or_ipv4_address(const char *text)
{
    /* A resolver would take a port that was given alone for a short form of an address. */
    if (is_all(text, "0123456789."))
        return inet_pton(AF_INET, text, &(struct in_addr){0}) == 1;
    return is_all(text, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789.-_");
}

/* Returns the host, or NULL, and leaves `*rest` at what follows it. */
static char *read_host(const char *text, const char **rest)
{
    if (is_ipv6_address(text)) {
        *rest = "";
        return copy_text(text);
    }
    bool bracketed = *text == '[';
    size_t length = strcspn(text + bracketed, bracketed ? "]" : ":");
    char *host = allocated(strndup(text + bracketed, length));
    *rest = text + bracketed + length;
    if (bracketed ? *(*rest)++ == ']' && is_ipv6_address(host) : is_name_or_ipv4_address(host))
        return host;
    free(host);
    return NULL;
}

static bool set_endpoint(struct endpoint *endpoint, const char *value, uint16_t default_port)
{
    const char *rest;
    char *host = read_host(value, &rest);
    if (!host)
        return false;
    unsigned long port = *rest ? strtoul(rest + 1, NULL, 10) : default_port;
    if (*rest && (*rest != ':' || !is_all(rest + 1, digits) || port > UINT16_MAX)) {
        free(host);
        return false;
    }
    free(endpoint->host);
    *endpoint = (struct endpoint){host, (uint16_t)port};
    return true;
}

static bool set_listen(struct config *config, const char *value)
{
    return set_endpoint(&config->listen, value, DEFAULT_PORT);
}

static bool set_tls_listen(struct config *config, const char *value)
{
    return set_endpoint(&config->tls_listen, value, DEFAULT_TLS_PORT);
}

static bool set_log_level(struct config *config, const char *value)
{
    return log_level_named(value, &config->log_level);
}

static bool set_http(struct config *config, const char *value)
{
    return set_endpoint(&config->http, value, MONITOR_PORT);
}

/* A flag that takes no value turns it on. */
static bool set_switch(bool *setting, const char *value)
{
    bool on = !value || strcasecmp(value, "on") == 0;
    if (!on && strcasecmp(value, "off") != 0)
        return false;
    *setting = on;
    return true;
}

static bool set_datagrams(struct config *config, const char *value)
{
    return set_switch(&config->datagrams, value);
}

static bool set_trace(struct config *config, const char *value)
{
    return set_switch(&config->traces, value);
}

static bool replace_text(char **text, const char *value)
{
    free(*text);
    *text = *value ? copy_text(value) : NULL;
    return true;
}

/* It is checked when it is used, because a complaint from here would repeat its password. */
static bool set_nats(struct config *config, const char *value)
{
    return replace_text(&config->nats, value);
}

static bool set_nats_credentials(struct config *config, const char *value)
{
    return replace_text(&config->nats_credentials, value);
}

static bool set_state_dir(struct config *config, const char *value)
{
    return replace_text(&config->state_dir, value);
}

static bool set_tls_certificate(struct config *config, const char *value)
{
    return *value && replace_text(&config->tls_certificate, value);
}

static bool set_tls_key(struct config *config, const char *value)
{
    return *value && replace_text(&config->tls_key, value);
}

/* An empty value must not turn a protection off. */
static bool set_password_file(struct config *config, const char *value)
{
    return *value && replace_text(&config->password_file, value);
}

#define LIMIT(member, unit, least, most)                   \
    {                                                      \
        offsetof(struct limits, member), unit, least, most \
    }
#define TIMEOUT_LIMIT(member) LIMIT(member, UNIT_NANOSECONDS, 0, 100000 * NANOSECONDS_PER_SECOND)
#define SIZE_LIMIT(member, least, most) LIMIT(member, UNIT_BYTES, least, MEBIBYTES(most))
#define COUNT_LIMIT(member) LIMIT(member, UNIT_COUNT, 1, 1000000000)

const struct option_row option_rows[] = {
    {
        .name = "listen",
        .placeholder = "HOST:PORT",
        .help = "Where federates connect. 0.0.0.0 opens rtid to the\n"
                "network, an IPv6 address goes in brackets, and\n"
                "port 0 picks a free one.",
        .initial = "127.0.0.1:" STANDARD_PORT,
        .expected = "HOST or HOST:PORT with a port from 0 to 65535, like 0.0.0.0:" STANDARD_PORT " or [::1]:0",
        .set = set_listen,
    },
    {
        .name = "log-level",
        .placeholder = "LEVEL",
        .help = "How much to log: error, warning, info or debug.",
        .initial = "info",
        .expected = "error, warning, info or debug",
        .set = set_log_level,
    },
    {
        .name = "trace",
        .help = "Log each call and callback by name.",
        .expected = "on or off",
        .set = set_trace,
    },
    {
        .name = "http",
        .placeholder = "HOST:PORT",
        .help = "Serve a live page, /status and /metrics there. A host\n"
                "alone means port 15166.",
        .expected = "HOST or HOST:PORT with a port from 0 to 65535, like 127.0.0.1:15166",
        .set = set_http,
    },
    {.name = "stall-warning",
     .placeholder = "SECONDS",
     .help = "When to log who holds up a federation. 0 is never.",
     .limit = TIMEOUT_LIMIT(stall_warning)},
    {
        .name = "datagrams",
        .placeholder = "on|off",
        .help = "Whether best-effort messages may go by UDP, on the\n"
                "same address and port.",
        .initial = "on",
        .expected = "on or off",
        .set = set_datagrams,
    },
    {
        .name = "nats",
        .placeholder = "ADDRESS",
        .help = "The NATS hub that joins the sites, as HOST:PORT or\n"
                "a URL. See docs/sites.md.",
        .set = set_nats,
    },
    {
        .name = "nats-credentials",
        .placeholder = "FILE",
        .help = "A .creds file, or one with USER:PASSWORD or a token.",
        .is_path = true,
        .set = set_nats_credentials,
    },
    {
        .name = "state-dir",
        .placeholder = "FOLDER",
        .help = "Where federation saves are kept, so that they\n"
                "outlast rtid.",
        .is_path = true,
        .set = set_state_dir,
    },
    {
        .name = "password-file",
        .placeholder = "FILE",
        .help = "Admit only federates that give one of the passwords\n"
                "in this file, which has one on each line.",
        .expected = "the path of a file",
        .is_path = true,
        .set = set_password_file,
    },
    {
        .name = "tls-certificate",
        .placeholder = "FILE",
        .help = "Also serve TLS, with this certificate chain (PEM).",
        .expected = "the path of a file",
        .is_path = true,
        .set = set_tls_certificate,
    },
    {
        .name = "tls-key",
        .placeholder = "FILE",
        .help = "Its private key, unless that is in the same file.",
        .expected = "the path of a file",
        .is_path = true,
        .set = set_tls_key,
    },
    {
        .name = "tls-listen",
        .placeholder = "HOST:PORT",
        .help = "Where to serve TLS, if not on the host of --listen\n"
                "and port 15165.",
        .expected = "HOST or HOST:PORT with a port from 0 to 65535, like 0.0.0.0:15165",
        .set = set_tls_listen,
    },
    {.name = "resume-timeout",
     .placeholder = "SECONDS",
     .help = "How long a federate has to resume a cut connection.\n"
             "With 0, it is lost at once.",
     .limit = TIMEOUT_LIMIT(resume_timeout)},
    {.name = "resume-bytes",
     .placeholder = "SIZE",
     .help = "How much is kept to send again to one federate.",
     .limit = SIZE_LIMIT(resume_bytes, 0, 1024)},
    {.name = "handshake-timeout",
     .placeholder = "SECONDS",
     .help = "How long a connection has to open a session and give\n"
             "its password. 0 is for ever.",
     .limit = TIMEOUT_LIMIT(handshake_timeout)},
    {.name = "stall-timeout",
     .placeholder = "SECONDS",
     .help = "How long a federate that reads nothing may hold up\n"
             "others. 0 is for ever.",
     .limit = TIMEOUT_LIMIT(stall_timeout)},
    {.name = "max-connections",
     .placeholder = "N",
     .help = "Sessions, with those that may yet be resumed.",
     .limit = COUNT_LIMIT(connections)},
    {.name = "max-federations",
     .placeholder = "N",
     .help = "Federations at one time.",
     .limit = COUNT_LIMIT(federations)},
    {.name = "max-objects",
     .placeholder = "N",
     .help = "Objects and reserved names in one federation.",
     .limit = COUNT_LIMIT(objects)},
    {.name = "max-regions", .placeholder = "N", .help = "Regions in one federation.", .limit = COUNT_LIMIT(regions)},
    {.name = "max-frame-bytes",
     .placeholder = "SIZE",
     .help = "The largest call.",
     .limit = SIZE_LIMIT(frame_bytes, 1024, 256)},
    {.name = "max-queued-bytes",
     .placeholder = "SIZE",
     .help = "What a federation keeps for federates that lag in\n"
             "time, and what one federate may leave unread.",
     .limit = SIZE_LIMIT(queued_bytes, 1024, 65536)},
    {.name = "max-fom-bytes",
     .placeholder = "SIZE",
     .help = "The FOM modules of one call, unzipped.",
     .limit = SIZE_LIMIT(fom_bytes, 1024, FOM_MOST_KEPT_MEBIBYTES)},
    {.name = "max-fom-depth",
     .placeholder = "N",
     .help = "Levels of nesting in a FOM module.",
     .limit = LIMIT(fom_depth, UNIT_COUNT, 8, FOM_DEEPEST_SETTING)},
    {
        .kind = OPTION_FEDERATION,
        .name = "ddm",
        .placeholder = "NAME",
        .help = "How regions are matched, unless a federation chooses:\n"
                "auto, region, fixed-grid, dynamic-grid, hybrid, sort,\n"
                "agent, optimized-grid, grid-filtered or groups.",
        .initial = "auto",
    },
    {.kind = OPTION_FILE,
     .name = "config",
     .placeholder = "FILE",
     .help = "Read settings from an INI file. Flags win over it."},
    {.kind = OPTION_CHECK_FOM,
     .name = "check-fom",
     .placeholder = "FILE...",
     .help = "Merge FOM modules, show their counts or the fault,\n"
             "and exit."},
    {.kind = OPTION_HELP, .name = "help", .help = "Show this help."},
    {.kind = OPTION_VERSION, .name = "version", .help = "Show the version."},
    {0},
};

const struct option_row *option_named(const char *name, size_t length)
{
    for (const struct option_row *option = option_rows; option->name; option++)
        if (strlen(option->name) == length && strncasecmp(option->name, name, length) == 0)
            return option;
    return NULL;
}

static uint64_t *limit_in(struct limits *limits, const struct limit_row *limit)
{
    return (uint64_t *)(void *)((char *)limits + limit->offset);
}

struct quantity_text limit_default(const struct option_row *option)
{
    return quantity_text(*limit_in(&DEFAULT_LIMITS, &option->limit), option->limit.unit);
}

static bool set_limit(const struct option_row *option, struct config *config, const char *text,
                      struct setting_problem *problem)
{
    static const char *const kinds[] = {
        [UNIT_COUNT] = "a whole number", [UNIT_BYTES] = "a size", [UNIT_NANOSECONDS] = "a number of seconds"};
    const struct limit_row *limit = &option->limit;
    uint64_t value;
    if (quantity_read(text, limit->unit, &value) && value >= limit->least && value <= limit->most) {
        *limit_in(&config->limits, limit) = value;
        return true;
    }
    snprintf(problem->message, sizeof problem->message, "%s must be %s from %s to %s, not \"%.64s\"", option->name,
             kinds[limit->unit], quantity_text(limit->least, limit->unit).text,
             quantity_text(limit->most, limit->unit).text, text);
    return false;
}

bool option_set(const struct option_row *option, struct config *config, const char *value,
                struct setting_problem *problem)
{
    if (option->kind == OPTION_FEDERATION)
        return federation_settings_set(&config->federations.general, option->name, value, problem);
    if (option_is_limit(option))
        return set_limit(option, config, value, problem);
    if (option->set(config, value))
        return true;
    snprintf(problem->message, sizeof problem->message, "%s must be %s, not \"%.64s\"", option->name, option->expected,
             value);
    return false;
}

bool flags_apply(const flag_list *flags, struct config *config, FILE *err)
{
    vec_for_each (flag, flags) {
        struct setting_problem problem;
        if (!option_set(flag->option, config, flag->value, &problem)) {
            fprintf(err, "rtid: --%s\n", problem.message);
            return false;
        }
    }
    return true;
}
