/* The user's preferences. */
#pragma once

#include "base/base.h"

#include <epan/prefs.h>

#define RELEASE_LENIENT 0

typedef struct {
    int release; /* RELEASE_LENIENT, RELEASE_99 or RELEASE_15 */
    epan_bool judge_timers, stream, skip_user_data, skip_gb, skip_lower_layers;
    unsigned t3330, t3350, t3311, t3302, t3312, t3314; /* seconds */
    unsigned forget_after;                             /* seconds */
    unsigned tolerance;                                /* percent */
    unsigned duplicate_window;                         /* milliseconds */
    const char *gaps, *names_file, *time_zone, *select;
} settings_t;

extern settings_t settings;

void settings_register(module_t *module);

/* The bounds within which a timer of that many seconds may expire. */
nanos_t earliest_expiry(int64_t seconds);
nanos_t latest_expiry(int64_t seconds);
