#include "track/recent.h"

#include "base/lasting.h"
#include "order/moment.h"

typedef struct {
    uint64_t key;
    nanos_t filed;
    uint32_t number, older;
    uint64_t value[];
} entry_t;

recent_t recent_new(nanos_t lifetime)
{
    return (recent_t){.latest = map_by_number(lasting_scope()), .lifetime = lifetime};
}

static bool has_expired(const recent_t *list, const entry_t *entry)
{
    return ABS(clock_now() - entry->filed) > list->lifetime;
}

static void forget_expired(recent_t *list)
{
    for (entry_t *oldest = numbered_at(&list->entries, list->entries.first); oldest && has_expired(list, oldest);
         oldest = numbered_at(&list->entries, list->entries.first)) {
        if (wmem_map_lookup(list->latest, &oldest->key) == oldest)
            wmem_map_remove(list->latest, &oldest->key);
        numbered_remove(&list->entries, oldest->number);
        wmem_free(lasting_scope(), oldest);
    }
}

static void file_entry(recent_t *list, entry_t *entry)
{
    /* The map keeps the pointer to a key, so the older entry must leave it. */
    const entry_t *older = wmem_map_remove(list->latest, &entry->key);
    entry->number = numbered_add(&list->entries, entry);
    entry->older = older ? older->number : NO_NUMBER;
    wmem_map_insert(list->latest, &entry->key, entry);
}

void *recent_add(recent_t *list, uint64_t key, size_t size)
{
    forget_expired(list);
    entry_t *entry = wmem_alloc(lasting_scope(), sizeof *entry + size);
    *entry = (entry_t){.key = key, .filed = clock_now()};
    file_entry(list, entry);
    return entry->value;
}

static void *value_of(const recent_t *list, entry_t *entry)
{
    return entry && !has_expired(list, entry) ? entry->value : NULL;
}

void *recent_find(const recent_t *list, uint64_t key)
{
    return recent_is_empty(list) ? NULL : value_of(list, wmem_map_lookup(list->latest, &key));
}

void *recent_older(const recent_t *list, const void *value)
{
    const entry_t *entry = (const entry_t *)((const char *)value - offsetof(entry_t, value));
    return value_of(list, numbered_at(&list->entries, entry->older));
}

void *recent_by_age(const recent_t *list, uint32_t age)
{
    return value_of(list, numbered_at(&list->entries, list->entries.end - 1 - age));
}

void recent_sweep(recent_t *list, bool (*stays)(void *value))
{
    recent_t swept = {.latest = list->latest, .lifetime = list->lifetime};
    for (uint32_t number = list->entries.first; number != list->entries.end; number++) {
        const entry_t *entry = numbered_at(&list->entries, number);
        wmem_map_remove(list->latest, &entry->key);
    }
    for (uint32_t number = list->entries.first; number != list->entries.end; number++) {
        entry_t *entry = numbered_at(&list->entries, number);
        if (!has_expired(list, entry) && stays(entry->value))
            file_entry(&swept, entry);
        else
            wmem_free(lasting_scope(), entry);
    }
    wmem_free(lasting_scope(), list->entries.slots);
    *list = swept;
}
