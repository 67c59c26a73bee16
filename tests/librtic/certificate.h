/* Certificates that are made for one test. */
#ifndef TESTS_LIBRTIC_CERTIFICATE_H
#define TESTS_LIBRTIC_CERTIFICATE_H

/* Paths that this process and its children can open. */
struct certificate {
    const char *path, *key_path;
};

/* Signed by itself. `names` is like "DNS:localhost,IP:127.0.0.1". With `days` below 0, it has expired. */
struct certificate certificate_for(const char *names, int days);

#endif
