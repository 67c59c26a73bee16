/* Saves in a folder. With SAVE_FIXTURE_TO=FILE, the first test also writes its save there. */
#include <signal.h>
#include <stdio.h>
#include <sys/resource.h>
#include <unistd.h>

#include "rtid/base/log.h"
#include "rtid/save/store.h"
#include "tests/save/support.h"
#include "tests/support/files.h"

#define LABEL "../a label/."

static char folder[32], path[96];
static struct actor *red, *blue, *idle;

static void start_rtid(void)
{
    world_begin();
    world.sessions.executive.state_dir = folder;
}

static void set_up(void)
{
    snprintf(folder, sizeof folder, "/tmp/rtid-saves-XXXXXX");
    ck_assert_ptr_nonnull(mkdtemp(folder));
    snprintf(path, sizeof path, "%s/%s", folder, store_file_name("exercise", LABEL).text);
    start_rtid();
}

/* Fails if anything but the save has been left in the folder. */
static void tear_down(void)
{
    world_end();
    unlink(path);
    ck_assert_int_eq(rmdir(folder), 0);
}

FIXTURE(set_up, tear_down);

static byte_span read_file(const char *name)
{
    FILE *file = fopen(name, "rb");
    ck_assert_ptr_nonnull(file);
    uint8_t *data = world_alloc(1 << 16);
    byte_span content = span_of(data, fread(data, 1, 1 << 16, file));
    fclose(file);
    return content;
}

static void write_file(const char *name, byte_span content)
{
    FILE *file = fopen(name, "wb");
    ck_assert(file && fwrite(content.data, 1, content.len, file) == content.len && fclose(file) == 0);
}

static void save_a_skirmish(void)
{
    red = join_regulating("red", 1), blue = join_constrained("blue"), idle = join("idle");
    uint32_t sensor = create_region(blue, (struct box){0, 10, 0, 10});
    subscribe_attributes(blue, "Vehicle", "Position", sensor);
    subscribe_attributes(blue, "Vehicle", "Name", 0);
    uint32_t tank = spawn_tank(red, "t1", create_region(red, (struct box){5, 6, 5, 6}));
    update(red, tank, "Position=seen Fuel=low", 3);
    update(red, tank, "Position=missed", 6);
    move(blue, sensor, (struct box){20, 30, 0, 10}, 5);
    settle_values(red, tank, "Noise=none");
    delete_object(red, spawn_tank(red, "t2", 0), UNTIMED);
    MUST(red, CALL_REGISTER_FEDERATION_SYNCHRONIZATION_POINT, &(Hla__SynchronizationPoint){.label = "end"});
    request_advance(blue, 9);
    save_as(red, LABEL);
}

static void restart(const char *module)
{
    world_end();
    start_rtid();
    world.fom = module;
}

static void rejoin(const char *module)
{
    idle = join("idle");
    if (module)
        resign(join_with("bringer", module, NULL), RESIGN_NO_ACTION);
    blue = join("blue"), red = join("red");
}

static void expect_the_skirmish(void)
{
    restore_from(red, LABEL);
    map_put(&world.object_names, 1, "t1");
    ck_assert_uint_eq(ask_handle(blue, CALL_GET_OBJECT_INSTANCE_HANDLE, NAME("t1")), 1);
    update(red, 1, "Name=again", UNTIMED);
    request_advance(red, 9);
    EXPECT(blue, "federationRestored; reflect t1 Name=again; reflect t1 Position=seen @3; grant 9");
    subscribe_attributes(idle, "Vehicle", "Noise", 0);
    EXPECT(idle, "federationRestored; discover t1 Vehicle; reflect t1 Noise=none");
    MUST(idle, CALL_SYNCHRONIZATION_POINT_ACHIEVED, &(Hla__SynchronizationAchieved){.label = "end"});
}

