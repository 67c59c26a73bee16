/* Clause 4, first part: connect, with its settings and credentials, and disconnect. */
#include <string.h>

#include "rtid/base/log.h"
#include "rtid/services/call.h"

/* The standard leaves the form of the additional settings open, so any usual separator will do. */
static bool has_setting(const Hla__Configuration *configuration, const char *wanted)
{
    static const char separators[] = " \t\r\n,;";
    const char *settings = configuration ? configuration->additional_settings : "";
    for (size_t length; *settings; settings += length + strspn(settings + length, separators)) {
        length = strcspn(settings, separators);
        if (length == strlen(wanted) && memcmp(settings, wanted, length) == 0)
            return true;
    }
    return false;
}

/* No refusal repeats the credentials, not even their type, where a password may have been put by mistake. */
static bool check_password(struct call *call, const password_list *passwords, const Hla__Credentials *credentials)
{
    if (!credentials || *credentials->type == '\0' || strcmp(credentials->type, "HLAnoCredentials") == 0)
        return refuse(call, E_UNAUTHORIZED, "this rtid needs a password, as credentials of the type " PASSWORD_TYPE);
    if (strcmp(credentials->type, PASSWORD_TYPE) != 0)
        return refuse(call, E_INVALID_CREDENTIALS, "rtid takes only credentials of the type " PASSWORD_TYPE);
    byte_span data = credentials->data;
    if (data.len < sizeof(uint32_t) || data.len - sizeof(uint32_t) != sizeof(uint16_t) * (size_t)load_u32(data.data))
        return refuse(call, E_INVALID_CREDENTIALS, "the password is not encoded as an HLAunicodeString");
    byte_span units = span_after(data, sizeof(uint32_t));
    return passwords_include(passwords, units.data, units.len) || refuse(call, E_UNAUTHORIZED, "the password is wrong");
}

static bool admit(struct call *call, const Hla__Credentials *credentials)
{
    struct client *client = call->client;
    const password_list *passwords = client->executive->passwords;
    if (!passwords || check_password(call, passwords, credentials))
        return true;
    client->refused_connects++;
    log_message(LOG_WARNING, "refused a federate from %s: %s", client->peer->host ? client->peer->host : "this process",
                call->refusal.details);
    return false;
}

static bool connect_with(struct call *call, const Hla__Configuration *configuration,
                         const Hla__Credentials *credentials)
{
    if (call->client->connected)
        return refuse(call, E_ALREADY_CONNECTED, "this session has called connect already");
    if (!admit(call, credentials))
        return false;
    call->client->connected = true;
    struct peer *peer = call->client->peer;
    uint64_t resume_timeout = call->client->executive->limits.resume_timeout;
    peer->has_extensions = has_setting(configuration, EXTENSIONS_SETTING);
    peer->wants_datagrams = peer->has_extensions && has_setting(configuration, DATAGRAMS_SETTING);
    peer->wants_receipts = peer->has_extensions && has_setting(configuration, RECEIPTS_SETTING) && resume_timeout > 0;
    peer->is_of_2010 = configuration && strstr(configuration->additional_settings, "API.version=IEEE 1516-2010");

    Hla__ConfigurationResult outcome = HLA__CONFIGURATION_RESULT__INIT;
    if (peer->has_extensions) {
        outcome.settings = HLA__SETTINGS_RESULT__SETTINGS_APPLIED;
        outcome.resume_timeout = seconds_of(resume_timeout);
    }
    outcome.message = "rtid " PROJECT_VERSION;
    Hla__Connected result = HLA__CONNECTED__INIT;
    result.result = &outcome;
    return reply(call, &result.base);
}

static bool connect_plainly(struct call *call)
{
    return connect_with(call, NULL, NULL);
}

static bool connect_with_credentials(struct call *call)
{
    return connect_with(call, NULL, ((const Hla__ConnectWithCredentials *)call->arguments)->credentials);
}

static bool connect_with_configuration(struct call *call)
{
    const Hla__Connect *arguments = call->arguments;
    return connect_with(call, arguments->configuration, arguments->credentials);
}

static bool disconnect(struct call *call)
{
    if (call->federate)
        return refuse(call, E_FEDERATE_IS_EXECUTION_MEMBER, "resign from \"%s\" first", call->federation->name);
    call->client->connected = false;
    return true;
}

const struct service connection_services[] = {
    {CALL_CONNECT, ALWAYS_ALLOWED, connect_plainly},
    {CALL_CONNECT_WITH_CREDENTIALS, ALWAYS_ALLOWED, connect_with_credentials},
    {CALL_CONNECT_WITH_CONFIGURATION, ALWAYS_ALLOWED, connect_with_configuration},
    {CALL_CONNECT_WITH_CONFIGURATION_AND_CREDENTIALS, ALWAYS_ALLOWED, connect_with_configuration},
    {CALL_DISCONNECT, ALWAYS_ALLOWED, disconnect},
    {0},
};
