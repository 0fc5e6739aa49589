/* Times for people to read, in the zone that the user has chosen. */
#pragma once

#include "base/label.h"

/* For each capture. Says so if the preference names no zone. */
void zone_load(void);
void zone_free(void);

/* "2026-01-01 00:00:30" */
label_t time_label(nanos_t time);
/* "UTC", or what the user has named. */
const char *zone_name(void);
