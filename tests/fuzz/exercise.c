#include "tests/fuzz/exercise.h"

#include "proto/publication.h"
#include "rtid/mom/mom.h"
#include "rtid/session/sites.h"
#include "tests/fuzz/turns.h"

static uint64_t now;
static byte_span last_probe;

static uint64_t read_clock(void)
{
    return now;
}

static void check_datagram(void *context, const struct return_address *to, byte_span bytes)
{
    (void)context;
    (void)to;
    struct datagram datagram;
    struct record record;
    INSIST(datagram_read(bytes, &datagram), "rtid sent a malformed datagram");
    while (datagram.records.len > 0 && record_take(&datagram.records, &record))
        INSIST(is_callback(record.number, record.arguments), "rtid sent a malformed callback in a datagram");
}

static bool hub_is_up(void *context)
{
    (void)context;
    return true;
}

static void note_probe(void *context, const char *subject, byte_span message)
{
    (void)context;
    (void)subject;
    byte_span probe = field_find(message, PUBLICATION_PROBE);
    if (probe.len > 0)
        last_probe = span_of(memcpy(world_alloc(probe.len), probe.data, probe.len), probe.len);
}

static const char *some_switches(void)
{
    static const char *const names[] = {"autoProvide",
                                        "attributeScopeAdvisory",
                                        "attributeRelevanceAdvisory",
                                        "objectClassRelevanceAdvisory",
                                        "interactionRelevanceAdvisory",
                                        "conveyRegionDesignatorSets",
                                        "delaySubscriptionEvaluation",
                                        "advisoriesUseKnownClass",
                                        "allowRelaxedDDM",
                                        "nonRegulatedGrant"};
    const char *switches = "";
    for (size_t i = 0; i < COUNT_OF(names); i++)
        switches = world_text("%s<%s isEnabled='%s'/>", switches, names[i], ONE_IN(3) ? "true" : "false");
    return switches;
}

static Hla__FomModuleSet *some_modules(void)
{
    Hla__FomModuleSet *set = modules_of(battlefield_with_switches(some_switches()));
    Hla__FomModule **both = world_alloc(2 * sizeof(void *));
    both[0] = set->modules[0];
    both[1] = modules_of(MODULE(OBJECTS(OBJECT("Vehicle", DIRECTED("Ping") DIRECTED("Chat"))) UPDATE_RATE("a", "2")))
                  ->modules[0];
    set->modules = both;
    set->n_modules = 2;
    return set;
}

static void set_if(bool wanted, Hla__CreateWithSettings *create, const char *key, const char *value)
{
    if (!wanted)
        return;
    Hla__Setting *setting = create->settings[create->n_settings++] = new_message(&hla__setting__descriptor);
    setting->key = (char *)key;
    setting->value = (char *)value;
}

static Hla__CreateWithSettings *some_creation(const char *name)
{
    static const char *const timings[] = {"bounded", "wall-clock"}, *const cells[] = {"4", "1", "2", "9"};
    static const char *const policies[] = {"rate-monotonic", "deadline-monotonic", "importance"};
    uint32_t schemes = 1;
    while (all_schemes[schemes])
        schemes++;
    Hla__CreateWithSettings *create = new_message(&hla__create_with_settings__descriptor);
    create->federation = (char *)name;
    create->modules = some_modules();
    create->time_type = (char *)world.time_type;
    create->settings = world_alloc(16 * sizeof(void *));
    set_if(true, create, "ddm", all_schemes[random_below(schemes)]->name);
    set_if(true, create, "grid-cells", ONE_OF(cells));
    set_if(ONE_IN(3), create, "ddm-timing", ONE_OF(timings));
    set_if(ONE_IN(3), create, "scheduling", ONE_OF(policies));
    set_if(ONE_IN(3), create, random_below(2) ? "order" : "order.Chat", "causal");
    set_if(ONE_IN(3), create, random_below(2) ? "priority.Vehicle" : "priority.Ping", "7");
    if (ONE_IN(3)) {
        create->group_map = new_message(&hla__fom_file__descriptor);
        create->group_map->content = text_span("grid, X, Y\nsea, \"sea\", *\nhill, *, hill\n");
    }
    return create;
}

static void connect_player(struct player *player)
{
    static const char *const settings[] = {EXTENSIONS_SETTING " " DATAGRAMS_SETTING,
                                           EXTENSIONS_SETTING " " DATAGRAMS_SETTING, EXTENSIONS_SETTING, ""};
    Hla__Configuration configuration = HLA__CONFIGURATION__INIT;
    configuration.additional_settings = (char *)ONE_OF(settings);
    player_open(player);
    player_call(player, CALL_CONNECT_WITH_CONFIGURATION, &(Hla__Connect){.configuration = &configuration});
}

void exercise_keep_federation(void)
{
    if (world_federation())
        return;
    struct player *founder = &players[0];
    connect_player(founder);
    player_call(founder, CALL_CREATE_FEDERATION_EXECUTION_WITH_SETTINGS, some_creation(world.federation));
    if (!world_federation()) /* the settings do not go together */
        player_call(founder, CALL_CREATE_FEDERATION_EXECUTION_WITH_MODULES_AND_TIME,
                    &(Hla__CreateWithModules){.federation = (char *)world.federation,
                                              .modules = some_modules(),
                                              .time_type = (char *)world.time_type});
    INSIST(world_federation(), "no federation can be created");
}

