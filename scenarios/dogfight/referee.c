#include "scenarios/dogfight/referee.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "scenarios/common/digest.h"

const char *const fault_names[FAULT_KINDS] = {
    [FAULT_MISSING] = "missing",       [FAULT_EXTRA] = "extra",       [FAULT_REPEATED] = "repeated",
    [FAULT_MISORDERED] = "misordered", [FAULT_WRONG_VALUE] = "wrong",
};

void referee_start(struct referee *referee, const struct rules *rules, const char *const *names, size_t federate)
{
    *referee = (struct referee){
        .digest = DIGEST_START,
        .federate = federate,
        .names = names,
        .everyone = army_of_everyone(rules),
        .own = army_of_federate(rules, federate),
        .standings = allocate((size_t)rules->tanks, sizeof *referee->standings),
    };
}

void referee_free(struct referee *referee)
{
    army_free(&referee->everyone);
    army_free(&referee->own);
    free(referee->standings);
    free(referee->held);
}

void referee_begin_step(struct referee *referee)
{
    army_step(&referee->everyone);
    army_step(&referee->own);
    for (size_t i = 0; i < referee->everyone.count; i++) {
        referee->standings[i] = (struct standing){.due = army_hears(&referee->own, &referee->everyone.tanks[i])};
        referee->expected += referee->standings[i].due;
    }
    referee->previous = (struct delivery){.sender = ""};
    referee->holding = referee->own.rules->receive_order;
}

static void record(struct referee *referee, enum fault fault, int32_t tank, int64_t time, const char *what)
{
    if (referee->faults[fault]++ == 0)
        sentence_add(&referee->first_faults[fault], "%s: tank %" PRId32 "'s report for time %" PRId64 " %s",
                     referee->names[referee->federate], tank, time, what);
}

static void digest_delivery(uint64_t *digest, const struct delivery *delivery)
{
    digest_number(digest, delivery->time);
    digest_text(digest, delivery->sender);
    digest_number(digest, delivery->tank);
    digest_number(digest, delivery->north);
    digest_number(digest, delivery->east);
}

/* Equal timestamps come by sender's name, then in the sender's order, which is that of the tanks' numbers. */
static bool comes_before(const struct delivery *a, const struct delivery *b)
{
    int order = strcmp(a->sender, b->sender);
    return order < 0 || (order == 0 && a->tank < b->tank);
}

static bool is_true_report(const struct referee *referee, const struct delivery *delivery)
{
    const struct tank *tank = &referee->everyone.tanks[delivery->tank];
    return delivery->north == tank->north && delivery->east == tank->east &&
           strcmp(delivery->sender, referee->names[owner_of(referee->own.rules, tank->number)]) == 0;
}

static void judge_now(struct referee *referee, const struct delivery *delivery)
{
    referee->delivered++;
    digest_delivery(&referee->digest, delivery);
    int32_t tank = delivery->tank;
    int64_t time = delivery->time;
    if (tank < 0 || (size_t)tank >= referee->everyone.count) {
        record(referee, FAULT_WRONG_VALUE, tank, time, "names no tank, or not the object that it came from");
        return;
    }
    if (time != referee->everyone.time) {
        record(referee, FAULT_MISORDERED, tank, time, "came in another time's step");
        return;
    }
    struct standing *standing = &referee->standings[tank];
    if (standing->arrived)
        record(referee, FAULT_REPEATED, tank, time, "came again");
    else if (!standing->due)
        record(referee, FAULT_EXTRA, tank, time, "came, though no sensor covered it");
    else if (!is_true_report(referee, delivery))
        record(referee, FAULT_WRONG_VALUE, tank, time, "had the wrong position or sender");
    else if (comes_before(delivery, &referee->previous))
        record(referee, FAULT_MISORDERED, tank, time, "came after one that it should precede");
    standing->arrived = true;
    referee->previous = *delivery;
}

void referee_judge(struct referee *referee, const struct delivery *delivery)
{
    if (!referee->holding) {
        judge_now(referee, delivery);
        return;
    }
    referee->held = make_room(referee->held, referee->held_count, &referee->held_room, sizeof *referee->held);
    referee->held[referee->held_count] = (struct held){*delivery, referee->held_count};
    referee->held_count++;
}

static int by_sender_then_arrival(const void *a, const void *b)
{
    const struct held *first = a, *second = b;
    int order = strcmp(first->delivery.sender, second->delivery.sender);
    return order != 0 ? order : (first->arrival > second->arrival) - (first->arrival < second->arrival);
}

/* In receive order, senders may interleave in any way, but each one's reports must keep their order. */
static void judge_held(struct referee *referee)
{
    if (referee->held_count > 0)
        qsort(referee->held, referee->held_count, sizeof *referee->held, by_sender_then_arrival);
    for (size_t i = 0; i < referee->held_count; i++)
        judge_now(referee, &referee->held[i].delivery);
    referee->held_count = 0;
    referee->holding = false;
}

void referee_end_step(struct referee *referee)
{
    judge_held(referee);
    for (size_t i = 0; i < referee->everyone.count; i++)
        if (referee->standings[i].due && !referee->standings[i].arrived)
            record(referee, FAULT_MISSING, (int32_t)i, referee->everyone.time,
                   "never came, though a sensor covered it");
}

json_t *referee_save(const struct referee *referee)
{
    json_t *faults = json_array();
    for (size_t kind = 0; kind < FAULT_KINDS; kind++)
        json_array_append_new(faults, json_pack("{sI ss}", "count", (json_int_t)referee->faults[kind], "first",
                                                referee->first_faults[kind].text));
    return json_pack("{sI sI sI sI so}", "step", (json_int_t)referee->everyone.time, "expected",
                     (json_int_t)referee->expected, "delivered", (json_int_t)referee->delivered, "digest",
                     (json_int_t)referee->digest, "faults", faults);
}

void referee_restore(struct referee *referee, const json_t *saved)
{
    while (referee->everyone.time + 1 < json_count(saved, "step")) {
        army_step(&referee->everyone);
        army_step(&referee->own);
    }
    referee_begin_step(referee);
    referee->expected = json_count(saved, "expected");
    referee->delivered = json_count(saved, "delivered");
    referee->digest = (uint64_t)json_count(saved, "digest");
    for (size_t kind = 0; kind < FAULT_KINDS; kind++) {
        const json_t *fault = json_array_get(json_object_get(saved, "faults"), kind);
        referee->faults[kind] = json_count(fault, "count");
        sentence_add(&referee->first_faults[kind], "%s", json_text(fault, "first"));
    }
}
