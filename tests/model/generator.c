#include "tests/model/generator.h"

#include <stddef.h>

#include "tests/model/rules.h"

/* Of a federate's regions, the first three are for subscribing and the last three for sending. */
enum { SUBSCRIBING_REGIONS = 0x07, SENDING_REGIONS = 0x1c };

/* One federate's turn. */
struct turn {
    struct dice *dice;
    const struct style *style;
    const struct model_federate *self;
    struct action *action;
};

int roll(struct dice *dice, int sides)
{
    dice->state = dice->state * 6364136223846793005U + 1442695040888963407U;
    uint64_t mixed = (dice->state ^ dice->state >> 29) * 0x9e3779b97f4a7c15U;
    return (int)((mixed >> 33) % (unsigned)sides);
}

static bool one_in(struct dice *dice, int sides)
{
    return roll(dice, sides) == 0;
}

static unsigned some_of(struct dice *dice, unsigned set)
{
    unsigned subset = 0;
    while (!subset)
        subset = (unsigned)roll(dice, 256) & set;
    return subset;
}

static int one_of(struct dice *dice, unsigned set)
{
    int member = roll(dice, MOST_OBJECTS);
    while (!has(set, member))
        member = roll(dice, MOST_OBJECTS);
    return member;
}

static unsigned few_of(struct dice *dice, unsigned set)
{
    return one_in(dice, 3) ? some_of(dice, set) : 1U << one_of(dice, set);
}

struct style random_style(struct dice *dice)
{
    const unsigned all = 1 << TO_TIME | 1 << TO_TIME_AVAILABLE | 1 << NEXT | 1 << NEXT_AVAILABLE | 1 << FLUSH;
    struct style style = {0};
    style.bounded = one_in(dice, 6);
    style.advised = !one_in(dice, 3);
    style.lookaheads = 1 + roll(dice, 5);
    style.requests = one_in(dice, 2) ? all : some_of(dice, all);
    return style;
}

/* On a coarse lattice, so that areas often just touch, and now and then one off it. */
static struct area random_area(struct dice *dice)
{
    struct area area;
    for (int axis = 0; axis < 2; axis++) {
        area.lower[axis] = 125 * roll(dice, 7);
        area.upper[axis] = least(1000, area.lower[axis] + 125 * (1 + roll(dice, 5)));
        area.lower[axis] -= area.lower[axis] > 0 && one_in(dice, 6);
    }
    return area;
}

static bool name_is_taken(char name)
{
    for (int i = 0; i < model.federate_count; i++)
        if (model.federates[i].name[0] == name)
            return true;
    return false;
}

struct action random_join(struct dice *dice)
{
    struct action action = {.verb = JOIN, .federate = model.federate_count, .time = NO_TIME, .tanks = one_in(dice, 2)};
    do
        action.name = (char)('A' + roll(dice, MOST_FEDERATES));
    while (name_is_taken(action.name));
    return action;
}

struct action random_region(struct dice *dice, int federate, int region)
{
    return (struct action){
        .verb = CREATE_REGION, .federate = federate, .time = NO_TIME, .region = region, .area = random_area(dice)};
}

struct action random_subscription(struct dice *dice, int federate)
{
    struct action action = {.verb = SUBSCRIBE, .federate = federate, .time = NO_TIME};
    action.regions = one_in(dice, 6) ? 0 : few_of(dice, SUBSCRIBING_REGIONS);
    if (one_in(dice, 3))
        action.topics = 1U << (PING + roll(dice, 2));
    else
        action.topics = some_of(dice, model.federates[federate].sees_tanks && !action.regions ? ALL_ATTRIBUTES
                                                                                              : SPATIAL_ATTRIBUTES);
    return action;
}

struct action random_registration(struct dice *dice, int federate)
{
    struct action action = {.verb = REGISTER, .federate = federate, .time = NO_TIME, .object = model.object_count};
    action.tanks = !one_in(dice, 4);
    action.topics = one_in(dice, 4) ? (unsigned)roll(dice, 4) : SPATIAL_ATTRIBUTES;
    action.regions = action.topics ? few_of(dice, SENDING_REGIONS) : 0;
    return action;
}

static bool is_idle(const struct turn *turn)
{
    return turn->self->request == IDLE;
}

static int horizon(const struct turn *turn)
{
    return furthest_time(turn->action->federate);
}

