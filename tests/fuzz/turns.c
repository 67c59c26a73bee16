#include "tests/fuzz/turns.h"

#include "proto/values.h"

#define REPORTS "HLAmanager.HLAfederate.HLAreport."

/* Now and then one-way, or with something wrong in it. */
static void call_loosely(struct player *player, uint32_t number, void *arguments)
{
    ((ProtobufCMessage *)arguments)->descriptor = call_type(number)->arguments;
    if (ONE_IN(8))
        distort(arguments);
    player_call(player, ONE_IN(4) ? ONE_WAY + number : number, arguments);
}

void turn_call(struct player *player)
{
    enum call_number number = random_call(&(struct actor){.session = player->session});
    if (ONE_IN(32))
        number = FIRST_EXTENSION + random_below(CALL_NUMBER_END - FIRST_EXTENSION);
    if (call_type(number))
        call_loosely(player, number, random_arguments(number, federate_of(player)));
}

static byte_span time_ahead(const struct player *player)
{
    const struct federate *federate = federate_of(player);
    return boxed_time((federate ? unboxed_time(BOXED_U64(federate->clock.now)) : 0) + random_below(8));
}

static Hla__DimensionRange *some_range(const char *name)
{
    uint32_t lower = random_below(8) * 64;
    return dimension_range(name, lower, lower + (1 + random_below(8)) * 69);
}

static void move_region(struct player *player, byte_span time, bool loosely)
{
    Hla__RegionChange change = HLA__REGION_CHANGE__INIT;
    change.region = boxed(player->region);
    change.ranges = (Hla__DimensionRange *[]){some_range("X"), some_range("Y")};
    change.n_ranges = 2;
    (loosely ? call_loosely : player_call)(
        player, CALL_MODIFY_REGIONS,
        &(Hla__ModifyRegions){.n_changes = 1, .changes = (Hla__RegionChange *[]){&change}, .time = time});
}

void turn_move(struct player *player)
{
    move_region(player, ONE_IN(3) ? span_of("", 0) : time_ahead(player), true);
}

static void take_part_in_interactions(struct player *player)
{
    byte_span ping = interaction_class("Ping"), chat = interaction_class("Chat");
    Hla__Members directed = {.subject = object_class("Vehicle"),
                             .members = SET(unbox_handle(ping), unbox_handle(chat))};
    player_call(player, CALL_PUBLISH_INTERACTION_CLASS, HANDLE(ping));
    player_call(player, CALL_PUBLISH_INTERACTION_CLASS, HANDLE(chat));
    player_call(player, CALL_SUBSCRIBE_INTERACTION_CLASS, HANDLE(chat));
    player_call(player, CALL_SUBSCRIBE_INTERACTION_CLASS_WITH_REGIONS,
                &(Hla__SubscribeInteractionWithRegions){
                    .interaction_class = ping, .active = true, .regions = set_of(player->region)});
    player_call(player, CALL_PUBLISH_OBJECT_CLASS_DIRECTED_INTERACTIONS, &directed);
    player_call(player, CALL_SUBSCRIBE_OBJECT_CLASS_DIRECTED_INTERACTIONS + random_below(2), &directed);
    if (random_below(2))
        player_call(player, CALL_REQUEST_INTERACTION_TRANSPORTATION_TYPE_CHANGE,
                    MEMBER(chat, boxed(TRANSPORTATION_BEST_EFFORT)));
}

