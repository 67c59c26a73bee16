#include "tests/librtic/mock_peer.h"

static struct mock_peer peer;
static rtic_connection *rti;

static void set_up(void)
{
    peer = mock_listen();
    rti = rtic_new();
}

static void tear_down(void)
{
    mock_close(&peer);
    rtic_free(rti);
}

FIXTURE(set_up, tear_down);

TEST_LOOP(a_bad_address_is_named, 9)
{
    static const char *const addresses[] = {
        "", ":80", "127.0.0.1:", "127.0.0.1:0", "127.0.0.1:65536", "127.0.0.1:-1", "127.0.0.1:8x", "[::1", "[::1]80"};
    GIVES(RTIC_E_INVALID_ARGUMENT, rtic_connect, rti, addresses[_i], NULL);
    ERROR_MENTIONS(rti, "HOST:PORT");
}

TEST(a_refused_connection_says_that_rtid_may_not_be_running)
{
    mock_close(&peer);
    GIVES(RTIC_E_CONNECTION_FAILED, rtic_connect, rti, peer.address, NULL);
    ERROR_MENTIONS(rti, "rtid may not be running there");
    ERROR_MENTIONS(rti, peer.address);
    ck_assert_int_eq(rtic_fd(rti), -1);
    GIVES(RTIC_E_NOT_CONNECTED, rtic_tick, rti, RTIC_FOREVER);
    GIVES(RTIC_E_NOT_CONNECTED, rtic_list_federations, rti);
    GIVES(RTIC_E_NOT_CONNECTED, rtic_flush, rti);
}

TEST(a_silent_peer_times_out)
{
    GIVES(RTIC_E_CONNECTION_FAILED, rtic_connect, rti, peer.address, &(rtic_connect_options){.timeout = 0.1});
    ERROR_MENTIONS(rti, "did not answer in time");
    GIVES(RTIC_E_INVALID_ARGUMENT, rtic_connect, rti, peer.address, &(rtic_connect_options){.timeout = -1});
}

TEST(a_peer_of_another_protocol_is_told_apart)
{
    ck_assert_int_eq(mock_connect(&peer, rti, SPAN("HTTP/1.1 400 Bad Request\r\n\r\n")), RTIC_E_CONNECTION_FAILED);
    ERROR_MENTIONS(rti, "other than the HLA Federate Protocol");
}

TEST(an_rti_without_the_extensions_is_told_apart)
{
    peer.ignores_settings = true;
    ck_assert_int_eq(mock_connect(&peer, rti, span_of(NULL, 0)), RTIC_E_CONNECTION_FAILED);
    ERROR_MENTIONS(rti, "without rtid's extensions");
    ck_assert_int_eq(rtic_fd(rti), -1);
}

TEST(a_refused_session_gives_the_cause_and_allows_another_try)
{
    uint8_t frame[FRAME_HEADER_SIZE + 4];
    mock_frame(&peer, frame, FRAME_NEW_SESSION_STATUS, SPAN("\0\0\0\2"));
    ck_assert_int_eq(mock_connect(&peer, rti, span_of(frame, sizeof frame)), RTIC_E_CONNECTION_FAILED);
    ERROR_MENTIONS(rti, "no room for another session");
    mock_close(&peer);
    peer = mock_listen();
    mock_join(&peer, rti);
    GIVES(RTIC_E_ALREADY_CONNECTED, rtic_connect, rti, peer.address, NULL);
}

TEST(structs_of_an_older_or_newer_header_are_understood)
{
    struct {
        rtic_connect_options known;
        uint64_t later;
    } newer = {{.timeout = 0.01}, 1};
    GIVES(RTIC_E_INVALID_ARGUMENT, rtic_connect_sized, rti, peer.address, &newer.known, sizeof newer);
    ERROR_MENTIONS(rti, "this version of librtic");
    newer.later = 0;
    GIVES(RTIC_E_CONNECTION_FAILED, rtic_connect_sized, rti, peer.address, &newer.known, sizeof newer);

    mock_close(&peer);
    peer = mock_listen();
    mock_join(&peer, rti);
    rtic_send_options older = {.region_count = 1}; /* would be refused, if it were looked at */
    OK(rtic_delete_object_sized, rti, (rtic_object){1}, &older, offsetof(rtic_send_options, regions));
}

TEST(credentials_go_with_the_connect_call)
{
    peer.credentials = &(rtic_credentials){"T", BYTES("pw")};
    ck_assert_int_eq(mock_connect(&peer, rti, span_of(NULL, 0)), RTIC_OK);
    ck_assert_uint_eq(peer.connect_number, 4);
    size_t after_configuration = 2 + peer.connect_arguments[1];
    ck_assert_str_eq((const char *)peer.connect_arguments + after_configuration, "\x12\7\x0a\1T\x12\2pw");
}