TEST(a_save_outlasts_rtid_and_may_meet_other_handles_and_another_scheme)
{
    save_a_skirmish();
    const char *copy = getenv("SAVE_FIXTURE_TO");
    if (copy)
        write_file(copy, read_file(path));
    uint32_t handle = unbox_handle(object_class("Vehicle"));
    restart(MODULE(OBJECTS(OBJECT("Ship", ATTRIBUTE("Draught", TIMESTAMP))) DIMENSION("Y", TAG(upperBound, "1000"))));
    world.presets.general.ddm.scheme = &scheme_sort;
    rejoin(battlefield_fom);
    ck_assert_uint_ne(unbox_handle(object_class("Vehicle")), handle);
    expect_the_skirmish();
}

TEST(a_save_of_version_1_is_still_restored)
{
    write_file(path, read_file(FIXTURE_PATH));
    ck_assert_str_eq(strrchr(path, '/') + 1, "591c2fbe36bfe7db-dc13f6ccd48db7a2.save");
    rejoin(NULL);
    expect_the_skirmish();
}

static const char *log_of(struct actor *actor, enum call_number number, void *arguments)
{
    struct capture errors = capture_begin();
    log_set_level(LOG_WARNING);
    enum exception outcome = try_call(actor, number, arguments);
    log_set_level(LOG_ERROR);
    capture_end(errors);
    const char *text = captured(errors);
    ck_assert(outcome == NO_EXCEPTION && *text);
    return text;
}

static void expect_refusal(const char *cause)
{
    all_forget();
    assert_contains(log_of(red, CALL_REQUEST_FEDERATION_RESTORE, NAME(LABEL)), cause);
    EXPECT(red, "requestFederationRestoreFailed " LABEL);
    EXPECT(blue, "");
}

TEST(a_file_that_is_not_whole_is_refused_with_its_cause)
{
    save_a_skirmish();
    byte_span whole = read_file(path);
    static const struct {
        size_t at;
        const char *cause;
    } changes[] = {{0, "not a save"}, {11, "newer format"}, {12, "damaged"}, {100, "damaged"}};
    for (size_t i = 0; i < COUNT_OF(changes); i++) {
        whole.data[changes[i].at]++;
        write_file(path, whole);
        whole.data[changes[i].at]--;
        expect_refusal(changes[i].cause);
    }
    write_file(path, span_of(whole.data, whole.len - 1));
    expect_refusal("cut short");
    unlink(path);
    expect_refusal("no such save");
}

TEST_LOOP(a_federation_that_does_not_agree_with_the_save_is_refused, 3)
{
    static const char *const causes[] = {"lacks the class HLAobjectRoot.Vehicle", "time type", "ddm-timing"};
    save_a_skirmish();
    restart(_i == 0 ? MODULE(OBJECTS(OBJECT("Ship", ""))) : battlefield_fom);
    world.time_type = _i == 1 ? "HLAinteger64Time" : world.time_type;
    world.presets.general.ddm_timing = _i == 2 ? DDM_BOUNDED : DDM_SYNCHRONIZED;
    rejoin(NULL);
    expect_refusal(causes[_i]);
}

TEST_LOOP(a_save_that_cannot_be_written_fails_and_leaves_the_earlier_one, 2)
{
    save_a_skirmish();
    request_advance(red, 2);
    MUST(red, CALL_REQUEST_FEDERATION_SAVE, NAME(LABEL));
    all_call(CALL_FEDERATE_SAVE_BEGUN);
    MUST(blue, CALL_FEDERATE_SAVE_COMPLETE, NOTHING);
    MUST(idle, CALL_FEDERATE_SAVE_COMPLETE, NOTHING);
    all_forget();
    /* Check's own notes go to a file too, so the limit lies between their size and the save's. */
    struct rlimit usual;
    getrlimit(RLIMIT_FSIZE, &usual);
    signal(SIGXFSZ, SIG_IGN);
    if (_i == 0)
        world.sessions.executive.state_dir = world_text("%s/missing", folder);
    else
        setrlimit(RLIMIT_FSIZE, &(struct rlimit){read_file(path).len / 2, usual.rlim_max});
    const char *log = log_of(red, CALL_FEDERATE_SAVE_COMPLETE, NOTHING);
    setrlimit(RLIMIT_FSIZE, &usual);
    assert_contains(log, _i == 0 ? "No such file or directory" : "File too large");
    EXPECT(idle, "federationNotSaved");
    restart(battlefield_fom);
    rejoin(NULL);
    expect_the_skirmish();
}
