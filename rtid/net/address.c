#include "rtid/net/address.h"

#include <net/if.h>
#include <netdb.h>
#include <netinet/in.h>
#include <stdio.h>
#include <string.h>

static const struct sockaddr_in *as_ipv4(const struct sockaddr *address)
{
    return (const struct sockaddr_in *)(const void *)address;
}

static const struct sockaddr_in6 *as_ipv6(const struct sockaddr *address)
{
    return (const struct sockaddr_in6 *)(const void *)address;
}

struct address_text address_host(struct address_text address)
{
    char *colon = strrchr(address.text, ':');
    if (colon)
        *colon = '\0';
    return address;
}

unsigned address_port(const struct sockaddr *address)
{
    return ntohs(address->sa_family == AF_INET6 ? as_ipv6(address)->sin6_port : as_ipv4(address)->sin_port);
}

struct address_text address_text(const struct sockaddr *address, socklen_t size)
{
    char host[INET6_ADDRSTRLEN + IF_NAMESIZE] = "?";
    getnameinfo(address, size, host, sizeof host, NULL, 0, NI_NUMERICHOST);
    struct address_text result;
    bool bracketed = address->sa_family == AF_INET6;
    snprintf(result.text, sizeof result.text, "%s%s%s:%u", bracketed ? "[" : "", host, bracketed ? "]" : "",
             address_port(address));
    return result;
}

bool address_is_loopback(const struct sockaddr *address)
{
    if (address->sa_family == AF_INET6)
        return IN6_IS_ADDR_LOOPBACK(&as_ipv6(address)->sin6_addr);
    return ntohl(as_ipv4(address)->sin_addr.s_addr) >> IN_CLASSA_NSHIFT == IN_LOOPBACKNET;
}
