/* Creating, listing and destroying federations. */
#include "tests/services/support.h"

static struct actor *actor;

static void begin(void)
{
    world_begin();
    actor = actor_connect();
}

FIXTURE(begin, world_end);

static Hla__FomModule *file_of(const char *xml)
{
    return modules_of(xml)->modules[0];
}

static Hla__FomModule *url_of(const char *url)
{
    Hla__FomModule *module = new_message(&hla__fom_module__descriptor);
    module->form_case = HLA__FOM_MODULE__FORM_URL;
    module->url = (char *)url;
    return module;
}

static enum exception try_create(const char *name, Hla__FomModule *module, const char *time_type)
{
    return try_call(actor, *time_type ? CALL_CREATE_FEDERATION_EXECUTION_WITH_TIME : CALL_CREATE_FEDERATION_EXECUTION,
                    &(Hla__Create){.federation = (char *)name, .module = module, .time_type = (char *)time_type});
}

static enum exception try_create_with_mim(Hla__FomModule *mim, const char *xml)
{
    return try_call(actor, CALL_CREATE_FEDERATION_EXECUTION_WITH_MIM,
                    &(Hla__CreateWithMim){.federation = "exercise", .modules = modules_of(xml), .mim = mim});
}

static enum exception try_create_with_setting(const char *key, const char *value)
{
    Hla__Setting *setting = new_message(&hla__setting__descriptor);
    setting->key = (char *)key;
    setting->value = (char *)value;
    return try_call(actor, CALL_CREATE_FEDERATION_EXECUTION_WITH_SETTINGS,
                    &(Hla__CreateWithSettings){.federation = (char *)world.federation,
                                               .modules = modules_of(battlefield_fom),
                                               .n_settings = 1,
                                               .settings = &setting});
}

static const char *listed(const Hla__ListingSet *set)
{
    const char *text = "";
    for (size_t i = 0; i < set->n_listings; i++)
        text = world_text("%s%s:%s ", text, set->listings[i]->name, set->listings[i]->type);
    return text;
}

static const char *federations(void)
{
    MUST(actor, CALL_LIST_FEDERATION_EXECUTIONS, NOTHING);
    const Hla__FederationReport *report = next_callback(actor, CALLBACK_REPORT_FEDERATION_EXECUTIONS);
    return listed(report->federations);
}

TEST(every_form_of_create_makes_a_federation_with_its_time_type)
{
    char *integer = "HLAinteger64Time";
    Hla__FomModuleSet *modules = modules_of(battlefield_fom);
    Hla__FomModule *mim = file_of(MODULE(""));
    OUTCOME_IS(actor, NO_EXCEPTION, try_create("a", modules->modules[0], ""));
    OUTCOME_IS(actor, NO_EXCEPTION, try_create("b", modules->modules[0], integer));
    MUST(actor, CALL_CREATE_FEDERATION_EXECUTION_WITH_MODULES,
         &(Hla__CreateWithModules){.federation = "c", .modules = modules});
    MUST(actor, CALL_CREATE_FEDERATION_EXECUTION_WITH_MODULES_AND_TIME,
         &(Hla__CreateWithModules){.federation = "d", .modules = modules, .time_type = integer});
    MUST(actor, CALL_CREATE_FEDERATION_EXECUTION_WITH_MIM,
         &(Hla__CreateWithMim){.federation = "e", .modules = modules, .mim = mim});
    MUST(actor, CALL_CREATE_FEDERATION_EXECUTION_WITH_MIM_AND_TIME,
         &(Hla__CreateWithMim){.federation = "f", .modules = modules, .mim = mim, .time_type = integer});
    ck_assert_str_eq(federations(), "a:HLAfloat64Time b:HLAinteger64Time c:HLAfloat64Time d:HLAinteger64Time "
                                    "e:HLAfloat64Time f:HLAinteger64Time ");
}

TEST(a_module_may_be_zipped)
{
    struct fom_source archive = zip_of(&(struct zip_entry){"model.xml", battlefield_fom}, 1);
    Hla__FomModule module = HLA__FOM_MODULE__INIT;
    module.form_case = HLA__FOM_MODULE__FORM_ZIPPED;
    module.zipped = span_of(archive.data, archive.size);
    OUTCOME_IS(actor, NO_EXCEPTION, try_create("exercise", &module, ""));
    ck_assert_uint_ne(ask_handle(join("a"), CALL_GET_OBJECT_CLASS_HANDLE, NAME("Vehicle.Tank")), 0);
    module.zipped.len /= 2;
    OUTCOME_IS(actor, E_ERROR_READING_FOM, try_create("other", &module, ""));
    free((void *)archive.data);
}

TEST(a_refused_create_names_the_cause_and_makes_nothing)
{
    OUTCOME_IS(actor, E_COULD_NOT_OPEN_FOM, try_create("a", url_of("file:///missing.xml"), ""));
    assert_contains(actor->details, "could not read \"file:///missing.xml\"");
    OUTCOME_IS(actor, E_COULD_NOT_OPEN_FOM, try_create("a", url_of("caf\xe9.xml"), ""));
    assert_contains(actor->details, "caf?.xml");
    OUTCOME_IS(actor, E_COULD_NOT_OPEN_FOM, try_create("a", NULL, ""));
    OUTCOME_IS(actor, E_COULD_NOT_OPEN_FOM, try_create("a", new_message(&hla__fom_module__descriptor), ""));
    OUTCOME_IS(actor, E_ERROR_READING_FOM, try_create("a", file_of("<objectModel>\n\n</objects>"), ""));
    assert_contains(actor->details, "model.xml:3: ");
    OUTCOME_IS(actor, E_INVALID_FOM, try_create("a", file_of("<html/>"), ""));
    OUTCOME_IS(actor, E_COULD_NOT_CREATE_LOGICAL_TIME_FACTORY, try_create("a", file_of(battlefield_fom), "Sundial"));
    assert_contains(actor->details, "Sundial");
    OUTCOME_IS(actor, E_RTI_INTERNAL_ERROR, try_create("", file_of(battlefield_fom), ""));
    ck_assert_str_eq(federations(), "");
}

