/* A target under libFuzzer. FUZZ_TARGET names it, and FUZZ_SEEDS a folder to write its seeds into first. */
#include <stdio.h>

#include "tests/fuzz/targets.h"

enum { SEEDS = 48, CHOICES_PER_SEED = 1500, LONGEST_SEED = 16384 };

int LLVMFuzzerInitialize(const int *argc, char ***argv);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t room, unsigned seed);
size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t room);

static const struct {
    const char *name;
    unsigned (*run)(byte_span input);
} targets[] = {{"models", fuzz_models},
               {"saves", fuzz_saves},
               {"calls", fuzz_calls},
               {"datagrams", fuzz_datagrams},
               {"replies", fuzz_replies}};

static unsigned (*target)(byte_span input);

/* These two stand in for Check, so that the tests' support works without its runner. */
void _mark_point(const char *file, int line)
{
    (void)file;
    (void)line;
}

void _ck_assert_failed(const char *file, int line, const char *expr, const char *msg, ...)
{
    va_list arguments;
    va_start(arguments, msg);
    fprintf(stdout, "%s:%d: %s: ", file, line, expr);
    if (msg)
        vfprintf(stdout, msg, arguments);
    va_end(arguments);
    puts("");
    fflush(stdout);
    abort();
}

static void write_seed(const char *folder, unsigned number)
{
    static uint8_t seed[LONGEST_SEED];
    random_seed(number);
    size_t size = target == fuzz_models ? models_sow(seed, sizeof seed) : random_choices(seed, CHOICES_PER_SEED);
    char *path = format_text("%s/seed-%u", folder, number);
    FILE *file = fopen(path, "wb");
    INSIST(file && fwrite(seed, 1, size, file) == size && fclose(file) == 0, "cannot write %s", path);
    free(path);
}

int LLVMFuzzerInitialize(const int *argc, char ***argv)
{
    (void)argc;
    (void)argv;
    const char *name = getenv("FUZZ_TARGET"), *folder = getenv("FUZZ_SEEDS");
    for (size_t i = 0; name && i < COUNT_OF(targets); i++)
        if (strcmp(name, targets[i].name) == 0)
            target = targets[i].run;
    INSIST(target, "FUZZ_TARGET must name a target");
    for (unsigned number = 0; folder && number < SEEDS; number++)
        write_seed(folder, number);
    return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    target(span_of(data, size));
    return 0;
}

size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t room, unsigned seed)
{
    random_seed(seed);
    return target == fuzz_models && random_below(2) ? models_mutate(data, size, room)
                                                    : LLVMFuzzerMutate(data, size, room);
}
