/* Memory for what the tracker keeps. It lasts as long as the file, even where tshark resets its own session. */
#pragma once

#include "base/base.h"

/* Frees all of it. */
void lasting_restart(void);
void lasting_shut_down(void);

wmem_allocator_t *lasting_scope(void);

/* For what is known of the file before the tracker. It stays when the tracker starts over on the same frames. */
void file_scope_restart(void);
wmem_allocator_t *file_scope(void);

/* For what a capture has millions of. These have no header, so whoever frees one says its size. */
void *lasting_alloc(size_t size);
void lasting_free(const void *block, size_t size);

/* For a map with 64-bit keys, of which it needs copies. */
void lasting_insert(wmem_map_t *map, uint64_t key, void *value);
void lasting_drop_key(void *key);
/* Takes the entries out of the map for which `stays` is false, then hands each one's key to `drop_key`, if given. */
void lasting_sweep(wmem_map_t *map, bool (*stays)(void *value), void (*drop_key)(void *key));

static inline void *lasting_copy(const void *value, size_t size)
{
    return memcpy(lasting_alloc(size), value, size);
}

/* Its keys point to 64 bits each. */
wmem_map_t *map_by_number(wmem_allocator_t *allocator);
