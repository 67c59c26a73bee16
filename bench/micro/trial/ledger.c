#include "bench/micro/trial/ledger.h"

#include <stdlib.h>
#include <string.h>

#include "scenarios/common/basics.h"

struct header {
    uint32_t sender, sequence;
};

struct ledger ledger_open(uint32_t me, uint32_t federates, size_t size)
{
    struct ledger ledger = {.me = me, .federates = federates, .only_sender = ANY_SENDER, .size = size};
    ledger.next = allocate(federates, sizeof *ledger.next);
    ledger.value = allocate(size, 1);
    for (size_t i = 0; i < size; i++)
        ledger.value[i] = (uint8_t)i;
    return ledger;
}

void ledger_close(struct ledger *ledger)
{
    free(ledger->value);
    free(ledger->next);
}

rtic_bytes ledger_value(struct ledger *ledger, int64_t sequence)
{
    memcpy(ledger->value, &(struct header){ledger->me, (uint32_t)sequence}, sizeof(struct header));
    return (rtic_bytes){ledger->value, ledger->size};
}

rtic_time ledger_time(const struct ledger *ledger, int64_t sequence)
{
    if (ledger->per_step == 0)
        return rtic_no_time();
    int64_t time = ledger->first_time + sequence / ledger->per_step;
    return rtic_float_time((double)time);
}

static const char *check_time(rtic_time due, const struct arrival *arrival)
{
    if (arrival->time.type != due.type || (due.type != RTIC_NO_TIME && arrival->time.float64 != due.float64))
        return "wrong timestamp";
    if (due.type == RTIC_NO_TIME)
        return NULL;
    if (arrival->order != RTIC_TIMESTAMP_ORDER)
        return "not in timestamp order";
    return arrival->granted.float64 + 1 == due.float64 ? NULL : "delivered in the wrong step";
}

const char *ledger_check(struct ledger *ledger, const struct arrival *arrival)
{
    struct header header;
    const uint8_t *value = arrival->value.data;
    if (arrival->value.size != ledger->size)
        return "wrong payload size";
    memcpy(&header, value, sizeof header);
    if (header.sender >= ledger->federates || header.sender == ledger->me ||
        (ledger->only_sender != ANY_SENDER && header.sender != ledger->only_sender))
        return "wrong sender";
    if (header.sequence != ledger->next[header.sender]++)
        return "lost, repeated or reordered message";
    if (memcmp(value + sizeof header, ledger->value + sizeof header, ledger->size - sizeof header) != 0)
        return "damaged payload";
    return check_time(ledger_time(ledger, header.sequence), arrival);
}
