#include "tests/sites/stage.h"

#include <poll.h>
#include <stdlib.h>
#include <string.h>

#include "tests/librtic/steps.h"
#include "tests/support/files.h"

const rtic_setting *stage_setting;
static struct daemon rtid;
static struct capture rtid_log;

void sites_fail(const char *format, ...)
{
    struct sentence reason;
    SENTENCE_FROM_ARGUMENTS(&reason, format);
    servers_stop();
    ck_abort_msg("%s", reason.text);
    abort();
}

void sites_pause(void)
{
    poll(NULL, 0, 1);
}

void stage_start_rtid(const char *const *flags)
{
    rtid_log = capture_begin();
    rtid = daemon_start(flags);
    capture_end(rtid_log);
}

void stage_open(void)
{
    servers_start("");
    stage_start_rtid((const char *[]){"--log-level", "info", "--nats", server_address(HUB), NULL});
}

void stage_close(void)
{
    members_leave();
    servers_stop();
    daemon_stop(&rtid);
}

bool is_logged(const char *text)
{
    return strstr(captured(rtid_log), text);
}

struct member *join(void)
{
    return member_join(rtid.address, "War games.> *", "a.b c, >, *, for\xC3\xAAt.*", stage_setting);
}

bool is_in_state(const struct member *member, rtic_site_state state)
{
    return rtic_get_site_state(member->rti) == state;
}

struct member *join_at(enum server leaf, size_t attribute_count, int group)
{
    struct member *member = join();
    member_must(member, rtic_join_site(member->rti, server_address(leaf), NULL));
    member_watch(member, attribute_count, group);
    AWAIT(is_in_state(member, RTIC_SITE_LISTENING));
    return member;
}

uint64_t counter_of(const struct member *member, const char *name)
{
    return read_counter(member->rti, name);
}

bool comes_through_nats(struct member *sender, rtic_object truck, struct member *receiver)
{
    uint64_t before = counter_of(receiver, "own_site_reflections");
    int32_t number = member_report(sender, truck);
    AWAIT(receiver->latest == number);
    ck_assert_int_eq(receiver->disorders, 0);
    return counter_of(receiver, "own_site_reflections") > before;
}
