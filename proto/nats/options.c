#include "proto/nats/options.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

enum { PATIENCE_MILLISECONDS = 2000, PING_MILLISECONDS = 5000, LARGEST_CREDENTIALS = 16 << 10 };

static const char blanks[] = " \t\r\n", byte_order_mark[] = "\xEF\xBB\xBF";
static const char jwt_heading[] = "BEGIN NATS USER JWT", seed_heading[] = "BEGIN USER NKEY SEED";

const char *address_to_show(const char *address)
{
    const char *at = strrchr(address, '@');
    return at ? at + 1 : address;
}

static char *trimmed(char *text)
{
    if (strncmp(text, byte_order_mark, strlen(byte_order_mark)) == 0)
        text += strlen(byte_order_mark);
    text += strspn(text, blanks);
    for (size_t end = strlen(text); end > 0 && strchr(blanks, text[end - 1]); end--)
        text[end - 1] = '\0';
    return text;
}

/* Returns an errno value, or EILSEQ for what is not a short text. */
static int read_text(const char *path, char text[static LARGEST_CREDENTIALS + 1])
{
    FILE *file = fopen(path, "re");
    size_t size = file ? fread(text, 1, LARGEST_CREDENTIALS, file) : 0;
    int error = !file || ferror(file) ? errno : 0;
    if (file)
        fclose(file);
    text[size] = '\0';
    return error || (size < LARGEST_CREDENTIALS && strlen(text) == size) ? error : EILSEQ;
}

/* A copy of the word under a heading in a .creds file, or NULL. libnats would trip over Windows line ends. */
static char *read_section(const char *path, const char *heading)
{
    char text[LARGEST_CREDENTIALS + 1];
    const char *at = read_text(path, text) == 0 ? strstr(text, heading) : NULL;
    if (at) {
        at += strcspn(at, "\r\n");
        at += strspn(at, blanks);
    }
    char *word = at ? strndup(at, strcspn(at, blanks)) : NULL;
    explicit_bzero(text, sizeof text);
    return word;
}

/* These two read the file at each attempt, so that it can be renewed. */
static natsStatus give_jwt(char **jwt, char **error_text, void *path)
{
    (void)error_text;
    *jwt = read_section(path, jwt_heading);
    return *jwt ? NATS_OK : NATS_INVALID_ARG;
}

static natsStatus sign(char **error_text, unsigned char **signature, int *size, const char *nonce, void *path)
{
    (void)error_text;
    char *seed = read_section(path, seed_heading);
    if (!seed)
        return NATS_INVALID_ARG;
    natsStatus status = nats_Sign(seed, nonce && *nonce ? nonce : "none", signature, size);
    explicit_bzero(seed, strlen(seed));
    free(seed);
    return status;
}

static bool use_credentials(natsOptions *options, const char *path, char *text)
{
    if (strstr(text, jwt_heading))
        return strstr(text, seed_heading) &&
               natsOptions_SetUserCredentialsCallbacks(options, give_jwt, (void *)path, sign, (void *)path) == NATS_OK;
    if (*text == '\0' || strpbrk(text, "\r\n"))
        return false;
    char *colon = strchr(text, ':');
    if (!colon)
        return natsOptions_SetToken(options, text) == NATS_OK;
    *colon = '\0';
    return natsOptions_SetUserInfo(options, text, colon + 1) == NATS_OK;
}

static bool read_credentials(natsOptions *options, const char *path, struct link_text *problem)
{
    char text[LARGEST_CREDENTIALS + 1];
    int error = read_text(path, text);
    bool used = !error && use_credentials(options, path, trimmed(text));
    explicit_bzero(text, sizeof text);
    if (!used)
        snprintf(problem->text, sizeof problem->text, "cannot use the NATS credentials in %s: %s", path,
                 error && error != EILSEQ
                     ? strerror_r(error, text, sizeof text)
                     : "it must be a .creds file with a seed, or one line of UTF-8 with USER:PASSWORD or a token");
    return used;
}

/* Without a handler, libnats prints to standard error. The link asks for the last error instead. */
static void on_error(natsConnection *connection, natsSubscription *subscription, natsStatus status, void *context)
{
    (void)connection;
    (void)subscription;
    (void)status;
    (void)context;
}

/* The link connects again by itself, and only to the server that it was given. */
static bool set_behaviour(natsOptions *options)
{
    return natsOptions_SetAllowReconnect(options, false) == NATS_OK &&
           natsOptions_SetErrorHandler(options, on_error, NULL) == NATS_OK &&
           natsOptions_SetIgnoreDiscoveredServers(options, true) == NATS_OK &&
           natsOptions_SetTimeout(options, PATIENCE_MILLISECONDS) == NATS_OK &&
           natsOptions_SetWriteDeadline(options, PATIENCE_MILLISECONDS) == NATS_OK &&
           natsOptions_SetPingInterval(options, PING_MILLISECONDS) == NATS_OK &&
           natsOptions_UseGlobalMessageDelivery(options, true) == NATS_OK;
}

/* libnats would take a missing host for this machine. */
static bool names_a_host(const char *address)
{
    const char *host = address_to_show(address), *scheme_end = strstr(host, "://");
    if (scheme_end)
        host = scheme_end + strlen("://");
    return *host != '\0' && *host != ':' && !strpbrk(host, " \t\r\n,");
}

natsOptions *link_options(const char *address, const char *credentials_file, struct link_text *problem)
{
    natsOptions *options = NULL;
    if (!names_a_host(address))
        snprintf(problem->text, sizeof problem->text,
                 "a NATS address must be like HOST:PORT or nats://USER:PASSWORD@HOST:PORT");
    else if (natsOptions_Create(&options) != NATS_OK || natsOptions_SetURL(options, address) != NATS_OK ||
             !set_behaviour(options) ||
             (strncmp(address, "tls://", strlen("tls://")) == 0 && natsOptions_SetSecure(options, true) != NATS_OK))
        snprintf(problem->text, sizeof problem->text, "libnats could not be set up");
    else if (!credentials_file || read_credentials(options, credentials_file, problem))
        return options;
    natsOptions_Destroy(options);
    return NULL;
}