TEST(a_mim_is_merged_and_has_exceptions_of_its_own)
{
    Hla__FomModule *mim = file_of(MODULE(OBJECTS(OBJECT("Overseer", ""))));
    OUTCOME_IS(actor, E_DESIGNATOR_IS_HLA_STANDARD_MIM, try_create_with_mim(url_of("HLAstandardMIM"), battlefield_fom));
    OUTCOME_IS(actor, E_COULD_NOT_OPEN_MIM, try_create_with_mim(url_of("mim.xml"), battlefield_fom));
    OUTCOME_IS(actor, E_ERROR_READING_MIM, try_create_with_mim(file_of("<"), battlefield_fom));
    OUTCOME_IS(actor, E_INVALID_MIM, try_create_with_mim(file_of("<html/>"), battlefield_fom));
    OUTCOME_IS(actor, E_INVALID_FOM, try_create_with_mim(mim, "<html/>"));
    OUTCOME_IS(actor, NO_EXCEPTION, try_create_with_mim(mim, battlefield_fom));
    ck_assert_uint_ne(ask_handle(join("a"), CALL_GET_OBJECT_CLASS_HANDLE, NAME("Overseer")), 0);
}

TEST(settings_override_the_presets_for_the_federations_name)
{
    world.presets.general.ddm.grid_cells = 7;
    struct named_settings named = {"exercise", world.presets.general};
    named.settings.ddm_timing = DDM_BOUNDED;
    world.presets.named.items = &named;
    world.presets.named.count = 1;
    OUTCOME_IS(actor, E_INVALID_ARGUMENT, try_create_with_setting("grid-cells", "0"));
    assert_contains(actor->details, "grid-cells must be");
    OUTCOME_IS(actor, E_INVALID_ARGUMENT, try_create_with_setting("colour", "red"));
    assert_contains(actor->details, "colour");
    OUTCOME_IS(actor, NO_EXCEPTION, try_create_with_setting("grid-cells", "11"));
    ck_assert_uint_eq(world_federation()->settings.ddm.grid_cells, 11);
    ck_assert_int_eq(world_federation()->settings.ddm_timing, DDM_BOUNDED);

    world.federation = "other";
    join("a");
    ck_assert_uint_eq(world_federation()->settings.ddm.grid_cells, 7);
    ck_assert_int_eq(world_federation()->settings.ddm_timing, DDM_SYNCHRONIZED);
}

TEST(members_are_listed_for_anyone)
{
    MUST(actor, CALL_LIST_FEDERATION_EXECUTION_MEMBERS, NAME("exercise"));
    EXPECT(actor, "reportFederationExecutionDoesNotExist exercise");
    join("a");
    resign(join("b"), RESIGN_NO_ACTION);
    join("c");
    MUST(actor, CALL_LIST_FEDERATION_EXECUTION_MEMBERS, NAME("exercise"));
    const Hla__MemberReport *report = next_callback(actor, CALLBACK_REPORT_FEDERATION_EXECUTION_MEMBERS);
    ck_assert_str_eq(report->federation, "exercise");
    ck_assert_str_eq(listed(report->members), "a:actor c:actor ");
}

TEST(only_an_empty_federation_is_destroyed_and_its_orphans_go_with_it)
{
    struct actor *member = join("a");
    spawn_tank(member, "t1", create_region(member, (struct box){0, 5, 0, 5}));
    OUTCOME_IS(actor, E_FEDERATION_EXECUTION_ALREADY_EXISTS, try_create("exercise", file_of(battlefield_fom), ""));
    REFUSED(actor, E_FEDERATES_CURRENTLY_JOINED, CALL_DESTROY_FEDERATION_EXECUTION, NAME("exercise"));
    resign(member, RESIGN_DIVEST);
    MUST(actor, CALL_DESTROY_FEDERATION_EXECUTION, NAME("exercise"));
    ck_assert_str_eq(federations(), "");
    REFUSED(actor, E_FEDERATION_EXECUTION_DOES_NOT_EXIST, CALL_DESTROY_FEDERATION_EXECUTION, NAME("exercise"));
    EXPECT(join_watching("a", "Vehicle", "Position"), "");
}

TEST(federations_know_nothing_of_each_other)
{
    struct actor *senders[2], *watchers[2];
    uint32_t tanks[2];
    for (int i = 0; i < 2; i++) {
        world.federation = world_text("exercise %d", i);
        senders[i] = join("sender");
        watchers[i] = join_watching("watcher", "Vehicle", "Position");
        tanks[i] = spawn_tank(senders[i], "t1", 0);
    }
    update(senders[0], tanks[0], "Position=first", UNTIMED);
    update(senders[1], tanks[1], "Position=second", UNTIMED);
    actor_drop(senders[0]);
    EXPECT(watchers[0], "discover t1 Vehicle; reflect t1 Position=first; remove t1");
    EXPECT(watchers[1], "discover t1 Vehicle; reflect t1 Position=second");
}
