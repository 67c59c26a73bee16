#include "rtid/config/options.h"
#include "tests/config/support.h"

FIXTURE(NULL, forget_config);

TEST(defaults_keep_rtid_on_loopback)
{
    ck_assert_int_eq(READ(NULL), CONFIG_RUN);
    ck_assert_str_eq(config.listen.host, "127.0.0.1");
    ck_assert_uint_eq(config.listen.port, 15164);
    ck_assert_int_eq(config.log_level, LOG_INFO);
    ck_assert_uint_eq(config.federations.general.ddm.grid_cells, federation_settings_default().ddm.grid_cells);
}

static const struct {
    const char *value, *host;
    uint16_t port;
} addresses[] = {
    {"0.0.0.0:15164", "0.0.0.0", 15164},
    {"127.0.0.1:0", "127.0.0.1", 0},
    {"localhost:65535", "localhost", 65535},
    {"sim-host", "sim-host", 15164},
    {"[::1]:0", "::1", 0},
    {"[::]", "::", 15164},
    {"::1", "::1", 15164},
    {"[fe80::1%eth0]:80", "fe80::1%eth0", 80},
};

TEST_LOOP(listen_takes_every_form_of_address, COUNT_OF(addresses))
{
    ck_assert_int_eq(READ("--listen", addresses[_i].value), CONFIG_RUN);
    ck_assert_str_eq(config.listen.host, addresses[_i].host);
    ck_assert_uint_eq(config.listen.port, addresses[_i].port);
}

static const char *const bad_addresses[] = {
    "15164", ":15164",  "host:", "host:65536", "host:-1", "host:+1",   "host:80x",     "host:18446744073709551696",
    "[::1",  "[::1]80", "[]:80", "[host]:80",  "a b:80",  "::1:15164", "tcp://host:1", "1.2.3.256",
    "[",
};

TEST_LOOP(a_bad_address_is_refused_with_an_example, COUNT_OF(bad_addresses))
{
    ck_assert_int_eq(READ("--listen", bad_addresses[_i]), CONFIG_BAD);
    assert_contains(err, "--listen must be HOST or HOST:PORT");
    assert_contains(err, bad_addresses[_i]);
}

TEST(a_value_may_follow_an_equals_sign_and_the_last_flag_wins)
{
    ck_assert_int_eq(READ("--log-level", "error", "--log-level=DEBUG"), CONFIG_RUN);
    ck_assert_int_eq(config.log_level, LOG_DEBUG);
}

static const struct {
    const char *arguments[5], *message;
} mistakes[] = {
    {{"--port", "1"}, "no option \"--port\"; the options are --listen,"},
    {{"--list", "host"}, "no option \"--list\""},
    {{"rtid.ini"}, "no option \"rtid.ini\""},
    {{"--"}, "no option \"--\""},
    {{""}, "no option \"\""},
    {{"--listen"}, "--listen needs a value"},
    {{"--config="}, "--config needs a value"},
    {{"--config", "--log-level", "info"}, "--config needs a value"},
    {{"--version=1"}, "--version takes no value"},
    {{"--log-level", "loud"}, "--log-level must be error, warning, info or debug, not \"loud\""},
    {{"--ddm", "grid"},
     "--ddm must be auto, region, fixed-grid, dynamic-grid, hybrid, sort, agent, optimized-grid, grid-filtered or "
     "groups, not "
     "\"grid\""},
    {{"--resume-timeout", "-1"}, "--resume-timeout must be a number of seconds from 0 to 100000, not \"-1\""},
    {{"--resume-timeout", "nan"}, "must be a number of seconds"},
    {{"--resume-timeout", "1,5"}, "must be a number of seconds"},
    {{"--max-frame-bytes", "64"}, "--max-frame-bytes must be a size from 1 KiB to 256 MiB"},
    {{"--max-frame-bytes", "0x1000"}, "must be a size"},
    {{"--max-queued-bytes", "99999999999999999999GiB"}, "must be a size"},
    {{"--max-objects", "0"}, "--max-objects must be a whole number from 1 to"},
    {{"--max-objects", "1.000"}, "must be a whole number"},
    {{"--max-objects", "10 000"}, "must be a whole number"},
    {{"--tls-listen", "0.0.0.0"}, "tls-listen needs tls-certificate"},
    {{"--tls-key", "key.pem"}, "tls-key needs tls-certificate"},
    {{"--config", "a", "--config", "b"}, "given twice"},
    {{"--config", "/no/such.ini"}, "cannot read /no/such.ini: No such file"},
    {{"--config", "/"}, "cannot read /: Is a directory"},
};

