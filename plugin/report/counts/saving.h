/* Plain values on their way from one run of this plugin to another, which adds them up. */
#pragma once

#include "base/base.h"

static inline GVariant *save_plain(const void *value, size_t size)
{
    return g_variant_new_fixed_array(G_VARIANT_TYPE_BYTE, value, size, 1);
}

/* Frees `saved`. Leaves `value` as it is, and returns false, if the size is another. */
static inline bool load_plain(GVariant *saved, void *value, size_t size)
{
    size_t length = 0;
    const void *octets = g_variant_get_fixed_array(saved, &length, 1);
    if (length == size)
        memcpy(value, octets, size);
    g_variant_unref(saved);
    return length == size;
}
