#include "facts/deviation.h"

#include "base/lasting.h"

const deviation_t *deviation_among(const deviation_t *list, deviation_kind_t kind)
{
    while (list && list->kind != kind)
        list = list->next;
    return list;
}

void deviations_add(deviation_t **list, deviation_t deviation)
{
    deviation.next = *list;
    *list = wmem_memdup(lasting_scope(), &deviation, sizeof deviation);
}

void deviations_end_old_connection(deviation_t **list, uint32_t path)
{
    for (deviation_t *deviation = *list; deviation; deviation = deviation->next)
        deviation->ended |= deviation->kind == DEVIATION_OLD_CONNECTION && deviation->seen == path;
}

void deviations_drop(deviation_t **list)
{
    while (*list) {
        deviation_t *first = *list;
        *list = first->next;
        wmem_free(lasting_scope(), first);
    }
}
