/* Ownership management, against a scripted peer. */
#include <stdlib.h>

#include "tests/librtic/dialogue.h"

FIXTURE(dialogue_set_up, dialogue_tear_down);

#define NEVER 1e6

static const rtic_object object = {5};
static const rtic_attribute both[] = {{1}, {2}};
static const rtic_bytes tag = {"t", 1};

TEST(each_ownership_call_has_the_standards_form)
{
    EXCHANGE(78, MEMBERS TAG_3, "", rtic_divest_unconditionally, rti, object, both, 2, &tag);
    EXCHANGE(79, MEMBERS TAG_3, "", rtic_negotiate_divestiture, rti, object, both, 2, &tag);
    EXCHANGE(80, MEMBERS TAG_3, "", rtic_confirm_divestiture, rti, object, both, 2, &tag);
    EXCHANGE(81, MEMBERS TAG_3, "", rtic_acquire_ownership, rti, object, both, 2, &tag);
    EXCHANGE(82, MEMBERS TAG_3, "", rtic_acquire_ownership_if_available, rti, object, both, 2, &tag);
    EXCHANGE(83, MEMBERS TAG_3, "", rtic_deny_release, rti, object, both, 2, &tag);
    EXCHANGE(85, MEMBERS, "", rtic_cancel_divestiture, rti, object, both, 2);
    EXCHANGE(86, MEMBERS, "", rtic_cancel_acquisition, rti, object, both, 2);
    EXCHANGE(87, MEMBERS, "", rtic_query_ownership, rti, object, both, 2);
    bool owned = false;
    EXCHANGE(88, HANDLE("\x0a", "\5") HANDLE("\x12", "\2"), "\x08\1", rtic_is_attribute_owned, rti, object, both[1],
             &owned);
    ck_assert(owned);
    EXCHANGE(88, HANDLE("\x0a", "\5") HANDLE("\x12", "\1"), "", rtic_is_attribute_owned, rti, object, both[0], &owned);
    ck_assert(!owned);
}

TEST(divesting_if_wanted_gives_those_that_went)
{
    rtic_attribute *divested;
    size_t count;
    EXCHANGE(84, MEMBERS TAG_3, "\x0a\x08" HANDLE("\x0a", "\2"), rtic_divest_if_wanted, rti, object, both, 2, &tag,
             &divested, &count);
    ck_assert(count == 1 && divested[0].id == 2);
    free(divested);
    mock_refuse(&peer, next_call, 0, "AttributeNotOwned");
    GIVES(RTIC_E_ATTRIBUTE_NOT_OWNED, rtic_divest_if_wanted, rti, object, both, 2, NULL, &divested, &count);
    ck_assert(count == 0 && !divested);
}

TEST(bad_ownership_arguments_send_nothing)
{
    GIVES(RTIC_E_INVALID_ARGUMENT, rtic_divest_if_wanted, rti, object, both, 2, NULL, NULL, NULL);
    GIVES(RTIC_E_INVALID_ARGUMENT, rtic_divest_unconditionally, rti, object, NULL, 2, NULL);
    GIVES(RTIC_E_INVALID_ARGUMENT, rtic_is_attribute_owned, rti, object, both[0], NULL);
    GIVES(RTIC_E_OUT_OF_MEMORY, rtic_confirm_divestiture, NULL, object, both, 2, NULL);
    ck_assert(!mock_has_input(&peer));
}

TEST(each_ownership_callback_is_delivered)
{
    DELIVERS(49, MEMBERS TAG_3, "offered 5 1 2 #t;");
    DELIVERS(50, MEMBERS TAG_3, "confirm 5 1 2 #t;");
    DELIVERS(51, MEMBERS TAG_3, "acquired 5 1 2 #t;");
    DELIVERS(52, MEMBERS TAG_3, "unavailable 5 1 2 #t;");
    DELIVERS(53, MEMBERS TAG_3, "release 5 1 2 #t;");
    DELIVERS(54, MEMBERS, "cancelled 5 1 2;");
    DELIVERS(55, MEMBERS HANDLE("\x1a", "\7"), "owned 5 1 2 by 7;");
    DELIVERS(56, MEMBERS, "unowned 5 1 2;");
    DELIVERS(57, MEMBERS, "rti owns 5 1 2;");
}

static void acquire_and_update(void)
{
    enable_settling(NEVER);
    DELIVERS(51, MEMBERS, "acquired 5 1 2;");
    update_unknown_object();
}

TEST_LOOP(an_acquired_value_settles_before_it_is_given_up, 5)
{
    static const uint32_t numbers[] = {78, 80, 84, 37, 19};
    acquire_and_update();
    mock_respond(&peer, next_call + 1, numbers[_i] + 1, SPAN(""));
    if (_i == 0)
        OK(rtic_divest_unconditionally, rti, object, both, 2, NULL);
    else if (_i == 1)
        OK(rtic_confirm_divestiture, rti, object, both, 2, NULL);
    else if (_i == 2)
        OK(rtic_divest_if_wanted, rti, object, both, 2, NULL, &(rtic_attribute *){0}, &(size_t){0});
    else if (_i == 3)
        OK(rtic_unpublish_attributes, rti, (rtic_object_class){5}, both, 2);
    else
        OK(rtic_resign, rti, RTIC_RESIGN_DELETE_OBJECTS_THEN_DIVEST);
    expect_call(ONE_WAY + 62, SPAN(UPDATE("\1") SETTLES));
    expect_call(numbers[_i], _i == 4 ? SPAN("\x08\3") : SPAN(MEMBERS));
    ck_assert(rtic_sleep_limit(rti) == RTIC_FOREVER);
}

TEST(a_value_that_is_kept_goes_on_waiting)
{
    acquire_and_update();
    EXCHANGE(79, MEMBERS, "", rtic_negotiate_divestiture, rti, object, both, 2, NULL);
    EXCHANGE(78, HANDLE("\x0a", "\5") "\x12\x08" HANDLE("\x0a", "\2"), "", rtic_divest_unconditionally, rti, object,
             both + 1, 1, NULL);
    ck_assert(rtic_sleep_limit(rti) <= NEVER);
}

TEST(nothing_settles_of_an_object_that_another_has_deleted)
{
    acquire_and_update();
    DELIVERS(37, HANDLE("\x0a", "\5") HANDLE("\x1a", "\7"), "remove 5;");
    ck_assert(rtic_sleep_limit(rti) == RTIC_FOREVER);
}

static void *divest(void *unused)
{
    OK(rtic_divest_unconditionally, rti, object, both, 2, NULL);
    return unused;
}

TEST(a_divestiture_lets_earlier_datagrams_arrive_first)
{
    open_path();
    expect_datagram_before(78, divest);
    EXCHANGE(80, MEMBERS, "", rtic_confirm_divestiture, rti, object, both, 2, NULL);
}