void turn_take_part(struct player *player)
{
    byte_span vehicle = object_class("Vehicle"), tank = object_class("Vehicle.Tank");
    if (!ONE_IN(3))
        player_call(player, CALL_ENABLE_TIME_REGULATION, &(Hla__Time){.time = boxed_time(random_below(3))});
    player_call(player, CALL_CREATE_REGION,
                &(Hla__Handles){.set = SET(unbox_handle(dimension("X")), unbox_handle(dimension("Y")))});
    player->region = world_federation()->last_region;
    move_region(player, span_of("", 0), false);
    player_call(player, CALL_PUBLISH_OBJECT_CLASS_ATTRIBUTES, MEMBERS(tank, "Position Heading Name Noise Fuel"));
    player_call(player, CALL_REGISTER_OBJECT_INSTANCE_WITH_REGIONS, PAIRS(tank, "Position", player->region));
    player->tank = world_federation()->last_object;
    player_call(player, CALL_SUBSCRIBE_OBJECT_CLASS_ATTRIBUTES_WITH_REGIONS,
                &(Hla__SubscribeWithRegions){
                    .object_class = vehicle, .pairs = pairs_of("Position Heading", player->region), .active = true});
    if (!ONE_IN(3))
        player_call(player, CALL_SUBSCRIBE_OBJECT_CLASS_ATTRIBUTES_WITH_RATE,
                    &(Hla__MembersAndRate){.subject = tank,
                                           .members = attributes("Name Noise Fuel"),
                                           .rate = ONE_IN(4) ? "a" : "HLAdefault"});
    if (ONE_IN(3))
        player_call(player, CALL_REQUEST_ATTRIBUTE_TRANSPORTATION_TYPE_CHANGE,
                    &(Hla__MembersAndHandle){.subject = boxed(player->tank),
                                             .members = attributes("Position"),
                                             .handle = boxed(TRANSPORTATION_BEST_EFFORT)});
    take_part_in_interactions(player);
    if (random_below(2))
        player_call(player, CALL_ENABLE_TIME_CONSTRAINED, NOTHING);
}

static const struct fom_class *some_class(enum class_kind kind)
{
    const struct fom *model = world_federation()->fom;
    return model->classes[kind].items[random_below(model->classes[kind].count)];
}

void turn_declare(struct player *player)
{
    static const enum call_number calls[] = {
        CALL_SUBSCRIBE_OBJECT_CLASS_ATTRIBUTES, CALL_SUBSCRIBE_OBJECT_CLASS_ATTRIBUTES,
        CALL_REQUEST_CLASS_ATTRIBUTE_VALUE_UPDATE, CALL_PUBLISH_OBJECT_CLASS_ATTRIBUTES,
        CALL_UNSUBSCRIBE_OBJECT_CLASS_ATTRIBUTES};
    const struct fom_class *class = some_class(random_below(2) ? OBJECT_CLASS : INTERACTION_CLASS);
    if (class->kind == INTERACTION_CLASS)
        call_loosely(player, CALL_SUBSCRIBE_INTERACTION_CLASS,
                     HANDLE(boxed((class->parent && random_below(2) ? class->parent : class)->handle)));
    else
        call_loosely(
            player, ONE_OF(calls),
            &(Hla__Members){.subject = boxed(class->handle),
                            .members = box_handle_set(&world.memory, class->members.items, class->members.count)});
}

Hla__Send *some_send(const struct player *player, enum call_number *number)
{
    static const char *const values[] = {"Noise=a", "Position=a", "Noise=a Noise=b", "Position=a Noise=b",
                                         "Position=a Heading=b Name=c Noise=d Fuel=e"};
    Hla__Send *send = new_message(&hla__send__descriptor);
    bool is_update = !ONE_IN(3), is_ping = !is_update && random_below(2);
    *number = is_update ? CALL_UPDATE_ATTRIBUTE_VALUES : CALL_SEND_INTERACTION;
    send->subject = is_update ? boxed(player->tank) : interaction_class(is_ping ? "Ping" : "Chat");
    send->values = is_update ? values_of(OBJECT_CLASS, ONE_OF(values))
                             : values_of(INTERACTION_CLASS, is_ping ? "Note=a" : "Text=a");
    send->settles = is_update && ONE_IN(8);
    /* Large ones are shared between outboxes, do not fit in datagrams, and soon fill the room of a slow reader. */
    if (ONE_IN(16)) {
        size_t size = (size_t)256 << random_below(12);
        send->tag = span_of(world_alloc(size), size);
    }
    return send;
}

