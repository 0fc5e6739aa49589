/* How many of the updates that must have had some leg show it. */
#pragma once

#include "base/base.h"

typedef struct {
    uint32_t due, missing;
} share_t;

static inline share_t share_with(share_t share, bool is_seen)
{
    return (share_t){share.due + 1, share.missing + !is_seen};
}

/* More than a tap's losses would hide. */
static inline bool share_is_partial(share_t share)
{
    return (uint64_t)share.missing * 8 > share.due;
}
