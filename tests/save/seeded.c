/* Random calls of every kind, with saves amid them. SAVE_SEEDS=N runs more seeds. */
#include "rtid/mom/mom.h"
#include "rtid/save/succession.h"
#include "tests/save/support.h"
#include "tests/services/random_calls.h"
#include "tests/support/reload.h"

enum { ACTORS = 4, CALLS = 1500, CALLS_PER_RELOAD = 23, USUAL_SEEDS = 10, MUTANTS = 60 };

static struct actor *actors[ACTORS];

static unsigned seed_count(void)
{
    const char *text = getenv("SAVE_SEEDS");
    return text ? (unsigned)strtoul(text, NULL, 10) : USUAL_SEEDS;
}

static void begin(unsigned seed)
{
    world_begin();
    random_seed(seed);
    unsigned schemes = 1;
    while (all_schemes[schemes])
        schemes++;
    world.presets.general.ddm.scheme = all_schemes[seed % schemes];
    world.presets.general.ddm.grid_cells = 4;
    world.presets.general.causal = seed % 3 == 0;
    world.time_type = seed % 2 ? "HLAinteger64Time" : "HLAfloat64Time";
    for (int i = 0; i < ACTORS; i++)
        actors[i] = random_recruit();
}

/* Returns a sum over its outcome and its callbacks. Their order may follow hash tables, which a restore rebuilds. */
static uint64_t take_turn(void)
{
    struct actor **actor = &actors[random_below(ACTORS)];
    enum call_number number;
    do
        number = random_call(*actor);
    while (number >= CALL_REQUEST_FEDERATION_SAVE && number <= CALL_QUERY_FEDERATION_RESTORE_STATUS);
    uint64_t sum = try_call(*actor, number, random_arguments(number, (*actor)->session->client.federate));
    if (!(*actor)->session->client.federate || random_below(300) == 0) {
        actor_drop(*actor);
        *actor = random_recruit();
    }
    mom_follow(world_federation());
    world_read();
    for (int i = 0; i < ACTORS; i++) {
        for (const struct callback *callback; (callback = take_callback(actors[i]));) {
            uint8_t *packed = world_alloc(protobuf_c_message_get_packed_size(callback->arguments));
            size_t size = protobuf_c_message_pack(callback->arguments, packed);
            sum += (bytes_hash(packed, size) + callback->number) * (2U * i + 3);
        }
    }
    return sum;
}

TEST(a_federation_that_is_often_saved_and_restored_does_just_what_its_twin_does)
{
    static uint64_t sums[CALLS];
    for (unsigned seed = 0; seed < seed_count(); seed++) {
        begin(seed);
        for (int i = 0; i < CALLS; i++)
            sums[i] = take_turn();
        world_end();
        begin(seed);
        for (int i = 0; i < CALLS; i++) {
            if (i % CALLS_PER_RELOAD == 0)
                reload_federation();
            if (take_turn() != sums[i])
                ck_abort_msg("with seed %u, the twins part at call %d", seed, i);
        }
        world_end();
    }
}

/* Small changes, away from the model at the front, mostly leave it decodable. */
static byte_span mutant_of(const struct federation *federation, size_t model_size)
{
    byte_span content = snapshot_write(federation, "m", NEVER);
    size_t from = random_below(20) == 0 || content.len <= model_size ? 0 : model_size;
    for (uint32_t count = 1 + random_below(2); count > 0; count--) {
        uint8_t *byte = &content.data[from + random_below((uint32_t)(content.len - from))];
        *byte = (uint8_t)(random_below(2) ? random_below(8) : *byte ^ 1U << random_below(8));
    }
    return content;
}

static size_t size_of_model(void)
{
    byte_span content = snapshot_write(world_federation(), "m", NEVER), model = field_find(content, 5);
    size_t size = (size_t)(model.data - content.data) + model.len;
    free(content.data);
    return size;
}

TEST(a_changed_save_is_refused_or_else_safe_to_run)
{
    unsigned refused = 0, accepted = 0;
    for (unsigned seed = 0; seed < seed_count(); seed++) {
        begin(seed);
        for (int i = 0; i < MUTANTS; i++) {
            for (int turn = 0; turn < 15; turn++)
                take_turn();
            struct federation *present = world_federation();
            struct save_problem problem;
            byte_span content = mutant_of(present, size_of_model());
            struct federation *restored = snapshot_read(present, "m", content, &problem);
            free(content.data);
            refused += !restored;
            if (restored && succession_match(present, restored, &problem)) {
                succession_install(present, restored);
                accepted++;
            } else if (restored) {
                federation_dismantle(restored);
            }
        }
        world_end();
    }
    ck_assert_uint_gt(refused, seed_count());
    ck_assert_uint_gt(accepted, seed_count());
}