void turn_send(struct player *player)
{
    enum call_number number;
    Hla__Send *send = some_send(player, &number);
    bool is_timed = random_below(2);
    if (is_timed)
        send->time = time_ahead(player);
    if (number == CALL_UPDATE_ATTRIBUTE_VALUES || ONE_IN(3))
        call_loosely(player, number + is_timed, send);
    else if (random_below(2))
        call_loosely(player, CALL_SEND_INTERACTION_WITH_REGIONS + is_timed,
                     &(Hla__SendWithRegions){.interaction_class = send->subject,
                                             .values = send->values,
                                             .regions = set_of(player->region),
                                             .time = send->time});
    else
        call_loosely(player, CALL_SEND_DIRECTED_INTERACTION + is_timed,
                     &(Hla__SendDirected){.interaction_class = send->subject,
                                          .object = boxed(players[random_below(PLAYERS)].tank),
                                          .values = send->values,
                                          .time = send->time});
}

void turn_retract(struct player *player)
{
    const struct federate *federate = federate_of(player);
    uint64_t handle = retraction_handle(federate->handle, federate->last_serial - ONE_IN(4));
    call_loosely(player, CALL_RETRACT, HANDLE(box_u64(world_alloc(BOXED_U64_SIZE), handle)));
}

void turn_advance(struct player *player)
{
    bool all_do = ONE_IN(3);
    for (struct player *each = players; each < players + PLAYERS; each++)
        if (each == player || all_do)
            call_loosely(each, CALL_TIME_ADVANCE_REQUEST + random_below(5), &(Hla__Time){.time = time_ahead(each)});
}

void turn_transfer(struct player *player)
{
    static const char *const names[] = {"Position", "Position", "Position Noise", "Fuel HLAprivilegeToDeleteObject"};
    enum { FIRST = CALL_UNCONDITIONAL_ATTRIBUTE_OWNERSHIP_DIVESTITURE, LAST = CALL_QUERY_ATTRIBUTE_OWNERSHIP };
    struct player *registrant = &players[random_below(2)];
    uint32_t number = FIRST + random_below(LAST - FIRST + 1);
    bool is_for_owner =
        number <= CALL_CONFIRM_DIVESTITURE || (number >= CALL_ATTRIBUTE_OWNERSHIP_RELEASE_DENIED &&
                                               number <= CALL_CANCEL_NEGOTIATED_ATTRIBUTE_OWNERSHIP_DIVESTITURE);
    call_loosely(is_for_owner && random_below(2) ? registrant : player, number,
                 MEMBERS(boxed(registrant->tank), ONE_OF(names)));
}

static uint32_t some_handle(const char *parameter)
{
    const struct player *player = &players[random_below(PLAYERS)];
    if (strstr(parameter, "federate") && federate_of(player))
        return federate_of(player)->handle;
    return strstr(parameter, "Instance") ? player->tank : 1 + random_below(5);
}

/* In one of the encodings of the management object model, mostly that which the parameter's name suggests. */
static byte_span some_parameter(const char *name)
{
    enum { NUMBER, HANDLE, LIST, TIME, TEXT, FORMS };
    static const struct {
        const char *part;
        int form;
    } hints[] = {{"List", LIST},    {"lookahead", TIME},  {"timeStamp", TIME},        {"federate", HANDLE},
                 {"Class", HANDLE}, {"Instance", HANDLE}, {"transportation", HANDLE}, {"attribute", HANDLE},
                 {"Name", TEXT},    {"label", TEXT}};
    int form = NUMBER;
    for (size_t i = COUNT_OF(hints); i-- > 0;)
        form = strstr(name, hints[i].part) ? hints[i].form : form;
    form = ONE_IN(8) ? (int)random_below(FORMS) : form;
    uint64_t time = 0;
    unbox_u64(boxed_time(random_below(16)), &time);
    const uint32_t words[FORMS][3] = {[NUMBER] = {random_below(3)},
                                      [HANDLE] = {4, some_handle(name)},
                                      [LIST] = {1, 4, 1 + random_below(6)},
                                      [TIME] = {8, (uint32_t)(time >> 32), (uint32_t)time},
                                      [TEXT] = {1, 'a' << 16}};
    static const size_t sizes[FORMS] = {4, 8, 12, 12, 6};
    byte_span value = span_of(world_alloc(sizeof *words), sizes[form]);
    for (size_t i = 0; i < COUNT_OF(*words); i++)
        store_u32(value.data + 4 * i, words[form][i]);
    return ONE_IN(12) ? garble(value) : value;
}