TEST_LOOP(a_mistake_is_named, COUNT_OF(mistakes))
{
    ck_assert_int_eq(read_arguments(mistakes[_i].arguments), CONFIG_BAD);
    assert_contains(err, mistakes[_i].message);
}

TEST(limits_take_units)
{
    ck_assert_int_eq(READ("--resume-timeout", "0.25", "--stall-timeout", "2 min", "--max-frame-bytes", "1.5m",
                          "--max-queued-bytes", "2 GB", "--max-regions", "7"),
                     CONFIG_RUN);
    ck_assert_uint_eq(config.limits.resume_timeout, 250000000);
    ck_assert_uint_eq(config.limits.stall_timeout, 120 * NANOSECONDS_PER_SECOND);
    ck_assert_uint_eq(config.limits.frame_bytes, 3 << 19);
    ck_assert_uint_eq(config.limits.queued_bytes, 2000000000);
    ck_assert_uint_eq(config.limits.regions, 7);
}

TEST(tls_is_served_on_its_standard_port_of_the_same_host)
{
    ck_assert_int_eq(READ("--listen", "sim-host:1", "--tls-certificate", "c.pem"), CONFIG_RUN);
    ck_assert_str_eq(config_tls_endpoint(&config).host, "sim-host");
    ck_assert_uint_eq(config_tls_endpoint(&config).port, 15165);
    ck_assert_int_eq(READ("--tls-listen", "0.0.0.0", "--tls-certificate", "c.pem"), CONFIG_RUN);
    ck_assert_uint_eq(config_tls_endpoint(&config).port, 15165);
    ck_assert_str_eq(config.listen.host, "127.0.0.1");
}

TEST(help_shows_every_option_and_default)
{
    ck_assert_int_eq(READ("--config", "/no/such.ini", "--help"), CONFIG_DONE);
    for (const struct option_row *option = option_rows; option->name; option++) {
        assert_contains(out, option->name);
        if (option->initial)
            assert_contains(out, option->initial);
    }
    ck_assert_int_eq(READ("-h"), CONFIG_DONE);
}

TEST(ddm_takes_every_scheme_and_the_help_names_them_all)
{
    ck_assert_int_eq(READ(NULL), CONFIG_RUN);
    ck_assert_ptr_eq(config.federations.general.ddm.scheme, federation_settings_default().ddm.scheme);
    ck_assert_uint_eq(config.federations.general.ddm.coverage_threshold, 60);
    for (const struct scheme *const *scheme = all_schemes; *scheme; scheme++) {
        ck_assert_int_eq(READ("--ddm", (*scheme)->name), CONFIG_RUN);
        ck_assert_ptr_eq(config.federations.general.ddm.scheme, *scheme);
        assert_contains(option_named("ddm", 3)->help, (*scheme)->name);
    }
}

TEST(every_default_is_a_valid_value)
{
    struct setting_problem problem;
    for (const struct option_row *option = option_rows; option->name; option++)
        if (option->initial || option_is_limit(option))
            ck_assert_msg(
                option_set(option, &config, option->initial ? option->initial : limit_default(option).text, &problem),
                "%s", problem.message);
}

TEST(version_is_the_projects)
{
    ck_assert_int_eq(READ("--version"), CONFIG_DONE);
    ck_assert_str_eq(out, "rtid " PROJECT_VERSION "\n");
}

TEST(check_fom_takes_every_file_up_to_the_next_flag)
{
    ck_assert_int_eq(READ("--check-fom", "a.xml", "b.fed", "--log-level", "error", "--check-fom=c.zip"), CONFIG_RUN);
    ck_assert_uint_eq(config.modules_to_check.count, 3);
    ck_assert_str_eq(config.modules_to_check.items[1], "b.fed");
    ck_assert_str_eq(config.modules_to_check.items[2], "c.zip");
    ck_assert_int_eq(READ("--check-fom"), CONFIG_BAD);
    assert_contains(err, "--check-fom needs a value");
}
