/* The command line, and the order in which defaults, the file and flags apply. */
#include "rtid/config/config.h"

#include <string.h>

#include "proto/frame.h"
#include "rtid/config/file.h"
#include "rtid/config/options.h"

enum { HELP_COLUMN = 26 };

struct command_line {
    const char *file;
    flag_list settings;
};

static void describe(const struct option_row *option, FILE *out)
{
    int column = fprintf(out, "  --%s %s", option->name, option->placeholder ? option->placeholder : "");
    if (column >= HELP_COLUMN) {
        fputc('\n', out);
        column = 0;
    }
    for (const char *line = option->help; *line; column = 0) {
        int length = (int)strcspn(line, "\n");
        fprintf(out, "%*s%.*s\n", HELP_COLUMN - column, "", length, line);
        line += length + (line[length] == '\n');
    }
    if (option->initial || option_is_limit(option))
        fprintf(out, "%*sDefault: %s\n", HELP_COLUMN, "",
                option->initial ? option->initial : limit_default(option).text);
}

static void show_help(FILE *out)
{
    fputs("Usage: rtid [OPTION]...\n"
          "  or:  rtid status [HOST:PORT]\n"
          "Serves HLA federations over the HLA 4 Federate Protocol, or shows what those\n"
          "of a running rtid are doing, by asking its --http (127.0.0.1:15166).\n\n",
          out);
    for (const struct option_row *option = option_rows; option->name; option++)
        describe(option, out);
    fputs("\nThe configuration file is described in docs/configuration.md, and\naccess and limits in "
          "docs/operating.md.\n",
          out);
}

static void refuse_argument(const char *argument, FILE *err)
{
    fprintf(err, "rtid: there is no option \"%s\"; the options are", argument);
    for (const struct option_row *option = option_rows; option->name; option++)
        fprintf(err, "%s --%s", option == option_rows ? "" : ",", option->name);
    fputc('\n', err);
}

static bool is_flag(const char *argument)
{
    return strncmp(argument, "--", 2) == 0;
}

/* Takes "--name", "--name=value" or "--name value" from `argv[*at]` on. */
static bool take_flag(int argc, char **argv, int *at, struct flag *flag, FILE *err)
{
    const char *argument = argv[(*at)++];
    if (strcmp(argument, "-h") == 0)
        argument = "--help";
    size_t length = strcspn(argument, "=");
    const struct option_row *option = is_flag(argument) ? option_named(argument + 2, length - 2) : NULL;
    if (!option) {
        refuse_argument(argument, err);
        return false;
    }
    *flag = (struct flag){option, argument[length] ? argument + length + 1 : NULL};
    if (option->placeholder && !flag->value && *at < argc && !is_flag(argv[*at]))
        flag->value = argv[(*at)++];
    if (option->placeholder && !(flag->value && *flag->value))
        fprintf(err, "rtid: --%s needs a value: --%s %s\n", option->name, option->name, option->placeholder);
    else if (!option->placeholder && flag->value)
        fprintf(err, "rtid: --%s takes no value\n", option->name);
    else
        return true;
    return false;
}

static enum config_outcome read_command_line(struct config *config, struct command_line *line, int argc, char **argv,
                                             FILE *out, FILE *err)
{
    for (int at = 1; at < argc;) {
        struct flag flag;
        if (!take_flag(argc, argv, &at, &flag, err))
            return CONFIG_BAD;
        switch (flag.option->kind) {
        case OPTION_SETTING:
        case OPTION_FEDERATION:
            vec_push(&line->settings, flag);
            break;
        case OPTION_FILE:
            if (line->file) {
                fputs("rtid: --config is given twice, but only one file is read\n", err);
                return CONFIG_BAD;
            }
            line->file = flag.value;
            break;
        case OPTION_CHECK_FOM:
            vec_push(&config->modules_to_check, flag.value);
            for (; at < argc && !is_flag(argv[at]); at++)
                vec_push(&config->modules_to_check, argv[at]);
            break;
        case OPTION_HELP:
            show_help(out);
            return CONFIG_DONE;
        case OPTION_VERSION:
            fputs("rtid " PROJECT_VERSION "\n", out);
            return CONFIG_DONE;
        }
    }
    return CONFIG_RUN;
}

static bool apply(struct config *config, const struct command_line *line, FILE *err)
{
    config->federations.general = federation_settings_default();
    config->limits = DEFAULT_LIMITS;
    struct setting_problem none;
    for (const struct option_row *option = option_rows; option->name; option++)
        if (option->initial)
            option_set(option, config, option->initial, &none);
    if (line->file)
        return config_read_file(config, line->file, &line->settings, err);
    return flags_apply(&line->settings, config, err);
}

static bool check_tls(const struct config *config, FILE *err)
{
    if (config->tls_certificate || !(config->tls_key || config->tls_listen.host))
        return true;
    fprintf(err, "rtid: %s needs tls-certificate too\n", config->tls_key ? "tls-key" : "tls-listen");
    return false;
}

struct endpoint config_tls_endpoint(const struct config *config)
{
    return config->tls_listen.host ? config->tls_listen : (struct endpoint){config->listen.host, DEFAULT_TLS_PORT};
}

static enum config_outcome read_status_command(struct config *config, int count, char **arguments, FILE *out, FILE *err)
{
    if (count > 0 && (strcmp(arguments[0], "--help") == 0 || strcmp(arguments[0], "-h") == 0)) {
        show_help(out);
        return CONFIG_DONE;
    }
    config->shows_status = true;
    const struct option_row *http = option_named("http", strlen("http"));
    if (count <= 1 && (count == 0 || *arguments[0] != '-') && http->set(config, count > 0 ? arguments[0] : "127.0.0.1"))
        return CONFIG_RUN;
    fputs("rtid: status takes one HOST:PORT, that of a running rtid's --http, or nothing for 127.0.0.1:15166\n", err);
    return CONFIG_BAD;
}

enum config_outcome config_read(struct config *config, int argc, char **argv, FILE *out, FILE *err)
{
    *config = (struct config){0};
    if (argc > 1 && strcmp(argv[1], "status") == 0)
        return read_status_command(config, argc - 2, argv + 2, out, err);
    struct command_line line = {0};
    enum config_outcome outcome = read_command_line(config, &line, argc, argv, out, err);
    if (outcome == CONFIG_RUN && !(apply(config, &line, err) && check_tls(config, err)))
        outcome = CONFIG_BAD;
    if (outcome != CONFIG_RUN)
        config_free(config);
    vec_free(&line.settings);
    return outcome;
}

void config_free(struct config *config)
{
    free(config->listen.host);
    free(config->tls_listen.host);
    free(config->http.host);
    free(config->tls_certificate);
    free(config->tls_key);
    free(config->password_file);
    free(config->nats);
    free(config->nats_credentials);
    free(config->state_dir);
    vec_free(&config->modules_to_check);
    federation_presets_free(&config->federations);
    *config = (struct config){0};
}
