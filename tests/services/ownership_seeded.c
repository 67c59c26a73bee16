/* Random ownership calls, judged only by what the federates are told: no attribute ever has two owners, and every
 * request ends once the owners answer what they have been asked. */
#include "tests/services/random_calls.h"

enum { PLAYERS = 4, SHARED = 3, STEPS = 1500, SEEDS = 20 };

static const char *const names[SHARED] = {"HLAprivilegeToDeleteObject", "Position", "Heading"};

struct belief {
    bool publishes, owns, divests, wants, asked;
};

static struct player {
    struct actor *actor;
    struct belief of[SHARED];
} players[PLAYERS];
static uint32_t tank, handles[SHARED];
static unsigned transfers, refusals;

FIXTURE(world_begin, world_end);

static void require(bool holds, const char *fault)
{
    if (!holds)
        ck_abort_msg("%s", fault);
}

static void learn(struct belief *belief, enum callback_number number)
{
    switch (number) {
    case CALLBACK_ATTRIBUTE_OWNERSHIP_ACQUISITION_NOTIFICATION:
    case CALLBACK_ATTRIBUTE_OWNERSHIP_UNAVAILABLE:
    case CALLBACK_CONFIRM_ATTRIBUTE_OWNERSHIP_ACQUISITION_CANCELLATION:
        require(belief->wants, "an answer to nothing that was asked");
        belief->wants = false;
        belief->owns = number == CALLBACK_ATTRIBUTE_OWNERSHIP_ACQUISITION_NOTIFICATION;
        transfers += belief->owns;
        refusals += number == CALLBACK_ATTRIBUTE_OWNERSHIP_UNAVAILABLE;
        break;
    case CALLBACK_REQUEST_DIVESTITURE_CONFIRMATION:
    case CALLBACK_REQUEST_ATTRIBUTE_OWNERSHIP_RELEASE:
        require(belief->owns, "a question to one who is not the owner");
        require(belief->divests == (number == CALLBACK_REQUEST_DIVESTITURE_CONFIRMATION), "the wrong question");
        belief->asked = true;
        break;
    default:
        require(belief->publishes && !belief->owns && !belief->wants, "an offer to one who cannot take it");
    }
}

static void hear(struct player *player)
{
    for (const struct callback *callback; (callback = take_callback(player->actor));) {
        if (callback->number < CALLBACK_REQUEST_ATTRIBUTE_OWNERSHIP_ASSUMPTION)
            continue;
        const Hla__HandleSet *set = ((const Hla__Members *)callback->arguments)->members;
        for (size_t i = 0; i < set->n_handles; i++)
            for (int which = 0; which < SHARED; which++)
                if (unbox_handle(set->handles[i]) == handles[which])
                    learn(&player->of[which], callback->number);
    }
}

static void check_owners(void)
{
    for (int i = 0; i < PLAYERS; i++)
        hear(&players[i]);
    for (int which = 0; which < SHARED; which++) {
        int owners = 0, bidders = 0, asked = 0;
        for (struct player *player = players; player < players + PLAYERS; player++) {
            const Hla__Flag *owns =
                MUST(player->actor, CALL_IS_ATTRIBUTE_OWNED_BY_FEDERATE, MEMBER(boxed(tank), boxed(handles[which])));
            require(!!owns->value == player->of[which].owns, "rtid and a federate disagree on what it owns");
            owners += player->of[which].owns;
            bidders += player->of[which].wants;
            asked += player->of[which].asked;
        }
        require(owners <= 1, "an attribute has two owners");
        require(bidders == 0 || asked == 1, "a request is pending, and no owner knows of it");
    }
}

static void publish_all(struct player *player)
{
    publish_attributes(player->actor, "Vehicle", "HLAprivilegeToDeleteObject Position Heading");
    for (int which = 0; which < SHARED; which++)
        player->of[which].publishes = true;
}

static void enter(struct player *player)
{
    *player = (struct player){.actor = join_watching(world_text("player%u", world.actors.count), "Vehicle", "Name")};
    MUST(player->actor, CALL_SET_AUTOMATIC_RESIGN_DIRECTIVE, NUMBER(RESIGN_NO_ACTION));
    publish_all(player);
}

