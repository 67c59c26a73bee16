/* rtid in one network namespace and a federate in another, joined by a veth pair. Both are anonymous, and so go with
 * the test's process. The host's interfaces are never used. */
#include <fcntl.h>
#include <sched.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "tests/librtic/certificate.h"
#include "tests/librtic/world.h"
#include "tests/support/files.h"

#define RTID_HOST "192.0.2.1"
#define IP "PATH=$PATH:/usr/sbin:/sbin ip"

enum { EXIT_SKIPPED = 77 };

static int near_side, far_side; /* rtid's namespace, and the other */
static const char *logged;
static const char any_port[] = RTID_HOST ":0";

static bool become_root_of_new_user_namespace(void)
{
    unsigned user = geteuid();
    int map = unshare(CLONE_NEWUSER) == 0 ? open("/proc/self/uid_map", O_WRONLY) : -1;
    return map >= 0 && dprintf(map, "0 %u 1", user) > 0 && close(map) == 0;
}

static int enter_new_namespace(void)
{
    return unshare(CLONE_NEWNET) == 0 ? open("/proc/self/ns/net", O_RDONLY) : -1;
}

static bool configure(const char *commands)
{
    FILE *ip = popen(IP " -batch -", "w"); /* NOLINT(cert-env33-c): the command is a constant */
    return ip && fputs(commands, ip) >= 0 && pclose(ip) == 0;
}

static void enter(int side)
{
    ck_assert_int_eq(setns(side, CLONE_NEWNET), 0);
}

/* Before main(), so that the whole program can be skipped, and cannot reach the host's network. */
__attribute__((constructor)) static void make_network(void)
{
    far_side = enter_new_namespace();
    if (far_side < 0 && become_root_of_new_user_namespace())
        far_side = enter_new_namespace();
    near_side = far_side < 0 ? -1 : enter_new_namespace();
    char pair[128];
    snprintf(pair, sizeof pair, "link add name near type veth peer name far netns /proc/self/fd/%d\n", far_side);
    if (near_side < 0 || !configure(pair)) {
        puts("Skipped: network namespaces with a veth pair cannot be made here.");
        exit(EXIT_SKIPPED);
    }
    if (!configure("address add " RTID_HOST "/24 dev near\nlink set dev near up\nlink set dev lo up\n") ||
        setns(far_side, CLONE_NEWNET) != 0 || !configure("address add 192.0.2.2/24 dev far\nlink set dev far up\n"))
        exit(EXIT_FAILURE);
}

/* Keeps what rtid logs as it starts. */
static void start_rtid(const char *const *flags)
{
    enter(near_side);
    struct capture errors = capture_begin();
    rtid = daemon_start(flags);
    capture_end(errors);
    logged = captured(errors);
}

static void join_from(int side, struct actor *actor, const char *name)
{
    enter(side);
    actor->rti = rtic_new();
    OK(rtic_set_callbacks, actor->rti, &transcribe, &actor->heard);
    OK(rtic_connect, actor->rti, rtid.address, NULL);
    if (side == near_side)
        OK(rtic_create_federation, actor->rti, "World", WORLD_FOM, 1, NULL);
    OK(rtic_join, actor->rti, "World", name, NULL);
}

TEST(a_federation_runs_across_two_network_namespaces_through_one_tcp_port)
{
    start_rtid((const char *[]){"--listen", any_port, "--datagrams", "off", NULL});
    join_from(near_side, &alice, "alice");
    join_from(far_side, &bob, "bob");
    world_look_up_handles();
    rtic_object object = share_tank();
    enable_time();
    report(object, "north", AT(2));
    OK(rtic_time_advance_request, bob.rti, rtic_integer_time(2));
    HEARD_NOTHING(bob);
    OK(rtic_time_advance_request, alice.rti, rtic_integer_time(2));
    HEARD(bob, "reflect %u %u=north @2.0 sent-TSO TSO;grant 2.0;", object.id, position.id);
    world_stop();
}

TEST(rtid_warns_when_it_listens_beyond_loopback_without_a_password_or_tls)
{
    start_rtid((const char *[]){"--listen", any_port, "--log-level", "warning", NULL});
    ck_assert_msg(strstr(logged, "there is no password") && strstr(logged, "has no TLS"), "it logged \"%s\"", logged);
    daemon_stop(&rtid);
}

TEST(rtid_does_not_warn_with_both)
{
    struct certificate certificate = certificate_for("IP:" RTID_HOST, 1);
    char address[2 * DAEMON_ADDRESS_SIZE];
    const char *passwords = file_of("open sesame\n");
    ck_assert_int_eq(chmod(passwords, S_IRUSR), 0);
    start_rtid((const char *[]){"--tls-listen", any_port, "--tls-certificate", certificate.path, "--tls-key",
                                certificate.key_path, "--password-file", passwords, "--log-level", "warning", NULL});
    ck_assert_str_eq(logged, "");

    enter(far_side);
    alice.rti = rtic_new();
    snprintf(address, sizeof address, "tls://%s", rtid.tls_address);
    OK(rtic_connect, alice.rti, address,
       &(rtic_connect_options){.password = "open sesame", .tls_authorities = certificate.path});
    world_stop();
}