static void recruit(struct player *player)
{
    connect_player(player);
    player_call(player, CALL_JOIN_FEDERATION_EXECUTION_WITH_NAME,
                &(Hla__JoinWithName){.federate = world_text("player%td", player - players),
                                     .federate_type = "a",
                                     .federation = (char *)world.federation});
    if (federate_of(player))
        turn_take_part(player);
}

void exercise_begin(byte_span choices)
{
    random_follow(choices);
    world_begin();
    now = 1;
    last_probe = span_of("", 0);
    world.time_type = random_below(2) ? "HLAinteger64Time" : "HLAfloat64Time";
    world.sessions.executive.clock = read_clock;
    world.sessions.courier.send = check_datagram;
    sites_open(&world.sessions, (struct publisher){hub_is_up, note_probe, NULL}, 1);
    exercise_keep_federation();
    for (int i = 0; i < PLAYERS; i++)
        recruit(&players[i]);
    calls_served = 0;
}

void exercise_end(void)
{
    for (int i = 0; i < PLAYERS; i++)
        player_drop(&players[i]);
    sites_close(&world.sessions);
    world_end();
}

struct player *some_player(void)
{
    return &players[random_below(PLAYERS)];
}

void exercise_finish_interruption(void)
{
    static const enum call_number steps[] = {CALL_FEDERATE_SAVE_BEGUN, CALL_FEDERATE_SAVE_COMPLETE,
                                             CALL_FEDERATE_RESTORE_COMPLETE};
    for (size_t step = 0; step < COUNT_OF(steps); step++)
        for (int i = 0; i < PLAYERS && world_federation()->saves.phase != FEDERATION_RUNNING; i++)
            player_call(&players[i], steps[step], NOTHING);
}

/* What rtid's timers do. */
static void let_time_pass(struct player *player)
{
    (void)player;
    now += UINT64_C(1000) << random_below(ONE_IN(8) ? 31 : 22);
    sessions_expire(&world.sessions);
    sessions_check_silence(&world.sessions);
    sites_check(&world.sessions);
    uint64_t due = world.sessions.executive.next_report;
    if (due != 0 && due <= now)
        mom_send_periodic_reports(&world.sessions.executive);
    players_exchange();
}

static void listen_at_site(struct player *player)
{
    Hla__SiteListening listening = HLA__SITE_LISTENING__INIT;
    listening.edition = 1 + random_below(3);
    listening.all_groups = ONE_IN(2);
    listening.groups = (uint32_t[]){random_below(3), random_below(6)};
    listening.n_groups = 2;
    player_call(player, ONE_WAY + CALL_SIGNAL_SITE, &(Hla__SiteRequest){.join = true});
    player_call(player, ONE_WAY + CALL_SIGNAL_SITE, &(Hla__SiteRequest){.listening = &listening});
    sites_check(&world.sessions);
    player_call(player, ONE_WAY + CALL_SIGNAL_SITE,
                &(Hla__SiteRequest){.probe = ONE_IN(4) ? garble(last_probe) : last_probe, .deaf = ONE_IN(8)});
}

static void create_another(struct player *player)
{
    Hla__CreateWithSettings *create = some_creation("spare");
    if (create->group_map)
        create->group_map->content = garble(create->group_map->content);
    else
        distort(create);
    player_call(player, CALL_DESTROY_FEDERATION_EXECUTION, NAME("spare"));
    player_call(player, CALL_CREATE_FEDERATION_EXECUTION_WITH_SETTINGS, create);
}

void exercise_turn(void)
{
    static void (*const turns[])(struct player *) = {
        turn_call,    turn_call,   turn_call,    turn_call,        turn_call,     turn_call,     turn_call,
        turn_call,    turn_call,   turn_call,    turn_send,        turn_send,     turn_send,     turn_send,
        turn_retract, turn_move,   turn_advance, turn_advance,     turn_transfer, turn_transfer, turn_manage,
        turn_declare, turn_switch, turn_manage,  turn_acknowledge, let_time_pass};
    static void (*const rare_turns[])(struct player *) = {
        turn_take_part, turn_describe_traffic, turn_describe_traffic, listen_at_site,
        listen_at_site, turn_save_or_restore,  turn_save_or_restore,  create_another};
    struct player *player = some_player();
    if (world_federation()->saves.phase != FEDERATION_RUNNING && !ONE_IN(2))
        exercise_finish_interruption();
    if (player->is_cut && !player->session->ended && !ONE_IN(4))
        player_resume(player, ONE_IN(8) ? (uint32_t)odd_number(player->last_received) : player->last_received);
    else if (!player->session || player->session->ended || (!federate_of(player) && !ONE_IN(3)))
        recruit(player);
    else if (!federate_of(player))
        turn_call(player);
    else
        (ONE_IN(16) ? ONE_OF(rare_turns) : ONE_OF(turns))(player);
    exercise_keep_federation();
}
