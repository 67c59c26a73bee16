/* TLS, passwords and limits, as a federate meets them. */
#include <stdlib.h>

#include "tests/librtic/certificate.h"
#include "tests/librtic/world.h"
#include "tests/support/files.h"

static rtic_connection *rti;

static void begin(void)
{
    rti = rtic_new();
}

static void end(void)
{
    rtic_free(rti);
    daemon_stop(&rtid);
}

FIXTURE(begin, end);

static struct certificate start_with_tls(const char *names, int days)
{
    struct certificate certificate = certificate_for(names, days);
    rtid = daemon_start((const char *[]){"--tls-listen", "127.0.0.1:0", "--tls-certificate", certificate.path,
                                         "--tls-key", certificate.key_path, NULL});
    return certificate;
}

static rtic_status connect_by_tls(const char *host, const char *port_of, rtic_connect_options options)
{
    char address[DAEMON_ADDRESS_SIZE];
    snprintf(address, sizeof address, "tls://%s%s", host, strrchr(port_of, ':'));
    return rtic_connect(rti, address, &options);
}

static const struct {
    const char *names;
    int days;
    const char *host, *server_name, *fault;
} verdicts[] = {
    {"DNS:localhost", 1, "localhost", NULL, NULL},
    {"IP:127.0.0.1", 1, "127.0.0.1", NULL, NULL},
    {"DNS:rti.example", 1, "127.0.0.1", "rti.example", NULL},
    {"DNS:rti.example", 1, "localhost", NULL, "hostname mismatch"},
    {"DNS:localhost,IP:127.0.0.2", 1, "127.0.0.1", NULL, "IP address mismatch"},
    {"DNS:localhost", 1, "localhost", "rti.example", "hostname mismatch"},
    {"DNS:localhost", -1, "localhost", NULL, "has expired"},
};

TEST_LOOP(the_certificate_must_be_current_and_for_the_host, sizeof verdicts / sizeof *verdicts)
{
    struct certificate certificate = start_with_tls(verdicts[_i].names, verdicts[_i].days);
    rtic_status status = connect_by_tls(
        verdicts[_i].host, rtid.tls_address,
        (rtic_connect_options){.tls_authorities = certificate.path, .tls_server_name = verdicts[_i].server_name});
    check_status(__FILE__, __LINE__, verdicts[_i].fault ? RTIC_E_CONNECTION_FAILED : RTIC_OK, status, rti);
    if (verdicts[_i].fault)
        ERROR_MENTIONS(rti, verdicts[_i].fault);
    else
        OK(rtic_create_federation, rti, "World", WORLD_FOM, 1, NULL);
}

TEST(the_certificate_must_be_trusted)
{
    struct certificate own = start_with_tls("IP:127.0.0.1", 1), other = certificate_for("IP:127.0.0.1", 1);
    const char *files[] = {NULL, other.path, "/no/such.pem"},
               *faults[] = {"certificate", "certificate", "No such file"};
    for (int i = 0; i < 3; i++) {
        ck_assert_int_eq(
            connect_by_tls("127.0.0.1", rtid.tls_address, (rtic_connect_options){.tls_authorities = files[i]}),
            RTIC_E_CONNECTION_FAILED);
        ERROR_MENTIONS(rti, faults[i]);
    }
    setenv("SSL_CERT_FILE", own.path, 1);
    ck_assert_int_eq(connect_by_tls("127.0.0.1", rtid.tls_address, (rtic_connect_options){0}), RTIC_OK);
}

TEST(tls_and_plain_are_never_taken_for_each_other)
{
    rtic_connect_options options = {.tls_authorities = NULL};
    struct certificate certificate = start_with_tls("IP:127.0.0.1", 1);
    GIVES(RTIC_E_CONNECTION_FAILED, rtic_connect, rti, rtid.tls_address, &options);
    options.tls_authorities = certificate.path;
    GIVES(RTIC_E_INVALID_ARGUMENT, rtic_connect, rti, rtid.address, &options);
    ck_assert_int_eq(connect_by_tls("127.0.0.1", rtid.address, options), RTIC_E_CONNECTION_FAILED);
    ERROR_MENTIONS(rti, "may not be rtid's port for TLS");
    options.tls_server_name = "";
    ck_assert_int_eq(connect_by_tls("127.0.0.1", rtid.tls_address, options), RTIC_E_INVALID_ARGUMENT);
}

/* With 1, the same calls without TLS show that a path would have been offered by then. */
TEST_LOOP(best_effort_traffic_stays_within_tls, 2)
{
    struct certificate certificate = start_with_tls("IP:127.0.0.1", 1);
    rtic_connect_options options = {.tls_authorities = certificate.path};
    ck_assert_int_eq(
        _i ? rtic_connect(rti, rtid.address, NULL) : connect_by_tls("127.0.0.1", rtid.tls_address, options), RTIC_OK);
    OK(rtic_create_federation, rti, "World", WORLD_FOM, 1, NULL);
    OK(rtic_join, rti, "World", "a", NULL);
    OK(rtic_get_interaction_class_handle, rti, "Fire", &fire);
    OK(rtic_publish_interaction_class, rti, fire);
    OK(rtic_change_interaction_transportation, rti, fire, (rtic_transportation){2});
    OK(rtic_wait_until_handled, rti);
    ck_assert_int_eq(rtic_best_effort_path(rti) == RTIC_PATH_TCP, _i == 0);
}

TEST(a_password_comes_from_the_options_or_the_environment)
{
    rtid = daemon_start((const char *[]){"--password-file", file_of("sésame 🔑\n"), NULL});
    unsetenv("RTIC_PASSWORD");
    GIVES(RTIC_E_UNAUTHORIZED, rtic_connect, rti, rtid.address, NULL);
    ERROR_MENTIONS(rti, "needs a password");
    OK(rtic_connect, rti, rtid.address, &(rtic_connect_options){.password = "sésame 🔑"});
    OK(rtic_disconnect, rti);
    setenv("RTIC_PASSWORD", "sésame 🔑", 1);
    GIVES(RTIC_E_UNAUTHORIZED, rtic_connect, rti, rtid.address, &(rtic_connect_options){.password = "sésame"});
    GIVES(RTIC_E_INVALID_ARGUMENT, rtic_connect, rti, rtid.address, &(rtic_connect_options){.password = "\xff"});
    OK(rtic_connect, rti, rtid.address, NULL);
}

TEST(a_federate_is_told_which_limit_it_has_met)
{
    static const uint8_t tag[5000];
    rtid = daemon_start((const char *[]){"--max-connections", "1", "--max-frame-bytes", "4KiB", "--max-federations",
                                         "1", "--resume-timeout", "1000", NULL});
    OK(rtic_connect, rti, rtid.address, NULL);
    rtic_connection *second = rtic_new();
    GIVES(RTIC_E_CONNECTION_FAILED, rtic_connect, second, rtid.address, NULL);
    ERROR_MENTIONS(second, "max-connections");
    rtic_free(second);
    OK(rtic_create_federation, rti, "World", WORLD_FOM, 1, NULL);
    GIVES(RTIC_E_LIMIT_EXCEEDED, rtic_create_federation, rti, "Other", WORLD_FOM, 1, NULL);
    OK(rtic_join, rti, "World", "a", NULL);
    rtic_send_interaction(rti, (rtic_interaction_class){1}, NULL, 0, &(rtic_send_options){.tag = {tag, sizeof tag}});
    GIVES(RTIC_E_CONNECTION_LOST, rtic_wait_until_handled, rti);
    ERROR_MENTIONS(rti, "limit of 4 KiB (max-frame-bytes)");
}
