#include "scenarios/common/loopback.h"

#include <string.h>
#include <unistd.h>

#include "scenarios/common/basics.h"

int listen_on_loopback(struct sockaddr_in *address)
{
    *address = loopback(0);
    socklen_t size = sizeof *address;
    int listener = socket(AF_INET, SOCK_STREAM, 0);
    if (listener < 0)
        return -1;
    if (bind(listener, (struct sockaddr *)address, size) == 0 && listen(listener, SOMAXCONN) == 0 &&
        getsockname(listener, (struct sockaddr *)address, &size) == 0)
        return listener;
    close(listener);
    return -1;
}

static int dial(uint16_t port)
{
    struct sockaddr_in address = loopback(port);
    int fd = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
    if (fd < 0 || connect(fd, (struct sockaddr *)&address, sizeof address) == 0)
        return fd;
    close(fd);
    return -1;
}

bool is_listening_on_loopback(uint16_t port)
{
    int fd = dial(port);
    return fd >= 0 && close(fd) == 0;
}

FILE *fetch_from_loopback(uint16_t port, const char *path)
{
    int fd = dial(port);
    FILE *answer = fd >= 0 ? fdopen(fd, "r") : NULL;
    if (!answer)
        return NULL;
    struct sentence line;
    if (dprintf(fd, "GET %s HTTP/1.0\r\n\r\n", path) > 0 && fgets(line.text, sizeof line.text, answer) &&
        strstr(line.text, " 200 "))
        while (fgets(line.text, sizeof line.text, answer))
            if (strcmp(line.text, "\r\n") == 0)
                return answer;
    fclose(answer);
    return NULL;
}
