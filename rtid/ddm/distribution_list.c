#include "rtid/ddm/distribution_list.h"

#include <string.h>

static uint32_t position_of(const struct distribution_list *list, const void *member, logical_time time)
{
    uint32_t low = 0, high = list->records.count;
    while (low < high) {
        uint32_t middle = (low + high) / 2;
        const struct list_record *record = &list->records.items[middle];
        if (record->member == member ? record->time < time : (uintptr_t)record->member < (uintptr_t)member)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

void distribution_list_apply(struct distribution_list *list, enum list_operation operation, const void *member,
                             logical_time time)
{
    if (operation == LIST_NO_ACTION)
        return;
    vec_reserve(&list->records, (size_t)list->records.count + 1);
    uint32_t at = position_of(list, member, time), following = list->records.count - at;
    struct list_record *record = &list->records.items[at];
    if (following == 0 || record->member != member || record->time != time) {
        memmove(record + 1, record, following * sizeof *record);
        *record = (struct list_record){member, time, operation};
        list->records.count++;
        return;
    }
    record->balance += operation;
    if (record->balance == 0) {
        memmove(record, record + 1, (following - 1) * sizeof *record);
        list->records.count--;
    }
}

const void *distribution_list_next(const struct distribution_list *list, struct period during, uint32_t *cursor)
{
    const struct list_record *records = list->records.items;
    uint32_t count = list->records.count;
    bool listed = false;
    while (*cursor < count) {
        const struct list_record *record = &records[(*cursor)++];
        bool is_last = *cursor == count || records[*cursor].member != record->member;
        struct period effect = {record->time, is_last ? NEVER : records[*cursor].time};
        listed |= record->balance > 0 && !period_is_empty(period_intersection(effect, during));
        if (is_last && listed)
            return record->member;
    }
    return NULL;
}
