#include "rtid/config/options.h"

#include <arpa/inet.h>
#include <string.h>
#include <strings.h>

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

static bool set_listen(struct config *config, const char *value)
{
    const char *rest;
    char *host = read_host(value, &rest);
    if (!host)
        return false;
    if (*rest == '\0')
        rest = ":" STANDARD_PORT;
    unsigned long port = strtoul(rest + 1, NULL, 10);
    if (*rest != ':' || !is_all(rest + 1, digits) || port > UINT16_MAX) {
        free(host);
        return false;
    }
    free(config->host);
    config->host = host;
    config->port = (uint16_t)port;
    return true;
}

static bool set_log_level(struct config *config, const char *value)
{
    return log_level_named(value, &config->log_level);
}

static bool set_datagrams(struct config *config, const char *value)
{
    bool on = strcasecmp(value, "on") == 0;
    if (!on && strcasecmp(value, "off") != 0)
        return false;
    config->datagrams = on;
    return true;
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

bool option_set(const struct option_row *option, struct config *config, const char *value,
                struct setting_problem *problem)
{
    if (option->kind == OPTION_FEDERATION)
        return federation_settings_set(&config->federations.general, option->name, value, problem);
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
