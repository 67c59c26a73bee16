/* Callbacks written down as text, so that a test can state all that it expects, and thereby nothing else. */
#ifndef TESTS_LIBRTIC_TRANSCRIPT_H
#define TESTS_LIBRTIC_TRANSCRIPT_H

#include <stdio.h>

#include "tests/librtic/checks.h"

enum { TRANSCRIPT_SIZE = 4096 };

struct transcript {
    char text[TRANSCRIPT_SIZE]; /* each callback ends with ';' */
    rtic_retraction retraction; /* of the latest message */
    rtic_federate producer;
    rtic_transportation transportation;
};

/* Every slot is filled. The context is a struct transcript. */
extern const rtic_callbacks transcribe;

/* Compares the text with the printf arguments, and empties it. */
#define EXPECT_TEXT(transcript, ...)                      \
    do {                                                  \
        char expected[TRANSCRIPT_SIZE];                   \
        snprintf(expected, sizeof expected, __VA_ARGS__); \
        ck_assert_str_eq((transcript)->text, expected);   \
        (transcript)->text[0] = '\0';                     \
    } while (0)

#endif