void turn_manage(struct player *player)
{
    const struct fom_class *class = some_class(INTERACTION_CLASS);
    uint8_t *values = world_alloc(class->members.count * values_entry_size(32)), *end = values;
    vec_for_each (handle, &class->members)
        if (!ONE_IN(16))
            end = values_write(
                end,
                (struct handle_value){
                    *handle, some_parameter(fom_member(world_federation()->fom, INTERACTION_CLASS, *handle)->name)});
    byte_span subject = boxed(class->handle);
    player_call(player, CALL_PUBLISH_INTERACTION_CLASS, HANDLE(subject));
    call_loosely(player, CALL_SEND_INTERACTION,
                 &(Hla__Send){.subject = subject, .values = span_of(values, (size_t)(end - values))});
}

void turn_switch(struct player *player)
{
    enum { FIRST = CALL_SET_OBJECT_CLASS_RELEVANCE_ADVISORY_SWITCH, LAST = CALL_SET_EXCEPTION_REPORTING_SWITCH };
    uint32_t setter = FIRST + 2 * random_below((LAST - FIRST) / 2 + 1);
    if (setter == CALL_SET_AUTOMATIC_RESIGN_DIRECTIVE)
        call_loosely(player, setter, NUMBER(random_below(RESIGN_ACTIONS)));
    else
        call_loosely(player, setter, &(Hla__Flag){.value = !ONE_IN(4)});
    if (setter >= CALL_SET_SERVICE_REPORTING_SWITCH)
        player_call(&players[random_below(PLAYERS)], CALL_SUBSCRIBE_INTERACTION_CLASS,
                    HANDLE(interaction_class(setter == LAST ? REPORTS "HLAreportException"
                                                            : REPORTS "HLAreportServiceInvocation")));
}

void turn_describe_traffic(struct player *player)
{
    Hla__Traffic traffic = {
        .period = 1000 << random_below(8), .worst_case_time = 10 << random_below(8), .importance = random_below(3)};
    if (random_below(2))
        traffic.interaction_class = interaction_class(random_below(2) ? "Ping" : "Chat");
    else
        traffic.object_class = object_class("Vehicle.Tank");
    if (traffic.object_class.len > 0 && random_below(2))
        traffic.attributes = attributes("Position");
    call_loosely(player, ONE_IN(4) ? CALL_WITHDRAW_TRAFFIC : CALL_DESCRIBE_TRAFFIC, &traffic);
}

void turn_save_or_restore(struct player *player)
{
    if (ONE_IN(4))
        call_loosely(player, CALL_REQUEST_FEDERATION_SAVE_WITH_TIME,
                     &(Hla__Save){.label = "a", .time = time_ahead(player)});
    else
        call_loosely(player, random_below(2) ? CALL_REQUEST_FEDERATION_SAVE : CALL_REQUEST_FEDERATION_RESTORE,
                     NAME("a"));
}

void turn_acknowledge(struct player *player)
{
    byte_span outcome = enveloped(ONE_IN(4) ? CALLBACK_HANDLED_OUT_OF_TURN : CALLBACK_SUCCEEDED, span_of("", 0));
    byte_span body = span_of(world_alloc(4 + outcome.len), 4 + outcome.len);
    store_u32(body.data, ONE_IN(4) ? (uint32_t)odd_number(player->last_received) : player->last_received);
    span_copy(body.data + 4, outcome);
    player_send(player, player_frame(player, FRAME_CALLBACK_RESPONSE, ONE_IN(16) ? garble(body) : body));
}