static int first_stamp(const struct turn *turn)
{
    return time_of(earliest_stamp(turn->action->federate) + 1);
}

static bool pick_object(const struct turn *turn)
{
    int own[MOST_OBJECTS], count = 0;
    for (int o = 0; o < model.object_count; o++)
        if (model.objects[o].owner == turn->action->federate && model.objects[o].deletion < 0)
            own[count++] = o;
    if (count > 0)
        turn->action->object = own[roll(turn->dice, count)];
    return count > 0;
}

static bool pick_stamp(const struct turn *turn)
{
    struct action *action = turn->action;
    action->verb = SEND;
    if (model.message_count >= MOST_MESSAGES - MOST_OBJECTS)
        return false;
    if (!turn->style->repeatable && one_in(turn->dice, action->kind == DELETION ? 3 : 12))
        return is_idle(turn);
    if (!turn->self->regulating) {
        action->time = horizon(turn) + roll(turn->dice, 4);
        return !turn->style->repeatable && action->kind != DELETION && one_in(turn->dice, 4);
    }
    action->time = first_stamp(turn);
    if (turn->style->bounded)
        return action->time == horizon(turn) + turn->self->lookahead;
    action->time += one_in(turn->dice, 3) ? 0 : roll(turn->dice, 7);
    return true;
}

static bool update(const struct turn *turn)
{
    if (!pick_object(turn))
        return false;
    turn->action->kind = UPDATE;
    turn->action->topics =
        some_of(turn->dice, model.objects[turn->action->object].tank ? ALL_ATTRIBUTES : SPATIAL_ATTRIBUTES);
    return pick_stamp(turn);
}

static bool interact(const struct turn *turn)
{
    turn->action->kind = INTERACTION;
    turn->action->topics = 1U << PING | (unsigned)roll(turn->dice, 2) << ECHO;
    turn->action->regions = one_in(turn->dice, 5) ? 0 : few_of(turn->dice, SENDING_REGIONS);
    return pick_stamp(turn);
}

static bool delete_object(const struct turn *turn)
{
    turn->action->kind = DELETION;
    return pick_object(turn) && pick_stamp(turn);
}

static bool retract(const struct turn *turn)
{
    int federate = turn->action->federate, candidates[MOST_MESSAGES], count = 0;
    for (int m = turn->self->regulates_since;
         m < model.message_count && turn->self->regulating && !turn->style->bounded; m++) {
        const struct model_message *message = &model.messages[m];
        if (message->sender == federate && message->ordered && !message->retracted &&
            message->time > time_of(earliest_stamp(federate)))
            candidates[count++] = m;
    }
    if (count == 0)
        return false;
    turn->action->verb = RETRACT;
    turn->action->message = candidates[roll(turn->dice, count)];
    return true;
}

static bool advance(const struct turn *turn)
{
    turn->action->verb = ADVANCE;
    turn->action->request = (enum request)one_of(turn->dice, turn->style->requests);
    turn->action->time = turn->self->time + roll(turn->dice, one_in(turn->dice, 4) ? 10 : 4);
    return is_idle(turn);
}

static bool pick_move(const struct turn *turn)
{
    *turn->action = random_region(turn->dice, turn->action->federate, roll(turn->dice, REGIONS_EACH));
    turn->action->verb = MOVE;
    return turn->self->regions[turn->action->region].count < MOST_VERSIONS;
}

static bool move_ahead(const struct turn *turn)
{
    if (!pick_move(turn))
        return false;
    int first = horizon(turn) + 1;
    if (turn->style->repeatable && has(SENDING_REGIONS, turn->action->region) && turn->self->regulating)
        first = greatest(first, first_stamp(turn));
    turn->action->time = first + roll(turn->dice, 5);
    return !turn->style->repeatable || turn->self->regulating || !has(SENDING_REGIONS, turn->action->region);
}

static bool move_now(const struct turn *turn)
{
    if (!pick_move(turn))
        return false;
    if (is_idle(turn) && !turn->style->repeatable)
        return true;
    /* In mid-advance the model cannot tell on which side of a timed version the commit falls. */
    const struct model_region *region = &turn->self->regions[turn->action->region];
    for (int i = 0; i < region->count; i++)
        if (region->versions[i].time > turn->self->time && region->versions[i].time <= horizon(turn))
            return false;
    return !has(SENDING_REGIONS, turn->action->region);
}