static void follow(struct belief *belief, enum call_number number, bool was_wanted)
{
    bool gives_up = number == CALL_UNCONDITIONAL_ATTRIBUTE_OWNERSHIP_DIVESTITURE ||
                    number == CALL_CONFIRM_DIVESTITURE || number == CALL_UNPUBLISH_OBJECT_CLASS_ATTRIBUTES ||
                    was_wanted;
    if (gives_up)
        belief->owns = belief->divests = false;
    if (number == CALL_UNPUBLISH_OBJECT_CLASS_ATTRIBUTES)
        belief->publishes = false;
    if (number == CALL_ATTRIBUTE_OWNERSHIP_ACQUISITION || number == CALL_ATTRIBUTE_OWNERSHIP_ACQUISITION_IF_AVAILABLE)
        belief->wants = true;
    if (number == CALL_NEGOTIATED_ATTRIBUTE_OWNERSHIP_DIVESTITURE ||
        number == CALL_CANCEL_NEGOTIATED_ATTRIBUTE_OWNERSHIP_DIVESTITURE)
        belief->divests = number == CALL_NEGOTIATED_ATTRIBUTE_OWNERSHIP_DIVESTITURE;
    belief->asked = false; /* whatever an owner does is an answer, or changes the question */
}

static void make_call(struct player *player, enum call_number number, unsigned chosen)
{
    uint32_t set[SHARED], count = 0;
    for (int which = 0; which < SHARED; which++)
        if (chosen >> which & 1)
            set[count++] = handles[which];
    byte_span subject = number == CALL_UNPUBLISH_OBJECT_CLASS_ATTRIBUTES ? object_class("Vehicle") : boxed(tank);
    Hla__Members arguments = {.subject = subject, .members = box_handle_set(&world.memory, set, count)};
    if (try_call(player->actor, number, &arguments) != NO_EXCEPTION)
        return;
    const Hla__Handles *divested =
        number == CALL_ATTRIBUTE_OWNERSHIP_DIVESTITURE_IF_WANTED ? player->actor->result : NULL;
    for (int which = 0; which < SHARED; which++) {
        bool was_wanted = false;
        for (size_t i = 0; divested && i < divested->set->n_handles; i++)
            was_wanted |= unbox_handle(divested->set->handles[i]) == handles[which];
        if (chosen >> which & 1)
            follow(&player->of[which], number, was_wanted);
    }
}

static void take_step(void)
{
    struct player *player = &players[random_below(PLAYERS)];
    unsigned chosen = random_below(3) ? 1U << random_below(SHARED) : 1 + random_below((1 << SHARED) - 1);
    uint32_t roll = random_below(100);
    if (roll < 2) {
        actor_drop(player->actor);
        enter(player);
    } else if (roll < 8) {
        publish_all(player);
    } else if (roll < 11) {
        make_call(player, CALL_UNPUBLISH_OBJECT_CLASS_ATTRIBUTES, chosen);
    } else {
        make_call(player, CALL_UNCONDITIONAL_ATTRIBUTE_OWNERSHIP_DIVESTITURE + random_below(9), chosen);
    }
    check_owners();
}

/* Returns whether any owner had a question to answer. */
static bool answer_one(void)
{
    for (struct player *player = players; player < players + PLAYERS; player++) {
        for (int which = 0; which < SHARED; which++) {
            if (!player->of[which].asked)
                continue;
            make_call(player,
                      random_below(2) ? CALL_ATTRIBUTE_OWNERSHIP_DIVESTITURE_IF_WANTED
                                      : CALL_ATTRIBUTE_OWNERSHIP_RELEASE_DENIED,
                      1U << which);
            check_owners();
            return true;
        }
    }
    return false;
}

TEST_LOOP(an_attribute_has_at_most_one_owner_and_no_request_is_left_hanging, SEEDS)
{
    random_seed((unsigned)_i);
    struct actor *founder = join("founder"); /* keeps Name, by which the others discover the object */
    publish_attributes(founder, "Vehicle", "Name");
    tank = ask_handle(founder, CALL_REGISTER_OBJECT_INSTANCE, HANDLE(object_class("Vehicle")));
    MUST(founder, CALL_UNCONDITIONAL_ATTRIBUTE_OWNERSHIP_DIVESTITURE, MEMBERS(boxed(tank), names[0]));
    for (int which = 0; which < SHARED; which++)
        handles[which] = unbox_handle(attributes(names[which])->handles[0]);
    for (int i = 0; i < PLAYERS; i++)
        enter(&players[i]);
    check_owners();
    for (int step = 0; step < STEPS; step++)
        take_step();
    for (int answers = 0; answer_one(); answers++)
        require(answers < 2 * PLAYERS * SHARED, "the questions do not end");
    for (int i = 0; i < PLAYERS * SHARED; i++)
        require(!players[i / SHARED].of[i % SHARED].wants, "a request is left hanging");
    ck_assert(transfers > 20 && refusals > 20);
}
