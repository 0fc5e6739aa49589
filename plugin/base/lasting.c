#include "base/lasting.h"

#define GRAIN sizeof(uint64_t)
#define LARGEST 512
#define CHUNK ((size_t)64 * 1024)

static wmem_allocator_t *scope, *scope_of_file;
/* By size, in grains. A free block points to the next. */
static void *free_blocks[LARGEST / GRAIN + 1];
static char *unused;
static size_t unused_size;
/* Valgrind and ASan must see each block. */
static size_t largest_carved;

void lasting_shut_down(void)
{
    g_clear_pointer(&scope, wmem_destroy_allocator);
    g_clear_pointer(&scope_of_file, wmem_destroy_allocator);
}

void file_scope_restart(void)
{
    g_clear_pointer(&scope_of_file, wmem_destroy_allocator);
    scope_of_file = wmem_allocator_new(WMEM_ALLOCATOR_BLOCK);
}

wmem_allocator_t *file_scope(void)
{
    return scope_of_file;
}

void lasting_restart(void)
{
    g_clear_pointer(&scope, wmem_destroy_allocator);
    scope = wmem_allocator_new(WMEM_ALLOCATOR_BLOCK);
    memset(free_blocks, 0, sizeof free_blocks);
    unused_size = 0;
    largest_carved = g_getenv("WIRESHARK_DEBUG_WMEM_OVERRIDE") ? 0 : LARGEST;
}

wmem_allocator_t *lasting_scope(void)
{
    return scope;
}

static size_t grains(size_t size)
{
    return (size + GRAIN - 1) / GRAIN;
}

void *lasting_alloc(size_t size)
{
    if (size > largest_carved)
        return wmem_alloc(scope, size);
    void *block = free_blocks[grains(size)];
    if (block) {
        free_blocks[grains(size)] = *(void **)block;
        return block;
    }
    if (unused_size < LARGEST) {
        unused = wmem_alloc(scope, CHUNK);
        unused_size = CHUNK;
    }
    block = unused;
    unused += grains(size) * GRAIN;
    unused_size -= grains(size) * GRAIN;
    return block;
}

void lasting_free(const void *block, size_t size)
{
    if (!block)
        return;
    if (size > largest_carved) {
        wmem_free(scope, (void *)block);
        return;
    }
    *(void **)block = free_blocks[grains(size)];
    free_blocks[grains(size)] = (void *)block;
}

typedef struct {
    bool (*stays)(void *value);
    GPtrArray *keys;
} sweep_t;

static void note_if_leaving(void *key, void *value, void *context)
{
    const sweep_t *sweep = context;
    if (!sweep->stays(value))
        g_ptr_array_add(sweep->keys, key);
}

void lasting_sweep(wmem_map_t *map, bool (*stays)(void *value), void (*drop_key)(void *key))
{
    sweep_t sweep = {stays, g_ptr_array_new_with_free_func(drop_key)};
    wmem_map_foreach(map, note_if_leaving, &sweep);
    for (unsigned i = 0; i < sweep.keys->len; i++)
        wmem_map_remove(map, sweep.keys->pdata[i]);
    g_ptr_array_free(sweep.keys, true);
}

/* Multiply-shift by a number that no capture can know. Wireshark's own hash goes octet by octet. */
static uint64_t multiplier;

static unsigned hash_of_number(const void *key)
{
    return (unsigned)(*(const uint64_t *)key * multiplier >> 32);
}

static gboolean is_same_number(const void *one, const void *other)
{
    return *(const uint64_t *)one == *(const uint64_t *)other;
}

wmem_map_t *map_by_number(wmem_allocator_t *allocator)
{
    if (!multiplier)
        multiplier = (uint64_t)g_random_int() << 32 | g_random_int() | 1;
    return wmem_map_new(allocator, hash_of_number, is_same_number);
}

void lasting_insert(wmem_map_t *map, uint64_t key, void *value)
{
    /* The map keeps the pointer to the first of equal keys. */
    wmem_map_insert(map, wmem_map_contains(map, &key) ? &key : lasting_copy(&key, sizeof key), value);
}

void lasting_drop_key(void *key)
{
    lasting_free(key, sizeof(uint64_t));
}