static bool replace_region(const struct turn *turn)
{
    *turn->action = random_region(turn->dice, turn->action->federate, roll(turn->dice, REGIONS_EACH));
    unsigned in_use = 0;
    for (int topic = 0; topic < TOPICS; topic++)
        in_use |= turn->self->subscriptions[topic].regions;
    for (int o = 0; o < model.object_count; o++)
        if (model.objects[o].owner == turn->action->federate)
            in_use |= model.objects[o].regions[POSITION] | model.objects[o].regions[HEADING];
    return !has(in_use, turn->action->region);
}

static bool subscribe(const struct turn *turn)
{
    *turn->action = random_subscription(turn->dice, turn->action->federate);
    return turn->action->regions || !turn->style->repeatable;
}

static bool unsubscribe(const struct turn *turn)
{
    bool possible = subscribe(turn);
    turn->action->verb = UNSUBSCRIBE;
    return possible;
}

static bool register_object(const struct turn *turn)
{
    *turn->action = random_registration(turn->dice, turn->action->federate);
    return model.object_count < MOST_OBJECTS;
}

static bool associate(const struct turn *turn)
{
    turn->action->verb = one_in(turn->dice, 2) ? ASSOCIATE : UNASSOCIATE;
    turn->action->topics = some_of(turn->dice, SPATIAL_ATTRIBUTES);
    turn->action->regions = few_of(turn->dice, SENDING_REGIONS);
    return pick_object(turn);
}

static bool modify_lookahead(const struct turn *turn)
{
    turn->action->verb = MODIFY_LOOKAHEAD;
    turn->action->time = roll(turn->dice, turn->style->lookaheads);
    return is_idle(turn) && turn->self->regulating;
}

static bool toggle_regulation(const struct turn *turn)
{
    if (turn->self->regulating) {
        turn->action->verb = STOP_REGULATING;
        return one_in(turn->dice, 4);
    }
    turn->action->verb = REGULATE;
    turn->action->time = roll(turn->dice, turn->style->lookaheads);
    return is_idle(turn);
}

static bool toggle_constraint(const struct turn *turn)
{
    turn->action->verb = turn->self->constrained ? STOP_BEING_CONSTRAINED : CONSTRAIN;
    return turn->self->constrained ? one_in(turn->dice, 4) : is_idle(turn);
}

static bool advise(const struct turn *turn)
{
    turn->action->verb = ADVISE;
    return turn->style->advised && !turn->self->advised;
}

static bool deliver_asynchronously(const struct turn *turn)
{
    turn->action->verb = DELIVER_ASYNCHRONOUSLY;
    return !turn->self->asynchronous;
}

static bool resign(const struct turn *turn)
{
    turn->action->verb = RESIGN;
    turn->action->deletes = one_in(turn->dice, 2);
    return one_in(turn->dice, 2);
}

static const struct choice {
    bool (*make)(const struct turn *turn);
    int weight;
    bool repeatable;
} choices[] = {
    {advance, 50, true},
    {update, 36, true},
    {interact, 16, true},
    {move_ahead, 28, true},
    {move_now, 10, true},
    {subscribe, 7, true},
    {unsubscribe, 5, true},
    {retract, 7, true},
    {modify_lookahead, 3, true},
    {delete_object, 2, true},
    {advise, 2, true},
    {register_object, 2, false},
    {associate, 3, false},
    {replace_region, 1, false},
    {toggle_regulation, 3, false},
    {toggle_constraint, 3, false},
    {deliver_asynchronously, 1, false},
    {resign, 1, false},
};

static const struct choice *random_choice(struct dice *dice)
{
    int total = 0;
    for (size_t i = 0; i < sizeof choices / sizeof *choices; i++)
        total += choices[i].weight;
    const struct choice *choice = choices;
    for (int rest = roll(dice, total); rest >= choice->weight; choice++)
        rest -= choice->weight;
    return choice;
}

bool random_action(struct dice *dice, const struct style *style, int federate, struct action *action)
{
    struct turn turn = {dice, style, &model.federates[federate], action};
    *action = (struct action){.federate = federate, .time = NO_TIME};
    if (!is_idle(&turn) && (style->repeatable || !is_advancing(federate)))
        return false;
    const struct choice *choice = random_choice(dice);
    return (choice->repeatable || !style->repeatable) && choice->make(&turn);
}
